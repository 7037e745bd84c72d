import { reductionResult, stepResult } from '../api/results';
import type { Session } from '../session';
import type { Derivation } from '../core/derivation';
import { lazily } from '../core/memoize';
import type { Consequence } from '../engine/engine';
import { forestJson, headingLines } from '../render/forest';
import { explanationText } from '../render/outcomes';
import { fill, paint, showTerm } from '../render/style';
import { checkTreeSizes, treeLines } from '../render/trees';
import type { Forest } from '../trees/forest';
import { type Context, Items, Lines, type Reply, STATUS } from './context';
import { withSession } from './with-session';

const TREES_AT_ONCE = 8;

async function stepReply(session: Session, { flags, format, style }: Context): Promise<Reply> {
  const { reductions, blocked, incompleteness } = session.stepForTrees();
  const status = incompleteness ? STATUS.limit : STATUS.yes;
  if (format === 'certificate') {
    const { certificateOutput } = await import('./certificates');
    const trees = lazily(reductions, (reduction) => reduction.derivation());
    return {
      status,
      aside: session
        .notes(incompleteness)
        .map((note) => `note: ${note}`)
        .join('\n'),
      output: certificateOutput(session.engine, trees),
    };
  }
  // The trees of a few steps are all built before anything is written, so that a refusal comes alone.
  const { presenter } = session.machine;
  const declares = flags.brief || (format !== 'json' && presenter.hasAliases);
  const first = reductions
    .slice(0, declares ? undefined : TREES_AT_ONCE)
    .map((reduction) => reduction.derivation());
  const forest: Forest = flags.brief
    ? presenter.brief(first)
    : declares
      ? presenter.full(first)
      : { trees: first };
  const early = forest.trees;
  const json = forestJson(forest);
  const treeOf = (reduction: Consequence, i: number): Derivation =>
    early.at(i) ?? reduction.derivation();
  checkTreeSizes(early);
  if (format === 'json') {
    const items = new Items(
      lazily(reductions, (reduction, i) => reductionResult(reduction, json(treeOf(reduction, i)))),
    );
    return {
      status,
      output: {
        ...stepResult(session, { reductions: [], blocked, incompleteness }),
        reductions: items,
      },
    };
  }
  const notes = session.notes(incompleteness).map((note) => fill(`note: ${note}`, '  ', 96));
  const aside = notes.join('\n');
  if (format === 'svg')
    return {
      status,
      aside,
      output: (await import('../render/tree-svg')).treesSvg({
        ...forest,
        trees: reductions.map(treeOf),
      }),
    };
  if (format === 'latex') {
    const { latexDocument, forestLatex } = await import('../render/latex');
    return {
      status,
      aside,
      output: latexDocument(
        forestLatex({ ...forest, trees: reductions.map(treeOf) }),
        flags.standalone === true,
      ),
    };
  }
  // Everything but the trees is a comment, so that `verify` reads the whole output.
  const comment = (text: string): string => text.replace(/^/gm, '-- ');
  const reasons = blocked.map((explanation) => comment(explanationText(explanation, style, 96)));
  function* lines(): Generator<string> {
    if (reductions.length === 0)
      yield comment(incompleteness ? 'no reduction was found' : 'no reduction');
    const heading = headingLines(forest, style);
    yield* heading;
    for (const [i, reduction] of reductions.entries()) {
      if (i + heading.length > 0) yield '';
      yield paint(
        style,
        'bold',
        comment(
          `reduction ${i + 1} of ${reductions.length}: ${reduction.rule.name}${reduction.label ? ` (${showTerm(reduction.label, style, { width: Infinity })})` : ''}`,
        ),
      );
      yield* treeLines(treeOf(reduction, i), style, !flags.brief);
    }
    if (reasons.length > 0) yield* ['', comment('cannot step:'), ...reasons];
    for (const note of notes) yield* ['', comment(note)];
  }
  return { status, output: new Lines(lines()) };
}

export function stepCommand(file: string, context: Context): Promise<Reply> {
  return withSession(file, context.flags, (session) => stepReply(session, context));
}
