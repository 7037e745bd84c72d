import { section, type Rule } from './format';

/** Fig. 9: matching. Where the figure allows any labels or residuals, search takes those asked for, or else `choose`. */
export const figure9: Rule[] = [
  ...section(9, 'matches', [
    { name: 'Match-Fun', conclusion: 'T →_m U ▷ T →_m U' },
    { name: 'Match-FunDyn', conclusion: '★ ▷ ★ →_lin ★' },
    { name: 'Match-Pair', conclusion: 'T ×_m U ▷ T ×_m U' },
    { name: 'Match-PairDyn', conclusion: '★ ▷ ★ ×_lin ★' },
    { name: 'Match-Send', conclusion: '!T.S ▷ !T.S' },
    { name: 'Match-SendDyn', conclusion: '★ ▷ !★.⊛' },
    { name: 'Match-SendDC', conclusion: '⊛ ▷ !★.⊛' },
    { name: 'Match-Receive', conclusion: '?T.S ▷ ?T.S' },
    { name: 'Match-ReceiveDyn', conclusion: '★ ▷ ?★.⊛' },
    { name: 'Match-ReceiveDC', conclusion: '⊛ ▷ ?★.⊛' },
    { name: 'Match-Select', premises: ['j ∈ I'], conclusion: '⊕{l_i: S_i}_{i∈I} ▷ ⊕{l_j: S_j}' },
    { name: 'Match-SelectDyn', conclusion: '★ ▷ ⊕{l_j: ⊛}', choose: { j: 'l' } },
    { name: 'Match-SelectDC', conclusion: '⊛ ▷ ⊕{l_j: ⊛}', choose: { j: 'l' } },
    {
      name: 'Match-Case',
      premises: ['J ∩ I = ∅'],
      conclusion: '&{l_i: S_i}_{i∈I} ▷ &{l_i: S_i}_{i∈I} ∪ {l_j: R_j}_{j∈J}',
      choose: { J: '{}', R: 'DC' },
    },
    { name: 'Match-CaseDyn', conclusion: '★ ▷ &{l_j: ⊛}_{j∈J}', choose: { J: '{l}' } },
    { name: 'Match-CaseDC', conclusion: '⊛ ▷ &{l_j: ⊛}_{j∈J}', choose: { J: '{l}' } },
  ]),
];
