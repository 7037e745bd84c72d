// What each phrase about runs means (see language/rules/run-premises.ts).
import { partsIn } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { subterms, type Term, textOf } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { isLabel, positive } from '../../language/notation/label-names';
import type { RunClaim } from '../../language/rules/run-premises';
import type { Runs, Way, WayToEnd } from './runs';

/** A run that bears on a claim, and in words how it ends if that is the point. */
export interface Evidence {
  readonly way: Way;
  readonly remark?: () => string;
}

export interface RunAnswer {
  /** Each way in which it holds, with the term for its pattern if it has one. */
  readonly instances: readonly { readonly term?: Term; readonly evidence?: Evidence }[];
  /** Why there may be others. */
  readonly gap?: string;
  /** If there is none: a run that shows it. */
  readonly against?: Evidence;
}

export interface RunQuestion {
  readonly engine: Engine;
  /** The name of the statement. */
  readonly name: string;
  /** The terms before the phrase, and those after it unless they are a pattern. */
  readonly subjects: readonly Term[];
  readonly objects: readonly Term[];
  /** Undefined for a term that cannot run. */
  readonly runsOf: (state: readonly Term[]) => Runs | undefined;
}

const [YES, NO] = [{ instances: [{}] }, { instances: [] }];

function ended(way: WayToEnd): Evidence {
  return { way, remark: () => `ends in ${way.ending.text}` };
}

/** A label counts with its complement, and the definitions of top-level names as part of the whole. */
function occursOnce({ engine, subjects: [part], objects }: RunQuestion): boolean {
  const isIt = (term: Term): boolean =>
    term.op === part.op &&
    (isLabel(part) ? positive(textOf(term)) === positive(textOf(part)) : equal(term, part));
  const count = (wholes: readonly Term[]): number =>
    wholes.flatMap((whole) => [...subterms(whole)]).filter(isIt).length;
  const inside = new Set(partsIn(objects));
  const declared = [...engine.prover.options.tables.values()].flatMap((table) => [
    ...table.values(),
  ]);
  return count(objects) === 1 && count(declared.filter((body) => !inside.has(body))) === 0;
}

function aboutEndings({ phrase, words }: RunClaim, runs: Runs, question: RunQuestion): RunAnswer {
  const { found, gap } = runs.endings();
  const some = (ways: readonly WayToEnd[]): RunAnswer['instances'] =>
    ways.map((way) => ({ term: way.state, evidence: ended(way) }));
  if (phrase === 'ends in')
    return { instances: some(found.filter(({ ending }) => ending.isFinal)), gap };
  if (phrase === 'ends as')
    return {
      instances: some(found.filter(({ ending }) => ending.kind === words).slice(0, 1)),
      gap,
    };
  if (phrase === 'ends only as') {
    const other = found.find(({ ending }) => ending.kind !== words);
    return other ? { ...NO, against: ended(other) } : gap ? { ...NO, gap } : YES;
  }
  const others = question.runsOf(question.objects)?.endings();
  const alike = found.filter(({ ending }) =>
    others?.found.some((other) => other.ending.text === ending.text),
  );
  return { instances: some(alike.slice(0, 1)), gap: gap ?? others?.gap };
}

export function answerClaim(claim: RunClaim, question: RunQuestion): RunAnswer {
  const { phrase, words } = claim;
  if (phrase === 'has') return { instances: partsIn(question.subjects).map((term) => ({ term })) };
  if (phrase === 'occurs once in') return occursOnce(question) ? YES : NO;
  const runs = question.runsOf(question.subjects);
  if (runs === undefined) return { ...NO, gap: `the term before \`${phrase}\` cannot run` };
  if (phrase === 'reaches') {
    const { found, gap } = runs.states();
    return { instances: found.map((way) => ({ term: way.state, evidence: { way } })), gap };
  }
  if (phrase !== 'finds' && phrase !== 'always' && phrase !== 'eventually')
    return aboutEndings(claim, runs, question);
  const kind = phrase === 'finds' ? 'find' : phrase;
  const { holds, found, gap } = runs.answer(kind, words, `<condition of ${question.name}>`);
  const evidence = found.map((way) => ({ way })).at(0);
  return holds ? { instances: [{ evidence }] } : { ...NO, gap, against: evidence };
}
