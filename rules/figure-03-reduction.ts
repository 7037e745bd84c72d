import { section, type Rule } from './format';

/** Fig. 3: reduction in GV. */
export const figure3: Rule[] = [
  ...section(3, 'value', [
    { name: 'V-Unit', conclusion: 'value(())' },
    { name: 'V-Abs', conclusion: 'value(λ_m x. e)' },
    { name: 'V-Pair', conclusion: 'value((v, w)_m)' },
    { name: 'V-Endpoint', conclusion: 'value(c)' },
  ]),

  ...section(3, 'context', [
    { name: 'Ctx-Hole', conclusion: 'context([])' },
    { name: 'Ctx-AppL', conclusion: 'context(E e)' },
    { name: 'Ctx-AppR', conclusion: 'context(v E)' },
    { name: 'Ctx-PairL', conclusion: 'context((E, e)_m)' },
    { name: 'Ctx-PairR', conclusion: 'context((v, E)_m)' },
    { name: 'Ctx-PairDest', conclusion: 'context(let x,y = E in e)' },
    { name: 'Ctx-SendL', conclusion: 'context(send E e)' },
    { name: 'Ctx-SendR', conclusion: 'context(send v E)' },
    { name: 'Ctx-Receive', conclusion: 'context(receive E)' },
    { name: 'Ctx-Select', conclusion: 'context(select l E)' },
    { name: 'Ctx-Case', conclusion: 'context(case E of {l_i: x_i. e_i}_{i∈I})' },
    { name: 'Ctx-Close', conclusion: 'context(close E)' },
    { name: 'Ctx-Wait', conclusion: 'context(wait E)' },
  ]),

  ...section(3, 'expressionStep', [
    { name: 'E-Beta', conclusion: '(λ_m x. e) v ⟶ e[v/x]' },
    { name: 'E-PairDest', conclusion: 'let x,y = (v, w)_m in e ⟶ e[v/x][w/y]' },
  ]),

  ...section(3, 'congruent', [
    { name: 'C-Comm', conclusion: 'P | Q ≡ Q | P' },
    { name: 'C-Assoc', conclusion: "P | (Q | P') ≡ (P | Q) | P'" },
    { name: 'C-Unit', conclusion: 'P | ⟨()⟩ ≡ P' },
    { name: 'C-Ends', conclusion: '(νc,d)P ≡ (νd,c)P' },
    {
      name: 'C-Extrude',
      premises: ['{c, d} ∩ fn(Q) = ∅'],
      conclusion: '((νc,d)P) | Q ≡ (νc,d)(P | Q)',
    },
    {
      name: 'C-Swap',
      premises: ["{c, d} ∩ {c', d'} = ∅"],
      conclusion: "(νc,d)(νc',d')P ≡ (νc',d')(νc,d)P",
    },
  ]),

  ...section('section 3.1.3', 'congruent', [
    // The figure calls ≡ a congruence and leaves these rules unsaid.
    { name: 'C-Refl', conclusion: 'P ≡ P' },
    { name: 'C-Sym', premises: ['P ≡ Q'], conclusion: 'Q ≡ P' },
    { name: 'C-Trans', premises: ['P ≡ Q', "Q ≡ P'"], conclusion: "P ≡ P'" },
    { name: 'C-Par', premises: ["P ≡ P'", "Q ≡ Q'"], conclusion: "P | Q ≡ P' | Q'" },
    { name: 'C-Res', premises: ['P ≡ Q'], conclusion: '(νc,d)P ≡ (νc,d)Q' },
  ]),

  ...section(3, 'processStep', [
    { name: 'R-Fork', conclusion: '⟨E[fork e]⟩ ⟶ ⟨E[()]⟩ | ⟨e⟩' },
    {
      name: 'R-New',
      conclusion: '⟨E[new]⟩ ⟶ (νc,d)⟨E[(c, d)_lin]⟩',
      fresh: ['c', 'd'],
      tells: 'made a channel with the ends {c} and {d}',
    },
    {
      name: 'R-Send',
      conclusion: '(νc,d)(⟨E[send v c]⟩ | ⟨F[receive d]⟩) ⟶ (νc,d)(⟨E[c]⟩ | ⟨F[(v, d)_lin]⟩)',
      tells: 'sent {v} on {c}; received it on {d}',
    },
    {
      name: 'R-Select',
      premises: ['j ∈ I'],
      conclusion:
        '(νc,d)(⟨E[select l_j c]⟩ | ⟨F[case d of {l_i: x_i. e_i}_{i∈I}]⟩) ⟶ (νc,d)(⟨E[c]⟩ | ⟨F[e_j[d/x_j]]⟩)',
      tells: 'selected {j} on {c}; took that branch on {d}',
    },
    {
      name: 'R-Close',
      conclusion: '(νc,d)(⟨E[close c]⟩ | ⟨F[wait d]⟩) ⟶ ⟨E[()]⟩ | ⟨F[()]⟩',
      // As printed, only typing keeps c and d out of E and F.
      escapes: ['c', 'd'],
      tells: 'closed {c}; finished waiting on {d}',
    },
    { name: 'R-Par', premises: ["P ⟶ P'"], conclusion: "P | Q ⟶ P' | Q" },
    { name: 'R-Res', premises: ['P ⟶ Q'], conclusion: '(νc,d)P ⟶ (νc,d)Q' },
    { name: 'R-Struct', premises: ["P' ≡ P", 'P ⟶ Q', "Q ≡ Q'"], conclusion: "P' ⟶ Q'" },
    { name: 'R-Expr', premises: ['e ⟶ f'], conclusion: '⟨E[e]⟩ ⟶ ⟨E[f]⟩' },
  ]),
];
