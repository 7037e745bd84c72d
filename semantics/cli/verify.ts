import { calculusOf } from '../api/calculi';
import { limits } from '../core/errors';
import type { Tables } from '../core/rules/conditions';
import { inSource } from '../language/input/problem';
import type { RuleSet } from '../language/rule-set';
import { where } from '../render/messages';
import { fill, paint, plural } from '../render/style';
import { verifyInput, type VerifyResult } from '../trees/verification';
import { type Context, type Flags, loadRules, type Reply, STATUS } from './context';
import { readSource } from './io';
import { withSession } from './with-session';

/** The definitions of `--program` are an input: they come from `elaborate`, which is search. */
function tablesFor(file: string, flags: Flags, rules: RuleSet): Promise<Tables> {
  return withSession(file, flags, (session) => session.elaborate().tables(), rules);
}

function acceptance({ nodes, obligations = 0, assumptions, proves, steps }: VerifyResult): string {
  const [first, last = first] = proves ?? [];
  const claims =
    steps === undefined || steps < 2
      ? (proves ?? []).map((text) => `it proves ${text}`)
      : [`the first of its ${steps} steps is ${first}`, `the last is ${last}`];
  return [
    `ok: ${plural(nodes, 'node')} checked`,
    ...(proves?.length === 0 ? ['it proves nothing'] : claims),
    ...(obligations > 0
      ? [`${plural(obligations, 'negated premise')} decided by the plain search`]
      : []),
    ...assumptions.map((text) => `assuming ${text}`),
  ]
    .map((line) => fill(line, '  '))
    .join('\n');
}

export async function verifyCommand(
  file: string,
  { flags, format, style }: Context,
): Promise<Reply> {
  const rules = await loadRules(flags);
  const tables =
    flags.program === undefined ? undefined : await tablesFor(flags.program, flags, rules);
  const source = readSource(file, limits.certificateBytes);
  const calculus = calculusOf(rules, flags.lang);
  const result = inSource(source, () =>
    verifyInput(source.text, calculus.notation, {
      engine: calculus.engine(),
      tables,
      source,
      brief: flags.brief,
    }),
  );
  const { faults } = result;
  const status = result.ok ? STATUS.yes : STATUS.no;
  if (format === 'json') return { status, output: result };
  if (faults === undefined) return { status, output: acceptance(result) };
  const reports = faults.map((fault) => {
    const node =
      fault.node !== undefined
        ? `node ${fault.node}`
        : fault.path.length === 0
          ? 'the root'
          : `premise ${fault.path.map((index) => index + 1).join('.')}`;
    return [
      `${where(fault) || source.name}: ${paint(style, 'red', 'wrong')} at ${node}, rule ${fault.rule}`,
      ...[fault.conclusion, ...fault.message.split('\n')].map((line) => fill(`  ${line}`, '    ')),
    ].join('\n');
  });
  return {
    status,
    output: [...reports, ...(faults.length > 1 ? [`${faults.length} nodes are wrong`] : [])].join(
      '\n',
    ),
  };
}
