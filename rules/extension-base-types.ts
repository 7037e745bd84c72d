import { section, type Rule } from './format';

/** Not from a figure: int, bool and string behave as unit does. */
export const baseTypes: Rule[] = [
  ...section('extension', 'multiplicity', [{ name: 'M-Base', conclusion: 'un(B)' }]),

  ...section('extension', 'ground', [
    { name: 'G-Int', conclusion: 'ground(int)' },
    { name: 'G-Bool', conclusion: 'ground(bool)' },
    { name: 'G-String', conclusion: 'ground(string)' },
  ]),

  ...section('extension', 'subtype', [{ name: 'S-Base', conclusion: 'B <: B' }]),

  ...section('extension', 'consistentSubtype', [{ name: 'CS-Base', conclusion: 'B ≲ B' }]),

  ...section('extension', 'positiveSubtype', [{ name: 'Pos-Base', conclusion: 'B <:+ B' }]),

  ...section('extension', 'negativeSubtype', [{ name: 'Neg-Base', conclusion: 'B <:- B' }]),

  ...section('extension', 'naiveSubtype', [{ name: 'N-Base', conclusion: 'B ⊑ B' }]),

  ...section('extension', 'join', [{ name: 'Join-Base', conclusion: 'B ∨ B = B' }]),

  ...section('extension', 'meet', [{ name: 'Meet-Base', conclusion: 'B ∧ B = B' }]),

  ...section('extension', 'constantType', [
    { name: 'Const-Int', conclusion: 'typeof(N) = int' },
    { name: 'Const-String', conclusion: 'typeof(str) = string' },
    { name: 'Const-True', conclusion: 'typeof(true) = bool' },
    { name: 'Const-False', conclusion: 'typeof(false) = bool' },
  ]),

  ...section('extension', 'operatorType', [
    { name: 'Op-Arithmetic', conclusion: 'result(aop) = int' },
    { name: 'Op-Comparison', conclusion: 'result(cop) = bool' },
  ]),
];
