import { section, type Rule } from './format';

/** Fig. 5: what the internal language adds to the typing of Fig. 2. */
export const figure5: Rule[] = [
  ...section(5, 'internalTyping', [
    { name: 'TI-Cast', premises: ['Γ ⊢ e : T', 'T ≲ U'], conclusion: 'Γ ⊢ (e : T =p=> U) : U' },
  ]),

  ...section(5, 'processTyping', [
    { name: 'TP-ResRef', premises: ['Γ, a:★ ⊢ P'], conclusion: 'Γ ⊢ (νa)P' },
    {
      name: 'TP-Cell',
      premises: ['Γ ⊢ a : ★', 'Δ ⊢ w : G', 'lin(G)'],
      conclusion: 'Γ ∘ Δ ⊢ a ↦ w : G =p=> ★',
    },
    { name: 'TP-Locked', premises: ['Γ ⊢ a : ★'], conclusion: 'Γ ⊢ a ↦ locked p' },
    { name: 'TP-BlameBoth', premises: ['flv(Γ) = X'], conclusion: 'Γ ⊢ blame p q X' },
    { name: 'TP-Blame', premises: ['flv(Γ) = X'], conclusion: 'Γ ⊢ blame p X' },
  ]),

  ...section('section 3.2.2', 'linearNames', [
    { name: 'Flv-Empty', conclusion: 'flv(·) = ∅' },
    { name: 'Flv-Un', premises: ['flv(Γ) = X', 'un(T)'], conclusion: 'flv(Γ, z:T) = X' },
    { name: 'Flv-Lin', premises: ['flv(Γ) = X', 'lin(T)'], conclusion: 'flv(Γ, z:T) = X ∪ {z}' },
  ]),
];
