import { section, type Rule } from './format';

/** Fig. 12: cast insertion. The annotations stay behind as hints. */
export const figure12: Rule[] = [
  ...section(12, 'castInsertion', [
    { name: 'CI-Name', premises: ['un(Γ)'], conclusion: 'Γ, z:T ⊢ z ⇝ z : T' },
    { name: 'CI-Unit', premises: ['un(Γ)'], conclusion: 'Γ ⊢ () ⇝ () : unit' },
    {
      name: 'CI-Abs',
      premises: ['Γ, x:T ⊢ e ⇝ f : U', 'm:>(Γ)'],
      conclusion: 'Γ ⊢ λ_m x:T. e ⇝ λ_m x. f : T →_m U',
      hint: 'T',
    },
    {
      name: 'CI-App',
      premises: ["Γ ⊢ e ⇝ e' : T1", "Δ ⊢ f ⇝ f' : T2", 'T1 ▷ T11 →_m T12', 'T2 ≲ T11'],
      conclusion: "Γ ∘ Δ ⊢ e f ⇝ (e' : T1 =p=>? T11 →_m T12) (f' : T2 =p=>? T11) : T12",
      fresh: ['p'],
    },
    {
      name: 'CI-PairCons',
      premises: ["Γ ⊢ e ⇝ e' : T", "Δ ⊢ f ⇝ f' : U", 'm:>(T)', 'm:>(U)'],
      conclusion: "Γ ∘ Δ ⊢ (e, f)_m ⇝ (e', f')_m : T ×_m U",
    },
    {
      name: 'CI-PairDest',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ▷ T1 ×_m T2', "Δ, x:T1, y:T2 ⊢ f ⇝ f' : U"],
      conclusion: "Γ ∘ Δ ⊢ let x,y = e in f ⇝ let x,y = (e' : T =p=>? T1 ×_m T2) in f' : U",
      fresh: ['p'],
    },
    {
      name: 'CI-Fork',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ∼ unit'],
      conclusion: "Γ ⊢ fork e ⇝ fork (e' : T =p=>? unit) : unit",
      fresh: ['p'],
    },
    {
      name: 'CI-New',
      premises: ['un(Γ)'],
      conclusion: 'Γ ⊢ new S ⇝ new : S ×_lin dualof S',
      hint: 'S',
    },
    {
      name: 'CI-Send',
      premises: ["Γ ⊢ e ⇝ e' : T1", "Δ ⊢ f ⇝ f' : T2", 'T2 ▷ !T3.S', 'T1 ≲ T3'],
      conclusion: "Γ ∘ Δ ⊢ send e f ⇝ send (e' : T1 =p=>? T3) (f' : T2 =p=>? !T3.S) : S",
      fresh: ['p'],
    },
    {
      name: 'CI-Receive',
      premises: ["Γ ⊢ e ⇝ e' : T1", 'T1 ▷ ?T2.S'],
      conclusion: "Γ ⊢ receive e ⇝ receive (e' : T1 =p=>? ?T2.S) : T2 ×_lin S",
      fresh: ['p'],
    },
    {
      name: 'CI-Select',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ▷ ⊕{l_j: S_j}'],
      conclusion: "Γ ⊢ select l_j e ⇝ select l_j (e' : T =p=>? ⊕{l_j: S_j}) : S_j",
      fresh: ['p'],
    },
    {
      name: 'CI-Case',
      premises: [
        "Γ ⊢ e ⇝ e' : T",
        'T ▷ &{l_j: R_j}_{j∈J}',
        '(Δ, x_j:R_j ⊢ e_j ⇝ f_j : U_j)_{j∈J}',
        '⋁{l_j: U_j}_{j∈J} = V',
      ],
      conclusion:
        "Γ ∘ Δ ⊢ case e of {l_j: x_j. e_j}_{j∈J} ⇝ case (e' : T =p=>? &{l_j: R_j}_{j∈J}) of {l_j: x_j. f_j : U_j =p=>? V}_{j∈J} : V",
      fresh: ['p'],
    },
    {
      name: 'CI-Close',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ∼ end!'],
      conclusion: "Γ ⊢ close e ⇝ close (e' : T =p=>? end!) : unit",
      fresh: ['p'],
    },
    {
      name: 'CI-Wait',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ∼ end?'],
      conclusion: "Γ ⊢ wait e ⇝ wait (e' : T =p=>? end?) : unit",
      fresh: ['p'],
    },
  ]),

  ...section('section 3.2.5', 'castIfNeeded', [
    { name: 'CI-NoCast', premises: ['T <: U'], conclusion: 'f : T =p=>? U = f' },
    { name: 'CI-Cast', premises: ['not T <: U'], conclusion: 'f : T =p=>? U = f : T =p=> U' },
  ]),
];
