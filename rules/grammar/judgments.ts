import type { Judgment } from '../format';

const external = { e: 'ggve' };
/** A cast in front of `: T` prints in parentheses. */
const subject = { e: 3, f: 3 };
const tight = { operands: { T: 3, U: 3, m: 1, n: 1 }, accepts: 1 };

/** The paper's relations are inductive. Recursive types, which it lacks, need cycles. */
const onCycles = { coinductive: true, onlyOnCycles: true };
const bookkeeping = { role: 'bookkeeping' } as const;

function side(...trivial: string[]): Partial<Judgment> {
  return { role: 'side', trivial };
}

function relation(name: string, sign: string, recurs = true): Judgment {
  return {
    name,
    ...(recurs && onCycles),
    notation: `T\n${sign} U`,
    modes: ['ii'],
    ...side('T', 'U'),
  };
}

const aboutTypes: Judgment[] = [
  {
    name: 'dual',
    ...onCycles,
    notation: 'dual S\n= R',
    modes: ['io'],
    ...bookkeeping,
    result: 'R',
    operands: { S: 3 },
    latex: '\\overline{#S} = #R',
  },
  { name: 'multiplicityOrder', notation: 'm <: n', modes: ['ii'], ...bookkeeping },
  { name: 'multiplicity', notation: 'm(T)', modes: ['oi'], ...bookkeeping },
  { name: 'multiplicityAtMost', notation: 'n:>(T)', modes: ['ii'], ...bookkeeping },
  { name: 'environmentMultiplicity', notation: 'm(Γ)', modes: ['ii'], ...bookkeeping },
  { name: 'environmentAtMost', notation: 'n:>(Γ)', modes: ['ii'], ...bookkeeping },
  { name: 'ground', notation: 'ground(T)', modes: ['i'], ...side() },
  { name: 'groundSession', notation: 'groundSession(S)', modes: ['i'], ...side() },
  relation('subtype', '<:'),
  relation('consistentSubtype', '≲'),
  relation('consistent', '∼', false),
  relation('positiveSubtype', '<:+'),
  relation('negativeSubtype', '<:-'),
  relation('naiveSubtype', '⊑'),
  { name: 'matches', notation: 'T\n▷ U', modes: ['io'], ...side('T', 'U'), guided: true },
  {
    name: 'joinMultiplicity',
    notation: 'm ∨ n = n1',
    modes: ['iio'],
    ...bookkeeping,
    result: 'n1',
    ...tight,
  },
  {
    name: 'meetMultiplicity',
    notation: 'm ∧ n = n1',
    modes: ['iio'],
    ...bookkeeping,
    result: 'n1',
    ...tight,
  },
  {
    name: 'join',
    ...onCycles,
    notation: 'T ∨ U\n= V',
    modes: ['iio'],
    ...side('T', 'U', 'V'),
    result: 'V',
    ...tight,
  },
  {
    name: 'meet',
    ...onCycles,
    notation: 'T ∧ U\n= V',
    modes: ['iio'],
    ...side('T', 'U', 'V'),
    result: 'V',
    ...tight,
  },
  { name: 'joinAll', notation: '⋁types\n= V', modes: ['io'], ...side('types', 'V'), result: 'V' },
  {
    name: 'split',
    notation: 'Γ\n= Γ1\n∘ Γ2',
    modes: ['ioo', 'iii'],
    ...bookkeeping,
    result: 'Γ',
    splits: true,
    operands: { Γ: 1, Γ1: 2, Γ2: 2 },
  },
  { name: 'linearNames', notation: 'flv(Γ) = X', modes: ['io'], ...bookkeeping },
  { name: 'constantType', notation: 'typeof(const) = B', modes: ['io'], ...bookkeeping },
  { name: 'operatorType', notation: 'result(op) = B', modes: ['io'], ...bookkeeping },
];

const typing: Judgment[] = [
  {
    name: 'internalTyping',
    notation: 'Γ\n⊢ e\n: T',
    also: ['Γ ⊢_i e : T'],
    modes: ['iio'],
    anchor: ':',
    operands: subject,
    accepts: 0,
    subsumption: 'subtype',
    typing: true,
  },
  {
    name: 'processTyping',
    notation: 'Γ\n⊢ P',
    modes: ['ii'],
    subsumption: 'subtype',
    typing: true,
  },
  {
    name: 'externalTyping',
    notation: 'Γ\n⊢ e\n: T',
    also: ['Γ ⊢_e e : T'],
    modes: ['iio'],
    anchor: ':',
    slotDialects: external,
    typing: true,
  },
  {
    name: 'program',
    notation: 'e prog',
    modes: ['i'],
    anchor: 'prog',
    slotDialects: external,
    latex: '#e\\ \\mathbf{prog}',
  },
  {
    name: 'castInsertion',
    notation: 'Γ\n⊢ e\n⇝ f\n: T',
    modes: ['iioo'],
    anchor: ':',
    operands: { f: 3 },
    accepts: 0,
    slotDialects: { e: 'ggve', f: 'ggvi' },
  },
  {
    name: 'castIfNeeded',
    notation: 'e : T =p=>? U\n= f',
    modes: ['iiiio'],
    ...side('e', 'f'),
    result: 'f',
    operands: { e: 3 },
    latex: '#e : #T \\stackrel{#p}{\\Rightarrow}_{?} #U = #f',
  },
  {
    name: 'embed',
    notation: 'embed e\n= f',
    also: ['⌈e⌉ = f'],
    modes: ['io'],
    result: 'f',
    slotDialects: { e: 'uni', f: 'ggvi' },
    latex: '\\lceil #e \\rceil = #f',
  },
  {
    name: 'erase',
    notation: 'erase(e)\n= f',
    also: ['|e| = f'],
    modes: ['io'],
    result: 'f',
    slotDialects: { e: 'ggve', f: 'ggvi' },
    latex: '\\lvert #e \\rvert = #f',
  },
  {
    name: 'termPrecision',
    notation: 'e\n⊑ f',
    modes: ['ii'],
    slotDialects: { e: 'ggve', f: 'ggve' },
  },
  { name: 'environmentPrecision', notation: 'Γ\n⊑ Δ', modes: ['ii'] },
];

const algorithm: Judgment[] = [
  {
    name: 'checkExpr',
    notation: 'CheckExpr(Γ, e)\n= T, X',
    modes: ['iioo'],
    slotDialects: external,
  },
  { name: 'release', notation: 'release(x:T, X) = Y', modes: ['iiio'], ...bookkeeping },
  ...['Fun', 'Prod', 'Send', 'Receive'].map((kind): Judgment => ({
    name: `matching${kind}`,
    notation: `Matching${kind}(T) = U`,
    modes: ['io'],
    ...side('T', 'U'),
  })),
  {
    name: 'matchingSelect',
    notation: 'MatchingSelect(T, l) = U',
    modes: ['iio'],
    ...side('T', 'U'),
  },
  { name: 'matchingCase', notation: 'MatchingCase(T, J) = U', modes: ['iio'], ...side('T', 'U') },
];

const running: Judgment[] = [
  { name: 'value', notation: 'value(e)', modes: ['i'] },
  { name: 'context', notation: 'context(e)', modes: ['i'] },
  { name: 'expressionStep', notation: 'e\n⟶ f', modes: ['io'] },
  { name: 'processStep', notation: 'P\n⟶ Q', modes: ['io'], structural: true, reduction: true },
  { name: 'congruent', notation: 'P\n≡ Q', modes: ['ii', 'io', 'oi'], ...side('P', 'Q') },
  { name: 'subject', notation: 'subj(e) = c', modes: ['io'] },
  { name: 'agree', notation: 'agree(X, e, f)', modes: ['iii'] },
  { name: 'error', notation: 'P error', modes: ['i'], anchor: 'error', structural: true },
  { name: 'blames', notation: 'P blames p', modes: ['io'], anchor: 'blames', structural: true },
  { name: 'expressionSafe', notation: 'e safe for p', modes: ['ii'], anchor: 'safe' },
  { name: 'processSafe', notation: 'P safe for p', modes: ['ii'], anchor: 'safe' },
  { name: 'returns', notation: 'P returns e', modes: ['io'], anchor: 'returns' },
  { name: 'waits', notation: 'P waits on c in e', modes: ['ioo'], anchor: 'waits' },
];

/** The side conditions that the engine decides itself. */
const sideConditions: Judgment[] = [
  ...[
    ['T', 'U'],
    ['m', 'n'],
    ['p', 'q'],
    ['I', 'J'],
    ['X', 'Y'],
    ['e', 'f'],
    ['Γ', 'Δ'],
    ['P', 'Q'],
  ].flatMap(([left, right]): Judgment[] => [
    { name: `equal ${left}`, builtin: 'equal', notation: `${left} = ${right}`, modes: [] },
    { name: `unequal ${left}`, builtin: 'unequal', notation: `${left} ≠ ${right}`, modes: [] },
  ]),
  { name: 'label in', builtin: 'member', notation: 'l ∈ I', modes: [] },
  { name: 'name in', builtin: 'member', notation: 'z ∈ X', modes: [] },
  { name: 'entry in', builtin: 'entry', notation: 'z:T ∈ Γ', modes: [] },
  { name: 'names within', builtin: 'subset', notation: 'X ⊆ Y', modes: [] },
  { name: 'labels within', builtin: 'subset', notation: 'I ⊆ J', modes: [] },
  // The program's own declarations.
  { name: 'definition', builtin: 'lookup', notation: 'g := e', modes: [] },
  { name: 'signature', builtin: 'lookup', notation: 'g :: T', modes: [] },
];

export const judgments: Judgment[] = [
  ...aboutTypes,
  ...typing,
  ...algorithm,
  ...running,
  ...sideConditions.map((condition) => ({ ...condition, rulesOnly: true })),
];
