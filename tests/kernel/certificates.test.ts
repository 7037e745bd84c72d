// Certificates that are written by hand from docs/certificates.md, which also pins their format.
import { type Certificate, derive, run, step, verify } from '../../semantics';
import { example, ggv, ok, problem, scratch } from '../support/helpers';

const rules = {
  text: `syntax
  variable x ::= <name>
  term e, f  ::= x | o | new | ⟨e, f⟩ | λx. e  @binds x in e | e f
  value v    ::= o | λx. e
  context E  ::= [] | λx. E
judgment
  contraction: e ~> f
  step: e --> f
  inductive: e ok
  coinductive: e fine  @coinductive
  normal: e normal

Beta
  (λx. e) v ~> e[v/x]
Gensym
  new ~> x
  @fresh x
Context
  e ~> f
  ---
  E[e] --> E[f]
Loop
  e ok
  ---
  e ok
CoLoop
  e fine
  ---
  e fine
Base
  o ok
Pair
  e ok    f ok
  ---
  ⟨e, f⟩ ok
Normal
  not e --> f
  ---
  e normal
`,
};

const name = (text: string) => ({ sort: 'variable', text });
const lambda = (...args: number[]) => ({ op: '`λx. e`', args });
const [O, NEW, HOLE] = [{ op: '`o`' }, { op: '`new`' }, { op: 'hole of term' }];

function certificate(terms: Certificate['terms'], ...nodes: Certificate['nodes']): Certificate {
  return { certificate: 'derivations', version: 1, terms, nodes, roots: [nodes.length - 1] };
}

const JUDGMENTS: Record<string, string> = {
  Beta: 'contraction',
  Gensym: 'contraction',
  Context: 'step',
  Loop: 'inductive',
  Base: 'inductive',
  Pair: 'inductive',
  CoLoop: 'coinductive',
  Normal: 'normal',
};

function node(rule: string, conclusion: number[], values = {}, ...premises: number[]) {
  return {
    rule,
    judgment: JUDGMENTS[rule] ?? rule.replace(/-\d$/, ''),
    conclusion,
    values,
    premises,
  };
}

/** `(λa. a) o ⇝ o` */
const beta = () =>
  certificate(
    [name('a'), lambda(0, 0), O, { op: '`e f`', args: [1, 2] }, name('b'), lambda(4, 4)],
    node('value-1', [2]),
    node('Beta', [3, 2], { x: 0, e: 0, v: 2 }, 0),
  );

function changed(change: (each: Certificate) => unknown): Certificate {
  const each = beta();
  change(each);
  return each;
}

const faultOf = (each: Certificate) => ok(verify(each, { rules })).fault?.message;

test('a right certificate is accepted, under any spelling of its bound names', () => {
  expect(ok(verify(beta(), { rules }))).toMatchObject({
    ok: true,
    nodes: 2,
    obligations: 0,
    proves: ['(\\a. a) o ~> o'],
  });
  const respelled = changed(({ nodes }) => Object.assign(nodes[1].values, { x: 4, e: 4 }));
  expect(faultOf(respelled)).toBeUndefined();
});

test.each<[string, (each: Certificate) => unknown, RegExp]>([
  ['another result', ({ nodes }) => (nodes[1].conclusion[1] = 1), /conclusion is not/],
  ['another judgment', ({ nodes }) => (nodes[1].judgment = 'step'), /conclusion is not/],
  ['an unknown judgment', ({ nodes }) => (nodes[1].judgment = 'x'), /conclusion is not/],
  ['another value', ({ nodes }) => (nodes[1].values.e = 4), /conclusion is not/],
  ['no value', ({ nodes }) => delete nodes[1].values.v, /v has no value/],
  ['a value too many', ({ nodes }) => (nodes[1].values.f = 0), /no metavariable f/],
  ['a term for a name', ({ nodes }) => (nodes[1].values.x = 2), /sort/],
  ['no proof that v is a value', ({ nodes }) => nodes[1].premises.pop(), /missing/],
  ['a premise too many', ({ nodes }) => nodes[1].premises.push(0), /more premises/],
  ['an unknown rule', ({ nodes }) => (nodes[1].rule = 'constructor'), /no such rule/],
  [
    'a run that does not link',
    (each) => Object.assign(each, { certificate: 'run', roots: [1, 1] }),
    /does not start/,
  ],
])('a node with %s is wrong', (_, change, message) => {
  const { fault } = ok(verify(changed(change), { rules }));
  expect(fault).toMatchObject({ node: 1, message: expect.stringMatching(message) });
});

test.each<[string, (each: Certificate) => unknown, RegExp]>([
  ['a missing term', ({ nodes }) => (nodes[1].conclusion[0] = 99), /nodes\[1\].conclusion/],
  ['a missing node', ({ nodes }) => (nodes[1].premises[0] = 0.5), /nodes\[1\].premises/],
  ['a missing root', ({ roots }) => roots.push(-1), /roots/],
  ['no root', ({ roots }) => roots.pop(), /roots/],
  ['a cyclic term', ({ terms }) => (terms[1].args = [0, 1]), /terms\[1\].*not an earlier term/],
  ['an unknown constructor', ({ terms }) => (terms[2] = { op: 'x' }), /terms\[2\]/],
  ['an ill-sorted term', ({ terms }) => (terms[5].args = [2, 2]), /terms\[5\].*sort/],
  ['a term for the text of a name', ({ terms }) => (terms[0] = name('o o')), /terms\[0\].*no name/],
  ['a keyword for a name', ({ terms }) => (terms[0] = name('new')), /terms\[0\].*no name/],
  ['a later version', (each) => (each.version = 2), /version/],
  [
    'a field of the wrong type',
    ({ nodes }) => Object.assign(nodes[0], { values: 1 }),
    /nodes\[0\].values/,
  ],
])('a certificate with %s is malformed', (_, change, message) => {
  const refusal = problem(verify(changed(change), { rules }));
  expect([refusal.kind, refusal.message]).toEqual(['input', expect.stringMatching(message)]);
});

test('a context may not capture a fresh name', () => {
  /** `λa. new ⟶ λa. made` */
  const making = (made: number) =>
    certificate(
      [name('a'), name('b'), NEW, HOLE, lambda(0, 3), lambda(0, 2), lambda(0, made)],
      node('Gensym', [2, made], { x: made }),
      node('context-1', [3]),
      node('context-2', [4], { x: 0, E: 3 }, 1),
      node('Context', [5, 6], { E: 4, e: 2, f: made }, 0, 2),
    );
  expect(faultOf(making(1))).toBeUndefined();
  expect(faultOf(making(0))).toMatch(/`a` is new in a premise/);
});

test.each(['x, y', 'y, x'])(
  'a fresh name that a premise gives differs from the others, in %s',
  (order) => {
    const text = `syntax
  variable x, y ::= <name>
  term e ::= x | o | ⟨e, e⟩
judgment picks: e ~> x
judgment step: e --> e2
Pick
  o ~> x
  @any x
Both
  o ~> x
  ---
  o --> ⟨${order}⟩
  @fresh x, y
`;
    const pairing = (y: number) =>
      certificate(
        [
          name('a'),
          name('b'),
          { op: '`o`' },
          { op: '`⟨e1, e2⟩`', args: order === 'x, y' ? [0, y] : [y, 0] },
        ],
        { ...node('Pick', [2, 0], { x: 0 }), judgment: 'picks' },
        { ...node('Both', [2, 3], { x: 0, y }, 0), judgment: 'step' },
      );
    const isValid = (y: number) => ok(verify(pairing(y), { rules: { text } })).ok;
    expect([isValid(1), isValid(0)]).toEqual([true, false]);
  },
);

test('names of all sorts share one namespace', () => {
  const twoSorts = {
    text: 'syntax\n  variable x ::= <name>\n  tyvar X ::= <name>\n  term e ::= x | ΛX. e  @binds X in e\njudgment fine: e ok\nAny\n  e ok\n',
  };
  const binding = (text: string) =>
    certificate([{ sort: 'tyvar', text }, name('a'), { op: '`ΛX. e`', args: [0, 1] }], {
      ...node('Any', [2], { e: 2 }),
      judgment: 'fine',
    });
  expect(ok(verify(binding('b'), { rules: twoSorts })).ok).toBe(true);
  expect(problem(verify(binding('a'), { rules: twoSorts })).message).toMatch(/two sorts/);
});

test('only a coinductive node may rest on itself', () => {
  const loop = (rule: string) => certificate([NEW], node(rule, [0], { e: 0 }, 0));
  expect(faultOf(loop('CoLoop'))).toBeUndefined();
  expect(faultOf(loop('Loop'))).toMatch(/not coinductive/);
});

test('a negated premise is an obligation, and a value cannot narrow it', () => {
  const normal = (term: object, values = {}) =>
    certificate([term, O], node('Normal', [0], { e: 0, ...values }));
  expect(ok(verify(normal(name('a')), { rules }))).toMatchObject({ ok: true, obligations: 1 });
  expect(faultOf(normal(NEW))).toMatch(/holds/);
  expect(faultOf(normal(NEW, { f: 1 }))).toMatch(/holds/);
});

test('shared terms and nodes are checked once, at any depth', () => {
  // A complete binary tree of pairs, 20,000 deep.
  const levels = [...Array(20_000).keys()];
  const doubling = certificate(
    [O, ...levels.map((i) => ({ op: '`⟨e, f⟩`', args: [i, i] }))],
    node('Base', [0]),
    ...levels.map((i) => node('Pair', [i + 1], { e: i, f: i }, i, i)),
  );
  expect(ok(verify(doubling, { rules }))).toMatchObject({ ok: true, nodes: 20_001 });
});

test.each([
  'rec X. +{a: X, b: end!} <: rec Y. +{a: Y}',
  'dual (rec X. !int. ?bool. X) = _',
  'x:int |- x + 1 : _',
  '<1> | <2> === <2> | <1>',
])('the certificate of %s survives JSON', (judgment) => {
  const text = JSON.stringify(ok(derive(judgment, { certificate: true })).certificate);
  expect(ok(verify(text)).ok).toBe(true);
});

test('a run is the whole chain of its steps', () => {
  for (const program of [
    example('first.ggv'),
    example('compute-static.ggv'),
    'let _,_ = (1, 2) in 3',
  ]) {
    const { steps, certificate: chain } = ok(run(program, { certificate: true }));
    expect(ok(verify(chain!, { program }))).toMatchObject({ ok: true, steps, assumptions: [] });
  }
  const chain = ok(run('1 + 2 + 3 + 4', { certificate: true })).certificate!;
  expect(ok(verify({ ...chain, roots: chain.roots.toSpliced(1, 1) })).ok).toBe(false);
});

test('a step that unfolds a definition rests on the program', () => {
  const defining = (value: number) => `n : int\nn = ${value}\nmain = n`;
  const unfolding = ok(step(defining(1), { certificate: true })).certificate!;
  expect(ok(verify(unfolding)).assumptions).toHaveLength(1);
  expect(ok(verify(unfolding, { program: defining(2) })).ok).toBe(false);
});

const { write } = scratch();

test('the commands give status 0, 1 under other rules, and 2 for what is cut short', () => {
  const { stdout } = ggv([
    'derive',
    'int * int <: DYN * DYN',
    '--rules',
    'printed',
    '--format',
    'certificate',
  ]);
  const file = write('pair.json', stdout);
  expect(ggv(['verify', file, '--rules', 'printed']).status).toBe(0);
  expect(ggv(['verify', file]).status).toBe(1);
  expect(ggv(['verify', write('short.json', stdout.slice(0, -20))]).status).toBe(2);
  expect(ggv(['derive', 'int <: bool', '--format', 'certificate'])).toMatchObject({
    status: 1,
    stdout: '',
  });
});
