// Patches that add a kind of process, a restriction or a symmetric form.
import { check, derive, elaborate, explore, run, step, verify } from '../../semantics';
import { calculus, calculusPath, ggv, ok, problem } from '../support/helpers';
import { quietly } from '../support/rule-text';

const buffers = quietly(calculus('symmetric-buffer').text);
const points = quietly(calculus('access-points').text);
const SELF = 'let c,d = new !int.end! in close (send 1 c); let x,d = receive d in wait d; x';
const RACE = `let p = newap (?int.end?) in
  fork (close (send 1 (request p))); fork (close (send 2 (request p)));
  let x,s = receive (accept p) in wait s; let y,s = receive (accept p) in wait s; x - y`;

const endsOf = (program: string, options: object) => {
  const { outcomes, complete } = ok(explore(program, options));
  return [complete, ...outcomes.map(({ kind, values }) => `${kind} ${values.join()}`).sort()];
};

test('with buffers, a thread can send to itself', () => {
  expect(endsOf(SELF, buffers)).toEqual([true, 'value 1']);
  const { certificate } = ok(run(SELF, { ...buffers, certificate: true }));
  expect(ok(verify(certificate!, buffers)).ok).toBe(true);
});

test.each([false, true])('a symmetric form is matched either way round, with plain %s', (plain) => {
  const options = { ...buffers, lang: 'ggvi' as const, plain };
  for (const buffer of ['buffer c nil d nil', 'buffer d nil c nil']) {
    const { reductions } = ok(step(`(nu c,d)(<send 1 c> | ${buffer})`, options));
    expect(reductions.map(({ rule }) => rule)).toEqual(['R-Put']);
    expect(ok(verify(reductions[0].derivation, options)).ok).toBe(true);
  }
  const swapped = (queues: string) =>
    ok(derive(`buffer c (fin :: nil) d nil === ${queues}`, options)).holds;
  expect(swapped('buffer d nil c (fin :: nil)')).toBe(true);
  expect(swapped('buffer d (fin :: nil) c nil')).toBe(false);
});

test('a thread waits on the buffer that is empty, and a chart shows no reference', () => {
  const waiting = 'let c,d = new !int.end! in let x,d = receive d in close (send x c); wait d';
  const [{ kind, explanations }] = ok(explore(waiting, buffers)).outcomes;
  expect([kind, JSON.stringify(explanations)]).toEqual([
    'deadlock',
    expect.stringMatching(/waits.*receive/),
  ]);
  const chart = ggv(
    ['run', '-', '--rules', calculusPath('symmetric-buffer'), '--format', 'svg'],
    SELF,
  ).stdout;
  expect(chart).toContain('uses buffer');
  expect(chart).not.toContain('reference');
});

test('two clients race for an access point', () =>
  expect(endsOf(RACE, points)).toEqual([true, 'value -1', 'value 1']));

test('the states of a run under a new restriction are well typed, and the kernel accepts it', () => {
  const program = 'let p = newap end! in fork (wait (request p)); close (accept p)';
  const { trace, certificate } = ok(run(program, { ...points, trace: true, certificate: true }));
  expect(trace!.map(({ rule }) => rule)).toEqual(expect.arrayContaining(['R-NewAP', 'R-Connect']));
  for (const { target } of trace!)
    expect(ok(check(target, { ...points, lang: 'ggvi' })).ok).toBe(true);
  expect(ok(verify(certificate!, points)).ok).toBe(true);
});

test('a program whose only thread died is stuck', () => {
  const text =
    'extends repaired\nsyntax\n  e ::= ... | abort\n  P ::= ... | dead\nR-Abort\n  ⟨E[abort]⟩ ⟶ dead';
  expect(ok(run('1 + abort', { ...quietly(text), lang: 'ggvi' })).outcome).toMatchObject({
    kind: 'stuck',
    values: [],
  });
});

test('an explanation may spell a metavariable as its rule does', () => {
  const text =
    'extends repaired\nsyntax\n  e ::= ... | abort e\n  P ::= ... | dead\nR-Abort\n  ⟨E[abort v_1]⟩ ⟶ dead\n  @explain it gave up with {v_1}';
  const { outcome } = ok(run('abort 7', { ...quietly(text), lang: 'ggvi' }));
  expect(JSON.stringify(outcome!.explanations)).toContain('it gave up with `7`');
});

test('a form with no rule of cast insertion is no type error', () => {
  const options = quietly(points.rules.text.replace(/CI-NewAP[^]*?(?=CI-Accept)/, ''));
  expect(ok(check('newap end!', options)).type).toBe('AP end!');
  expect(problem(elaborate('newap end!', options))).toMatchObject({
    kind: 'input',
    message: expect.stringMatching(/cast insertion/i),
  });
});

test('a failed subtyping of choices names the label', () => {
  const { stdout } = ggv(['derive', '+{a: end!} <: +{a: end!, b: end!}']);
  expect(stdout).toMatch(/label `b`/);
  expect(stdout).not.toContain('_ <:');
});
