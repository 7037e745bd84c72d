import { section, type Rule } from './format';

/** Fig. 7: reduction of internal processes. */
export const figure7: Rule[] = [
  ...section(7, 'congruent', [
    // As printed, c and d occur nowhere else, so any will do.
    {
      name: 'C-ExtrudeRef',
      premises: ['{c, d} ∩ fn(Q) = ∅'],
      conclusion: '((νa)P) | Q ≡ (νa)(P | Q)',
      fresh: ['c', 'd'],
      avoidsCapture: true,
    },
    { name: 'C-SwapRefs', premises: ['a ≠ b'], conclusion: '(νa)(νb)P ≡ (νb)(νa)P' },
    { name: 'C-SwapMixed', premises: ['a ≠ c', 'a ≠ d'], conclusion: '(νc,d)(νa)P ≡ (νa)(νc,d)P' },
  ]),

  ...section('section 3.2.3', 'congruent', [
    { name: 'C-ResRef', premises: ['P ≡ Q'], conclusion: '(νa)P ≡ (νa)Q' },
  ]),

  ...section(7, 'processStep', [
    {
      name: 'R-Alloc',
      premises: ['lin(G)', 'E ≠ F[[] : ★ =q=> H]'],
      conclusion: '⟨E[v : G =p=> ★]⟩ ⟶ (νa)(⟨E[a]⟩ | a ↦ v : G =p=> ★)',
      fresh: ['a'],
      tells: 'put the linear value {v} in the cell {a}',
    },
    {
      name: 'R-Access',
      conclusion:
        '⟨E[a : ★ =q=> H]⟩ | a ↦ v : G =p=> ★ ⟶ ⟨E[(v : G =p=> ★) : ★ =q=> H]⟩ | a ↦ locked p',
      tells: 'took {v} out of the cell {a}',
      races: true,
    },
    {
      name: 'R-Locked',
      conclusion: '⟨E[a : ★ =q=> H]⟩ | a ↦ locked p ⟶ blame ~p q flv(E) | a ↦ locked p',
      explain: 'a linear value was used twice; the second use wanted {H}',
    },
    {
      name: 'R-Collect',
      conclusion: '(νa)(a ↦ locked p) ⟶ ⟨()⟩',
      tells: 'the locked cell {a} was collected',
    },
    {
      name: 'R-Unused',
      conclusion: '(νa)(a ↦ w : G =p=> ★) ⟶ blame ~p flv(w)',
      explain: 'a linear value was never used; it was stored at type {G}',
    },
    {
      name: 'R-Collapse',
      premises: ['G <: H'],
      conclusion: '⟨E[(v : G =p=> ★) : ★ =q=> H]⟩ ⟶ ⟨E[v]⟩',
    },
    {
      name: 'R-Collide',
      premises: ['not G <: H'],
      conclusion: '⟨E[(v : G =p=> ★) : ★ =q=> H]⟩ ⟶ blame ~p q (flv(E) ∪ flv(v))',
      explain: 'a value of type {G} was used as {H}',
    },
    {
      name: 'R-CollapseSession',
      premises: ['GS <: GR'],
      conclusion: '⟨E[(v : GS =p=> ⊛) : ⊛ =q=> GR]⟩ ⟶ ⟨E[v]⟩',
    },
    {
      name: 'R-CollideSession',
      premises: ['not GS <: GR'],
      conclusion: '⟨E[(v : GS =p=> ⊛) : ⊛ =q=> GR]⟩ ⟶ blame ~p q (flv(E) ∪ flv(v))',
      explain: 'an endpoint of type {GS} was used as {GR}',
    },
    {
      name: 'R-CollapseChannel',
      premises: ['dualof GS <: GR'],
      conclusion: '(νc,d)(⟨E[c : ⊛ =p=> GS]⟩ | ⟨F[d : ⊛ =q=> GR]⟩) ⟶ (νc,d)(⟨E[c]⟩ | ⟨F[d]⟩)',
      tells: 'used {c} as {GS}; agreed by using {d} as {GR}',
    },
    {
      name: 'R-CollideChannel',
      premises: ['not dualof GS <: GR'],
      conclusion:
        '(νc,d)(⟨E[c : ⊛ =p=> GS]⟩ | ⟨F[d : ⊛ =q=> GR]⟩) ⟶ blame p q (flv(E) ∪ flv(F) ∪ {c, d})',
      explain: 'the two ends of one channel were used as {GS} and as {GR}, which are not dual',
    },
    { name: 'R-ResRef', premises: ['P ⟶ Q'], conclusion: '(νa)P ⟶ (νa)Q' },
  ]),
];
