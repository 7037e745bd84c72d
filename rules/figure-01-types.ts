import { section, type Rule } from './format';

/** Fig. 1: types and subtyping in GV. */
export const figure1: Rule[] = [
  ...section(1, 'dual', [
    { name: 'D-Send', conclusion: 'dual !T.S = ?T.dualof S' },
    { name: 'D-Receive', conclusion: 'dual ?T.S = !T.dualof S' },
    { name: 'D-Select', conclusion: 'dual ⊕{l_i: S_i}_{i∈I} = &{l_i: dualof S_i}_{i∈I}' },
    { name: 'D-Case', conclusion: 'dual &{l_i: S_i}_{i∈I} = ⊕{l_i: dualof S_i}_{i∈I}' },
    { name: 'D-Close', conclusion: 'dual end! = end?' },
    { name: 'D-Wait', conclusion: 'dual end? = end!' },
  ]),

  ...section(1, 'multiplicityOrder', [
    { name: 'MO-UnUn', conclusion: 'un <: un' },
    { name: 'MO-UnLin', conclusion: 'un <: lin' },
    { name: 'MO-LinLin', conclusion: 'lin <: lin' },
  ]),

  ...section(1, 'multiplicity', [
    { name: 'M-Unit', conclusion: 'un(unit)' },
    { name: 'M-Session', conclusion: 'lin(S)' },
    { name: 'M-Pair', conclusion: 'm(T ×_m U)' },
    { name: 'M-Fun', conclusion: 'm(T →_m U)' },
  ]),

  ...section(1, 'multiplicityAtMost', [
    { name: 'M-AtMost', premises: ['m(T)', 'm <: n'], conclusion: 'n:>(T)' },
  ]),

  ...section(1, 'subtype', [
    { name: 'S-Unit', conclusion: 'unit <: unit' },
    {
      name: 'S-Fun',
      premises: ["T' <: T", "U <: U'", 'm <: n'],
      conclusion: "T →_m U <: T' →_n U'",
    },
    {
      name: 'S-Pair',
      premises: ["T <: T'", "U <: U'", 'm <: n'],
      conclusion: "T ×_m U <: T' ×_n U'",
    },
    { name: 'S-Send', premises: ["T' <: T", "S <: S'"], conclusion: "!T.S <: !T'.S'" },
    { name: 'S-Receive', premises: ["T <: T'", "S <: S'"], conclusion: "?T.S <: ?T'.S'" },
    {
      name: 'S-Select',
      premises: ['J ⊆ I', '(S_j <: R_j)_{j∈J}'],
      conclusion: '⊕{l_i: S_i}_{i∈I} <: ⊕{l_j: R_j}_{j∈J}',
    },
    {
      name: 'S-Case',
      premises: ['I ⊆ J', '(S_i <: R_i)_{i∈I}'],
      conclusion: '&{l_i: S_i}_{i∈I} <: &{l_j: R_j}_{j∈J}',
    },
    { name: 'S-Close', conclusion: 'end! <: end!' },
    { name: 'S-Wait', conclusion: 'end? <: end?' },
  ]),
];
