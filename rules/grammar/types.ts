import type { Form, Sort, TermClass } from '../format';

/** Types and multiplicities: Figs. 1 and 4, with the base types. */
export const typeSorts: Sort[] = [
  {
    name: 'Multiplicity',
    description: 'un or lin',
    stems: ['m', 'n'],
    interned: true,
    brackets: true,
    defaults: ['un', 'lin'],
  },
  {
    name: 'Type',
    description: 'a type',
    stems: ['T', 'U', 'V'],
    includes: ['Session', 'Base'],
    interned: true,
    brackets: true,
    defaults: ['unit'],
  },
  {
    name: 'Session',
    description: 'a session type',
    stems: ['S', 'R'],
    interned: true,
    brackets: true,
    defaults: ['end!'],
    cyclic: {
      name: 'typeName',
      binder: 'recursive',
      system: 'recursiveSystem',
      guard: 'an action or a choice of a session type',
    },
  },
  { name: 'Base', description: 'a base type', stems: ['B'], interned: true, defaults: ['int'] },
  {
    name: 'Label',
    description: 'a label',
    stems: ['l', 'i', 'j', 'k'],
    token: 'word',
    interned: true,
    defaults: ['l'],
  },
  {
    name: 'Labels',
    description: 'a set of labels',
    stems: ['I', 'J', 'K'],
    set: { of: 'Label' },
    brackets: true,
  },
  {
    name: 'Choices',
    description: 'choices in braces',
    stems: ['choices'],
    row: { of: 'Session', label: 'Label', separators: [',', ';'] },
    interned: true,
  },
  {
    name: 'Types',
    description: 'labelled types',
    stems: ['types'],
    row: { of: 'Type', label: 'Label', separators: [','], keepsOrder: true },
  },
  { name: 'TypeName', description: 'a type name', stems: ['alias'], token: 'word' },
  {
    name: 'Environment',
    description: 'an environment',
    stems: ['Γ', 'Δ'],
    map: { key: 'Name', of: 'Type' },
    brackets: true,
  },
];

export const typeClasses: TermClass[] = [
  { stems: ['G', 'H'], sort: 'Type', judgment: 'ground' },
  { stems: ['GS', 'GR'], sort: 'Session', judgment: 'groundSession' },
];

const gradual = ['ggvi', 'ggve', 'uni'];
const arrow = { sort: 'Type', level: 1, operands: { T: 2, U: 1, m: 4 } };
const product = { sort: 'Type', level: 2, operands: { T: 3, U: 2, m: 4 } };
const prefix = { sort: 'Session', level: 3, operands: { T: 4, S: 3 } };

const recursive: Partial<Form> = { means: ['recursive', 'alias', 'S'], placeholder: true };

export const typeForms: Form[] = [
  { sort: 'Multiplicity', op: 'un', notation: 'un' },
  { sort: 'Multiplicity', op: 'lin', notation: 'lin' },

  { sort: 'Type', op: 'unit', notation: 'unit' },
  {
    sort: 'Type',
    op: 'dynamic',
    notation: '★',
    dialects: gradual,
    description: 'the dynamic type',
  },
  { ...arrow, op: 'function', notation: 'T →_m U', latex: '#T \\to_{#m} #U' },
  { ...arrow, notation: 'T → U', means: ['function', 'T', ['un'], 'U'], print: true },
  { ...arrow, notation: 'T ⊸ U', means: ['function', 'T', ['lin'], 'U'] },
  { ...product, op: 'product', notation: 'T ×_m U', latex: '#T \\times_{#m} #U' },
  { ...product, notation: 'T × U', means: ['product', 'T', ['un'], 'U'], print: true },
  { ...product, notation: 'T ⊗ U', means: ['product', 'T', ['lin'], 'U'] },

  { sort: 'Base', op: 'int', notation: 'int' },
  { sort: 'Base', op: 'bool', notation: 'bool' },
  { sort: 'Base', op: 'string', notation: 'string' },

  { ...prefix, op: 'output', notation: '!T.S' },
  { ...prefix, op: 'input', notation: '?T.S' },
  { sort: 'Session', op: 'internalChoice', notation: '⊕choices' },
  { sort: 'Session', op: 'externalChoice', notation: '&choices' },
  { sort: 'Session', op: 'endOutput', notation: 'end!' },
  { sort: 'Session', op: 'endInput', notation: 'end?' },
  {
    sort: 'Session',
    op: 'dynamicSession',
    notation: '⊛',
    dialects: gradual,
    description: 'the dynamic session type',
  },
  { sort: 'Session', op: 'typeName', notation: 'alias', placeholder: true },
  // The first reads as tightly as a prefix does; the constructor prints with more brackets.
  { ...prefix, ...recursive, notation: 'rec alias. S' },
  { ...prefix, ...recursive, notation: 'μ alias. S', fallback: true },
  {
    ...prefix,
    op: 'recursive',
    notation: 'rec alias. S',
    level: 1,
    placeholder: true,
    latex: '\\mu #alias.\\,#S',
  },
  { sort: 'Session', op: 'recursiveSystem', notation: 'rec alias choices', placeholder: true },
  { ...prefix, calls: 'dual', notation: 'dualof S', latex: '\\overline{#S}' },

  // Join and meet as the figures use them: inside a type.
  ...[
    ['∨', 'join'],
    ['∧', 'meet'],
  ].flatMap(([sign, name]): Form[] => [
    {
      sort: 'Multiplicity',
      calls: `${name}Multiplicity`,
      notation: `m ${sign} n`,
      level: 0,
      operands: { m: 1, n: 1 },
      rulesOnly: true,
    },
    {
      sort: 'Type',
      calls: name,
      notation: `T ${sign} U`,
      level: 0,
      operands: { T: 3, U: 3 },
      rulesOnly: true,
    },
    {
      sort: 'Session',
      calls: name,
      notation: `S ${sign} R`,
      level: 0,
      operands: { S: 3, R: 3 },
      rulesOnly: true,
    },
  ]),
  { sort: 'Type', calls: 'joinAll', notation: '⋁types', rulesOnly: true },
  {
    sort: 'Environment',
    calls: 'split',
    notation: 'Γ ∘ Δ',
    level: 0,
    operands: { Γ: 2, Δ: 2 },
    rulesOnly: true,
  },
];
