import type { Rule } from './format';

/** A named patch on the printed rules. docs/errata.md gives the witness of each. */
export interface Repair {
  name: string;
  summary: string;
  /** New fields for existing rules, by rule name. */
  change: Record<string, Partial<Rule>>;
  add?: Rule[];
  /** The rule or judgment that `rules --check` finds fault with while the repair is left out. */
  mends?: string;
}

export const repairs: Repair[] = [
  {
    name: 'close-wait',
    summary: 'T-Close asks for end! and T-Wait for end?, as in Fig. 12',
    change: {
      'T-Close': { premises: ['Γ ⊢ e : T', 'T ∼ end!'] },
      'T-Wait': { premises: ['Γ ⊢ e : T', 'T ∼ end?'] },
    },
  },
  {
    name: 'matching-receive',
    summary: 'MatchingReceive matches ?T.S',
    mends: 'Check-Receive',
    change: {
      MatchingReceive: { conclusion: 'MatchingReceive(?T.S) = ?T.S' },
      'MatchingReceive-Dyn': { conclusion: 'MatchingReceive(★) = ?★.⊛' },
      'MatchingReceive-DC': { conclusion: 'MatchingReceive(⊛) = ?★.⊛' },
    },
  },
  {
    name: 'naive-pair',
    summary: 'the naive subtyping rule for pairs concludes ⊑',
    mends: 'naiveSubtype',
    change: { 'N-Pair': { judgment: 'naiveSubtype', conclusion: "T ×_m U ⊑ T' ×_m U'" } },
  },
  {
    name: 'reference-extrusion',
    summary: 'the scope of a reference extends only over processes that do not mention it',
    change: { 'C-ExtrudeRef': { premises: ['not a ∈ fn(Q)'], fresh: [], avoidsCapture: false } },
  },
  {
    name: 'collide-binder',
    summary: 'a collision on a channel keeps the binder of its endpoints',
    change: {
      'R-CollideChannel': {
        conclusion:
          '(νc,d)(⟨E[c : ⊛ =p=> GS]⟩ | ⟨F[d : ⊛ =q=> GR]⟩) ⟶ (νc,d)(blame p q (flv(E) ∪ flv(F) ∪ {c, d}))',
      },
    },
  },
  {
    name: 'pair-cast',
    summary: 'a pair cast takes a pair of either multiplicity',
    change: {
      'E-CastPair': {
        conclusion: "(v, w)_m1 : T ×_m U =p=> T' ×_n U' ⟶ (v : T =p=> T', w : U =p=> U')_n",
      },
    },
  },
  {
    name: 'case-cast',
    summary: 'a case under a cast may have more branches than the target has labels',
    change: {
      'E-CastCase': {
        premises: ['I ⊆ J', 'J ⊆ K'],
        conclusion:
          'case (w : &{l_i: R_i}_{i∈I} =p=> &{l_j: S_j}_{j∈J}) of {l_k: x_k. e_k}_{k∈K} ⟶ case w of {l_i: x_i. let x_i = (x_i : R_i =p=> S_i) in e_i}_{i∈I}',
      },
    },
  },
  {
    name: 'unrestricted-pair',
    summary: 'a pair type with a linear component is linear',
    change: {
      'M-Pair': { conclusion: 'lin(T ×_lin U)' },
    },
    add: [
      {
        name: 'M-PairUn',
        figure: 1,
        judgment: 'multiplicity',
        premises: ['un(T)', 'un(U)'],
        conclusion: 'un(T ×_un U)',
      },
      {
        name: 'M-PairLinL',
        figure: 1,
        judgment: 'multiplicity',
        premises: ['lin(T)'],
        conclusion: 'lin(T ×_un U)',
      },
      {
        name: 'M-PairLinR',
        figure: 1,
        judgment: 'multiplicity',
        premises: ['lin(U)'],
        conclusion: 'lin(T ×_un U)',
      },
      // A cast can still build such a pair, so the internal language must type it. GV cannot.
      {
        name: 'TI-PairAny',
        figure: 5,
        judgment: 'internalTyping',
        premises: ['Γ ⊢ e : T', 'Δ ⊢ f : U'],
        conclusion: 'Γ ∘ Δ ⊢ (e, f)_m : T ×_m U',
        dialects: ['ggvi'],
      },
    ],
  },
  {
    name: 'safe-cell',
    summary: 'a locked cell is unsafe for ~p, and a full cell counts as its cast',
    change: {
      'Safe-Cell': { premises: ['w : G =q=> ★ safe for p'] },
      'Safe-Locked': { premises: ['p ≠ ~q'] },
    },
  },
  {
    name: 'error-wrapped-function',
    summary: 'applying a function under a cast is no error',
    change: { 'Err-App': { premises: ['v ≠ λ_m x. f', "v ≠ w : T →_m U =p=> T' →_n U'"] } },
  },
  {
    name: 'subject-send',
    summary: 'a send has a subject only once its payload is a value',
    change: { 'Subj-Send': { conclusion: 'subj(send v c) = c' } },
  },
];
