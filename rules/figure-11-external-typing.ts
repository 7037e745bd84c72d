import { section, type Rule } from './format';

/** Fig. 11: typing of the external language, whose syntax is Fig. 8. */
export const figure11: Rule[] = [
  ...section(11, 'externalTyping', [
    { name: 'T-Name', premises: ['un(Γ)'], conclusion: 'Γ, z:T ⊢ z : T' },
    { name: 'T-Unit', premises: ['un(Γ)'], conclusion: 'Γ ⊢ () : unit' },
    {
      name: 'T-Abs',
      premises: ['Γ, x:T ⊢ e : U', 'm:>(Γ)'],
      conclusion: 'Γ ⊢ λ_m x:T. e : T →_m U',
    },
    {
      name: 'TA-App',
      premises: ['Γ ⊢ e1 : T1', 'Δ ⊢ e2 : T2', 'T1 ▷ T11 →_m T12', 'T2 ≲ T11'],
      conclusion: 'Γ ∘ Δ ⊢ e1 e2 : T12',
    },
    {
      name: 'T-PairCons',
      premises: ['Γ ⊢ e : T', 'Δ ⊢ f : U', 'm:>(T)', 'm:>(U)'],
      conclusion: 'Γ ∘ Δ ⊢ (e, f)_m : T ×_m U',
    },
    {
      name: 'T-PairDest',
      premises: ['Γ ⊢ e : T', 'T ▷ T1 ×_m T2', 'Δ, x:T1, y:T2 ⊢ f : U'],
      conclusion: 'Γ ∘ Δ ⊢ let x,y = e in f : U',
    },
    { name: 'T-Fork', premises: ['Γ ⊢ e : T', 'T ∼ unit'], conclusion: 'Γ ⊢ fork e : unit' },
    { name: 'T-New', premises: ['un(Γ)'], conclusion: 'Γ ⊢ new S : S ×_lin dualof S' },
    {
      name: 'TA-Send',
      premises: ['Γ ⊢ e1 : T1', 'Δ ⊢ e2 : T2', 'T2 ▷ !T3.S', 'T1 ≲ T3'],
      conclusion: 'Γ ∘ Δ ⊢ send e1 e2 : S',
    },
    {
      name: 'T-Receive',
      premises: ['Γ ⊢ e : T1', 'T1 ▷ ?T2.S'],
      conclusion: 'Γ ⊢ receive e : T2 ×_lin S',
    },
    {
      name: 'T-Select',
      premises: ['Γ ⊢ e : T', 'T ▷ ⊕{l_j: S_j}'],
      conclusion: 'Γ ⊢ select l_j e : S_j',
    },
    {
      name: 'TA-Case',
      premises: [
        'Γ ⊢ e : T',
        'T ▷ &{l_j: R_j}_{j∈J}',
        '(Δ, x_j:R_j ⊢ e_j : U_j)_{j∈J}',
        '⋁{l_j: U_j}_{j∈J} = V',
      ],
      conclusion: 'Γ ∘ Δ ⊢ case e of {l_j: x_j. e_j}_{j∈J} : V',
    },
    { name: 'T-Close', premises: ['Γ ⊢ e : T', 'T ∼ end?'], conclusion: 'Γ ⊢ close e : unit' },
    { name: 'T-Wait', premises: ['Γ ⊢ e : T', 'T ∼ end!'], conclusion: 'Γ ⊢ wait e : unit' },
  ]),

  ...section(11, 'program', [
    { name: 'T-Prog', premises: ['⊢_e e : T', 'un(T)'], conclusion: 'e prog' },
  ]),
];
