import { explore } from '../../semantics';
import { Random } from '../../semantics/explore/random';
import { ok } from '../support/helpers';

const DEFINITIONS = `type S = !int.S
ping : S -> unit
ping c = ping (send 1 c)
pong : dualof S -> unit
pong d = let x,d = receive d in pong d
both : dualof S -> dualof S ->_lin unit
both a b = let x,a = receive a in both b a
hold : end? -> unit
hold d = hold d
`;

/** Groups of threads, each with the number of those that wait for ever, as one can tell by reading it. */
const GROUPS = [
  ['let c,d = new S in fork (ping c); fork (pong d)', 0],
  ['let c,d = new S in let a,b = new S in fork (ping c); fork (ping a); fork (both d b)', 0],
  ['let c,d = new end! in fork (close c); fork (hold d)', 1],
  ['let c,d = new end! in fork (close c; wait d)', 1],
  ['let c,d = new end! in let a,b = new end! in fork (close c; close a); fork (wait b; wait d)', 2],
  ['let c,d = new S in let a,b = new S in fork (ping c); fork (pong d); fork (ping a; pong b)', 1],
] as const;

function said(groups: readonly number[], reduce: boolean) {
  const main = groups.map((group) => `(${GROUPS[group][0]})`).join('; ');
  const { loops = [], complete } = ok(explore(`${DEFINITIONS}main = ${main}`, { reduce }));
  expect([complete, loops.length]).toEqual([true, 1]);
  return loops[0].explanations.map(({ message }) => message);
}

test.each([
  ['two pairs that could change places', [0, 0]],
  ['a server that takes two clients in turn', [1]],
])('no thread waits for ever among %s', (_, groups) => {
  for (const reduce of [false, true])
    expect(said(groups, reduce).filter((message) => !message.includes('can step'))).toEqual([]);
});

test('a thread that waits for ever is told from one like it that steps', () => {
  expect(said([5], false)).toEqual([
    expect.stringMatching(/^thread \d waits on `a` in `send 1 a`/),
  ]);
});

test('a reduced search lists the waiting threads of the full one, or says that it left some out', () => {
  const random = new Random(1);
  let compared = 0;
  for (let round = 0; round < 12; round++) {
    const groups = [random.below(GROUPS.length), random.below(3)];
    const waiting = groups.reduce((total, group) => total + GROUPS[group][1], 0);
    const expected = Array(waiting).fill(expect.stringContaining('waits on'));
    const [full, reduced] = [false, true].map((reduce) => said(groups, reduce));
    expect([groups, full]).toEqual([groups, expected]);
    if (reduced.length > 0 && reduced.every((message) => message.includes('can step'))) continue;
    expect([groups, reduced]).toEqual([groups, expected]);
    compared++;
  }
  expect(compared).toBeGreaterThan(0);
});
