// Answers that must be right under edited rules and in other calculi, with and without shortcuts.
import {
  check,
  defineCalculus,
  derive,
  explore,
  run,
  step,
  verify,
  type Language,
} from '../../semantics';
import { definition, edited, gvEdits, piVariants, rule, type Definition } from '../support/edits';
import { example, ok, problem } from '../support/helpers';

describe.each([false, true])('plain: %s', (plain) => {
  const load = ({ language, rules }: Definition) => {
    const loaded = ok(defineCalculus(language, rules, { plain }));
    const derived = (judgment: string) => {
      const result = ok(loaded.derive(judgment));
      for (const tree of result.derivations) expect(ok(loaded.verify(tree))).toEqual({ ok: true });
      return result;
    };
    return { ...loaded, derived, explored: (term: string) => ok(loaded.explore('step', term)) };
  };
  const finals = ({ finals }: { finals: { term: string }[] }) =>
    finals.map(({ term }) => term).sort();

  test('the key of a state has its maps, and a rule may take any entry', () => {
    const { explored } = load(definition('cells'));
    expect(explored('x:0')).toMatchObject({ complete: true, states: 3, interleavings: '2' });
    // Each of two cells is 0, 1 or 2, and a third never changes.
    expect(explored('x:0, y:0, z:5')).toMatchObject({ states: 9, interleavings: '8' });
  });

  test('an update can be lost', () => {
    const result = load(definition('imperative')).explored('<x := x+1 || x := x+1, x:0>');
    expect([result.complete, finals(result)]).toEqual([true, ['<skip, x:1>', '<skip, x:2>']]);
  });

  test('an axiom that grows a term finds its steps, and leaves the search incomplete', () => {
    const { explored, derived, derive } = load(piVariants.replication);
    expect(explored('a<b>.0 | !a(x).0')).toMatchObject({
      complete: false,
      states: 2,
      transitions: 1,
      finals: [{ term: '!a(x).0', trace: ['Com'] }],
      notes: expect.arrayContaining([expect.stringMatching(/^incomplete: rule Rep/)]),
    });
    expect(derived('!a<b>.0 | !a(x).0 --> !a(x).0 | !a<b>.0').holds).toBe(true);
    expect(derived('!a<b>.0 == a<b>.0 | !a<b>.0 | a<b>.0').holds).toBe(true);
    expect(problem(derive('!a<b>.0 == a<b>.0')).code).toBe('not-known');
    expect(explored('a<b>.0 | a(x).0').complete).toBe(true);
  });

  test('two restrictions of one sort of name are told apart', () => {
    const { derived, explored } = load(piVariants.hiding);
    expect(derived('new a.hide b.a<b>.0 == hide a.new b.a<b>.0').holds).toBe(false);
    expect(derived('new a.hide b.a<b>.0 == hide b.new a.a<b>.0').holds).toBe(true);
    expect(finals(explored('hide b.(a<b>.0 | a(x).x<x>.0)'))).toEqual(['hide b.b<b>.0']);
    expect(explored('new a.hide b.(c<a>.0 | c<b>.0 | c(x).0)').states).toBe(3);
  });

  test.each(['typed', 'hinted'] as const)('a %s restriction keeps its type', (variant) => {
    const { explored, derived } = load(piVariants[variant]);
    expect(finals(explored('new a:high.(a<b>.0 | a(x).a<x>.0)'))).toEqual(['new a:high.a<b>.0']);
    expect(derived('new a:high.a<a>.0 | b(x).0 == new c:high.(b(x).0 | c<c>.0)').holds).toBe(true);
    expect(derived('new a:high.a<a>.0 == new a:low.a<a>.0').holds).toBe(variant === 'hinted');
  });

  test.each(['collection', 'collectionAnywhere'] as const)(
    '%s of a binder is a rewrite',
    (variant) => {
      const { explored, derived } = load(piVariants[variant]);
      expect(explored('new a.(a<b>.0 | a(x).x<x>.0)')).toMatchObject({
        complete: true,
        finals: [{ term: 'b<b>.0' }],
      });
      expect(derived('new a.b<b>.0 == b<b>.0').holds).toBe(true);
      expect(derived('new a.a<b>.0 == b<b>.0').holds).toBe(false);
    },
  );

  test('so is an axiom that shrinks one process', () => {
    expect(load(piVariants.deadInput).explored('new a.(a<b>.0 | a(x).0 | a(y).0)')).toMatchObject({
      complete: true,
      states: 2,
      finals: [{ term: '0' }],
    });
    expect(
      load(piVariants.idleSummand).derived('(a<b>.0 + 0) | a(x).x<x>.0 --> _').outputs,
    ).toEqual(['b<b>.0']);
  });

  test.each([
    'mirroredExtrusion',
    'underPrefix',
    'oneSided',
    'reversedStruct',
    'twoStructs',
    'rightPar',
  ] as const)('the congruence may be written %s', (variant) => {
    const { explored, derived } = load(piVariants[variant]);
    expect(explored('a<b>.0 | new c.(a(x).x<c>.0 | b(y).0)')).toMatchObject({
      complete: true,
      states: 3,
    });
    expect(derived('a<b>.0 | new c.(b(y).0 | a(x).x<c>.0) --> new d.(b(y).0 | b<d>.0)').holds).toBe(
      true,
    );
    expect(derived('a<b>.(c<c>.0 | 0) == a<b>.c<c>.0').holds).toBe(variant === 'underPrefix');
  });

  test('a sum with a unit is padded to fit the rule', () => {
    const result = load(piVariants.choice).explored('a<b>.0 | (c<c>.0 + a(x).x<x>.0)');
    expect([result.complete, finals(result)]).toEqual([true, ['b<b>.0']]);
  });

  test('an axiom that lets a name escape is not ignored in silence', () => {
    expect(load(piVariants.leakyExtrusion).explored('new a.a<b>.0 | a(x).0')).toMatchObject({
      complete: false,
      notes: expect.arrayContaining([
        expect.stringMatching(/^incomplete: rule Extr lets a name cross/),
      ]),
    });
  });

  test('a fresh name may have the spelling that the goal gives it', () => {
    const { derived } = load(definition('imperative'));
    expect(derived('<local 5, x:0> --> <skip, x:0, cell:5>').holds).toBe(true);
    expect(derived('<local 5, x:0> --> <skip, x:5>').holds).toBe(false);
  });

  const options = (rules: keyof typeof gvEdits) => ({
    rules: gvEdits[rules],
    lang: 'ggvi' as const,
    plain,
  });

  test('a rule may put a deep context into a term', () => {
    const program = `${'1 + ('.repeat(60)}(\\y. fork (\\k. k (k y))) 0${')'.repeat(60)}`;
    const { outcome, notes } = ok(run(program, options('callCC')));
    expect(outcome?.values).toEqual(['120']);
    expect(notes).toEqual([]);
  });

  test('premises hold up to congruence', () => {
    const program = '<true> | (nu c,d)(<wait d> | <close c>)';
    expect(ok(step(program, options('whenIdle'))).reductions.map(({ rule }) => rule)).toEqual([
      'R-Close',
    ]);
    expect(ok(explore('<true> | (nu c,d)(<wait d> | <1 + 1>)', options('whenIdle'))).complete).toBe(
      true,
    );
    const early = `[R-Idle] ${program} --> ${program.replace('true', 'false')}`;
    expect(ok(verify(early, options('whenIdle'))).ok).toBe(false);
  });

  test.each(['(nu c,d)<wait d>', '(nu c,d)(<wait d> | <()>)'])(
    'a metavariable can be the unit in %s',
    (program) => {
      const { complete, outcomes, notes } = ok(explore(program, options('orphan')));
      expect([complete, outcomes]).toMatchObject([true, [{ kind: 'value', values: [] }]]);
      expect(notes).toEqual(plain ? [] : [expect.stringMatching(/^slow path: rule R-Orphan/)]);
      const [{ derivation }] = ok(step(program, options('orphan'))).reductions;
      expect(ok(verify(derivation, options('orphan'))).ok).toBe(true);
    },
  );

  test('an unused linear name goes to the side that can absorb it', () => {
    expect(
      ok(derive('c:end!, x:int |- x + 1 : _', { ...options('affine'), lang: 'ggve' })).outputs,
    ).toEqual(['int']);
    expect(
      ok(derive('c:end!, x:int |- x + x : _', { ...options('affine'), lang: 'ggve' })).holds,
    ).toBe(false);
  });

  test('a rule that repeats its goal adds nothing, and a symmetric one adds the converse', () => {
    const again = { rules: edited(rule('Again', ['T <: U'], 'T <: U')), plain };
    expect(ok(derive('int <: bool', again)).holds).toBe(false);
    const both = { rules: edited(rule('S-Sym', ['U <: T'], 'T <: U')), plain };
    expect(ok(derive('int -o int <: int -> int', both)).holds).toBe(true);
  });

  test('a ground type that no premise fixes leaves the search incomplete', () => {
    const rules = edited(
      rule(
        'E-GroundSession',
        ['S != DC', 'S != GS'],
        'v : S =p=> DC --> (v : S =p=> GS) : GS =p=> DC',
      ),
    );
    expect(ok(step('c : !int.end! =p=> DC', { rules, lang: 'ggvi', plain })).complete).toBe(false);
  });

  test('a label that a step makes is fresh in the whole state', () => {
    const { outcome } = ok(run('(- 1, (- 2, 3 : int =l1=> DYN))', options('freshLabel')));
    expect(outcome?.values).toEqual([
      '(1 : int =l2=> DYN, (2 : int =l3=> DYN, 3 : int =l1=> DYN))',
    ]);
  });
});

describe('an extra axiom keeps the normal form', () => {
  test('one that follows costs nothing', () => {
    const result = ok(explore(example('race.ggvi'), { rules: gvEdits.leftUnit, lang: 'ggvi' }));
    expect(result).toMatchObject({ complete: true, states: 46, notes: [] });
  });

  test.each([
    'collection',
    'collectionAnywhere',
    'mirroredExtrusion',
    'oneSided',
    'reversedStruct',
    'rightPar',
  ] as const)('ten processes under %s', (variant) => {
    const { language, rules } = piVariants[variant];
    const pairs = [1, 2, 3, 4, 5].map((i) => `new a.(a<b${i}>.0 | a(x).x<x>.0)`).join(' | ');
    // Five independent steps: 2^5 states and 5! orders.
    expect(ok(ok(defineCalculus(language, rules)).explore('step', pairs))).toMatchObject({
      complete: true,
      states: 32,
      interleavings: '120',
      notes: [],
    });
  });
});

test('a use of the congruence that cannot run is refused with the forms that can', () => {
  const { language, rules } = piVariants.plain;
  const refused = problem(
    defineCalculus(language, [...rules, rule('Idle', ['P == 0'], '!P == 0')]),
  );
  expect(refused.message).toMatch(/^rule Idle: .*`P == R` if `P == Q` and `Q == R`/);
});

describe('the grammar of a calculator', () => {
  const calculator = (operator: object): Language => ({
    spellings: [],
    reserved: [],
    sorts: [
      { name: 'Term', description: 'a term', stems: ['K'], includes: ['Number'] },
      { name: 'Number', description: 'a number', stems: ['n'], token: 'integer' },
      { name: 'Operator', description: 'an operator', stems: ['op'] },
    ],
    forms: [
      { sort: 'Operator', op: 'plus', notation: '+', ...operator },
      { sort: 'Term', op: 'binary', notation: "K op K'", level: 1, operands: { K: 1, "K'": 2 } },
      { sort: 'Term', builtin: 'arithmetic', notation: 'arith(n1 op n2)', rulesOnly: true },
    ],
    judgments: [{ name: 'step', notation: "K --> K'", modes: ['io'] }],
  });
  const load = (operator: object) =>
    defineCalculus(calculator(operator), [rule('Op', [], 'n1 op n2 --> arith(n1 op n2)')]);

  test('may have primes, and says which operation a constructor is', () => {
    expect(ok(ok(load({})).derive('0 + 1 --> _')).outputs).toEqual(['1']);
    expect(
      ok(ok(load({ notation: '@', operation: 'multiply' })).derive('2 @ 3 --> _')).outputs,
    ).toEqual(['6']);
  });

  test('is refused if it does not say', () => {
    expect(problem(load({ notation: '@' })).message).toMatch(/`@` needs an `operation`/);
  });
});

describe('inference under edited rules', () => {
  const covariant = edited(
    rule('S-Fun', ["T <: T'", "U <: U'", 'm <: n'], "T ->_m U <: T' ->_n U'"),
  );
  const chained = edited(
    rule('S-IntBool', [], 'int <: bool'),
    rule('S-BoolString', [], 'bool <: string'),
  );

  test('does not take a subterm at its own type where that is not the best', () => {
    // The function must be widened, since the argument cannot be narrowed.
    const goal = 'f:(int -> int) -> int |- f (\\_lin x:int. x) : _';
    expect(ok(derive(goal, { lang: 'gv' })).holds).toBe(false);
    expect(ok(derive(goal, { lang: 'gv', rules: covariant })).outputs).toEqual(['int']);
  });

  test('says no only where no guess could help', () => {
    expect(problem(check('1 + true', { lang: 'gv', rules: covariant })).kind).toBe('type');
    expect(ok(derive('|- 1 : string', { lang: 'gv', rules: chained })).holds).toBe(true);
  });

  test('serves a typing that is a premise of a reduction', () => {
    const rules = edited(rule('E-Seq', ['|-_i v : int'], 'v; f --> f'));
    expect(ok(step('1; 2', { lang: 'ggvi', rules })).reductions).toHaveLength(1);
    expect(ok(step('true; 2', { lang: 'ggvi', rules })).reductions).toHaveLength(0);
  });
});
