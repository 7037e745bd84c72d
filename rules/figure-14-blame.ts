import { section, type Rule } from './format';

/** Fig. 14: positive, negative and naive subtyping, and blame safety. */
export const figure14: Rule[] = [
  ...section(14, 'positiveSubtype', [
    { name: 'Pos-Dyn', conclusion: 'T <:+ ★' },
    { name: 'Pos-DC', conclusion: 'S <:+ ⊛' },
    { name: 'Pos-Unit', conclusion: 'unit <:+ unit' },
    {
      name: 'Pos-Fun',
      premises: ["T' <:- T", "U <:+ U'", 'm <: n'],
      conclusion: "T →_m U <:+ T' →_n U'",
    },
    {
      name: 'Pos-Pair',
      premises: ["T <:+ T'", "U <:+ U'", 'm <: n'],
      conclusion: "T ×_m U <:+ T' ×_n U'",
    },
    { name: 'Pos-Send', premises: ["T' <:- T", "S <:+ S'"], conclusion: "!T.S <:+ !T'.S'" },
    { name: 'Pos-Receive', premises: ["T <:+ T'", "S <:+ S'"], conclusion: "?T.S <:+ ?T'.S'" },
    {
      name: 'Pos-Select',
      premises: ['J ⊆ I', '(S_j <:+ R_j)_{j∈J}'],
      conclusion: '⊕{l_i: S_i}_{i∈I} <:+ ⊕{l_j: R_j}_{j∈J}',
    },
    {
      name: 'Pos-Case',
      premises: ['I ⊆ J', '(S_i <:+ R_i)_{i∈I}'],
      conclusion: '&{l_i: S_i}_{i∈I} <:+ &{l_j: R_j}_{j∈J}',
    },
    { name: 'Pos-Close', conclusion: 'end! <:+ end!' },
    { name: 'Pos-Wait', conclusion: 'end? <:+ end?' },
  ]),

  ...section(14, 'negativeSubtype', [
    { name: 'Neg-Dyn', conclusion: '★ <:- T' },
    { name: 'Neg-DC', conclusion: '⊛ <:- S' },
    { name: 'Neg-Unit', conclusion: 'unit <:- unit' },
    {
      name: 'Neg-Fun',
      premises: ["T' <:+ T", "U <:- U'", 'm <: n'],
      conclusion: "T →_m U <:- T' →_n U'",
    },
    {
      name: 'Neg-Pair',
      premises: ["T <:- T'", "U <:- U'", 'm <: n'],
      conclusion: "T ×_m U <:- T' ×_n U'",
    },
    { name: 'Neg-Send', premises: ["T' <:+ T", "S <:- S'"], conclusion: "!T.S <:- !T'.S'" },
    { name: 'Neg-Receive', premises: ["T <:- T'", "S <:- S'"], conclusion: "?T.S <:- ?T'.S'" },
    {
      name: 'Neg-Select',
      premises: ['J ⊆ I', '(S_j <:- R_j)_{j∈J}'],
      conclusion: '⊕{l_i: S_i}_{i∈I} <:- ⊕{l_j: R_j}_{j∈J}',
    },
    {
      name: 'Neg-Case',
      premises: ['I ⊆ J', '(S_i <:- R_i)_{i∈I}'],
      conclusion: '&{l_i: S_i}_{i∈I} <:- &{l_j: R_j}_{j∈J}',
    },
    { name: 'Neg-Close', conclusion: 'end! <:- end!' },
    { name: 'Neg-Wait', conclusion: 'end? <:- end?' },
  ]),

  ...section(14, 'subtype', [
    // Printed among the rules of ⊑, but with <: in its conclusion.
    { name: 'N-Pair', premises: ["T ⊑ T'", "U ⊑ U'"], conclusion: "T ×_m U <: T' ×_m U'" },
  ]),

  ...section(14, 'naiveSubtype', [
    { name: 'N-Dyn', conclusion: 'T ⊑ ★' },
    { name: 'N-DC', conclusion: 'S ⊑ ⊛' },
    { name: 'N-Unit', conclusion: 'unit ⊑ unit' },
    { name: 'N-Fun', premises: ["T ⊑ T'", "U ⊑ U'"], conclusion: "T →_m U ⊑ T' →_m U'" },
    { name: 'N-Send', premises: ["T ⊑ T'", "S ⊑ S'"], conclusion: "!T.S ⊑ !T'.S'" },
    { name: 'N-Receive', premises: ["T ⊑ T'", "S ⊑ S'"], conclusion: "?T.S ⊑ ?T'.S'" },
    {
      name: 'N-Select',
      premises: ['(S_i ⊑ R_i)_{i∈I}'],
      conclusion: '⊕{l_i: S_i}_{i∈I} ⊑ ⊕{l_i: R_i}_{i∈I}',
    },
    {
      name: 'N-Case',
      premises: ['(S_i ⊑ R_i)_{i∈I}'],
      conclusion: '&{l_i: S_i}_{i∈I} ⊑ &{l_i: R_i}_{i∈I}',
    },
    { name: 'N-Close', conclusion: 'end! ⊑ end!' },
    { name: 'N-Wait', conclusion: 'end? ⊑ end?' },
  ]),

  ...section(14, 'expressionSafe', [
    {
      name: 'Safe-CastPos',
      premises: ['e safe for p', 'T <:+ U'],
      conclusion: 'e : T =p=> U safe for p',
    },
    {
      name: 'Safe-CastNeg',
      premises: ['e safe for ~p', 'T <:- U'],
      conclusion: 'e : T =p=> U safe for ~p',
    },
    {
      name: 'Safe-CastOther',
      premises: ['e safe for p', 'q ≠ p', 'q ≠ ~p'],
      conclusion: 'e : T =q=> U safe for p',
    },
  ]),

  ...section(14, 'processSafe', [
    {
      name: 'Safe-BlameBoth',
      premises: ['q ≠ p', "q' ≠ p"],
      conclusion: "blame q q' X safe for p",
    },
    { name: 'Safe-Blame', premises: ['q ≠ p'], conclusion: 'blame q X safe for p' },
  ]),
];
