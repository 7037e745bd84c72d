// The commands `conform` and `falsify`.
import fs from 'node:fs';
import path from 'node:path';
import { calculusOf } from '../api/calculi';
import { FIXTURE_SETTING, usualFixtures } from '../api/fixtures';
import { decodeFixtures, type Fixture } from '../conform/fixtures';
import { runFixtures } from '../conform/run';
import { InputError } from '../core/errors';
import { Hunt } from '../falsify/hunt';
import { descriptionOf } from '../falsify/statement';
import { parseJson } from '../language/input/json';
import { inSource } from '../language/input/problem';
import { warn } from '../language/input/warnings';
import { conformText, falsifyText, statementsText } from '../render/testing';
import { type Context, loadRules, type Reply, STATUS } from './context';
import { readSource, withFile } from './io';
import { watch } from './watch';

function isJson(name: string): boolean {
  return name.toLowerCase().endsWith('.json');
}

function warnOfSubfolders(folder: string): void {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const inner = path.join(folder, entry.name);
    try {
      if (entry.isDirectory() && fs.readdirSync(inner).some(isJson))
        warn(`${inner} is a subfolder, so its .json files are not run`);
    } catch {
      // What cannot be read was not asked for either.
    }
  }
}

/** The fixtures in a JSON file, or in those of a folder. */
function readFixtures(place: string): Fixture[] {
  const files = withFile(place, () => {
    const found =
      place !== '-' && fs.statSync(place).isDirectory()
        ? fs
            .readdirSync(place)
            .filter(isJson)
            .sort()
            .map((name) => path.join(place, name))
        : [place];
    if (found[0] !== place) warnOfSubfolders(place);
    if (found.length === 0) throw new InputError('file', 'there is no .json file in this folder');
    return found;
  });
  const fixtures = files.flatMap((file) => {
    const source = readSource(file);
    return inSource(source, () =>
      decodeFixtures(
        FIXTURE_SETTING,
        parseJson(source.text),
        '$',
        (program) => readSource(path.resolve(path.dirname(file), program)).text,
      ),
    );
  });
  if (fixtures.length === 0) throw new InputError('file', `${place} has no fixtures`);
  return fixtures;
}

export async function conformCommand(
  place: string | undefined,
  { flags, format, style }: Context,
): Promise<Reply> {
  const rules = await loadRules(flags);
  const result = runFixtures(
    place === undefined ? usualFixtures(rules) : readFixtures(place),
    rules,
    FIXTURE_SETTING,
  );
  return {
    status: result.failed === 0 ? STATUS.yes : STATUS.no,
    output: format === 'json' ? result : conformText(result, style),
  };
}

export async function falsifyCommand(
  statement: string | undefined,
  { flags, format, style }: Context,
): Promise<Reply> {
  const generator = calculusOf(await loadRules(flags)).inputs();
  if (flags.list) {
    const statements = generator.statements.map(descriptionOf);
    const listed = statements.map(({ name, says, correction, caveat }) => ({
      name,
      says,
      correction,
      caveat,
    }));
    return {
      status: STATUS.yes,
      output: format === 'json' ? { statements: listed } : statementsText(statements, style),
    };
  }
  const { seed, seconds, inputs, asPrinted } = flags;
  const hunt = new Hunt(generator, { statement, seed, seconds, inputs, asPrinted });
  const early = watch(
    () => {
      while (!hunt.done) hunt.round();
    },
    () => `round ${hunt.rounds}; Ctrl-C stops and reports`,
  );
  const result = hunt.result();
  const status = hunt.refuted
    ? STATUS.no
    : early !== undefined || (statement !== undefined && result.results[0].holds === null)
      ? STATUS.limit
      : STATUS.yes;
  return {
    status,
    output: format === 'json' ? result : falsifyText(result, generator, style),
    aside: early && `stopped early: ${early}`,
  };
}
