import { section, type Rule } from './format';

/** Fig. 6: reduction of internal expressions. */
export const figure6: Rule[] = [
  ...section(6, 'value', [
    { name: 'V-Inject', premises: ['un(G)'], conclusion: 'value(v : G =p=> ★)' },
    { name: 'V-InjectSession', conclusion: 'value(v : GS =p=> ⊛)' },
    { name: 'V-CastFun', conclusion: "value(v : T →_m U =p=> T' →_n U')" },
    { name: 'V-CastSession', premises: ['S ≠ ⊛', 'R ≠ ⊛'], conclusion: 'value(v : S =p=> R)' },
    { name: 'V-Reference', conclusion: 'value(a)' },
  ]),

  ...section(6, 'context', [{ name: 'Ctx-Cast', conclusion: 'context(E : T =p=> U)' }]),

  ...section(6, 'expressionStep', [
    { name: 'E-IdDyn', conclusion: 'v : ★ =p=> ★ ⟶ v' },
    { name: 'E-IdDC', conclusion: 'v : ⊛ =p=> ⊛ ⟶ v' },
    { name: 'E-IdUnit', conclusion: 'v : unit =p=> unit ⟶ v' },
    {
      name: 'E-Wrap',
      conclusion: "(v : T →_m U =p=> T' →_n U') w ⟶ (v (w : T' =~p=> T)) : U =p=> U'",
    },
    {
      name: 'E-CastPair',
      conclusion: "(v, w)_m : T ×_m U =p=> T' ×_n U' ⟶ (v : T =p=> T', w : U =p=> U')_n",
    },
    {
      name: 'E-CastSend',
      conclusion: "send v (w : !T.S =p=> !T'.S') ⟶ (send (v : T' =~p=> T) w) : S =p=> S'",
    },
    {
      name: 'E-CastReceive',
      conclusion: "receive (w : ?T.S =p=> ?T'.S') ⟶ (receive w) : T ×_lin S =p=> T' ×_lin S'",
    },
    {
      name: 'E-CastSelect',
      premises: ['k ∈ J', 'J ⊆ I'],
      conclusion:
        'select l_k (w : ⊕{l_i: R_i}_{i∈I} =p=> ⊕{l_j: S_j}_{j∈J}) ⟶ (select l_k w) : R_k =p=> S_k',
    },
    {
      name: 'E-CastCase',
      premises: ['I ⊆ J'],
      conclusion:
        'case (w : &{l_i: R_i}_{i∈I} =p=> &{l_j: S_j}_{j∈J}) of {l_j: x_j. e_j}_{j∈J} ⟶ case w of {l_i: x_i. let x_i = (x_i : R_i =p=> S_i) in e_i}_{i∈I}',
    },
    { name: 'E-CastClose', conclusion: 'close (v : end! =p=> end!) ⟶ close v' },
    { name: 'E-CastWait', conclusion: 'wait (v : end? =p=> end?) ⟶ wait v' },
    {
      name: 'E-Ground',
      premises: ['T ≠ ★', 'T ≠ G', 'T ∼ G'],
      conclusion: 'v : T =p=> ★ ⟶ (v : T =p=> G) : G =p=> ★',
    },
    {
      name: 'E-Expand',
      premises: ['T ≠ ★', 'T ≠ G', 'T ∼ G'],
      conclusion: 'v : ★ =p=> T ⟶ (v : ★ =p=> G) : G =p=> T',
    },
    {
      name: 'E-GroundSession',
      premises: ['S ≠ ⊛', 'S ≠ GS', 'S ∼ GS'],
      conclusion: 'v : S =p=> ⊛ ⟶ (v : S =p=> GS) : GS =p=> ⊛',
    },
    {
      name: 'E-ExpandSession',
      premises: ['S ≠ ⊛', 'S ≠ GS', 'S ∼ GS'],
      conclusion: 'v : ⊛ =p=> S ⟶ (v : ⊛ =p=> GS) : GS =p=> S',
    },
  ]),
];
