import { section, type Rule } from './format';

/** Fig. 13: the embedding of Uni GV. The figure omits the labels; each cast has its own. */
export const figure13: Rule[] = [
  ...section(13, 'embed', [
    { name: 'Emb-Var', conclusion: '⌈x⌉ = x' },
    { name: 'Emb-Unit', conclusion: '⌈()⌉ = () : unit =p=> ★', fresh: ['p'] },
    { name: 'Emb-Abs', conclusion: '⌈λx. e⌉ = (λ_un x. ⌈e⌉) : ★ →_un ★ =p=> ★', fresh: ['p'] },
    {
      name: 'Emb-PairCons',
      conclusion: '⌈(e, f)⌉ = (⌈e⌉, ⌈f⌉)_un : ★ ×_un ★ =p=> ★',
      fresh: ['p'],
    },
    { name: 'Emb-App', conclusion: '⌈e f⌉ = (⌈e⌉ : ★ =p=> ★ →_lin ★) ⌈f⌉', fresh: ['p'] },
    {
      name: 'Emb-PairDest',
      conclusion: '⌈let x,y = e in f⌉ = let x,y = (⌈e⌉ : ★ =p=> ★ ×_lin ★) in ⌈f⌉',
      fresh: ['p'],
    },
    {
      name: 'Emb-Fork',
      conclusion: '⌈fork e⌉ = (fork (⌈e⌉ : ★ =p=> unit)) : unit =q=> ★',
      fresh: ['p', 'q'],
    },
    { name: 'Emb-New', conclusion: '⌈new⌉ = new : ⊛ ×_lin ⊛ =p=> ★', fresh: ['p'] },
    {
      name: 'Emb-Send',
      conclusion: '⌈send e f⌉ = (send ⌈e⌉ (⌈f⌉ : ★ =p=> !★.⊛)) : ⊛ =q=> ★',
      fresh: ['p', 'q'],
    },
    {
      name: 'Emb-Receive',
      conclusion: '⌈receive e⌉ = (receive (⌈e⌉ : ★ =p=> ?★.⊛)) : ★ ×_lin ⊛ =q=> ★',
      fresh: ['p', 'q'],
    },
    {
      name: 'Emb-Select',
      conclusion: '⌈select l e⌉ = (select l (⌈e⌉ : ★ =p=> ⊕{l: ⊛})) : ⊛ =q=> ★',
      fresh: ['p', 'q'],
    },
    {
      name: 'Emb-Case',
      conclusion:
        '⌈case e of {l_i: x_i. e_i}_{i∈I}⌉ = case (⌈e⌉ : ★ =p=> &{l_i: ⊛}_{i∈I}) of {l_i: y_i. let x_i = (y_i : ⊛ =q_i=> ★) in ⌈e_i⌉}_{i∈I}',
      fresh: ['p', 'q', 'y'],
    },
    {
      name: 'Emb-Close',
      conclusion: '⌈close e⌉ = (close (⌈e⌉ : ★ =p=> end!)) : unit =q=> ★',
      fresh: ['p', 'q'],
    },
    {
      name: 'Emb-Wait',
      conclusion: '⌈wait e⌉ = (wait (⌈e⌉ : ★ =p=> end?)) : unit =q=> ★',
      fresh: ['p', 'q'],
    },
  ]),
];
