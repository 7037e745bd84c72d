import { deriveProgram, step, verify, type Tree } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { Session } from '../../semantics/session';
import { nodesOf } from '../../semantics/core/derivation';
import { Random } from '../../semantics/explore/random';
import { generateInput } from '../../semantics/gradual-gv/hunt/inputs';
import { langOf } from '../../semantics/gradual-gv/reading/languages';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';
import { treeJson, treeText } from '../../semantics/render/trees';
import { example, exampleFiles, ok } from '../support/helpers';

const valid = (tree: Tree | string) => ok(verify(tree));
const files = exampleFiles.filter((file) => file !== 'erratum-unrestricted-pair.ggv');

test.each(files)('the typing of %s verifies, as JSON and as text', (file) => {
  const session = new Session(calculusOf(namedRules(), langOf(file)), sourceOf(example(file)));
  const { trees } = session.derive();
  expect(trees.length).toBeGreaterThan(0);
  for (const [i, tree] of trees.entries()) {
    const text = treeText(tree, { ascii: i % 2 === 0, colour: false });
    expect(text.split('\n').filter((line) => line.length > 100)).toEqual([]);
    expect(valid(i === 0 ? treeJson(tree) : text)).toMatchObject({
      ok: true,
      nodes: [...nodesOf(tree)].length,
    });
    if (i === 0) expect(valid(text).ok).toBe(true);
  }
});

test('the trees of generated programs verify', () => {
  for (let seed = 0; seed < 15; seed++) {
    const { text, lang } = generateInput(new Random(seed));
    const trees = [
      ...ok(deriveProgram(text, { lang })).derivations,
      ...ok(step(text, { lang })).reductions.map(({ derivation }) => derivation),
    ];
    for (const tree of trees) expect([text, valid(tree).fault]).toEqual([text, undefined]);
  }
});

test.each([
  [
    'a subsumption that search would not make, and a renamed binder',
    `
[T-Sub] |- \\x. x : int -o int
  [TI-Abs] |- \\x. x : int -> int
    [T-Sub] y:int |- y : int
      [TI-Name] y:int |- y : int
        [M-Env] un(.)
      [S-Base] int <: int
    [M-EnvAtMost] un:>(.)
  [S-Fun] int -> int <: int -o int
    [S-Base] int <: int
    [S-Base] int <: int
    [MO-UnLin] un <: lin`,
  ],
  [
    'a splitting in another order',
    `
[Split-LinL] c:end!, d:end? = (c:end!) o (d:end?)
  [Split-LinR] d:end? = . o (d:end?)
    [Split-Empty] . = . o .
    [M-Session] lin(end?)
  [M-Session] lin(end!)`,
  ],
  [
    'a detour through the congruence',
    `
[R-Struct] <(); 1> --> <1>
  [C-Sym] <(); 1> === <(); 1> | <()>
    [C-Unit] <(); 1> | <()> === <(); 1>
  [R-Par] <(); 1> | <()> --> <1> | <()>
    [R-Expr] <(); 1> --> <1>
      [E-Seq] (); 1 --> 1
  [C-Unit] <1> | <()> === <1>`,
  ],
  [
    'a residual other than DC for an extra branch',
    '[Match-Case] &{a: end!} |> &{a: end!, b: ?int.end?}',
  ],
])('it accepts %s', (_, text) => {
  expect(valid(text).fault).toBeUndefined();
});

test.each([
  ['[E-Beta] (\\x. x) (1 + 1) --> 1 + 1', /not of the form/],
  ['[E-Beta] (\\x. \\y. x) (\\z. y) --> \\y. \\z. y', /does not fit/],
  ['[R-Expr] <\\x. (); 1> --> <\\x. 1>\n  [E-Seq] (); 1 --> 1', /not of the form|premise/],
  [
    '[R-Collide] <1 : int =p=> DYN =q=> int> --> blame ~p q {}',
    /side condition `not G <: H` fails/,
  ],
  ['[R-New] <(new, c)> --> (nu c,d)<((c, d)_lin, c)>', /form|fresh/],
  ['[S-Select] +{a: end!} <: +{b: end!}\n  [S-Close] end! <: end!', /side condition `J subset I`/],
  [
    '[Emb-Fork] embed fork x = fork (x : DYN =p=> unit) : unit =p=> DYN\n  [Emb-Var] embed x = x',
    /must be fresh/,
  ],
  [
    '[Join-Select] +{a: end!, b: end!} \\/ +{a: end!, b: end!} = +{a: end!}\n  [Join-Close] end! \\/ end! = end!',
    /side condition/,
  ],
  ['[S-Bsae] int <: int', /no such rule; did you mean `S-Base`/],
])('it says what is wrong with %s', (text, message) => {
  expect(valid(text).fault?.message).toMatch(message);
});

test('an unfolding is an assumption, unless the program is given', () => {
  const program = 'one : int\none = 1\nmain = one';
  const [{ derivation }] = ok(step(program)).reductions;
  expect(valid(derivation)).toMatchObject({ ok: true, assumptions: ['one := 1'] });
  expect(ok(verify(derivation, { program }))).toMatchObject({ ok: true, assumptions: [] });
  expect(ok(verify(derivation, { program: program.replace('= 1', '= 2') })).ok).toBe(false);
});
