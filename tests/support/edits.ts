import fs from 'node:fs';
import path from 'node:path';
import { rules, type Language, type Rule } from '../../semantics';

export const rule = (
  name: string,
  premises: string[],
  conclusion: string,
  more: Partial<Rule> = {},
): Rule => ({
  name,
  figure: null,
  premises,
  conclusion,
  ...more,
});

/** These rules replace those of their names, or are added. A bare name removes that rule. */
export function patched(base: readonly Rule[], ...changes: (Rule | string)[]): Rule[] {
  const added = changes.filter((change) => typeof change !== 'string');
  const kept = base
    .filter(({ name }) => !changes.includes(name))
    .map((old) => added.find(({ name }) => name === old.name) ?? old);
  return [...kept, ...added.filter((each) => !kept.includes(each))];
}

const standard: Rule[] = (rules() as { right: Rule[] }).right;

export const edited = (...changes: (Rule | string)[]) => patched(standard, ...changes);

export interface Definition {
  language: Language;
  rules: Rule[];
}

export function definition(name: string): Definition {
  return JSON.parse(fs.readFileSync(path.resolve('tests/calculi', `${name}.json`), 'utf8'));
}

function pi(
  changes: (Rule | string)[],
  change: (language: Language) => void = () => undefined,
): Definition {
  const { language, rules } = definition('pi');
  change(language);
  return { language, rules: patched(rules, ...changes) };
}

/** The pi-calculus with `new x:T.P`, whose type is part of the term or else a hint. */
function typedPi(hint?: string): Definition {
  const typed = (text: string) =>
    text.replace(/new x\./g, 'new x:T.').replace(/new y\./g, 'new y:U.');
  const { language, rules } = definition('pi');
  language.sorts.push({ name: 'Type', description: 'a type', stems: ['T', 'U'] });
  language.forms.push(
    { sort: 'Type', op: 'low', notation: 'low' },
    { sort: 'Type', op: 'high', notation: 'high' },
  );
  Object.assign(
    language.forms.find(({ op }) => op === 'res')!,
    { notation: 'new x:T.P', hint },
  );
  return {
    language,
    rules: rules.map((each) => ({ ...each, conclusion: typed(each.conclusion) })),
  };
}

const replication = rule('Rep', [], '!P == P | !P');
const collection = rule('Collect', [], 'new x.0 == 0');
const choice = [
  rule('SumComm', [], 'P + Q == Q + P'),
  rule('SumAssoc', [], 'P + (Q + R) == (P + Q) + R'),
  rule('SumUnit', [], 'P + 0 == P'),
  rule('CSum', ["P == P'"], "P + Q == P' + Q"),
  rule('Com', [], "(x<z>.P + R) | (x(y).Q + R') --> P | Q[z/y]"),
];

export const piVariants = {
  plain: pi([]),
  replication: pi([replication]),
  hiding: pi(
    [
      rule('ExtrH', ['not x ∈ fn(Q)'], '(hide x.P) | Q == hide x.(P | Q)'),
      rule('SwapH', [], 'hide x.hide y.P == hide y.hide x.P'),
      rule('SwapNH', [], 'new x.hide y.P == hide y.new x.P'),
      rule('CHide', ['P == Q'], 'hide x.P == hide x.Q'),
      rule('Hide', ['P --> Q'], 'hide x.P --> hide x.Q'),
    ],
    ({ reserved, forms, structure }) => {
      reserved.push('hide');
      forms.push({ ...forms.find(({ op }) => op === 'res')!, op: 'hide', notation: 'hide x.P' });
      structure!.restrictions.push('hide');
    },
  ),
  typed: typedPi(),
  hinted: typedPi('T'),
  collection: pi([collection]),
  collectionAnywhere: pi([rule('Collect', ['not x ∈ fn(P)'], 'new x.P == P')]),
  deadInput: pi([collection, rule('Dead', [], 'new x.x(y).P == 0')]),
  idleSummand: pi([rule('SumUnit', [], 'P + 0 == P')]),
  mirroredExtrusion: pi([rule('Extr', ['not x ∈ fn(Q)'], 'Q | new x.P == new x.(Q | P)')]),
  underPrefix: pi([
    rule('COut', ['P == Q'], 'x<y>.P == x<y>.Q'),
    rule('CIn', ['P == Q'], 'x(y).P == x(y).Q'),
  ]),
  oneSided: pi([rule('CPar', ["P == P'"], "P | Q == P' | Q")]),
  reversedStruct: pi([rule('Struct', ["P == P'", "P' --> Q'", "Q == Q'"], 'P --> Q')]),
  twoStructs: pi([
    rule('Struct', ["P == P'", "P' --> Q"], 'P --> Q'),
    rule('Struct2', ["P --> Q'", "Q' == Q"], 'P --> Q'),
  ]),
  rightPar: pi([rule('Par', ["Q --> Q'"], "P | Q --> P | Q'")]),
  choice: pi(choice),
  guardedPar: pi([rule('Par', ["P --> P'", "not Q --> Q'"], "P | Q --> P' | Q")]),
  leakyExtrusion: pi([{ ...rule('Extr', [], '(new x.P) | Q == new x.(P | Q)'), captures: ['x'] }]),
  extrusionByConvention: pi([rule('Extr', [], '(new x.P) | Q == new x.(P | Q)')]),
};

/** Call by value from left to right, so that a term has one place at which to go on. */
export const lambdaByValue: Definition = {
  ...definition('lambda'),
  rules: patched(definition('lambda').rules, rule('Argument', [], 'context(v E)')),
};

export const gvEdits = {
  callCC: edited(rule('R-Fork', [], '<E[fork e]> --> <e (\\x. E[x])>', { fresh: ['x'] })),
  whenIdle: edited(
    rule('R-Idle', ["not (nu c,d)Q --> Q'"], '<true> | (nu c,d)Q --> <false> | (nu c,d)Q'),
  ),
  orphan: edited(
    rule('R-Orphan', ['not c in fn(Q)'], '(nu c,d)(<E[wait d]> | Q) --> (nu c,d)(<E[()]> | Q)'),
  ),
  leftUnit: edited(rule('C-UnitL', [], '<()> | P === P')),
  collection: edited(rule('C-Collect', [], '(nu c,d)<()> === <()>')),
  collectedCell: edited('R-Collect', rule('C-Collect', [], '(nu a)(a |-> locked p) === <()>')),
  abort: edited(rule('R-Abort', [], 'divzero X | <e> --> divzero X')),
  underLambda: edited(rule('Ctx-Abs', [], 'context(\\_m x. E)')),
  anyOrder: edited(rule('Ctx-PairR', [], 'context((e, E)_m)')),
  freshLabel: edited(rule('E-Negate', [], '-N --> N : int =p=> DYN', { fresh: ['p'] })),
  inParallel: edited(rule('R-Both', ["P --> P'", "Q --> Q'"], "P | Q --> P' | Q'")),
  guardedPar: edited(rule('R-Par', ["P --> P'", 'not Q error'], "P | Q --> P' | Q")),
  emptySequence: edited(rule('C-Seq', [], '<(); e> === <e>')),
  rightToLeft: edited(
    rule('Ctx-AppL', [], 'context(E v)'),
    rule('Ctx-AppR', [], 'context(e E)'),
    rule('Ctx-BinaryL', [], 'context(E op v)'),
    rule('Ctx-BinaryR', [], 'context(e op E)'),
  ),
  byName: edited('Ctx-AppR', rule('E-Beta', [], '(\\_m x. e) f --> e[f/x]')),
  twinValues: edited(rule('V-Twins', [], 'value((e, e)_m)')),
  closedValues: edited(rule('V-Seq', ['fn(<e>) = {}'], 'value(e; f)')),
  twinFrame: edited(rule('Ctx-Twins', [], 'context(if e then E else e)')),
  twinBranches: edited(rule('E-Twins', [], 'if e then f else f --> f')),
  deepRedex: edited(rule('E-Deep', [], '-(-(-e)) --> -e')),
  unusedArgument: edited(rule('E-Unused', ['not x in fn(<e>)'], '(\\_m x. e) f --> e')),
  exceptPairs: edited(rule('E-Seq', ["v != (w, w')_m"], 'v; f --> f')),
  innerStep: edited('Ctx-Negate', rule('E-Inner', ['e --> f'], '-e --> -f')),
  deepEndTest: edited(rule('R-Zero', ['E != F[-(-[])]'], '<E[N + 0]> --> <E[N]> | <N>')),
  wholeContextTest: edited(rule('R-Zero', ['E != F[e; f]'], '<E[N + 0]> --> <E[N]> | <N>')),
  unlinkedPair: edited(rule('R-Swap', [], '<E[-N]> | <F[true; e]> --> <E[N]> | <F[e]>')),
  threeParties: edited(
    rule('R-Three', [], '<E[close c]> | <F[close d]> | <E1[-N]> --> <E[()]> | <F[()]> | <E1[N]>'),
  ),
  affine: edited(
    rule('T-Const', ['typeof(const) = B'], 'Gamma |-_e const : B'),
    rule('TI-Const', ['typeof(const) = B'], 'Gamma |-_i const : B'),
    rule('CI-Const', ['typeof(const) = B'], 'Gamma |- const ~> const : B'),
  ),
};
