// For one random calculus, prints terms, judgments, trees and rules, and reads each back.
import { ruleSetFrom } from '../../semantics/api/rule-files';
import type { Derivation } from '../../semantics/core/derivation';
import { InputError } from '../../semantics/core/errors';
import type { Grammar } from '../../semantics/core/grammar';
import { mapEntries } from '../../semantics/core/terms/collections';
import type { Term } from '../../semantics/core/terms/term';
import { Located } from '../../semantics/language/input/problem';
import { sourceOf } from '../../semantics/language/input/source';
import { listenForWarnings } from '../../semantics/language/input/warnings';
import { readJudgment, readTerm } from '../../semantics/language/notation/read';
import { resolveNames } from '../../semantics/language/notation/scope';
import { Scanner } from '../../semantics/language/notation/scanner';
import type { RuleSet } from '../../semantics/language/rule-set';
import { readRule } from '../../semantics/language/rules/premise-syntax';
import { wholeText } from '../../semantics/render/rule-text';
import { showTerm } from '../../semantics/render/style';
import { treeText } from '../../semantics/render/trees';
import { FastEngine } from '../../semantics/search/engine';
import { grammarNotation } from '../../semantics/trees/notation';
import { verifyInput } from '../../semantics/trees/verification';
import { Dice, randomCalculus, Terms, trivialRules } from './random-calculus';

export function emptyTally() {
  return { grammars: 0, refused: 0, ambiguous: 0, terms: 0, judgments: 0, trees: 0, files: 0 };
}

type Tally = ReturnType<typeof emptyTally>;

/** A term in prefix notation. Forms go by their number, which a file keeps when it is reloaded. */
function spelledOut(grammar: Grammar, term: Term): string {
  if (term.kind === 'name') return term.text;
  if (term.kind === 'atom') return `${term.op.sort}${JSON.stringify(term.text)}`;
  if (term.kind === 'integer') return String(term.value);
  const form = grammar.language.forms.findIndex((each) => each === grammar.formOf(term.op)?.data);
  const parts =
    term.kind === 'map'
      ? mapEntries(term).flatMap(({ name, value }) => [name, value])
      : [...(term.kind === 'row' ? term.labels : []), ...term.args];
  const head = form >= 0 ? `#${form}` : term.op.sort === 'Judgment' ? term.op.name : term.kind;
  const text = term.kind === 'notation' ? grammar.ascii(term.text ?? '') : '';
  return `${head}${text}(${parts.map((part) => spelledOut(grammar, part)).join(' ')})`;
}

function attempt<T>(work: () => T): T | Error {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof Located) return error;
    throw error;
  }
}

function load(text: string, warnings: string[] = []): RuleSet | Error {
  const restore = listenForWarnings(({ message }) => warnings.push(message));
  try {
    return attempt(() => ruleSetFrom(sourceOf(text, 'random.rules')));
  } finally {
    restore();
  }
}

function rulesOf({ grammar, rules }: RuleSet): string {
  return rules
    .map((rule) => {
      const { premises, conclusion } = readRule(grammar, rule);
      const terms = [...premises.map(({ statement }) => statement), conclusion];
      return `${rule.name} ${terms.map((term) => spelledOut(grammar, term)).join(' ')}`;
    })
    .join('\n');
}

function* termFaults({ grammar }: RuleSet, dice: Dice, tally: Tally): Generator<string> {
  const terms = new Terms(grammar, dice);
  for (let i = 0; i < 30; i++) {
    const judgment = i % 3 === 0 && grammar.judgments.get(`j${dice.below(3)}`);
    const depth = i < 28 ? 1 + dice.below(4) : 8;
    const term = judgment ? terms.ofForm(judgment.form, depth) : terms.of(grammar.sort('e'), depth);
    tally[judgment ? 'judgments' : 'terms']++;
    // The second time, a large term gets the brackets that the printer remembers.
    for (const ascii of depth > 4 ? [false, true, false, true] : [false, true]) {
      const width = dice.pick([1, 1 + dice.below(20), 1 + dice.below(100), Infinity]);
      const text = showTerm(term, { ascii }, { width });
      const read = attempt(() =>
        judgment
          ? readJudgment(grammar, text, [judgment])
          : readTerm(grammar, new Scanner(text, true), ['e']),
      );
      const found = read instanceof Error ? read.message : spelledOut(grammar, read);
      if (found !== spelledOut(grammar, term))
        yield `${text}\nis ${spelledOut(grammar, term)}\nbut reads as ${found}`;
    }
  }
}

function* treeFaults(ruleSet: RuleSet, dice: Dice, tally: Tally): Generator<string> {
  const { grammar } = ruleSet;
  const conclusion = new Terms(grammar, dice).ofForm(grammar.judgment('j0').form, 4);
  // A name that is used at two sorts is an error of the term, not of its text.
  if (attempt(() => resolveNames(grammar, conclusion)) instanceof Error) return;
  let nodes = 0;
  const tree = (height: number): Derivation => {
    const premises = height > 0 ? [tree(height - 1), ...dice.some(0, 1, () => tree(0))] : [];
    nodes++;
    return { rule: `${['Ax', 'One', 'Two'][premises.length]}0`, conclusion, premises };
  };
  const root = tree(dice.pick([0, 0, 1, 2, 3, 21]));
  tally.trees++;
  for (const ascii of [false, true]) {
    const source = sourceOf(treeText(root, { ascii, colour: false }));
    const result = attempt(() =>
      verifyInput(source.text, grammarNotation(ruleSet.theory()), {
        source,
        engine: new FastEngine(ruleSet.theory()),
      }),
    );
    if (result instanceof Error || !result.ok || result.nodes !== nodes)
      yield `${source.text}\n${result instanceof Error ? result.message : JSON.stringify(result)}`;
  }
}

function* ruleFaults(text: string, plain: RuleSet, dice: Dice, tally: Tally): Generator<string> {
  const terms = new Terms(plain.grammar, dice);
  const pattern = terms.pattern(plain.grammar.judgment('j0').form, 3);
  const richer = load(`${text}\nDrawn\n  ${pattern}\n  ---\n  ${pattern}\n  @judgment j0`);
  const ruleSet = richer instanceof Error ? plain : richer;
  tally.files++;
  for (const ascii of [false, true]) {
    const printed = wholeText(ruleSet, { ascii, colour: false });
    const again = load(printed);
    const found = again instanceof Error ? again.message : rulesOf(again);
    if (found !== rulesOf(ruleSet)) yield `${printed}\nhas\n${found}\nand not\n${rulesOf(ruleSet)}`;
  }
}

/** The first thing that does not read back in the calculus of this seed, if there is one. */
export function roundTripFault(seed: number, tally: Tally): string | undefined {
  const dice = new Dice(seed);
  const calculus = randomCalculus(dice);
  const text = `${calculus.declarations}\n${trivialRules(calculus)}`;
  const warnings: string[] = [];
  const ruleSet = load(text, warnings);
  tally.grammars++;
  if (ruleSet instanceof Error) {
    tally.refused++;
    const isPlaced = ruleSet instanceof Located && ruleSet.problem.line !== undefined;
    return isPlaced ? undefined : `seed ${seed}\n${text}\nis refused with no position`;
  }
  const isAmbiguous = warnings.some((warning) => warning.includes('ambiguous'));
  tally.ambiguous += Number(isAmbiguous);
  const [fault] = [
    ...ruleFaults(text, ruleSet, dice, tally),
    ...(isAmbiguous
      ? []
      : [...termFaults(ruleSet, dice, tally), ...treeFaults(ruleSet, dice, tally)]),
  ].sort((a, b) => a.length - b.length);
  return fault && `seed ${seed}\n${calculus.declarations}\n${fault}`;
}
