import { conform, explore, type Lang, run } from '../../semantics';
import { Random } from '../../semantics/explore/random';
import { generateInput } from '../../semantics/gradual-gv/hunt/inputs';
import fixtures from '../../spec-fixtures/rule-files/buffered.json';
import { ok } from '../support/helpers';
import { ownRulesOf, refutes } from './hunting';

test('the fixtures pass, and each rule has an instance and a near miss', () => {
  expect(ok(conform({ rules: 'buffered' })).failures).toEqual([]);
  const covered = fixtures.fixtures.flatMap(({ rule, holds, fails }) =>
    holds?.length && fails?.length ? [rule] : [],
  );
  // The fixture of Due-Struct passes through the other three.
  const named = ownRulesOf('buffered').filter((name) => !/^(idle|busy)-|^Due-(Par|Res)/.test(name));
  expect(covered.toSorted()).toEqual(named.toSorted());
});

test('the words of the variant are still names in a program', () => {
  const text = 'let append = 1 in let due = 2 in let settled = 3 in append + due + settled';
  expect(ok(run(text, { rules: 'buffered' })).outcome?.values).toEqual(['6']);
});

const TWO = `let c,d = new !int.!bool.end! in close (send true (send 1 c));
  let x,d = receive d in let y,d = receive d in wait d; x + 1`;
// A hunt samples the parts of a program, and takes all of so small a one.
const SMALL = 'let c,d = new end! in close c; wait d';
const CLASH = 'let c,d = new DC in fork (close c); close d';

const side = (operation: string, buffer: string) => `(νc,c')(${operation} | c' ◁ ${buffer})`;
const CAST = '⟨E[c : ⊛ =p=> GS]⟩';
const ANSWERED = side(CAST, 'wait GS :: =q=> GR :: Qa ⇄ End');
const refusal = (blame: string) =>
  `R-Refuse\n  not dualof GS <: GR\n  ---\n  ${ANSWERED} ⟶ ${side(blame, 'Qa ⇄ End')}`;

test.each([
  [
    'theorem-1',
    'the ends are swapped',
    SMALL,
    'E-PairDest\n  let x,y = (v, w)_m in e ⟶ e[w/x][v/y]',
  ],
  ['theorem-2', 'the queue is a stack', TWO, 'Append-Cons\n  append(Qa, Msg) = Msg :: Qa'],
  ['theorem-2', 'blame loses the endpoint', CLASH, refusal('blame p q flv(E)')],
  ['theorem-3', 'no channel is evaluated', TWO, 'remove Ctx-SendR'],
  [
    'theorem-4',
    'a cast does not compare',
    CLASH,
    `R-Agree\n  ${ANSWERED} ⟶ ${side('⟨E[c]⟩', 'Qa ⇄ End')}`,
  ],
  [
    'theorem-6',
    'a message has the wrong label',
    CLASH,
    `R-Ask\n  ${side(CAST, "· ⇄ d' ◁ ·")} ⟶ ${side(CAST, "wait GS :: · ⇄ d' ◁ =~p=> GS :: ·")}`,
  ],
  ['theorem-7', 'the wrong side is blamed', CLASH, refusal('blame p ~q (flv(E) ∪ {c})')],
  ['corollary-1', 'the wrong side is blamed', CLASH, refusal('blame p ~q (flv(E) ∪ {c})')],
  ['never-stuck', 'no channel is made', TWO, 'remove R-New'],
  ['no-needless-wait', 'nothing is sent', TWO, 'remove R-Put'],
  ['no-needless-wait', 'a clash goes unnoticed', CLASH, 'remove R-Refuse'],
])('%s finds a planted bug: %s', (statement, _, program, patch) => {
  expect(refutes(program, statement, 'buffered')).toBe(false);
  expect(refutes(program, statement, `buffered\n${patch}`)).toBe(true);
});

/** Undefined if the program is ill typed, or has too many states. */
function endsOf(text: string, lang: Lang, rules: 'repaired' | 'buffered') {
  const result = explore(text, { lang, rules, maxStates: 2000 });
  if (result._tag === 'Left' || !result.right.complete) return undefined;
  const { outcomes } = result.right;
  return {
    kinds: [...new Set(outcomes.map(({ kind }) => kind))],
    values: new Set(outcomes.map(({ values }) => values.toSorted().join())),
    blames: outcomes.flatMap(({ blames }) => blames.map((pair) => pair.toSorted().join())),
  };
}

/** Short generated programs with a channel, whose first run under the paper's rules ends so. */
function* endingAs(kind: 'value' | 'blame') {
  for (let seed = 0; ; seed++) {
    const { text, lang } = generateInput(new Random(seed));
    if (text.length > 300 || !text.includes('new')) continue;
    const first = run(text, { lang, maxSteps: 500 });
    if (first._tag === 'Right' && first.right.outcome?.kind === kind) yield { text, lang };
  }
}

const COUNT = Number(process.env.PROGRAMS ?? 2);

test.each(['value', 'blame'] as const)('buffers keep the %s of a generated program', (kind) => {
  let compared = 0;
  for (const { text, lang } of endingAs(kind)) {
    const before = endsOf(text, lang, 'repaired');
    const after = before && endsOf(text, lang, 'buffered');
    if (!before || !after) continue;
    if (before.kinds.join() === 'value') expect([text, after]).toEqual([text, before]);
    const lost = before.blames.filter((pair) => !after.blames.includes(pair));
    expect([text, lost]).toEqual([text, []]);
    if (++compared === COUNT) break;
  }
});

// Few programs of a hunt are blamed, and only those put these statements to the test.
test('blame safety holds of generated programs that are blamed', () => {
  let met = 0;
  for (const { text, lang } of endingAs('blame')) {
    const verdicts = ['theorem-7', 'corollary-1'].map((name) =>
      refutes(text, name, 'buffered', lang),
    );
    expect([text, verdicts.includes(true)]).toEqual([text, false]);
    if (!verdicts.includes(undefined) && ++met === COUNT) break;
  }
});
