import { derive, rules, verify, type Tree } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { Session } from '../../semantics/session';
import { Random } from '../../semantics/explore/random';
import { langOf } from '../../semantics/gradual-gv/reading/languages';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';
import { treeJson } from '../../semantics/render/trees';
import { example, exampleFiles, ok } from '../support/helpers';

const valid = (tree: Tree | string) => ok(verify(tree));
const files = exampleFiles.filter((file) => file !== 'erratum-unrestricted-pair.ggv');

test.each(files)('every step along a run of %s verifies', (file) => {
  const session = new Session(calculusOf(namedRules(), langOf(file)), sourceOf(example(file)));
  const random = new Random(1);
  let steps = 0;
  for (let { reductions } = session.step(); reductions.length > 0 && steps < 40; steps++) {
    const reduction = random.pick(reductions);
    expect(valid(treeJson(reduction.derivation())).fault).toBeUndefined();
    ({ reductions } = session.step(reduction.outputs[0]));
  }
  expect(steps).toBeGreaterThan(0);
});

describe('a tree with one thing wrong is rejected', () => {
  const trees = [
    'c:&{a: !int.end!}, x:DYN |- case c of {a: c. close (send x c), b: c. close c} ~> _ : _',
    '|- (nu c,d)(<close (send (1 : int =p=> DYN) (c : !int.end! =q=> !DYN.end!))> | <let x,y = receive d in wait y>)',
    '(nu c,d)(<1> | <receive d> | <(send 2 c : end! =p=> DC)>) --> _',
  ].map((judgment) => ok(derive(judgment)).derivations[0]);
  const names = ok(rules()).map(({ name }) => name);

  function* changes(tree: Tree, change: (node: Tree) => Tree[]): Generator<Tree> {
    yield* change(tree);
    for (const [i, premise] of tree.premises.entries())
      for (const other of changes(premise, change))
        yield { ...tree, premises: tree.premises.with(i, other) };
  }
  const replacing = (from: RegExp, to: string) => (node: Tree) =>
    from.test(node.conclusion) ? [{ ...node, conclusion: node.conclusion.replace(from, to) }] : [];
  // M-Session and M-DC both conclude lin(DC).
  const otherRule = (node: Tree) =>
    node.conclusion === 'lin(DC)'
      ? []
      : [{ ...node, rule: names[(names.indexOf(node.rule) + 1) % names.length] }];

  test.each([
    ['a rule name changed', otherRule],
    ['a type changed', replacing(/\bint\b|\bend!/, 'DC')],
    ['a label changed', replacing(/=(\w+)=>/, '=other=>')],
    ['a label complemented', replacing(/=(\w+)=>/, '=~$1=>')],
    [
      'a premise dropped',
      (node: Tree) =>
        node.premises.map((_, i) => ({ ...node, premises: node.premises.toSpliced(i, 1) })),
    ],
    [
      'a premise added',
      (node: Tree) => [
        {
          ...node,
          premises: [...node.premises, { rule: 'M-Unit', conclusion: 'un(unit)', premises: [] }],
        },
      ],
    ],
  ])('%s', (_, change) => {
    const wrong = trees.flatMap((tree) =>
      [...changes(tree, change)].filter((__, i) => i % 3 === 0),
    );
    expect(wrong.length).toBeGreaterThan(5);
    expect(wrong.filter((tree) => valid(tree).ok)).toEqual([]);
  });
});
