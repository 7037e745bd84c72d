import { section, type Rule } from './format';

/** Fig. 4: types and subtyping in Gradual GV. G and H are the paper's bold T and U; GS and GR its bold S and R. */
export const figure4: Rule[] = [
  ...section(4, 'ground', [
    { name: 'G-Unit', conclusion: 'ground(unit)' },
    { name: 'G-DC', conclusion: 'ground(⊛)' },
    { name: 'G-Fun', conclusion: 'ground(★ →_m ★)' },
    { name: 'G-Pair', conclusion: 'ground(★ ×_m ★)' },
  ]),

  ...section(4, 'groundSession', [
    { name: 'G-Send', conclusion: 'groundSession(!★.⊛)' },
    { name: 'G-Receive', conclusion: 'groundSession(?★.⊛)' },
    { name: 'G-Select', conclusion: 'groundSession(⊕{l_i: ⊛}_{i∈I})' },
    { name: 'G-Case', conclusion: 'groundSession(&{l_i: ⊛}_{i∈I})' },
    { name: 'G-Close', conclusion: 'groundSession(end!)' },
    { name: 'G-Wait', conclusion: 'groundSession(end?)' },
  ]),

  ...section(4, 'dual', [{ name: 'D-DC', conclusion: 'dual ⊛ = ⊛' }]),

  ...section(4, 'multiplicity', [
    { name: 'M-Dyn', conclusion: 'un(★)' },
    { name: 'M-DC', conclusion: 'lin(⊛)' },
  ]),

  ...section(4, 'subtype', [
    { name: 'S-Dyn', conclusion: '★ <: ★' },
    { name: 'S-DC', conclusion: '⊛ <: ⊛' },
  ]),

  ...section(4, 'consistentSubtype', [
    { name: 'CS-Unit', conclusion: 'unit ≲ unit' },
    { name: 'CS-Fun', premises: ["T' ≲ T", "U ≲ U'", 'm <: n'], conclusion: "T →_m U ≲ T' →_n U'" },
    {
      name: 'CS-Pair',
      premises: ["T ≲ T'", "U ≲ U'", 'm <: n'],
      conclusion: "T ×_m U ≲ T' ×_n U'",
    },
    { name: 'CS-DynL', conclusion: '★ ≲ T' },
    { name: 'CS-DynR', conclusion: 'T ≲ ★' },
    { name: 'CS-Send', premises: ["T' ≲ T", "S ≲ S'"], conclusion: "!T.S ≲ !T'.S'" },
    { name: 'CS-Receive', premises: ["T ≲ T'", "S ≲ S'"], conclusion: "?T.S ≲ ?T'.S'" },
    {
      name: 'CS-Select',
      premises: ['J ⊆ I', "(S_j ≲ S'_j)_{j∈J}"],
      conclusion: "⊕{l_i: S_i}_{i∈I} ≲ ⊕{l_j: S'_j}_{j∈J}",
    },
    {
      name: 'CS-Case',
      premises: ['I ⊆ J', "(S_i ≲ S'_i)_{i∈I}"],
      conclusion: "&{l_i: S_i}_{i∈I} ≲ &{l_j: S'_j}_{j∈J}",
    },
    { name: 'CS-Close', conclusion: 'end! ≲ end!' },
    { name: 'CS-Wait', conclusion: 'end? ≲ end?' },
    { name: 'CS-DCL', conclusion: '⊛ ≲ S' },
    { name: 'CS-DCR', conclusion: 'S ≲ ⊛' },
  ]),

  ...section('section 3.2.1', 'consistent', [
    { name: 'Consistent', premises: ['T ≲ U', 'U ≲ T'], conclusion: 'T ∼ U' },
  ]),
];
