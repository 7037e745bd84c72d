import { existsSync } from 'node:fs';
import { notationFor } from '../api/notation';
import { checkResult, deriveResult, elaborateResult, forestOf, forestResult } from '../api/results';
import { InputError } from '../core/errors';
import { lazily } from '../core/memoize';
import type { Answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import { answer } from '../gradual-gv/answers';
import { withRecursiveAliases } from '../gradual-gv/brief';
import { engineFor } from '../gradual-gv/engines';
import { Aliases } from '../gradual-gv/reading/aliases';
import type { ProgramSyntax } from '../gradual-gv/reading/program';
import { programText } from '../gradual-gv/render/program';
import { inSource, problemOf } from '../language/input/problem';
import { sourceOf } from '../language/input/source';
import { forestJson, forestLines } from '../render/forest';
import { problemText } from '../render/messages';
import { fill, paint, showTerm } from '../render/style';
import { checkTreeSizes } from '../render/trees';
import { type Context, Items, Lines, loadRules, type Reply, STATUS } from './context';
import { withSession } from './with-session';

export function checkCommand(file: string, { flags, format }: Context): Promise<Reply> {
  return withSession(file, flags, (session) => {
    const result = checkResult(session, format !== 'json');
    const slow = session.notes();
    const aside = result.notes
      .map((note) => (slow.includes(note) ? `note: ${note}` : `${session.source.name}:${note}`))
      .join('\n');
    return format === 'json'
      ? { status: STATUS.yes, output: result }
      : {
          status: STATUS.yes,
          output:
            result.type ??
            (session.program ? 'the definitions are well typed; there is no main' : 'well typed'),
          aside,
        };
  });
}

export function elaborateCommand(file: string, { flags, format, style }: Context): Promise<Reply> {
  return withSession(file, flags, (session) => ({
    status: STATUS.yes,
    output: format === 'json' ? elaborateResult(session) : programText(session.elaborate(), style),
  }));
}

async function derivationReply(
  derived: Answered,
  about: { engine: Engine; program?: ProgramSyntax },
  { flags, format, style }: Context,
): Promise<Reply> {
  const { outputs, whyNot, notes } = derived;
  const aliases = (about.program?.aliases ?? new Aliases()).recursive;
  const status = outputs.length > 0 ? STATUS.yes : STATUS.no;
  const found = forestOf(derived, flags.brief ? about : undefined);
  const forest =
    flags.brief || format === 'json' ? found : withRecursiveAliases(found.trees, about.program);
  const aside =
    status === STATUS.no ? `not derivable${whyNot ? `: ${whyNot.reason}` : ''}` : undefined;
  checkTreeSizes(forest.trees);
  if (format === 'json') {
    if (whyNot) return { status, output: forestResult(derived, forest) };
    const derivations = new Items(lazily(forest.trees, forestJson(forest)));
    return { status, output: { ...deriveResult({ ...derived, trees: [] }), derivations } };
  }
  if (format === 'svg')
    return { status, aside, output: (await import('../render/tree-svg')).treesSvg(forest) };
  if (format === 'latex') {
    const { latexDocument, forestLatex } = await import('../render/latex');
    return {
      status,
      aside,
      output: latexDocument(forestLatex(forest), flags.standalone === true),
    };
  }
  // Everything but the trees is a comment, so that `verify` reads the whole output.
  const comment = (text: string): string => fill(`-- ${text}`, '--   ');
  const verdict = aside
    ? paint(style, 'red', comment(`${aside}${whyNot ? '. This is how far it got:' : ''}`))
    : [];
  // A brief tree starts with its result.
  const results = (flags.brief && about.program ? [] : outputs)
    .filter((terms) => terms.length > 0)
    .map((terms) =>
      comment(
        terms
          .map((term) => `_ = ${showTerm(aliases.apply(term), style, { width: Infinity })}`)
          .join(';  '),
      ),
    );
  const heading = [verdict, ...results, ...notes.map((note) => comment(`note: ${note}`))].flat();
  function* lines(): Generator<string> {
    yield* heading;
    yield* forestLines(forest, style);
  }
  return { status, output: heading.length + forest.trees.length > 0 ? new Lines(lines()) : '' };
}

/** A judgment has spaces or signs in it, and a file name that does exists. */
function namesFile(argument: string): boolean {
  return (
    argument === '-' ||
    existsSync(argument) ||
    /\.(?:ggvi?|ugv|gv)$/i.test(argument) ||
    /^[\w./-]+$/.test(argument)
  );
}

export async function deriveCommand(argument: string, context: Context): Promise<Reply> {
  const { flags, format, style } = context;
  if (namesFile(argument)) {
    return withSession(argument, flags, async (session) => {
      const derived = session.derive(flags.only);
      const { whyNot, error } = derived;
      const worded =
        flags.brief && whyNot && error
          ? { ...whyNot, reason: error.message.split('\n')[0] }
          : whyNot;
      const reply = await derivationReply({ ...derived, whyNot: worded }, session, context);
      return derived.error && format !== 'json'
        ? {
            ...reply,
            aside: problemText(problemOf(derived.error, session.source), {
              ...style,
              colour: false,
            }),
          }
        : reply;
    });
  }
  if (flags.only !== undefined)
    throw new InputError('usage', '--only picks a definition of a file, and this is a judgment');
  const lang = flags.lang ?? 'ggve';
  const rules = await loadRules(flags);
  const engine = engineFor(rules, lang, { plain: flags.plain });
  const source = sourceOf(argument, '<judgment>');
  return derivationReply(
    inSource(source, () =>
      answer(notationFor(rules, lang).readGoal(source.text, engine), engine, true),
    ),
    { engine },
    context,
  );
}
