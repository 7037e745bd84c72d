import type { Form, Operation, Sort, TermClass } from '../format';

/** Expressions of all four languages: Figs. 2, 5 and 8, with the extensions. */
export const expressionSorts: Sort[] = [
  {
    name: 'Expression',
    description: 'an expression',
    stems: ['e', 'f'],
    includes: ['Name', 'Constant'],
    brackets: true,
  },
  {
    name: 'Name',
    description: 'a name',
    stems: ['z'],
    includes: ['Variable', 'Endpoint', 'Reference', 'TopLevel'],
  },
  { name: 'Variable', description: 'a variable', stems: ['x', 'y'], token: 'name' },
  { name: 'Endpoint', description: 'an endpoint', stems: ['c', 'd'], token: 'name' },
  { name: 'Reference', description: 'a reference', stems: ['a', 'b'], token: 'name' },
  { name: 'TopLevel', description: 'a top-level name', stems: ['g'], token: 'name' },
  {
    name: 'Names',
    description: 'a set of names',
    stems: ['X', 'Y', 'Z'],
    set: { of: 'Name' },
    brackets: true,
  },
  {
    name: 'Blame',
    description: 'a blame label',
    stems: ['p', 'q', 'r'],
    token: 'signedWord',
    interned: true,
  },
  {
    name: 'Constant',
    description: 'a constant',
    stems: ['const'],
    includes: ['Integer', 'String'],
  },
  { name: 'Integer', description: 'an integer', stems: ['N'], token: 'integer', negativeLevel: 6 },
  { name: 'String', description: 'a string', stems: ['str'], token: 'string' },
  {
    name: 'Operator',
    description: 'an operator',
    stems: ['op'],
    includes: ['Arithmetic', 'Comparison'],
    interned: true,
  },
  { name: 'Arithmetic', description: 'an operator', stems: ['aop'], interned: true },
  { name: 'Comparison', description: 'an operator', stems: ['cop'], interned: true },
  { name: 'Branch', description: 'a branch', stems: ['branch'] },
  {
    name: 'Branches',
    description: 'branches in braces',
    stems: ['branches'],
    row: { of: 'Branch', label: 'Label', separators: [';', ','], keepsOrder: true },
  },
  {
    name: 'Context',
    description: 'a context',
    stems: ['E', 'F'],
    context: { of: 'Expression', judgment: 'context' },
  },
];

export const expressionClasses: TermClass[] = [
  { stems: ['v', 'w'], sort: 'Expression', judgment: 'value' },
];

const sort = 'Expression';
const [OPEN, SEQUENCE, CAST, COMPARISON, SUM, PRODUCT, UNARY, APPLICATION, ATOM] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];

const internal = ['ggvi', 'gv'];
const typed = ['ggvi', 'gv', 'ggve'];
const open = { sort, level: OPEN, accepts: UNARY };
const annotated = { ...open, description: 'a type annotation or multiplicity' };
const keyword = { sort, level: APPLICATION, operands: { e: ATOM, f: ATOM, S: 3 } };
const cast = {
  sort,
  level: CAST,
  accepts: CAST,
  operands: { e: COMPARISON },
  dialects: ['ggvi'],
  description: 'a cast',
};
const chain: Partial<Form> = {
  operands: { e: CAST },
  where: { e: ['cast', 'f', 'T', 'p', 'U'] },
  means: ['cast', ['cast', 'f', 'T', 'p', 'U'], 'U', 'q', 'V'],
};

const abstractions: Form[] = [
  {
    ...annotated,
    op: 'lambda',
    notation: 'λ_m x:T.\n  e',
    binds: { names: ['x'], in: 'e' },
    hint: 'T',
    dialects: internal,
    latex: '\\lambda_{#m} #x{:}#T.\\,#e',
  },
  {
    ...open,
    notation: 'λx.\n  e',
    means: ['lambda', ['un'], 'x', null, 'e'],
    dialects: [...internal, 'uni'],
    print: true,
  },
  {
    ...annotated,
    notation: 'λx:T.\n  e',
    means: ['lambda', ['un'], 'x', 'T', 'e'],
    dialects: internal,
    print: true,
  },
  {
    ...annotated,
    notation: 'λ_m x.\n  e',
    means: ['lambda', 'm', 'x', null, 'e'],
    dialects: internal,
    print: true,
    latex: '\\lambda_{#m} #x.\\,#e',
  },

  {
    ...annotated,
    op: 'typedLambda',
    notation: 'λ_m x:T.\n  e',
    binds: { names: ['x'], in: 'e' },
    dialects: ['ggve'],
    latex: '\\lambda_{#m} #x{:}#T.\\,#e',
  },
  {
    ...annotated,
    notation: 'λx:T.\n  e',
    means: ['typedLambda', ['un'], 'x', 'T', 'e'],
    dialects: ['ggve'],
    print: true,
  },
  {
    ...annotated,
    notation: 'λ_m x. e',
    means: ['typedLambda', 'm', 'x', ['dynamic'], 'e'],
    dialects: ['ggve'],
  },
  {
    ...open,
    notation: 'λx. e',
    means: ['typedLambda', ['un'], 'x', ['dynamic'], 'e'],
    dialects: ['ggve'],
  },
];

const lets: Form[] = [
  { ...open, op: 'letPair', notation: 'let x,y = e in\nf', binds: { names: ['x', 'y'], in: 'f' } },
  // Where variables carry types, or are embedded, `let` cannot be read as an application.
  {
    ...open,
    op: 'let',
    notation: 'let x = e in\nf',
    binds: { names: ['x'], in: 'f' },
    dialects: ['ggve', 'uni'],
  },
  {
    ...open,
    notation: 'let x = e in\nf',
    means: ['apply', ['lambda', ['lin'], 'x', '*', 'f'], 'e'],
    dialects: internal,
    print: true,
    latex: '\\mathsf{let}\\ #x = #e\\ \\mathsf{in}\\ #f',
  },
  {
    ...annotated,
    notation: 'let x:T = e in f',
    means: ['apply', ['lambda', ['lin'], 'x', 'T', 'f'], 'e'],
    dialects: internal,
  },
  {
    ...annotated,
    notation: 'let x:T = e in f',
    means: ['apply', ['typedLambda', ['lin'], 'x', 'T', 'f'], 'e'],
    dialects: ['ggve'],
  },
];

const channels: Form[] = [
  {
    ...keyword,
    op: 'new',
    notation: 'new S',
    hint: 'S',
    dialects: internal,
    description: 'a type after new',
  },
  {
    sort,
    level: UNARY,
    accepts: ATOM,
    notation: 'new',
    means: ['new', null],
    dialects: [...internal, 'uni'],
    print: true,
    latex: '\\mathsf{new}',
  },
  {
    ...keyword,
    op: 'typedNew',
    notation: 'new S',
    dialects: ['ggve'],
    description: 'a type after new',
  },
  {
    sort,
    level: UNARY,
    accepts: ATOM,
    notation: 'new',
    means: ['typedNew', ['dynamicSession']],
    dialects: ['ggve'],
  },
  { ...keyword, op: 'fork', notation: 'fork e' },
  { ...keyword, op: 'send', notation: 'send e\n  f' },
  { ...keyword, op: 'receive', notation: 'receive e' },
  { ...keyword, op: 'select', notation: 'select l e' },
  { ...keyword, op: 'close', notation: 'close e' },
  { ...keyword, op: 'wait', notation: 'wait e' },
  { sort, level: APPLICATION, op: 'case', notation: 'case e of branches' },
  { sort: 'Branch', op: 'branch', notation: 'x.\n  e', binds: { names: ['x'], in: 'e' } },
];

const casts: Form[] = [
  {
    ...cast,
    op: 'cast',
    notation: 'e\n  : T =p=> U',
    latex: '#e : #T \\stackrel{#p}{\\Rightarrow} #U',
  },
  { ...cast, notation: 'e : T => U', means: ['cast', 'e', 'T', 'p', 'U'] },
  {
    ...cast,
    ...chain,
    notation: 'e\n  =q=> V',
    print: true,
    latex: '#e \\stackrel{#q}{\\Rightarrow} #V',
  },
  { ...cast, ...chain, notation: 'e => V' },
  { ...cast, op: 'ascribe', notation: 'e : T', dialects: ['ggve'], description: 'an ascription' },
  {
    sort,
    notation: '(e : T)',
    means: ['ascribe', 'e', 'T'],
    operands: { e: COMPARISON },
    dialects: [],
    print: true,
    latex: '(#e : #T)',
  },
];

const operators: [name: Operation, sign: string, level: number][] = [
  ['add', '+', SUM],
  ['subtract', '-', SUM],
  ['multiply', '*', PRODUCT],
  ['divide', '/', PRODUCT],
  ['equal', '==', COMPARISON],
  ['less', '<', COMPARISON],
  ['atMost', '<=', COMPARISON],
  ['greater', '>', COMPARISON],
  ['atLeast', '>=', COMPARISON],
];

const extensions: Form[] = [
  { sort: 'Constant', op: 'true', truth: true, notation: 'true' },
  { sort: 'Constant', op: 'false', truth: false, notation: 'false' },
  { ...open, op: 'if', notation: 'if e\nthen f1\nelse f2' },
  // `; l: x.` starts the next branch of a case.
  {
    sort,
    op: 'sequence',
    notation: 'e;\nf',
    level: SEQUENCE,
    operands: { e: CAST },
    notBefore: '(?:\\s|--.*\\n)*[^\\s:;,(){}\\\\λ]+\\s*:\\s*[^\\s:;,(){}.!?\\\\]+\\s*\\.',
  },
  { sort, op: 'negate', notation: '-e', level: UNARY, operands: { e: UNARY } },
  {
    sort,
    op: 'binary',
    notation: 'e op f',
    level: COMPARISON,
    operands: { e: SUM, f: SUM },
    rulesOnly: true,
    latex: '#e \\mathbin{#op} #f',
  },
  ...operators.flatMap(([name, sign, level]): Form[] => [
    {
      sort: level === COMPARISON ? 'Comparison' : 'Arithmetic',
      op: name,
      operation: name,
      notation: `(${sign})`,
    },
    {
      sort,
      notation: `e ${sign}\nf`,
      means: ['binary', 'e', [name], 'f'],
      level,
      operands: { e: level === COMPARISON ? SUM : level, f: level + 1 },
      print: true,
      latex: `#e ${sign.replace('<=', '\\leq').replace('>=', '\\geq')} #f`,
    },
  ]),
];

/** Notation that only rules use. */
const inRules: Form[] = (
  [
    { sort, builtin: 'substitute', notation: 'e[f/x]', operands: { e: ATOM, f: ATOM } },
    { sort, builtin: 'plug', notation: 'E[e]' },
    { sort, builtin: 'arithmetic', notation: 'arith(N1 op N2)' },
    { sort: 'Blame', builtin: 'complement', notation: '~p', latex: '\\overline{#p}' },
    {
      ...cast,
      calls: 'castIfNeeded',
      notation: 'e : T =p=>? U',
      latex: '#e : #T \\stackrel{#p}{\\Rightarrow}_{?} #U',
    },
    { sort, calls: 'embed', notation: '⌈e⌉', slotDialects: { e: 'uni' } },
    {
      sort,
      calls: 'erase',
      notation: 'erase(e)',
      slotDialects: { e: 'ggve' },
      latex: '\\lvert #e \\rvert',
    },
    { sort: 'Names', builtin: 'freeNames', notation: 'fn(P)' },
    { sort: 'Names', builtin: 'freeNames', notation: 'flv(e)', collects: ['Endpoint'] },
    ...[
      ['Names', 'X', 'Y'],
      ['Labels', 'I', 'J'],
    ].flatMap(([set, A, B]): Form[] => {
      const infix = { sort: set, level: 1, operands: { [A]: 1, [B]: 2 } };
      return [
        { sort: set, builtin: 'empty', notation: '∅' },
        { ...infix, builtin: 'union', notation: `${A} ∪ ${B}` },
        { ...infix, builtin: 'intersection', notation: `${A} ∩ ${B}` },
        { ...infix, builtin: 'difference', notation: `${A} ∖ ${B}` },
      ];
    }),
  ] satisfies Form[]
).map((form) => ({ ...form, rulesOnly: true }));

export const expressionForms: Form[] = [
  { sort, op: 'unitValue', notation: '()' },
  {
    sort,
    op: 'apply',
    notation: 'e\n  f',
    level: APPLICATION,
    operands: { e: APPLICATION, f: ATOM },
    latex: '#e\\,#f',
  },
  {
    sort,
    op: 'pair',
    notation: '(e,\n f)_m',
    operands: { m: 4 },
    dialects: typed,
    description: 'a multiplicity',
    latex: '(#e, #f)_{#m}',
  },
  { sort, notation: '(e,\n f)', means: ['pair', 'e', 'f', ['un']], print: true },
  { sort, builtin: 'hole', notation: '[]', latex: '[\\,]' },
  ...abstractions,
  ...lets,
  ...channels,
  ...casts,
  ...extensions,
  ...inRules,
];
