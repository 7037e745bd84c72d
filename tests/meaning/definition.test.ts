// Each clause of docs/meaning.md, with verdicts worked out from that page. Both searches must give
// them, and the kernel must accept the certificate and the trees of each "yes".
import { derive, explore, rules as load, run, verify, type RuleText } from '../../semantics';
import { calculus, ok, problem } from '../support/helpers';

const SYNTAX = `syntax
  variable x, y ::= <name>
  tag l, i ::= <label>
  tags I ::= {l, ...}
  branch b ::= x. e  @binds x in e
  term e, f, g ::= x | o | new | e f | ⟨e, f⟩ | λx. e  @binds x in e | #l
    | let x = e in f  @binds x in f | x := e  @binds nothing | two x y. e  @binds x, y in e
    | clo(G) | rec {l: e, ...} | case {l: b, ...}
  context E ::= [] | ⟨E, e⟩ | ⟨e, E⟩ | λx. E
  heap G, H ::= · | G, x:e
  names N ::= {x, ...}
judgment
  contraction: e ~> f
  step: e --> f
  fine: e ok
  alike: e ∼ f  @coinductive
  run: G : e ⇓ H : f
`;

function rulesOf(text: string): RuleText {
  const blocks = text.split(';').map((block, i) => {
    const [conclusion, ...rest] = block.trim().split(/ if | and |(?= @)/);
    const [attributes, premises] = [true, false].map((is) =>
      rest.filter((part) => part.startsWith(' @') === is),
    );
    const bar = premises.length > 0 ? ['---'] : [];
    return [`R${i}`, ...premises, ...bar, conclusion, ...attributes].join('\n  ');
  });
  return { text: `${SYNTAX}\n${blocks.join('\n')}\n` };
}

const quiet = { onWarning: () => undefined };

function verdicts(rules: RuleText, holding: string[], failing: string[]) {
  for (const plain of [true, false])
    for (const judgment of [...holding, ...failing]) {
      const options = { rules, ...quiet };
      const result = ok(derive(judgment, { ...options, plain, certificate: true }));
      expect([judgment, result.holds]).toEqual([judgment, holding.includes(judgment)]);
      for (const proof of result.holds ? [result.certificate!, ...result.derivations] : [])
        expect([judgment, ok(verify(proof, options)).ok]).toEqual([judgment, true]);
    }
}

const CONTEXT = 'E[e] --> E[f] if e ~> f';
const GENSYM = 'new ~> x @fresh x';

test.each<[clause: string, rules: string, holding: string[], failing: string[]]>([
  ['terms are equal up to renaming', '⟨e, e⟩ ok', ['⟨λa. a, λb. b⟩ ok'], ['⟨λa. b, λb. b⟩ ok']],
  [
    'a context binds names of what fills it',
    `${CONTEXT}; o e ~> e`,
    ['λa. o a --> λb. b'],
    ['λa. o a --> λb. a'],
  ],
  [
    'substitution avoids capture',
    '(λx. e) f ~> e[f/x]',
    ['(λa. λb. a) b ~> λc. b'],
    ['(λa. λb. a) b ~> λb. b'],
  ],
  [
    'substitution is undefined where only a name may stand, or a key would repeat',
    '(λx. e) f ~> e[f/x]',
    ['(λa. a := o) b ~> b := o', '(λa. clo(a:o, b:o)) c ~> clo(b:o, c:o)'],
    ['(λa. a := o) o ~> _', '(λa. clo(a:o)) o ~> _', '(λa. clo(a:o, b:o)) b ~> _'],
  ],
  ['no form binds a name twice', '⟨x, y⟩ ~> two x y. x', ['⟨a, b⟩ ~> two c d. c'], ['⟨a, a⟩ ~> _']],
  [
    'a bound name captures nothing',
    '(let x = e in f) g ~> let x = e in f g',
    ['(let a = b in a) a ~> let c = b in c a'],
    ['(let a = b in a) a ~> let a = b in a a'],
  ],
  ['a bound name does not escape', 'λx. e x ~> e', ['λa. b a ~> b'], ['λa. a a ~> _']],
  [
    'bound names differ from each other',
    'λx. λy. e ~> λy. λx. e',
    ['λa. λa. a ~> λa. λb. a'],
    ['λa. λa. a ~> λa. λb. b'],
  ],
  [
    'a name that an output writes escapes, as a new name',
    'λx. e ~> ⟨x, e⟩',
    ['λa. a b ~> ⟨a, a b⟩', 'λa. a b ~> ⟨c, c b⟩'],
    ['λa. a b ~> ⟨b, b b⟩', 'λa. a b ~> ⟨c, a b⟩'],
  ],
  [
    'a new name may stand under a bound key',
    'λx. o ~> λy. clo(·, y:x)',
    ['λa. o ~> λb. clo(b:c)'],
    ['λa. o ~> λb. clo(b:b)'],
  ],
  ['@escapes', 'λx. e ~> e @escapes x', ['λa. a b ~> c b'], ['λa. a b ~> b b']],
  [
    'a name escapes into a store',
    'G : o ⇓ G : o; G : let x = e in f ⇓ H : g if G, x:e : f ⇓ H : g',
    ['a:o : let a = a in o ⇓ a:o, b:a : o'],
    ['a:o : let a = a in o ⇓ a:a : o'],
  ],
  ['a name of an input is given', '⟨x, e⟩ ~> λx. e', ['⟨a, a⟩ ~> λb. b'], ['⟨a, a⟩ ~> λb. a']],
  [
    'a name that a premise computes is given',
    'x e ~> x; e --> λx. e if e ~> x',
    ['a a --> λb. b b'],
    ['a a --> λb. a a'],
  ],
  [
    '@captures',
    '⟨λx. e, f⟩ ~> λx. f @captures x',
    ['⟨λb. o, a⟩ ~> λa. a', '⟨λb. o, a⟩ ~> λb. a'],
    ['⟨λb. a, a⟩ ~> λa. a'],
  ],
  [
    '@captures lets a name out',
    'λx. e ~> e if x ∈ fn(e) @captures x',
    ['λa. a ~> b'],
    ['λa. b ~> _'],
  ],
  [
    'a fresh name is new to all below it',
    `${GENSYM}; ${CONTEXT}`,
    ['λa. ⟨b, new⟩ --> λa. ⟨b, c⟩', 'λx. new --> λy. x', 'λx. ⟨o, new⟩ --> λy. ⟨o, x⟩'],
    ['λa. new --> λa. a', '⟨b, new⟩ --> ⟨b, b⟩'],
  ],
  [
    'a rule cannot ask that a fresh name be an old one',
    `${GENSYM}; x ~> x; ⟨x, e⟩ --> o if e ~> x`,
    ['⟨a, a⟩ --> o'],
    ['⟨a, new⟩ --> _'],
  ],
  [
    'two premises never make one name',
    `${GENSYM}; ⟨e1, e2⟩ ~> ⟨f1, f2⟩ if e1 ~> f1 and e2 ~> f2`,
    ['⟨new, new⟩ ~> ⟨a, b⟩'],
    ['⟨new, new⟩ ~> ⟨a, a⟩'],
  ],
  [
    'a judgment without outputs may mention a new name',
    `${GENSYM}; ⟨e, f⟩ ok if e ~> f`,
    ['⟨new, a⟩ ok'],
    ['⟨new, o⟩ ok'],
  ],
  [
    'a fresh label is new as well',
    `new ~> #l @fresh l; ${CONTEXT}`,
    ['⟨#p, new⟩ --> ⟨#p, #q⟩'],
    ['⟨#p, new⟩ --> ⟨#p, #p⟩'],
  ],
  [
    'a fresh label is new as the key of a row',
    'new ~> #l @fresh l; e f --> rec {l: f} if e ~> #l; rec {i: e_i}_{i∈I} ~> rec {i: e_i}_{i∈I} ∪ {l: o} @fresh l',
    [
      'new o --> rec {p: o}',
      'new o --> _',
      'rec {q: new} ~> rec {p: o, q: new}',
      'rec {l1: o} ~> _',
    ],
    ['new (#p) --> rec {p: #p}', 'rec {q: new} ~> rec {q: o}'],
  ],
  [
    'the members of a family of binders differ',
    '(case {i: x_i. e_i}_{i∈I}) ok if (e_i = f)_{i∈I}',
    ['(case {p: a. b o, q: a. b o}) ok'],
    ['(case {p: a. a o, q: a. a o}) ok', '(case {p: a. a o, q: b. b o}) ok'],
  ],
  [
    'an open name need not show',
    'o e ~> e[new/x] @any x',
    ['o ⟨a, b⟩ ~> ⟨a, new⟩', 'o ⟨a, b⟩ ~> ⟨a, b⟩'],
    ['o ⟨a, b⟩ ~> ⟨new, new⟩'],
  ],
  [
    'two escaped names are one only if the rule asks for it',
    'λx. e ~> ⟨x, e⟩; e f --> λx. g1 g2 if e ~> ⟨x, g1⟩ and f ~> ⟨x, g2⟩; ⟨e, f⟩ --> g1 g2 if e ~> ⟨x, g1⟩ and f ~> ⟨y, g2⟩',
    ['(λa. a) (λb. b) --> λc. c c', '⟨λa. a, λa. a⟩ --> a b'],
    ['⟨λa. a, λa. a⟩ --> a a'],
  ],
  [
    'an open name is any name',
    `new ~> x @any x; ${CONTEXT}; o e --> λy. f if e ~> f`,
    ['λa. new --> λa. a', '⟨b, new⟩ --> ⟨b, b⟩', 'new --> c', 'o new --> λa. a'],
    ['new --> o'],
  ],
  [
    'what only a negation has means "for none"',
    'o ~> new; e ok if not e ~> f and e ≠ λx. f',
    ['new ok', 'a ok'],
    ['o ok', '(λa. a) ok'],
  ],
  [
    'an open binder in a negation captures nothing',
    '⟨x, e⟩ ok if e ≠ E[x] and e ≠ λy. x',
    ['⟨a, λa. a⟩ ok'],
    ['⟨a, λb. a⟩ ok'],
  ],
  [
    'what is undefined is not derivable',
    'e ~> e; (λx. e) ok if not e[o/x] ~> f',
    ['(λa. a := o) ok'],
    ['(λa. a) ok'],
  ],
  [
    'coinduction, through a binder of the calculus',
    '(λx. e) ∼ f if e[λx. e/x] ∼ f; e ∼ λx. f if e ∼ f[λx. f/x]; ⟨e1, e2⟩ ∼ ⟨e1, f⟩ if e2 ∼ f',
    ['λa. ⟨o, a⟩ ∼ λb. ⟨o, ⟨o, b⟩⟩'],
    ['λa. ⟨o, a⟩ ∼ λb. ⟨o, ⟨new, b⟩⟩'],
  ],
  ['induction otherwise', '⟨e, f⟩ ok if ⟨f, e⟩ ok; ⟨o, e⟩ ok', ['⟨a, o⟩ ok'], ['⟨a, b⟩ ok']],
])('%s', (_, rules, holding, failing) => verdicts(rulesOf(rules), holding, failing));

test('a judgment that depends on its own negation is not known', () => {
  const rules = rulesOf('e ok if not e ok');
  expect(problem(derive('o ok', { rules })).code).toBe('not-known');
});

test('an open name that a later binder might capture gives no "no"', () => {
  const rules = rulesOf('new ~> x @any x; o ~> λx. x; e ok if new ~> x and e ~> λy. x');
  expect(problem(derive('o ok', { rules, ...quiet })).code).toBe('not-known');
});

test.each([true, false])(
  'a given binder that a premise names gives no "no"; plain: %s',
  (plain) => {
    const rules = rulesOf('x ~> x; o ~> λx. x; e --> x if e ~> λx. f and f ~> x');
    expect(problem(derive('o --> c', { rules, plain, ...quiet })).code).toBe('not-known');
  },
);

test('states are counted up to their new names, which are none of the program', () => {
  // The program, then a pair of some new name.
  const rules = rulesOf('⟨e, f⟩ --> ⟨x, x⟩ @fresh x');
  for (const program of ['⟨a, o⟩', '⟨x, o⟩', '⟨x1, x⟩', '⟨x1, o⟩'])
    expect(ok(explore(program, { rules }))).toMatchObject({ complete: true, states: 2 });
});

test.each([true, false])('a run makes each fresh label once; plain: %s', (plain) => {
  const rules = rulesOf('E[new] --> E[#l] @fresh l');
  const { outcome } = ok(run('⟨#l1, ⟨new, new⟩⟩', { rules, plain, certificate: true }));
  expect(new Set(outcome!.state.match(/#\w+/g)).size).toBe(3);
});

test.each([
  ['(let x = e in f) g ~> let x = e in f g', /moves g across the binder of x/],
  ['λx. e x ~> e', /moves e across the binder of x/],
  ['new ~> x', /gives x no value/],
  ['λx. e x ~> e if x ∉ fn(e)', undefined],
  ['λx. e ~> e @escapes x', undefined],
  ['new ~> x @any x', undefined],
  ['(λx. e) f ~> e[f/x]', undefined],
])('the warnings for %s', (rule, warning) => {
  const heard: string[] = [];
  ok(load({ rules: rulesOf(rule), onWarning: ({ message }) => heard.push(message) }));
  expect(heard).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each(['E[e] ~> E[]', 'new ~> e @fresh e'])('%s is refused', (rule) => {
  expect(problem(load({ rules: rulesOf(rule) }))).toMatchObject({
    kind: 'input',
    line: expect.any(Number),
  });
});

test('a given name may be one that a context of the same conclusion binds', () =>
  verdicts(
    rulesOf('(λx. e) ∼ E[x]'),
    ['(λa. b) ∼ λc. c', '(λa. b) ∼ ⟨o, c⟩'],
    ['(λa. b) ∼ ⟨o, b⟩'],
  ));

test('a given name may be one that a context in its own form binds', () =>
  verdicts(
    rulesOf('(let x = E[x] in o) ∼ o'),
    ['(let a = (λb. b) in o) ∼ o', '(let a = ⟨o, c⟩ in o) ∼ o'],
    ['(let a = (λb. o) in o) ∼ o'],
  ));

test('a fresh name differs from a bound name that is given', () => {
  const rules = rulesOf('o ~> x @any x; new --> ⟨y, ⟨x, λx. o⟩⟩ if o ~> x @fresh y');
  verdicts(rules, ['new --> ⟨a, ⟨b, λc. o⟩⟩'], ['new --> ⟨a, ⟨a, λc. o⟩⟩']);
  const tree = '[R1] new --> ⟨a, ⟨a, λa. o⟩⟩\n  [R0] o ~> a';
  expect(ok(verify(tree, { rules, ...quiet })).ok).toBe(false);
});

test('a binder that escapes may have a name that a premise leaves to be any', () =>
  verdicts(
    rulesOf('o ~> let y = x in o @any x; new --> ⟨y, x⟩ if o ~> let y = x in o'),
    ['new --> ⟨a, b⟩', 'new --> ⟨a, a⟩'],
    ['new --> ⟨a, o⟩'],
  ));

describe('with two sorts of names', () => {
  const text = `syntax
  variable x ::= <name>
  tyvar X ::= <name>
  term e, f ::= x | λx. e  @binds x in e | ΛX. e  @binds X in e | new | tv X | ⟨e, f⟩
judgment e ⇓ f
(Abs)  λx. e ⇓ λx. f  if e ⇓ f

(Pair)  e ⇓ f, e' ⇓ f' ⇒ ⟨e, e'⟩ ⇓ ⟨f, f'⟩

(New)  new ⇓ tv X  if X fresh

(Var)  x ⇓ x

(TAbs)  ΛX. e ⇓ ΛX. e
`;

  test('a new name may be spelled like a bound one of the other sort', () =>
    verdicts(
      { text },
      ['⟨new, ⟨λX. X, new⟩⟩ ⇓ _', '⟨new, ⟨λX. X, new⟩⟩ ⇓ ⟨tv X, ⟨λa. a, tv X1⟩⟩'],
      [],
    ));

  test('a bound name says nothing of the sort of a free one', () =>
    verdicts({ text }, ['⟨ΛX. tv X, X⟩ ⇓ ⟨Λa. tv a, X⟩'], ['⟨ΛX. tv X, X⟩ ⇓ ⟨Λa. tv a, a⟩']));
});

describe('calculi as papers print them', () => {
  test('call by need evaluates an argument once, whatever its names', () => {
    const options = { rules: calculus('call-by-need'), ...quiet, trace: true, certificate: true };
    for (const program of ['(λf. f f) ((λa. a) (λb. b))', '(λa. a a) ((λa. a) (λa. a))']) {
      const { trace, outcome } = ok(run(program, options));
      expect(trace!.map(({ rule }) => rule).join('')).toBe('IIVAVIVV');
      expect(outcome!.kind).toBe('value');
    }
    verdicts(
      options.rules,
      ['let a = λc. c in let a = λd. a in a --> let a = λc. c in let b = λd. a in λd. a'],
      ['let a = λc. c in let a = λd. a in a --> let a = λc. c in let a = λd. a in λd. a'],
    );
  });

  test('a lazy heap gives each let a name of its own', () =>
    verdicts(
      calculus('lazy-heap'),
      ['· : let i = λa. a in let i = λb. b in i ⇓ i:λa. a, j:λb. b : λc. c'],
      ['· : let i = λa. a in let i = λb. b in i ⇓ i:λb. b : λc. c', '· : let i = i in i ⇓ _ : _'],
    ));

  test('the labelled pi-calculus opens and closes a scope', () =>
    verdicts(
      calculus('labelled-pi'),
      [
        '((νa) c!a. nil) | (a!a. nil) -[c!(b)]-> nil | (a!a. nil)',
        '((νa) c!a. a!a. nil) | (c?(b). b!a. nil) -[tau]-> (νd) ((d!d. nil) | (d!a. nil))',
      ],
      [
        '((νa) c!a. nil) | (a!a. nil) -[c!(a)]-> _',
        '((νa) c!a. a!a. nil) | (c?(b). b!a. nil) -[tau]-> (νa) ((a!a. nil) | (a!a. nil))',
        '(νa) a!a. nil -[_]-> _',
      ],
    ));
});
