// Rules that a patch adds must not cost the shortcuts, nor may the shortcuts miss a step of theirs.
import { checkRules, explore, run, rules, type Options } from '../../semantics';
import { ok, withoutSchedules } from '../support/helpers';
import { quietly } from '../support/rule-text';

const patch = (text: string): Options => ({
  rules: { text: `extends repaired\n${text}` },
  lang: 'ggvi',
  onWarning: () => undefined,
});
const deep = (inner: string) => `${'1 + ('.repeat(40)}${inner}${')'.repeat(40)}`;

const cases: [name: string, rules: string, program: string, state: RegExp][] = [
  [
    'a binder in a thread',
    'R-Call\n  ⟨E[(λ_m x. e) + v]⟩ ⟶ ⟨E[e[v/x]]⟩',
    `<${deep('(\\x. x + 1) + 1')}>`,
    /^<42>$/,
  ],
  ['a redex that another rule has too', 'E-Plus\n  1 + 2 ⟶ 3', `<${deep('1 + 1')}>`, /^<42>$/],
  [
    'the names of a context',
    'R-Never\n  c ∈ flv(E)\n  ---\n  ⟨E[v + w]⟩ ⟶ ⟨c⟩',
    `<${deep('1 + 1')}>`,
    /^<42>$/,
  ],
  [
    'an error that is not there',
    'syntax\n  e ::= ... | error  @dialects ggvi\nE-Error\n  E ≠ []\n  ---\n  E[error] ⟶ error',
    `<${deep('1 + 1')}>`,
    /^<42>$/,
  ],
  ['a whole thread that has finished', 'R-Done\n  ⟨42⟩ ⟶ ⟨true⟩', `<${deep('1 + 1')}>`, /^<true>$/],
  [
    'a whole thread of some form',
    'R-Top\n  ⟨true + e⟩ ⟶ ⟨e⟩',
    `<(if true then true else false) + (${deep('1 + 1')})>`,
    /^<42>$/,
  ],
  [
    'a captured context',
    'R-Twice\n  ⟨E[true + v]⟩ ⟶ ⟨E[E[v]]⟩',
    `<${deep('true + (1 + 1)')}>`,
    /^<82>$/,
  ],
  [
    'a redex that has no step',
    'syntax\n  P ::= ... | crashed  @dialects ggvi\nR-Crash\n  e = v + w    not e ⟶ f\n  ---\n  ⟨E[e]⟩ ⟶ crashed',
    `<(${deep('1 + 1')}) + true>`,
    /^crashed$/,
  ],
  [
    'a channel that is not there',
    'R-Drop\n  c ∉ fn(P)    d ∉ fn(P)\n  ---\n  (νc,d)P ⟶ P',
    `<${deep('1 + 1')}>`,
    /^<42>$/,
  ],
  [
    'a process that is not there',
    'syntax\n  P ::= ... | killer  @dialects ggvi\nR-Kill\n  ⟨e⟩ | killer ⟶ killer',
    `<${deep('1 + 1')}>`,
    /^<42>$/,
  ],
];

test.each(cases)(
  'a rule about %s takes the steps of the plain search',
  (_, text, program, state) => {
    const [fast, plain] = [false, true].map((plain) =>
      ok(run(program, { ...patch(text), plain, trace: true, maxSteps: 100 })),
    );
    expect(fast.outcome?.state).toMatch(state);
    expect(fast.trace?.map(({ rule }) => rule)).toEqual(plain.trace?.map(({ rule }) => rule));
  },
);

test.each(cases.filter(([name]) => !name.endsWith('form')))(
  'a rule about %s needs no slow path',
  (_, text, program) => {
    expect(ok(run(program, patch(text))).notes ?? []).toEqual([]);
    expect(ok(explore(program, { ...patch(text), reduce: true }))).toMatchObject({
      notes: [],
      reduced: true,
    });
  },
);

test('where several contractions apply, each is taken under some seed', () => {
  const options = patch('R-Three\n  ⟨E[1 + 1]⟩ ⟶ ⟨E[3]⟩\nE-Four\n  1 + 1 ⟶ 4');
  const ends = Array.from(
    { length: 30 },
    (_, seed) => ok(run('<(0 + 1) + 1>', { ...options, seed })).outcome?.state,
  );
  expect([...new Set(ends)].sort()).toEqual(['<2>', '<3>', '<4>']);
});

test('a slow path is blamed on the rule of the patch', () => {
  const options = patch('R-Either\n  ⟨E[v + w]⟩ | ⟨true⟩ ⟶ ⟨E[v]⟩');
  const { notes } = ok(run(`<0${' + 1'.repeat(1200)}>`, options));
  expect(notes).toEqual([
    expect.stringMatching(/^slow path: rule R-Either may apply where others do/),
  ]);
});

test('an edited rule that needs the general matcher is noted', () => {
  const options = patch('R-Expr\n  e ⟶ f    e ≠ f\n  ---\n  ⟨E[e]⟩ ⟶ ⟨E[f]⟩');
  expect(ok(run(`<0${' + 1'.repeat(1200)}>`, options)).notes).toEqual([
    expect.stringMatching(/^slow path: rule R-Expr .* general matcher$/),
  ]);
});

test('a rule that can match what an inherited axiom adds is the one to blame', () => {
  const text = 'extends pi\nsyntax\n  P ::= ... | W(P)\nOpen\n  W((νx)P) ⟶ (νx)W(P)';
  expect(ok(explore('W((νp)p<p>.0)', quietly(text))).notes[0]).toMatch(
    /^slow path: rule Open can match what rule C-Collect adds/,
  );
});

test('a dormant rule is left out until a step wakes it', () => {
  const options = patch('R-Abort\n  blame p q X | P ⟶ blame p q X');
  expect(ok(run(`<${deep('1 + 1')}> | <2 + 2>`, options)).notes ?? []).toEqual([]);
  const woken = ok(
    run('<(1 : int =p=> DYN) : DYN =q=> bool> | <2>', { ...options, trace: true, maxSteps: 2 }),
  );
  expect(woken.trace?.map(({ rule }) => rule)).toEqual(['R-Collide', 'R-Abort']);
  expect(woken.notes?.join()).toMatch(/slow path: rule R-Abort/);
});

test('a second sort of contexts with frames of the first needs no slow path', () => {
  const text = `syntax
  n, m ::= <integer>
  e, f ::= n | e + f | e * f | top
  value v ::= n
  context E ::= [] | E + e | v + E | E * e | v * E
  F ::= [] | F + e | v + F
judgment step: e ⟶ f
Add
  E[n + m] ⟶ E[arith(n + m)]
Times
  E[n * m] ⟶ E[arith(n * m)]
Top
  F[top] ⟶ F[1]`;
  const ends = [deep('top'), `2 * (${deep('top')})`].map((program) => {
    const [fast, plain] = [false, true].map((plain) =>
      ok(run(program, { ...quietly(text), plain })),
    );
    expect(withoutSchedules(fast)).toEqual(withoutSchedules(plain));
    return fast.outcome?.kind;
  });
  expect(ends).toEqual(['value', 'stuck']);
  expect(
    ok(checkRules(quietly(text))).findings.filter(({ kind }) => kind === 'shortcut-off'),
  ).toEqual([]);
});

test('renaming metavariables and reordering premises loses no shortcut', () => {
  const all = ok(rules({}));
  const renamed = all.map((rule) => {
    const rename = (text: string) => (rule.name === 'TI-App' ? text.replace(/\bT\b/g, 'T7') : text);
    const premises = rule.premises.map(rename);
    return {
      ...rule,
      premises: rule.name === 'TI-App' ? premises.toReversed() : premises,
      conclusion: rename(rule.conclusion),
    };
  });
  expect(renamed).not.toEqual(all);
  const lost = (given: typeof all) =>
    ok(checkRules({ rules: given })).findings.filter(({ kind }) => kind === 'shortcut-off');
  expect(lost(renamed)).toEqual([]);
  expect(
    lost(
      all.map((rule) =>
        rule.name === 'TI-App' ? { ...rule, premises: [...rule.premises, 'un(T)'] } : rule,
      ),
    ),
  ).not.toEqual([]);
});
