import type { Form, Sort, Structure } from '../format';

/** Processes: Figs. 2 and 5. */
export const processSorts: Sort[] = [
  { name: 'Process', description: 'a process', stems: ['P', 'Q'], brackets: true },
];

const sort = 'Process';
const restriction = { sort, level: 2, operands: { P: 2 } };
const gradual = { sort, dialects: ['ggvi'] };
const cell = { ...gradual, level: 1, description: 'a cell' };
const failure = { ...gradual, level: 1, operands: { X: 2 }, description: 'blame' };

export const processForms: Form[] = [
  { sort, op: 'thread', notation: '⟨e⟩' },
  { sort, op: 'parallel', notation: 'P\n| Q', level: 0, operands: { P: 1 } },
  {
    ...restriction,
    op: 'newChannel',
    notation: '(νc:S,d)P',
    binds: { names: ['c', 'd'], in: 'P' },
    hint: 'S',
    accepts: 2,
  },
  {
    ...restriction,
    notation: '(νc,d)P',
    means: ['newChannel', 'c', null, 'd', 'P'],
    print: true,
    latex: '(\\nu #c,#d)#P',
  },
  {
    ...restriction,
    ...gradual,
    op: 'newReference',
    notation: '(νa)P',
    binds: { names: ['a'], in: 'P' },
    description: 'a reference',
  },
  { ...cell, accepts: 2, op: 'locked', notation: 'a ↦ locked p' },
  {
    ...cell,
    accepts: 2,
    op: 'cell',
    notation: 'a ↦ e',
    where: { e: ['cast', 'f', 'T', 'p', ['dynamic']] },
    expects: 'a cast to DYN',
  },
  { ...failure, accepts: 2, op: 'blameBoth', notation: 'blame p q X', unordered: ['p', 'q'] },
  { ...failure, accepts: 2, op: 'blameOne', notation: 'blame p X' },
  { sort, level: 1, accepts: 2, operands: { X: 2 }, op: 'divisionByZero', notation: 'divzero X' },
];

export const structure: Structure = {
  congruence: 'congruent',
  parallel: 'parallel',
  unit: '⟨()⟩',
  restrictions: ['newChannel', 'newReference'],
};
