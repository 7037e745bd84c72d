import type { Wording } from './format';

/** The ways in which a rule asks that a type fit another. */
function fits(found: string, wanted: string): string[] {
  return ['≲', '∼', '<:'].map((sign) => `${found} ${sign} ${wanted}`);
}

function expects(who: string, form?: string, it?: string): Wording {
  return { fails: fits('T', 'U'), in: form, it, says: `${who} expects {U}, but {it} has type {T}` };
}

/** The keyword needs an endpoint that is ready for it. */
function needsEndpoint(keyword: string, form: string, ready: string): Wording[] {
  const expected = `\`${keyword}\` expects an endpoint that ${ready}, but {it}`;
  return [
    { fails: [`S1 ▷ ${form}`], says: `${expected} has type {S1}` },
    { fails: [`V ▷ ${form}`], says: `${expected} is not an endpoint: it has type {V}` },
  ];
}

/** An endpoint of this type was put to another use. */
function nextStep(type: string, mend: string): Wording {
  return { fails: [`${type} ▷ R1`, ...fits(type, 'end!'), ...fits(type, 'end?')], mend };
}

/** Mistakes that show in how a program is written, and not in the premise that fails. */
export const slips = {
  forkOfFunction:
    '`fork` takes the expression to run, not a function: leave out its lambda, or apply it',
  longElse: 'the `else` reaches past the `;`; to end it there, put the whole `if` in brackets',
  labelFirst: 'the label comes first',
  moreParameters:
    '{g} has more parameters than its signature has arrows: there is none for {x}, and the result should have type {T}',
};

const [SELECT, OFFER] = ['⊕', '&'].map((sign) => `${sign}{l_i: S_i}_{i∈I}`);
const OTHER_BRANCHES = '&{l_j: R_j}_{j∈J}';

/** The first entry that fits and has `says` gives the message, and the first that has `mend` the advice. */
export const wordings: Wording[] = [
  {
    fails: [`${SELECT} ▷ ⊕choices`, `${SELECT} <: ⊕choices`],
    in: 'select l e',
    if: ['not l ∈ I'],
    says: '{it} has no choice {l}; its [choice is|choices are] {I}',
    at: 'l',
    misspelt: ['l', 'I'],
  },
  {
    fails: [`${OFFER} ▷ ${OTHER_BRANCHES}`, `${OFFER} <: ${OTHER_BRANCHES}`],
    in: 'case e of branches',
    if: ['K = I ∖ J', 'K ≠ ∅', 'J1 = J ∖ I'],
    says: 'the [branch|branches] {K} [is|are] missing: the other end of {it} may select [it|them]',
    misspelt: ['J1', 'K'],
  },
  ...needsEndpoint('send', '!T.S', 'is ready to send'),
  ...needsEndpoint('receive', '?T.S', 'is ready to receive'),
  ...needsEndpoint('select', '⊕choices', 'makes a choice'),
  ...needsEndpoint('case', '&choices', 'offers a choice'),
  {
    fails: ['V ▷ T →_m U'],
    says: '{it} is applied to an argument, but it is not a function: it has type {V}',
  },
  { fails: ['V ▷ T ×_m U'], says: '`let x,y` expects a pair, but {it} has type {V}' },

  expects('{e}', 'e f', 'f'),
  { ...expects('', 'send e f', 'e'), says: '{f} expects to send {U}, but {it} has type {T}' },
  expects('`close`', 'close e'),
  expects('`wait`', 'wait e'),
  expects('`fork`', 'fork e'),
  expects('the left side of `;`', 'e; f', 'e'),
  expects('`if`', 'if e then f1 else f2', 'e'),
  {
    fails: fits('T', 'int'),
    in: 'e op f',
    says: 'the operator {op} expects `int`, but {it} has type {T}',
  },
  { fails: fits('T', 'U'), says: 'expected {U}, but {it} has type {T}' },
  {
    fails: ['T ∨ U = V'],
    says: 'the branches should agree, but they have the types {T} and {U}',
  },
  {
    fails: ['un:>(T)', 'un(T)'],
    in: '(e, f)_un',
    says: 'an unrestricted pair expects unrestricted parts, but {it} has the linear type {T}',
    mend: 'write `({e}, {f})_lin`',
  },
  {
    fails: ['un:>(T)', 'un(T)'],
    says: 'expected a result that may be discarded, but {it} has the linear type {T}',
  },

  { fails: fits('end?', 'end!'), in: 'close e', mend: 'this end wants `wait {e}`' },
  { fails: fits('end!', 'end?'), in: 'wait e', mend: 'this end wants `close {e}`' },
  {
    fails: ['T ▷ !U.S'],
    in: 'send e f',
    types: { e: '!V.R' },
    mend: 'the value comes first: write `send {f} {e}`',
  },
  {
    fails: fits('T ×_un U', 'V'),
    in: 'e (f1, f2)_un',
    if: ['T ≲ V'],
    mend: 'arguments follow each other: write `{e} {f1} {f2}`',
  },
  {
    fails: [...fits('B', 'S'), 'B ▷ S'],
    mend: 'if it comes from `let x,c = receive c`, the value comes first and the endpoint second',
  },
  nextStep('!T.S', 'its next step is to `send` a value of type {T}'),
  nextStep('?T.S', 'its next step is to `receive` a value of type {T}'),
  nextStep(SELECT, 'its next step is to `select` [|one of ]{I}'),
  nextStep(OFFER, 'its next step is a `case` with [a branch|branches] for {I}'),
  nextStep('end!', 'its protocol is over, and it is left to `close` it'),
  nextStep('end?', 'its protocol is over, and it is left to `wait` on it'),
  {
    fails: fits('S', 'R'),
    if: ['dualof S ≲ R'],
    mend: 'it is the other end of such a channel: the two ends seem to be swapped',
  },
  {
    fails: [
      ...fits('T ×_lin S', 'unit'),
      ...fits('T ×_lin S', 'B'),
      ...fits('T ×_lin S', 'R'),
      'T ×_lin S ▷ R',
    ],
    mend: '`receive` and `new` give a pair: take it apart with `let x,c = ... in`',
  },
  {
    fails: ['T ▷ U ×_m V'],
    in: 'let x,y = send e1 e2 in f',
    mend: '`send` gives only the endpoint: write `let {y} = send {e1} {e2} in`',
  },
  {
    fails: fits('S', 'unit'),
    in: 'e; f',
    mend: 'that is the rest of the channel, which must be kept: write `let c = ... in`',
  },
  {
    fails: fits('T →_m U', 'unit'),
    in: 'fork e',
    mend: slips.forkOfFunction,
  },
  {
    fails: [
      ...fits('T →_m U', 'B'),
      ...fits('T →_m U', 'unit'),
      ...fits('T →_m U', 'S'),
      'T →_m U ▷ S',
      'T →_m U ▷ T1 ×_n T2',
    ],
    mend: 'it seems to lack an argument of type {T}',
  },
  {
    fails: ['V ▷ T →_m U'],
    in: 'e1 e2 f',
    mend: '{e1} seems to have one argument too many; are brackets missing?',
  },
  { fails: fits('T', 'unit'), in: 'e; f', mend: 'to discard the value, write `let _ = ... in`' },
  {
    fails: fits('T →_lin U', 'T1 →_un U1'),
    mend: 'a linear function must be called exactly once, so it needs a type with `-o`',
  },
  { fails: fits('T ×_lin U', 'T1 ×_un U1'), mend: 'a linear pair needs a type with `*_lin`' },
  {
    fails: fits(OFFER, OTHER_BRANCHES),
    if: ['K = I ∖ J', 'K ≠ ∅'],
    mend: 'only one of them offers {K}',
  },
  {
    fails: fits(SELECT, '⊕{l_j: R_j}_{j∈J}'),
    if: ['K = J ∖ I', 'K ≠ ∅'],
    mend: 'only one of them can select {K}',
  },
];

/** How the way into a type is told: for each constructor, a step for each argument. A label is its own step. */
export const waysIntoTypes: Record<string, string[]> = {
  output: ['the value sent', '!{T}'],
  input: ['the value received', '?{T}'],
  function: ['the argument', 'the multiplicity', 'the result'],
  product: ['the first part', 'the multiplicity', 'the second part'],
};

/** What to say when the rules for splitting or for the multiplicity of an environment refuse a name. */
export const linearity = {
  twice: '{z}, of the linear type {T}, is used twice',
  never: '{z}, of the linear type {T}, is never used',
  discarded: '`_` discards a value of the linear type {T}',
  notEverywhere: '{z}, of the linear type {T}, is not used in every branch',
  captured: '{z}, of the linear type {T}, is captured by an unrestricted function',
  hidden: 'the inner {z} hides it',
  makeLinear: 'write `\\_lin`',
  changeSignature: 'write `-o` in the signature',
  unfinished:
    'an endpoint must be used to the end of its protocol, and then be given to `close` or `wait`',
  /** By the constructor of a first use that hands the endpoint back. */
  goOn: {
    send: '`send` gives back the endpoint to go on with: write `let {z} = {e} in`',
    select: '`select` gives back the endpoint to go on with: write `let {z} = {e} in`',
    receive: '`receive` gives back the endpoint to go on with: write `let x,{z} = {e} in`',
  } as Record<string, string | undefined>,
};
