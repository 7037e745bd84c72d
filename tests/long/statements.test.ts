// What falsify must find, and what it must admit to leaving out.
import { derive, falsify, step } from '../../semantics';
import { edited, rule } from '../support/edits';
import { ggv, ok } from '../support/helpers';

test('Theorem 2 is said to be tested on closed processes, since an open one can break it', () => {
  const thread = '<(() : unit =p=> DYN =q=> int, close x)>';
  const [{ target }] = ok(step(thread, { lang: 'ggvi' })).reductions;
  expect([thread, target].map((process) => ok(derive(`x:end! |- ${process}`)).holds)).toEqual([
    true,
    false,
  ]);
  for (const words of [['--list'], ['theorem-2', '--inputs', '1']])
    expect(ggv(['falsify', ...words]).stdout).toMatch(
      /limit of the test: on closed processes only/,
    );
});

const witness = (rules: ReturnType<typeof edited>, seed: number) =>
  ok(falsify({ statement: 'theorem-10', rules, seed, inputs: 1489 })).results[0];

test.each([1, 2, 3])(
  'a less precise term with no type is a witness of Theorem 10: seed %i',
  (seed) => {
    // With no rule for DYN or DC, every join that exists is static, so no other kind of witness does.
    const rules = edited(
      ...['Join', 'Meet'].flatMap((name) =>
        ['DynL', 'DynR', 'DCL', 'DCR'].map((side) => `${name}-${side}`),
      ),
    );
    const { holds, judgment } = witness(rules, seed);
    expect([holds, judgment]).toEqual([true, expect.stringMatching(/ : _$/)]);
    expect(ok(derive(judgment!, { rules })).holds).toBe(false);
  },
);

test.each([1, 2, 3])('so is a label that only the less precise join keeps: seed %i', (seed) => {
  const lifted = [
    ['Join', '\\/'],
    ['Meet', '/\\'],
  ].flatMap(([name, sign]) => [
    rule(`${name}-DynL`, [], `DYN ${sign} T = DYN`),
    rule(`${name}-DynR`, [], `T ${sign} DYN = DYN`),
    rule(`${name}-DCL`, [], `DC ${sign} S = DC`),
    rule(`${name}-DCR`, [], `S ${sign} DC = DC`),
  ]);
  const rules = edited(...lifted);
  const { holds, judgment } = witness(rules, seed);
  expect([holds, judgment]).toEqual([true, expect.stringMatching(/\{.* \[= .*\{.*DC/)]);
  expect(ok(derive(judgment!, { rules })).holds).toBe(false);
});
