// The commands that run nothing: `check`, `elaborate` and `derive`.
import { existsSync } from 'node:fs';
import { calculusOf } from '../api/calculi';
import { checkResult, deriveResult, elaborateResult, forestOf, forestResult } from '../api/results';
import { InputError } from '../core/errors';
import { lazily } from '../core/memoize';
import type { Answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import { inSource, problemOf } from '../language/input/problem';
import { sourceOf } from '../language/input/source';
import { forestJson, forestLines } from '../render/forest';
import { problemText } from '../render/messages';
import { fill, paint, showTerm } from '../render/style';
import { checkTreeSizes } from '../render/trees';
import { literalPresenter, type Presenter } from '../trees/forest';
import { type Context, Items, Lines, loadRules, type Reply, STATUS } from './context';
import { sessionFor, withSession } from './with-session';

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
          output: result.type ?? session.program.withoutType,
          aside,
        };
  });
}

export function elaborateCommand(file: string, { flags, format, style }: Context): Promise<Reply> {
  return withSession(file, flags, (session) => ({
    status: STATUS.yes,
    output: format === 'json' ? elaborateResult(session) : session.elaborate().text(style),
  }));
}

async function derivationReply(
  engine: Engine,
  derived: Answered,
  presenter: Presenter,
  { flags, format, style }: Context,
): Promise<Reply> {
  const { outputs, whyNot, notes } = derived;
  const status = outputs.length > 0 ? STATUS.yes : STATUS.no;
  if (format === 'certificate') {
    const { certificateOutput } = await import('./certificates');
    if (status === STATUS.yes)
      return {
        status,
        output: certificateOutput(engine, derived.trees),
        aside: notes.map((note) => `note: ${note}`).join('\n'),
      };
    return {
      status,
      output: undefined,
      aside: `not derivable${whyNot ? `: ${whyNot.reason}` : ''}`,
    };
  }
  const found = forestOf(derived, presenter, flags.brief);
  const forest = flags.brief || format === 'json' ? found : presenter.full(found.trees);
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
  const results = presenter
    .outputs(outputs, flags.brief === true)
    .filter((terms) => terms.length > 0)
    .map((terms) =>
      comment(terms.map((term) => `_ = ${showTerm(term, style, { width: Infinity })}`).join(';  ')),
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
      const reply = await derivationReply(
        session.engine,
        { ...derived, whyNot: worded },
        session.program.presenter,
        context,
      );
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
  const calculus = calculusOf(await loadRules(flags), flags.lang ?? 'ggve');
  const source = sourceOf(argument, '<judgment>');
  const session = sessionFor(calculus, source, flags);
  return derivationReply(
    session.engine,
    inSource(source, () => session.answer()),
    literalPresenter(session.engine),
    context,
  );
}
