import { section, type Rule } from './format';

/** The appendix's algorithm: a rule for each path through it, a premise for each call and assertion. */
export const appendix: Rule[] = [
  ...section('appendix', 'checkExpr', [
    { name: 'Check-NameLin', premises: ['lin(T)'], conclusion: 'CheckExpr(Γ, z:T, z) = T, {z}' },
    { name: 'Check-NameUn', premises: ['un(T)'], conclusion: 'CheckExpr(Γ, z:T, z) = T, ∅' },
    { name: 'Check-Unit', conclusion: 'CheckExpr(Γ, ()) = unit, ∅' },
    {
      name: 'Check-AbsLinUn',
      premises: ['lin(T1)', 'CheckExpr(Γ, x:T1, e) = T2, Y', 'Y = {x}'],
      conclusion: 'CheckExpr(Γ, λ_un x:T1. e) = T1 →_un T2, ∅',
    },
    {
      name: 'Check-AbsLinLin',
      premises: ['lin(T1)', 'CheckExpr(Γ, x:T1, e) = T2, Y', 'x ∈ Y'],
      conclusion: 'CheckExpr(Γ, λ_lin x:T1. e) = T1 →_lin T2, Y ∖ {x}',
    },
    {
      name: 'Check-AbsUnUn',
      premises: ['un(T1)', 'CheckExpr(Γ, x:T1, e) = T2, Y', 'Y = ∅'],
      conclusion: 'CheckExpr(Γ, λ_un x:T1. e) = T1 →_un T2, ∅',
    },
    {
      name: 'Check-AbsUnLin',
      premises: ['un(T1)', 'CheckExpr(Γ, x:T1, e) = T2, Y'],
      conclusion: 'CheckExpr(Γ, λ_lin x:T1. e) = T1 →_lin T2, Y',
    },
    {
      name: 'Check-App',
      premises: [
        'CheckExpr(Γ, e1) = T1, X',
        'CheckExpr(Γ, e2) = T2, Y',
        'X ∩ Y = ∅',
        'MatchingFun(T1) = T11 →_m T12',
        'T2 ≲ T11',
      ],
      conclusion: 'CheckExpr(Γ, e1 e2) = T12, X ∪ Y',
    },
    {
      name: 'Check-PairUn',
      premises: [
        'CheckExpr(Γ, e1) = T1, X',
        'CheckExpr(Γ, e2) = T2, Y',
        'X ∩ Y = ∅',
        'un(T1)',
        'un(T2)',
      ],
      conclusion: 'CheckExpr(Γ, (e1, e2)_un) = T1 ×_un T2, X ∪ Y',
    },
    {
      name: 'Check-PairLin',
      premises: ['CheckExpr(Γ, e1) = T1, X', 'CheckExpr(Γ, e2) = T2, Y', 'X ∩ Y = ∅'],
      conclusion: 'CheckExpr(Γ, (e1, e2)_lin) = T1 ×_lin T2, X ∪ Y',
    },
    {
      name: 'Check-PairDest',
      premises: [
        'CheckExpr(Γ, e1) = T, Y',
        'MatchingProd(T) = T1 ×_m T2',
        'CheckExpr(Γ, x1:T1, x2:T2, e2) = U, Z',
        'release(x1:T1, Z) = Z1',
        'release(x2:T2, Z1) = Z2',
        'Y ∩ Z2 = ∅',
      ],
      conclusion: 'CheckExpr(Γ, let x1,x2 = e1 in e2) = U, Y ∪ Z2',
    },
    {
      name: 'Check-Fork',
      premises: ['CheckExpr(Γ, e) = T, X', 'T ∼ unit'],
      conclusion: 'CheckExpr(Γ, fork e) = unit, X',
    },
    { name: 'Check-New', conclusion: 'CheckExpr(Γ, new S) = S ×_lin dualof S, ∅' },
    {
      name: 'Check-Send',
      premises: [
        'CheckExpr(Γ, e1) = T1, X',
        'CheckExpr(Γ, e2) = T2, Y',
        'X ∩ Y = ∅',
        'MatchingSend(T2) = !T3.S',
        'T1 ≲ T3',
      ],
      conclusion: 'CheckExpr(Γ, send e1 e2) = S, X ∪ Y',
    },
    {
      name: 'Check-Receive',
      premises: ['CheckExpr(Γ, e) = T1, X', 'MatchingReceive(T1) = ?T2.S'],
      conclusion: 'CheckExpr(Γ, receive e) = T2 ×_lin S, X',
    },
    {
      name: 'Check-Select',
      premises: ['CheckExpr(Γ, e) = T, X', 'MatchingSelect(T, l_j) = ⊕{l_j: S_j}'],
      conclusion: 'CheckExpr(Γ, select l_j e) = S_j, X',
    },
    {
      name: 'Check-Case',
      premises: [
        'CheckExpr(Γ, e) = T, X',
        'MatchingCase(T, J) = &{l_j: R_j}_{j∈J}',
        '(CheckExpr(Γ, x_j:R_j, e_j) = U_j, Z_j)_{j∈J}',
        '(x_j ∈ Z_j)_{j∈J}',
        '(Y = Z_j ∖ {x_j})_{j∈J}',
        '⋁{l_j: U_j}_{j∈J} = V',
        'X ∩ Y = ∅',
      ],
      conclusion: 'CheckExpr(Γ, case e of {l_j: x_j. e_j}_{j∈J}) = V, X ∪ Y',
    },
    {
      name: 'Check-Close',
      premises: ['CheckExpr(Γ, e) = T, X', 'T ∼ end!'],
      conclusion: 'CheckExpr(Γ, close e) = unit, X',
    },
    {
      name: 'Check-Wait',
      premises: ['CheckExpr(Γ, e) = T, X', 'T ∼ end?'],
      conclusion: 'CheckExpr(Γ, wait e) = unit, X',
    },
  ]),

  ...section('appendix', 'release', [
    // What the algorithm does for each variable of a let.
    { name: 'Release-Lin', premises: ['lin(T)', 'x ∈ Z'], conclusion: 'release(x:T, Z) = Z ∖ {x}' },
    { name: 'Release-Un', premises: ['un(T)'], conclusion: 'release(x:T, Z) = Z' },
  ]),

  ...section('appendix', 'matchingFun', [
    { name: 'MatchingFun', conclusion: 'MatchingFun(T1 →_m T2) = T1 →_m T2' },
    { name: 'MatchingFun-Dyn', conclusion: 'MatchingFun(★) = ★ →_lin ★' },
  ]),

  ...section('appendix', 'matchingProd', [
    { name: 'MatchingProd', conclusion: 'MatchingProd(T1 ×_m T2) = T1 ×_m T2' },
    { name: 'MatchingProd-Dyn', conclusion: 'MatchingProd(★) = ★ ×_lin ★' },
  ]),

  ...section('appendix', 'matchingSend', [
    { name: 'MatchingSend', conclusion: 'MatchingSend(!T.S) = !T.S' },
    { name: 'MatchingSend-Dyn', conclusion: 'MatchingSend(★) = !★.⊛' },
    { name: 'MatchingSend-DC', conclusion: 'MatchingSend(⊛) = !★.⊛' },
  ]),

  ...section('appendix', 'matchingReceive', [
    { name: 'MatchingReceive', conclusion: 'MatchingReceive(!T.S) = !T.S' },
    { name: 'MatchingReceive-Dyn', conclusion: 'MatchingReceive(★) = !★.⊛' },
    { name: 'MatchingReceive-DC', conclusion: 'MatchingReceive(⊛) = !★.⊛' },
  ]),

  ...section('appendix', 'matchingSelect', [
    {
      name: 'MatchingSelect',
      premises: ['j ∈ I'],
      conclusion: 'MatchingSelect(⊕{l_i: S_i}_{i∈I}, l_j) = ⊕{l_j: S_j}',
    },
    { name: 'MatchingSelect-Dyn', conclusion: 'MatchingSelect(★, l) = ⊕{l: ⊛}' },
    { name: 'MatchingSelect-DC', conclusion: 'MatchingSelect(⊛, l) = ⊕{l: ⊛}' },
  ]),

  ...section('appendix', 'matchingCase', [
    {
      name: 'MatchingCase',
      premises: ['I ⊆ J'],
      conclusion: 'MatchingCase(&{l_i: S_i}_{i∈I}, J) = &{l_i: S_i}_{i∈I} ∪ {l_j: ⊛}_{j∈J∖I}',
    },
    { name: 'MatchingCase-Dyn', conclusion: 'MatchingCase(★, J) = &{l_j: ⊛}_{j∈J}' },
    { name: 'MatchingCase-DC', conclusion: 'MatchingCase(⊛, J) = &{l_j: ⊛}_{j∈J}' },
  ]),
];
