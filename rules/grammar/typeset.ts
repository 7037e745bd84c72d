import type { Form } from '../format';

const external = ['ggve'];
const internal = ['ggvi', 'gv'];
const open = { sort: 'Expression', level: 0, accepts: 6 };
const cast = {
  sort: 'Expression',
  level: 2,
  accepts: 2,
  dialects: ['ggvi'],
  description: 'a cast',
};

/** The paper's notation as it looks on the page, where subscripts and labels have no `_` or `=`. */
const forms: Form[] = [
  { sort: 'Multiplicity', notation: '{m}', means: 'm' },
  {
    sort: 'Type',
    notation: 'T →m U',
    means: ['function', 'T', 'm', 'U'],
    level: 1,
    operands: { T: 2, U: 1, m: 4 },
  },
  {
    sort: 'Type',
    notation: 'T ×m U',
    means: ['product', 'T', 'm', 'U'],
    level: 2,
    operands: { T: 3, U: 2, m: 4 },
  },
  {
    sort: 'Expression',
    notation: '(e, f)m',
    means: ['pair', 'e', 'f', 'm'],
    operands: { m: 4 },
    dialects: [...internal, ...external],
    description: 'a multiplicity',
  },
  { ...open, notation: 'λ m x:T. e', means: ['lambda', 'm', 'x', 'T', 'e'], dialects: internal },
  { ...open, notation: 'λ m x. e', means: ['lambda', 'm', 'x', null, 'e'], dialects: internal },
  {
    ...open,
    notation: 'λ m x:T. e',
    means: ['typedLambda', 'm', 'x', 'T', 'e'],
    dialects: external,
  },
  {
    ...open,
    notation: 'λ m x. e',
    means: ['typedLambda', 'm', 'x', ['dynamic'], 'e'],
    dialects: external,
  },
  { ...open, notation: 'let (x,y) = e in f', means: ['letPair', 'x', 'y', 'e', 'f'] },
  { ...cast, notation: 'e : T =>p U', means: ['cast', 'e', 'T', 'p', 'U'], operands: { e: 3 } },
  {
    ...cast,
    notation: 'e =>q V',
    operands: { e: 2 },
    where: { e: ['cast', 'f', 'T', 'p', 'U'] },
    means: ['cast', ['cast', 'f', 'T', 'p', 'U'], 'U', 'q', 'V'],
  },
];

export const typesetForms = forms.map((form) => ({ ...form, fallback: true }));
