import { section, type Rule } from './format';

/** Fig. 2: typing in GV, which the internal language inherits. TI is for "typing, internal". */
export const figure2: Rule[] = [
  ...section(2, 'split', [
    { name: 'Split-Empty', conclusion: '· = · ∘ ·' },
    {
      name: 'Split-Un',
      premises: ['Γ = Γ1 ∘ Γ2', 'un(T)'],
      conclusion: 'Γ, z:T = (Γ1, z:T) ∘ (Γ2, z:T)',
    },
    {
      name: 'Split-LinL',
      premises: ['Γ = Γ1 ∘ Γ2', 'lin(T)'],
      conclusion: 'Γ, z:T = (Γ1, z:T) ∘ Γ2',
    },
    {
      name: 'Split-LinR',
      premises: ['Γ = Γ1 ∘ Γ2', 'lin(T)'],
      conclusion: 'Γ, z:T = Γ1 ∘ (Γ2, z:T)',
    },
  ]),

  ...section('section 3.1.2', 'environmentMultiplicity', [
    { name: 'M-Env', premises: ['(m(T))_{z:T∈Γ}'], conclusion: 'm(Γ)' },
  ]),

  ...section('section 3.1.2', 'environmentAtMost', [
    { name: 'M-EnvAtMost', premises: ['(m:>(T))_{z:T∈Γ}'], conclusion: 'm:>(Γ)' },
  ]),

  ...section(2, 'internalTyping', [
    { name: 'TI-Name', premises: ['un(Γ)'], conclusion: 'Γ, z:T ⊢ z : T' },
    { name: 'TI-Unit', premises: ['un(Γ)'], conclusion: 'Γ ⊢ () : unit' },
    {
      name: 'TI-Abs',
      premises: ['Γ, x:T ⊢ e : U', 'm:>(Γ)'],
      conclusion: 'Γ ⊢ λ_m x. e : T →_m U',
      hint: 'T',
    },
    { name: 'TI-App', premises: ['Γ ⊢ e : T →_m U', 'Δ ⊢ f : T'], conclusion: 'Γ ∘ Δ ⊢ e f : U' },
    {
      name: 'TI-PairCons',
      premises: ['Γ ⊢ e : T', 'Δ ⊢ f : U', 'm:>(T)', 'm:>(U)'],
      conclusion: 'Γ ∘ Δ ⊢ (e, f)_m : T ×_m U',
    },
    {
      name: 'TI-PairDest',
      premises: ['Γ ⊢ e : T1 ×_m T2', 'Δ, x:T1, y:T2 ⊢ f : U'],
      conclusion: 'Γ ∘ Δ ⊢ let x,y = e in f : U',
    },
    { name: 'TI-Fork', premises: ['Γ ⊢ e : unit'], conclusion: 'Γ ⊢ fork e : unit' },
    { name: 'TI-New', premises: ['un(Γ)'], conclusion: 'Γ ⊢ new : S ×_lin dualof S', hint: 'S' },
    {
      name: 'TI-Send',
      premises: ['Γ ⊢ e : T', 'Δ ⊢ f : !T.S'],
      conclusion: 'Γ ∘ Δ ⊢ send e f : S',
    },
    { name: 'TI-Receive', premises: ['Γ ⊢ e : ?T.S'], conclusion: 'Γ ⊢ receive e : T ×_lin S' },
    {
      name: 'TI-Select',
      premises: ['Γ ⊢ e : ⊕{l_i: S_i}_{i∈I}', 'j ∈ I'],
      conclusion: 'Γ ⊢ select l_j e : S_j',
    },
    {
      name: 'TI-Case',
      premises: ['Γ ⊢ e : &{l_i: S_i}_{i∈I}', '(Δ, x_i:S_i ⊢ e_i : T)_{i∈I}'],
      conclusion: 'Γ ∘ Δ ⊢ case e of {l_i: x_i. e_i}_{i∈I} : T',
    },
    { name: 'TI-Close', premises: ['Γ ⊢ e : end!'], conclusion: 'Γ ⊢ close e : unit' },
    { name: 'TI-Wait', premises: ['Γ ⊢ e : end?'], conclusion: 'Γ ⊢ wait e : unit' },
    { name: 'T-Sub', premises: ['Γ ⊢ e : T', 'T <: U'], conclusion: 'Γ ⊢ e : U' },
  ]),

  ...section(2, 'processTyping', [
    { name: 'TP-Thread', premises: ['Γ ⊢ e : T', 'un(T)'], conclusion: 'Γ ⊢ ⟨e⟩' },
    { name: 'TP-Par', premises: ['Γ ⊢ P', 'Δ ⊢ Q'], conclusion: 'Γ ∘ Δ ⊢ P | Q' },
    { name: 'TP-Res', premises: ['Γ, c:S, d:dualof S ⊢ P'], conclusion: 'Γ ⊢ (νc,d)P', hint: 'S' },
  ]),
];
