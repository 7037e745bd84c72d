import { check, falsify, run } from '../../semantics';
import { ruleSetFrom } from '../../semantics/api/rule-files';
import { Random } from '../../semantics/explore/random';
import { isRefutation } from '../../semantics/falsify/statement';
import { Suite } from '../../semantics/falsify/suite';
import { ProgramWriter } from '../../semantics/gradual-gv/generator/programs';
import { Facts } from '../../semantics/gradual-gv/hunt/facts';
import { gradualInputs } from '../../semantics/gradual-gv/hunt/generator';
import {
  generateImperativeInput,
  parseInput,
  type ProgramText,
} from '../../semantics/gradual-gv/hunt/inputs';
import { Subject } from '../../semantics/gradual-gv/hunt/subject';
import { GradualSuite } from '../../semantics/gradual-gv/hunt/suite';
import { langOf } from '../../semantics/gradual-gv/reading/languages';
import { sourceOf } from '../../semantics/language/input/source';
import type { RuleSet } from '../../semantics/language/rule-set';
import { Comparison, Tally } from '../plain/compare';
import { fixedContestants } from '../plain/contestants';
import { example, exampleFiles, ok } from '../support/helpers';
import { endings, multiShot, ownRules } from '../variants/multi-shot';

/** No embedded program reaches the first three, and few generated ones the others. */
const RARE = ['R-Occupied', 'R-OccupiedAgain', 'E-NoRestore', 'R-Abandoned', 'E-IsRefPair'];

function suiteOf(rules: RuleSet, name: string | undefined) {
  return new GradualSuite(rules, new Suite(gradualInputs(rules), { name, asPrinted: false }));
}

/** The verdicts on one program, without the drawing and the shrinking of a whole hunt. */
function verdictsOn(input: ProgramText, facts: Facts, { ofPrograms }: GradualSuite) {
  const subject = new Subject(parseInput(input, facts.engine)!, facts);
  return ofPrograms
    .filter(({ seeksWitness }) => !seeksWitness)
    .flatMap((statement) => [...statement.test(subject.rewound(), facts, false)]);
}

const imperative = (seed: number) => generateImperativeInput(new Random(seed), seed % 8 === 7);

test('falsify finds no counterexample', () => {
  const { results } = ok(falsify({ rules: 'multi-shot', seed: 1, inputs: 3 }));
  expect(results.filter(({ holds }) => holds === false)).toEqual([]);
});

test('falsify finds a bug that only an imperative program shows', () => {
  const rules = { text: 'extends multi-shot\nE-IsRef\n  ref? a ⟶ 1' };
  const [finding] = ok(falsify({ rules, statement: 'theorem-2', seed: 1, inputs: 50 })).results;
  expect(finding.holds).toBe(false);
  expect(finding.trace).toContain('E-IsRef');
});

test('generated programs fire the new rules', () => {
  const fired = new Set<string>();
  const [facts, suite] = [new Facts(multiShot, fired), suiteOf(multiShot, 'theorem-6')];
  // A rule for contexts counts as fired only if a tree shows it.
  const unfired = () =>
    ownRules.filter((name) => !fired.has(name) && !RARE.includes(name) && !name.startsWith('Ctx-'));
  for (let seed = 0; seed < 40 && unfired().length > 0; seed++)
    expect(verdictsOn(imperative(seed), facts, suite).filter(isRefutation)).toEqual([]);
  expect(unfired()).toEqual([]);
});

test('the statements hold where the rare rules fire', () => {
  const fired = new Set<string>();
  const [facts, suite] = [new Facts(multiShot, fired), suiteOf(multiShot, undefined)];
  const occupied = (arrow: string): ProgramText => ({
    lang: 'ggvi',
    text: `(nu a)(nu c:end!,d)(<((a : DYN =r=> DYN) <-| a) <-| (c : end! =q=> DYN)> | a ${arrow} d : end? =p=> DC =p=> DYN)`,
  });
  const unclosed: ProgramText = {
    lang: 'uni',
    text: 'let c,d = new in fork (receive d; wait d); send 1 c',
  };
  for (const input of [unclosed, occupied('|->'), occupied('|=>')])
    expect(verdictsOn(input, facts, suite).filter(isRefutation)).toEqual([]);
  expect(RARE.filter((name) => !fired.has(name))).toEqual([]);
});

test.each([
  [
    'theorem-2',
    'a channel is put back and kept too',
    'R-Restore\n  ⟨E[a ↩ (v : ⊛ =q=> ★)]⟩ | a ↦ locked p ⟶ ⟨E[v : ⊛ =q=> ★]⟩ | a ↪ v : ⊛ =q=> ★',
  ],
  ['theorem-1', 'the test gives a number', 'E-IsNoRef\n  ref? v ⟶ 0'],
  [
    'theorem-4',
    'a second use goes unchecked',
    'R-AccessAgain\n  ⟨E[a : ★ =q=> ⊛ =r=> GS]⟩ | a ↪ v : G =p=> ★ ⟶ ⟨E[v]⟩ | a ↦ locked p',
  ],
  ['never-stuck', 'nothing opens a refilled cell', 'remove R-AccessAgain'],
  [
    'theorem-6',
    'the label of a cell is flipped',
    'R-Restore\n  ⟨E[a ↩ (v : ⊛ =q=> ★)]⟩ | a ↦ locked p ⟶ ⟨E[a]⟩ | a ↪ v : ⊛ =~q=> ★',
  ],
  ['theorem-7', 'a refilled cell is always safe', 'Safe-Refilled\n  a ↪ e safe for p'],
  [
    'corollary-1',
    'the wrong side is blamed',
    'R-Unclosed\n  (νa)(a ↪ w : G =p=> ★) ⟶ blame p flv(w)',
  ],
  [
    'embedding',
    'a cast is missing',
    'Emb-Select\n  ⌈select l e⌉ = let y = ⌈e⌉ in y ↩ (select l (y : ★ =p=> ⊕{l: ⊛}))\n  @fresh p, y',
  ],
])('%s finds a planted bug: %s', (statement, _, patch) => {
  const rules = ruleSetFrom(sourceOf(`extends multi-shot\n${patch}`));
  const [facts, suite] = [new Facts(rules, new Set()), suiteOf(rules, statement)];
  const seeds = Array.from({ length: 150 }, (_, seed) => seed);
  expect(seeds.some((seed) => verdictsOn(imperative(seed), facts, suite).some(isRefutation))).toBe(
    true,
  );
});

test('generated imperative programs are well typed, and many need the variant', () => {
  const inputs = Array.from({ length: 24 }, (_, seed) => imperative(seed));
  expect(inputs.filter(({ text, lang }) => check(text, { lang })._tag === 'Left')).toEqual([]);
  const needing = inputs.filter(({ text, lang }) => {
    const [before, after] = (['repaired', 'multi-shot'] as const).map(
      (rules) => ok(run(text, { lang, rules, maxSteps: 2000 })).outcome?.kind,
    );
    return before === 'blame' && after === 'value';
  });
  expect(needing.length).toBeGreaterThan(inputs.length / 3);
  expect(new Set(needing.map(({ lang }) => lang))).toEqual(new Set(['uni', 'ggve']));
});

// That one is ill typed under both.
const runnable = exampleFiles.filter((file) => file !== 'erratum-unrestricted-pair.ggv');

test.each(runnable)('%s ends as under the repaired rules', (file) => {
  const expected = endings(example(file), langOf(file), 'repaired');
  expect(expected).toBeDefined();
  expect(endings(example(file), langOf(file), 'multi-shot')).toEqual(expected);
});

test('so do generated chained programs', () => {
  const count = Number(process.env.CHAINED ?? 20);
  const settings = { typed: false, blur: 0, mistakes: 0, size: 1 };
  for (let seed = 0, compared = 0; compared < count; seed++) {
    const text = new ProgramWriter(new Random(seed), settings).program();
    if (text.length > 200 || !/send|select/.test(text)) continue;
    const [expected, actual] = [
      endings(text, 'uni', 'repaired'),
      endings(text, 'uni', 'multi-shot'),
    ];
    if (!expected || !actual) continue;
    expect([text, actual]).toEqual([text, expected]);
    compared++;
  }
});

test('the shortcuts agree with the plain search', () => {
  const tally = new Tally();
  const [contestant] = fixedContestants['multi-shot']();
  for (let seed = 0; seed < 6; seed++) new Comparison(contestant, tally).round(seed);
  expect(tally.disagreements).toEqual([]);
  expect(Math.min(tally.derivable, tally.successors, tally.states)).toBeGreaterThan(2);
});
