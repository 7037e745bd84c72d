import { section, type Rule } from './format';

/** Fig. 10: join and meet. A choice type with no label is undefined. */
export const figure10: Rule[] = [
  ...section(10, 'joinMultiplicity', [
    { name: 'Join-UnUn', conclusion: 'un ∨ un = un' },
    { name: 'Join-UnLin', conclusion: 'un ∨ lin = lin' },
    { name: 'Join-LinUn', conclusion: 'lin ∨ un = lin' },
    { name: 'Join-LinLin', conclusion: 'lin ∨ lin = lin' },
  ]),

  ...section(10, 'meetMultiplicity', [
    { name: 'Meet-UnUn', conclusion: 'un ∧ un = un' },
    { name: 'Meet-UnLin', conclusion: 'un ∧ lin = un' },
    { name: 'Meet-LinUn', conclusion: 'lin ∧ un = un' },
    { name: 'Meet-LinLin', conclusion: 'lin ∧ lin = lin' },
  ]),

  ...section(10, 'join', [
    { name: 'Join-Unit', conclusion: 'unit ∨ unit = unit' },
    { name: 'Join-Fun', conclusion: "(T →_m U) ∨ (T' →_n U') = (T ∧ T') →_(m ∨ n) (U ∨ U')" },
    { name: 'Join-Pair', conclusion: "(T ×_m U) ∨ (T' ×_n U') = (T ∨ T') ×_(m ∨ n) (U ∨ U')" },
    { name: 'Join-Send', conclusion: "!T.S ∨ !T'.S' = !(T ∧ T').(S ∨ S')" },
    { name: 'Join-Receive', conclusion: "?T.S ∨ ?T'.S' = ?(T ∨ T').(S ∨ S')" },
    {
      name: 'Join-Select',
      premises: ["K = {i ∈ I ∩ J | S_i ∨ R_i = S'_i}"],
      conclusion: "⊕{l_i: S_i}_{i∈I} ∨ ⊕{l_j: R_j}_{j∈J} = ⊕{l_k: S'_k}_{k∈K}",
    },
    {
      name: 'Join-Case',
      conclusion:
        '&{l_i: S_i}_{i∈I} ∨ &{l_j: R_j}_{j∈J} = &{l_i: S_i}_{i∈I∖J} ∪ {l_k: S_k ∨ R_k}_{k∈I∩J} ∪ {l_j: R_j}_{j∈J∖I}',
    },
    { name: 'Join-Close', conclusion: 'end! ∨ end! = end!' },
    { name: 'Join-Wait', conclusion: 'end? ∨ end? = end?' },
    { name: 'Join-DynL', conclusion: '★ ∨ T = T' },
    { name: 'Join-DynR', conclusion: 'T ∨ ★ = T' },
    { name: 'Join-DCL', conclusion: '⊛ ∨ S = S' },
    { name: 'Join-DCR', conclusion: 'S ∨ ⊛ = S' },
  ]),

  ...section(10, 'meet', [
    { name: 'Meet-Unit', conclusion: 'unit ∧ unit = unit' },
    { name: 'Meet-Fun', conclusion: "(T →_m U) ∧ (T' →_n U') = (T ∨ T') →_(m ∧ n) (U ∧ U')" },
    { name: 'Meet-Pair', conclusion: "(T ×_m U) ∧ (T' ×_n U') = (T ∧ T') ×_(m ∧ n) (U ∧ U')" },
    { name: 'Meet-Send', conclusion: "!T.S ∧ !T'.S' = !(T ∨ T').(S ∧ S')" },
    { name: 'Meet-Receive', conclusion: "?T.S ∧ ?T'.S' = ?(T ∧ T').(S ∧ S')" },
    {
      name: 'Meet-Select',
      conclusion:
        '⊕{l_i: S_i}_{i∈I} ∧ ⊕{l_j: R_j}_{j∈J} = ⊕{l_i: S_i}_{i∈I∖J} ∪ {l_k: S_k ∧ R_k}_{k∈I∩J} ∪ {l_j: R_j}_{j∈J∖I}',
    },
    {
      name: 'Meet-Case',
      premises: ["K = {i ∈ I ∩ J | S_i ∧ R_i = S'_i}"],
      conclusion: "&{l_i: S_i}_{i∈I} ∧ &{l_j: R_j}_{j∈J} = &{l_k: S'_k}_{k∈K}",
    },
    { name: 'Meet-Close', conclusion: 'end! ∧ end! = end!' },
    { name: 'Meet-Wait', conclusion: 'end? ∧ end? = end?' },
    { name: 'Meet-DynL', conclusion: '★ ∧ T = T' },
    { name: 'Meet-DynR', conclusion: 'T ∧ ★ = T' },
    { name: 'Meet-DCL', conclusion: '⊛ ∧ S = S' },
    { name: 'Meet-DCR', conclusion: 'S ∧ ⊛ = S' },
  ]),

  ...section('section 3.2.4', 'joinAll', [
    // The join of the branches of a case.
    { name: 'Join-One', conclusion: '⋁{l: T} = T' },
    {
      name: 'Join-More',
      premises: ['⋁{l_i: T_i}_{i∈I} = U', "U ∨ V = U'"],
      conclusion: "⋁{l_i: T_i}_{i∈I} ∪ {l: V} = U'",
    },
  ]),
];
