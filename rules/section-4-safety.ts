import { section, type Rule } from './format';

/** Sections 4.1 and 4.2: run-time errors, blaming, and the homomorphic cases of `safe for`. */
export const safety: Rule[] = [
  ...section('section 4.1', 'subject', [
    { name: 'Subj-Send', conclusion: 'subj(send f c) = c' },
    { name: 'Subj-Receive', conclusion: 'subj(receive c) = c' },
    { name: 'Subj-Select', conclusion: 'subj(select l c) = c' },
    { name: 'Subj-Case', conclusion: 'subj(case c of {l_i: x_i. f_i}_{i∈I}) = c' },
    { name: 'Subj-Close', conclusion: 'subj(close c) = c' },
    { name: 'Subj-Wait', conclusion: 'subj(wait c) = c' },
  ]),

  ...section('section 4.1', 'agree', [
    { name: 'Agree-Send', premises: ['c ≠ d'], conclusion: 'agree({c, d}, send v c, receive d)' },
    {
      name: 'Agree-Select',
      premises: ['c ≠ d', 'j ∈ I'],
      conclusion: 'agree({c, d}, select l_j c, case d of {l_i: x_i. f_i}_{i∈I})',
    },
    { name: 'Agree-Close', premises: ['c ≠ d'], conclusion: 'agree({c, d}, close c, wait d)' },
    // The text has a set of two expressions.
    { name: 'Agree-Sym', premises: ['agree(X, f, e)'], conclusion: 'agree(X, e, f)' },
  ]),

  ...section('section 4.1', 'error', [
    { name: 'Err-App', premises: ['v ≠ λ_m x. f'], conclusion: '⟨E[v e]⟩ error' },
    {
      name: 'Err-PairDest',
      premises: ["v ≠ (w, w')_m"],
      conclusion: '⟨E[let x,y = v in e]⟩ error',
    },
    {
      name: 'Err-Shared',
      premises: ['subj(e) = c', 'subj(f) = c'],
      conclusion: '⟨E[e]⟩ | ⟨F[f]⟩ error',
    },

    {
      name: 'Err-Disagree',
      premises: ['subj(e) = c', 'subj(f) = d', 'not agree({c, d}, e, f)'],
      conclusion: '(νc,d)(⟨E[e]⟩ | ⟨F[f]⟩) error',
    },
    { name: 'Err-Par', premises: ['P error'], conclusion: 'P | Q error' },
    { name: 'Err-Res', premises: ['P error'], conclusion: '(νc,d)P error' },
    { name: 'Err-ResRef', premises: ['P error'], conclusion: '(νa)P error' },
    { name: 'Err-Struct', premises: ['P ≡ Q', 'Q error'], conclusion: 'P error' },
  ]),

  ...section('section 4.2', 'blames', [
    { name: 'Blames-First', conclusion: 'blame p q X blames p' },
    { name: 'Blames-Second', conclusion: 'blame q p X blames p' },
    { name: 'Blames-Only', conclusion: 'blame p X blames p' },
    { name: 'Blames-Par', premises: ['P blames p'], conclusion: 'P | Q blames p' },
    { name: 'Blames-Res', premises: ['P blames p'], conclusion: '(νc,d)P blames p' },
    { name: 'Blames-ResRef', premises: ['P blames p'], conclusion: '(νa)P blames p' },
    { name: 'Blames-Struct', premises: ['P ≡ Q', 'Q blames p'], conclusion: 'P blames p' },
  ]),

  ...section('section 4.2', 'expressionSafe', [
    { name: 'Safe-Name', conclusion: 'z safe for p' },
    { name: 'Safe-Unit', conclusion: '() safe for p' },
    { name: 'Safe-Abs', premises: ['e safe for p'], conclusion: 'λ_m x. e safe for p' },
    { name: 'Safe-App', premises: ['e safe for p', 'f safe for p'], conclusion: 'e f safe for p' },
    {
      name: 'Safe-PairCons',
      premises: ['e safe for p', 'f safe for p'],
      conclusion: '(e, f)_m safe for p',
    },
    {
      name: 'Safe-PairDest',
      premises: ['e safe for p', 'f safe for p'],
      conclusion: 'let x,y = e in f safe for p',
    },
    { name: 'Safe-Fork', premises: ['e safe for p'], conclusion: 'fork e safe for p' },
    { name: 'Safe-New', conclusion: 'new safe for p' },
    {
      name: 'Safe-Send',
      premises: ['e safe for p', 'f safe for p'],
      conclusion: 'send e f safe for p',
    },
    { name: 'Safe-Receive', premises: ['e safe for p'], conclusion: 'receive e safe for p' },
    { name: 'Safe-Select', premises: ['e safe for p'], conclusion: 'select l e safe for p' },
    {
      name: 'Safe-Case',
      premises: ['e safe for p', '(f_i safe for p)_{i∈I}'],
      conclusion: 'case e of {l_i: x_i. f_i}_{i∈I} safe for p',
    },
    { name: 'Safe-Close', premises: ['e safe for p'], conclusion: 'close e safe for p' },
    { name: 'Safe-Wait', premises: ['e safe for p'], conclusion: 'wait e safe for p' },
  ]),

  ...section('section 4.2', 'processSafe', [
    { name: 'Safe-Thread', premises: ['e safe for p'], conclusion: '⟨e⟩ safe for p' },
    {
      name: 'Safe-Par',
      premises: ['P safe for p', 'Q safe for p'],
      conclusion: 'P | Q safe for p',
    },
    { name: 'Safe-Res', premises: ['P safe for p'], conclusion: '(νc,d)P safe for p' },
    { name: 'Safe-ResRef', premises: ['P safe for p'], conclusion: '(νa)P safe for p' },
    { name: 'Safe-Cell', premises: ['w safe for p'], conclusion: 'a ↦ w : G =q=> ★ safe for p' },
    { name: 'Safe-Locked', conclusion: 'a ↦ locked q safe for p' },
  ]),
];
