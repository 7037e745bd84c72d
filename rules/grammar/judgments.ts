import type { Judgment } from '../format';

const external = { e: 'ggve' };
/** A cast in front of `: T` prints in parentheses. */
const subject = { e: 3, f: 3 };
const tight = { operands: { T: 3, U: 3, m: 1, n: 1 }, accepts: 1 };

function relation(name: string, sign: string): Judgment {
  return { name, notation: `T\n${sign} U`, modes: ['ii'] };
}

const aboutTypes: Judgment[] = [
  {
    name: 'dual',
    notation: 'dual S\n= R',
    modes: ['io'],
    result: 'R',
    operands: { S: 3 },
    latex: '\\overline{#S} = #R',
  },
  { name: 'multiplicityOrder', notation: 'm <: n', modes: ['ii'] },
  { name: 'multiplicity', notation: 'm(T)', modes: ['oi'] },
  { name: 'multiplicityAtMost', notation: 'n:>(T)', modes: ['ii'] },
  { name: 'environmentMultiplicity', notation: 'm(Γ)', modes: ['ii'] },
  { name: 'environmentAtMost', notation: 'n:>(Γ)', modes: ['ii'] },
  { name: 'ground', notation: 'ground(T)', modes: ['i'] },
  { name: 'groundSession', notation: 'groundSession(S)', modes: ['i'] },
  relation('subtype', '<:'),
  relation('consistentSubtype', '≲'),
  relation('consistent', '∼'),
  relation('positiveSubtype', '<:+'),
  relation('negativeSubtype', '<:-'),
  relation('naiveSubtype', '⊑'),
  { name: 'matches', notation: 'T\n▷ U', modes: ['io'], guided: true },
  { name: 'joinMultiplicity', notation: 'm ∨ n = n1', modes: ['iio'], result: 'n1', ...tight },
  { name: 'meetMultiplicity', notation: 'm ∧ n = n1', modes: ['iio'], result: 'n1', ...tight },
  { name: 'join', notation: 'T ∨ U\n= V', modes: ['iio'], result: 'V', ...tight },
  { name: 'meet', notation: 'T ∧ U\n= V', modes: ['iio'], result: 'V', ...tight },
  { name: 'joinAll', notation: '⋁types\n= V', modes: ['io'], result: 'V' },
  {
    name: 'split',
    notation: 'Γ\n= Γ1\n∘ Γ2',
    modes: ['ioo', 'iii'],
    result: 'Γ',
    splits: true,
    operands: { Γ: 1, Γ1: 2, Γ2: 2 },
  },
  { name: 'linearNames', notation: 'flv(Γ) = X', modes: ['io'] },
  { name: 'constantType', notation: 'typeof(const) = B', modes: ['io'] },
  { name: 'operatorType', notation: 'result(op) = B', modes: ['io'] },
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
  },
  { name: 'processTyping', notation: 'Γ\n⊢ P', modes: ['ii'], subsumption: 'subtype' },
  {
    name: 'externalTyping',
    notation: 'Γ\n⊢ e\n: T',
    also: ['Γ ⊢_e e : T'],
    modes: ['iio'],
    anchor: ':',
    slotDialects: external,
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
  { name: 'release', notation: 'release(x:T, X) = Y', modes: ['iiio'] },
  ...['Fun', 'Prod', 'Send', 'Receive'].map((kind): Judgment => ({
    name: `matching${kind}`,
    notation: `Matching${kind}(T) = U`,
    modes: ['io'],
  })),
  { name: 'matchingSelect', notation: 'MatchingSelect(T, l) = U', modes: ['iio'] },
  { name: 'matchingCase', notation: 'MatchingCase(T, J) = U', modes: ['iio'] },
];

const running: Judgment[] = [
  { name: 'value', notation: 'value(e)', modes: ['i'] },
  { name: 'context', notation: 'context(e)', modes: ['i'] },
  { name: 'expressionStep', notation: 'e\n⟶ f', modes: ['io'] },
  { name: 'processStep', notation: 'P\n⟶ Q', modes: ['io'], structural: true },
  { name: 'congruent', notation: 'P\n≡ Q', modes: ['ii', 'io', 'oi'] },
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
  ].flatMap(([left, right]): Judgment[] => [
    { name: `equal ${left}`, builtin: 'equal', notation: `${left} = ${right}`, modes: [] },
    { name: `unequal ${left}`, builtin: 'unequal', notation: `${left} ≠ ${right}`, modes: [] },
  ]),
  { name: 'label in', builtin: 'member', notation: 'l ∈ I', modes: [] },
  { name: 'name in', builtin: 'member', notation: 'z ∈ X', modes: [] },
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
