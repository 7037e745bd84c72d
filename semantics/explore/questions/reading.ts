// Reads the text of a condition, for one program.
import type { SortInfo } from '../../core/grammar';
import { lazy } from '../../core/memoize';
import { partsIn } from '../../core/terms/collections';
import { values } from '../../core/terms/name-map';
import { type Span, type Term, textOf } from '../../core/terms/term';
import { inSource } from '../../language/input/problem';
import type { Source } from '../../language/input/source';
import { warnAt } from '../../language/input/warnings';
import { isLabel, positive } from '../../language/notation/label-names';
import type { ReadOptions } from '../../language/notation/read';
import { Scanner } from '../../language/notation/scanner';
import { soupsOf } from '../../search/engine';
import { Symmetries, symmetryOf } from '../../search/normal-form/symmetries';
import type { Machine } from '../machine';
import { type Atom, atomsOf, type Condition } from './condition';
import { readConnectives } from './connectives';
import { readHasAtom } from './has-atom';
import { readJudgmentAtom } from './judgment-atom';
import { isOpenLabel, PatternMatcher } from './patterns';
import { CONNECTIVES, STATE_WORD, type Vocabulary } from './vocabulary';

/** What the reader of an atom works with. */
export interface Reading {
  readonly machine: Machine;
  readonly vocabulary: Vocabulary;
  readonly scanner: Scanner;
  readonly matcher: PatternMatcher;
  /** The free names and the labels of a term that are none of the program's. */
  readonly strangersIn: (term: Term) => Term[];
  /** `state` is no term, unless `stateAt` says which. */
  readonly optionsFor: (span: Span, stateAt?: (sort: SortInfo) => Term | null) => ReadOptions;
  warn(span: Span, message: string): void;
  /** Warns of such a word. For a name, `meaning` says what comes of it. */
  remark(word: Term, atom: Span, meaning?: string): void;
}

function matcherFor({ engine, isConstant }: Machine): PatternMatcher {
  const { theory, grammar } = engine;
  const congruence = grammar.language.structure?.congruence;
  const axioms = congruence ? theory.rulesOf(grammar.judgment(congruence)) : [];
  const symmetries = new Symmetries(axioms.flatMap((axiom) => symmetryOf(axiom) ?? []));
  return new PatternMatcher(isConstant, soupsOf(engine), symmetries);
}

function labelsOf({ engine, initial }: Machine): Set<string> {
  const declared = [...engine.prover.options.tables.values()].flatMap((table) => [
    ...table.values(),
  ]);
  return new Set(
    partsIn([initial, ...declared])
      .filter(isLabel)
      .map(textOf)
      .map(positive),
  );
}

export function readCondition(source: Source, machine: Machine, vocabulary: Vocabulary): Condition {
  const scanner = new Scanner(source.text, false);
  const labels = lazy(() => labelsOf(machine));
  const strangersIn = (term: Term): Term[] => [
    ...values(term.free).filter((name) => name.kind === 'name' && !machine.isConstant(name.text)),
    ...partsIn([term]).filter(
      (part) => isLabel(part) && !isOpenLabel(part) && !labels().has(positive(textOf(part))),
    ),
  ];
  const shared = { machine, vocabulary, scanner, strangersIn, matcher: matcherFor(machine) };
  const optionsFor: Reading['optionsFor'] = (span, stateAt = (): null => null) => ({
    ...vocabulary.options,
    span,
    isDeclared: machine.isConstant,
    patternWord: (word, sort) =>
      word === STATE_WORD ? stateAt(sort) : CONNECTIVES.includes(word) ? null : undefined,
  });
  // A stretch may be read and then dropped, and its warnings with it.
  const warnings = new Map<Atom, [Span, string][]>();
  const readAtom = ({ start, end }: Span): Atom => {
    const own: [Span, string][] = [];
    const reading: Reading = {
      ...shared,
      optionsFor,
      warn: (span, message) => own.push([span, message]),
      remark(word, atom, meaning = 'stands for any bound or new name'): void {
        const what =
          word.kind === 'name'
            ? `is not free in the program, so it ${meaning}`
            : 'is no label of the program';
        own.push([word.span ?? atom, `\`${textOf(word)}\` ${what}`]);
      },
    };
    const has = scanner.match(/state\s+has(?![\p{L}\p{N}_'])/uy, start);
    const atom = has
      ? readHasAtom({ start: start + has[0].length, end }, reading)
      : readJudgmentAtom({ start, end }, reading);
    warnings.set(atom, own);
    return atom;
  };
  const condition = inSource(source, () => readConnectives(scanner, readAtom));
  for (const [span, message] of atomsOf(condition).flatMap((atom) => warnings.get(atom) ?? []))
    warnAt({ ...span, source }, message);
  return condition;
}
