import { check, falsify, run } from '../../semantics';
import { Random } from '../../semantics/explore/random';
import { Facts } from '../../semantics/falsify/facts';
import { generateImperativeInput, parseInput } from '../../semantics/falsify/inputs';
import { statements } from '../../semantics/falsify/statements';
import { Subject } from '../../semantics/falsify/subject';
import { ProgramWriter } from '../../semantics/gradual-gv/generator/programs';
import { langOf } from '../../semantics/gradual-gv/reading/rule-set';
import { Comparison, Tally } from '../plain/compare';
import { fixedContestants } from '../plain/contestants';
import { example, exampleFiles, ok } from '../support/helpers';
import { endings, multiShot, ownRules } from '../variants/multi-shot';

/** No embedded program reaches the first three, and few generated ones the others. */
const RARE = ['R-Occupied', 'R-OccupiedAgain', 'E-NoRestore', 'R-Abandoned', 'E-IsRefPair'];

test('no statement has a counterexample', () => {
  const { results } = ok(falsify({ rules: 'multi-shot', seed: 1, inputs: 4 }));
  expect(results.filter(({ holds }) => holds === false)).toEqual([]);
});

test('the new rules fire', () => {
  const { unfiredRules } = ok(
    falsify({ rules: 'multi-shot', statement: 'theorem-6', seed: 2, inputs: 16 }),
  );
  // A rule for contexts counts as fired only if a sampled tree happens to show it.
  const common = ownRules.filter((name) => !RARE.includes(name) && !name.startsWith('Ctx-'));
  expect(unfiredRules.filter((name) => common.includes(name))).toEqual([]);
});

test('the statements hold where the rare rules fire', () => {
  const fired = new Set<string>();
  const facts = new Facts(multiShot, fired);
  for (const input of [
    { lang: 'uni', text: 'let c,d = new in fork (receive d; wait d); send 1 c' },
    ...['|->', '|=>'].map((arrow) => ({
      lang: 'ggvi' as const,
      text: `(nu a)(nu c:end!,d)(<((a : DYN =r=> DYN) <-| a) <-| (c : end! =q=> DYN)> | a ${arrow} d : end? =p=> DC =p=> DYN)`,
    })),
  ] as const) {
    const subject = new Subject(parseInput(input, facts.engine)!, facts);
    expect(subject.isTyped(subject.states()[0])).toBe(true);
    for (const statement of statements)
      if (statement.types === undefined && !statement.seeksWitness)
        for (const verdict of statement.test(subject, facts, false))
          expect([true, undefined]).toContain(verdict);
  }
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
  const rules = { text: `extends multi-shot\n${patch}` };
  const [finding] = ok(falsify({ rules, statement, seed: 1, inputs: 150 })).results;
  expect(finding.holds).toBe(false);
});

test('generated imperative programs are well typed, and many need the variant', () => {
  const inputs = Array.from({ length: 24 }, (_, seed) =>
    generateImperativeInput(new Random(seed), seed % 8 === 7),
  );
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
  const temperament = { typed: false, blur: 0, mistakes: 0, size: 1 };
  for (let seed = 0, compared = 0; compared < count; seed++) {
    const text = new ProgramWriter(new Random(seed), temperament).program();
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
