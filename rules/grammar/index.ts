import type { Language, Typography } from '../format';
import { expressionClasses, expressionForms, expressionSorts } from './expressions';
import { judgments } from './judgments';
import { processForms, processSorts, structure } from './processes';
import { spellings } from './spellings';
import { typeClasses, typeForms, typeSorts } from './types';
import { typesetForms } from './typeset';

/** The syntax and judgment forms of Gradual GV. */
export const gradualGV: Language = {
  spellings,
  reserved:
    'let in if then else case of fork new send receive select close wait true false lambda λ ν'.split(
      ' ',
    ),
  sorts: [...typeSorts, ...expressionSorts, ...processSorts],
  classes: [...typeClasses, ...expressionClasses],
  forms: [...typeForms, ...expressionForms, ...processForms, ...typesetForms],
  judgments,
  structure,
  dialects: {
    ggvi: 'the internal language',
    ggve: 'the external language',
    uni: 'Uni GV',
    gv: 'static GV',
  },
  // The paper's conventions: x, y, z and f, g are not values, a and b are references.
  freeNames: [
    { matching: "^[ab][0-9₀-₉']*$", sort: 'Reference' },
    { matching: "^[xyzfg_][0-9₀-₉']*$", sort: 'Variable' },
    { matching: '^\\p{L}{3}', sort: 'TopLevel' },
    { matching: '', sort: 'Endpoint' },
  ],
};

export const typography: Typography = {
  topLevel: 'TopLevel',
  letters: new Map(
    Object.entries({
      Environment: '\\Gamma',
      Expression: 'e',
      Process: 'P',
      Session: 'S',
      Type: 'T',
    }),
  ),
  sansSerif: ['TypeName'],
};
