// Finds two rules of a function that give different results for one input. Rules have no order, so
// `f(a) = b` followed by `f(e) = c` makes both `b` and `c` results of `f(a)`.
//
// For each pair whose inputs could be alike, the inputs are unified, the premises of both are met by
// random derivations (falsify/drawing), and each rule is run on what comes of that. So an overlap
// that is reported has a witness, and a rare one can be missed. The draws are seeded.
import { InputError, LimitError } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import { mayOverlap } from '../core/rules/pattern';
import { type CompiledRule, inputsOf, patternsOf } from '../core/rules/rule';
import { node, type Term, UNKNOWN } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { isSameAnswer, withLabelsInOrder, withLabelsListed } from '../engine/new-names';
import { strayPart } from '../engine/subsets';
import { Random } from '../explore/random';
import { RandomDerivation } from '../falsify/drawing/derivations';
import { RuleSketch } from '../falsify/drawing/instance';
import { integersNear } from '../falsify/written/drawn';
import { Choices, TermSource } from '../falsify/drawing/terms';
import { print } from '../language/notation/layout';
import { hasSign } from '../language/roles/inference';
import type { RuleSet } from '../language/rule-set';
import { placeOf, reasonIn, type RuleFinding } from './findings';

const DRAWS = 40;
const GOALS_FOR_A_DRAW = 2_000;

type Pair = readonly [CompiledRule, CompiledRule];

function isFunction(judgment: JudgmentInfo): boolean {
  const { data, mainMode } = judgment;
  return (
    !data.builtin &&
    !data.splits &&
    mainMode.includes('o') &&
    (data.result !== undefined || hasSign(judgment, /^=$/))
  );
}

function commonInput(
  { theory }: Engine,
  pair: Pair,
  terms: TermSource,
  size: number,
): Term[] | undefined {
  const derivation = new RandomDerivation(theory, terms);
  const [first, second] = pair.map(() => new RuleSketch(derivation));
  const { mainMode, form } = pair[0].judgment;
  const sketches = pair[0].conclusion.map((arg, i) =>
    mainMode[i] === 'i' ? first.sketch(arg) : undefined,
  );
  if (!sketches.every((sketch, i) => !sketch || second.fit(pair[1].conclusion[i], sketch)))
    return undefined;
  derivation.unifier.attempt(
    () =>
      derivation.meet(first, pair[0].premises, size) &&
      derivation.meet(second, pair[1].premises, size),
  );
  derivation.finish();
  return sketches.map((sketch, i) =>
    sketch ? terms.completed(sketch, size, { dialect: form.slots[i].dialect, scope: [] }) : UNKNOWN,
  );
}

function witnessOf(engine: Engine, pair: Pair, choices: Choices): Term[] | undefined {
  const { prover } = engine;
  const { judgment } = pair[0];
  const terms = new TermSource(choices, new Random(1), integersNear(pair.flatMap(patternsOf)));
  for (let draw = 0; draw < DRAWS; draw++)
    try {
      const args = commonInput(engine, pair, terms, 1 + (draw >> 3));
      if (args === undefined || strayPart(prover, args)) continue;
      const [ours, theirs] = pair.map((rule) =>
        prover
          .ask(judgment, args, [rule])
          .answers.map((each) => withLabelsInOrder(withLabelsListed(each, judgment.mainMode))),
      );
      for (const one of ours) {
        const other = theirs.find(
          (each) => !isSameAnswer(one, each, judgment.mainMode, prover.options.tables),
        );
        if (other) return [one, other].map((each) => node(judgment.op, each.args));
      }
    } catch (error) {
      if (!(error instanceof LimitError || error instanceof InputError)) throw error;
    }
  return undefined;
}

export function overlaps(ruleSet: RuleSet, engine: Engine): RuleFinding[] {
  const { theory, grammar, prover } = engine;
  const choices = new Choices(grammar);
  prover.goalBudget = GOALS_FOR_A_DRAW;
  const pairs = [...grammar.judgments.values()].filter(isFunction).flatMap((judgment) => {
    const rules = theory.rulesOf(judgment);
    const inputs = rules.map(({ conclusion }) => inputsOf(conclusion, judgment.mainMode));
    const mayMeet = (i: number, k: number): boolean =>
      inputs[i].every((arg, at) => mayOverlap(arg, inputs[k][at]));
    return rules.flatMap((second, k) =>
      rules.slice(0, k).flatMap((first, i): Pair[] => (mayMeet(i, k) ? [[first, second]] : [])),
    );
  });
  return pairs.flatMap((pair): RuleFinding[] => {
    const [first, second] = pair;
    const witness = witnessOf(engine, pair, choices)?.map((term) => `\`${print(term)}\``);
    if (witness === undefined) return [];
    return [
      {
        kind: 'overlap',
        message: `rules ${first.name} and ${second.name} overlap: they give ${witness.join(' and ')}`,
        rules: [first.name, second.name],
        judgment: first.judgment.name,
        ...reasonIn([second.data, first.name], [first.data, second.name]),
        ...placeOf(ruleSet, second.data, first.data),
      },
    ];
  });
}
