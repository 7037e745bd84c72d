// Reads the text of a condition, for one program.
import { InputError } from '../../core/errors';
import { formOf, type SortInfo } from '../../core/grammar';
import { lazy } from '../../core/memoize';
import { mentions, partsIn } from '../../core/terms/collections';
import { values } from '../../core/terms/name-map';
import { type Span, subterms, type Term, textOf } from '../../core/terms/term';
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
export interface AtomContext {
  readonly machine: Machine;
  readonly vocabulary: Vocabulary;
  readonly scanner: Scanner;
  readonly matcher: PatternMatcher;
  /** The free names and the labels of a term that are none of the program's. */
  readonly strangersIn: (term: Term) => Term[];
  /** `state` is no term, unless `stateAt` says which. */
  readonly optionsFor: (span: Span, stateAt?: (sort: SortInfo) => Term | null) => ReadOptions;
  /** Throws if a pattern has what looks like a metavariable. */
  checkPattern(pattern: Term): void;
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

function termsOf({ engine, initial }: Machine): Term[] {
  const tables = [...engine.prover.options.tables.values()];
  return partsIn([initial, ...tables.flatMap((table) => [...table.values()])]);
}

/** To take `v` for a name, where any value was meant, would give a reassuring answer to another question. */
function refuseMetavariables(pattern: Term, machine: Machine): void {
  const known = lazy(
    () => new Set(termsOf(machine).flatMap((term) => (term.kind === 'name' ? term.text : []))),
  );
  for (const { op, args } of subterms(pattern))
    for (const { sort, index } of formOf(op)?.slots ?? []) {
      const word = args[index];
      if (word.kind !== 'name' || !mentions(pattern, word.text) || known().has(word.text)) continue;
      const meant = machine.engine.grammar.stems.get(word.text.replace(/_?\d*'*$/, ''))?.sort;
      if (meant?.within.has(sort.name) && meant.op.kind !== 'name')
        throw new InputError(
          'name',
          `\`${word.text}\` is no name of the program, and a condition has no metavariables; write \`_\` for anything`,
          word.span,
        );
    }
}

export function readCondition(source: Source, machine: Machine, vocabulary: Vocabulary): Condition {
  const scanner = new Scanner(source.text, false);
  const labels = lazy(() => new Set(termsOf(machine).filter(isLabel).map(textOf).map(positive)));
  const strangersIn = (term: Term): Term[] => [
    ...values(term.free).filter((name) => name.kind === 'name' && !machine.isConstant(name.text)),
    ...partsIn([term]).filter(
      (part) => isLabel(part) && !isOpenLabel(part) && !labels().has(positive(textOf(part))),
    ),
  ];
  const shared = { machine, vocabulary, scanner, strangersIn, matcher: matcherFor(machine) };
  const optionsFor: AtomContext['optionsFor'] = (span, stateAt = (): null => null) => ({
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
    const reading: AtomContext = {
      ...shared,
      optionsFor,
      checkPattern: (pattern) => refuseMetavariables(pattern, machine),
      warn: (span, message) => own.push([span, message]),
      remark(
        word,
        atom,
        meaning = 'stands for any bound or new name; for any term, write `_`',
      ): void {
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
