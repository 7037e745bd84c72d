import { section, type Rule } from './format';

/** Not from a figure: how the extensions run, and how a final thread is classified. */
export const dynamicExtensions: Rule[] = [
  ...section('extension', 'value', [{ name: 'V-Const', conclusion: 'value(const)' }]),

  ...section('extension', 'context', [
    { name: 'Ctx-BinaryL', conclusion: 'context(E op e)' },
    { name: 'Ctx-BinaryR', conclusion: 'context(v op E)' },
    { name: 'Ctx-Negate', conclusion: 'context(-E)' },
    { name: 'Ctx-If', conclusion: 'context(if E then e else f)' },
    { name: 'Ctx-Seq', conclusion: 'context(E; e)' },
  ]),

  ...section('extension', 'expressionStep', [
    { name: 'E-IdBase', conclusion: 'v : B =p=> B ⟶ v' },
    { name: 'E-Binary', conclusion: 'N1 op N2 ⟶ arith(N1 op N2)' },
    { name: 'E-Negate', conclusion: '-N ⟶ arith(0 (-) N)' },
    { name: 'E-IfTrue', conclusion: 'if true then e else f ⟶ e' },
    { name: 'E-IfFalse', conclusion: 'if false then e else f ⟶ f' },
    { name: 'E-Seq', conclusion: '(); f ⟶ f' },
    { name: 'E-Unfold', premises: ['g := e'], conclusion: 'g ⟶ e' },
  ]),

  ...section('extension', 'processStep', [
    {
      name: 'R-DivZero',
      conclusion: '⟨E[N / 0]⟩ ⟶ divzero flv(E)',
      explain: '{N} was divided by zero',
    },
  ]),

  ...section('extension', 'expressionSafe', [
    { name: 'Safe-Const', conclusion: 'const safe for p' },
    {
      name: 'Safe-Binary',
      premises: ['e safe for p', 'f safe for p'],
      conclusion: 'e op f safe for p',
    },
    { name: 'Safe-Negate', premises: ['e safe for p'], conclusion: '-e safe for p' },
    {
      name: 'Safe-If',
      premises: ['e safe for p', 'f1 safe for p', 'f2 safe for p'],
      conclusion: 'if e then f1 else f2 safe for p',
    },
    { name: 'Safe-Seq', premises: ['e safe for p', 'f safe for p'], conclusion: 'e; f safe for p' },
  ]),

  ...section('extension', 'processSafe', [
    { name: 'Safe-DivZero', conclusion: 'divzero X safe for p' },
  ]),

  ...section('extension', 'returns', [{ name: 'Out-Value', conclusion: '⟨v⟩ returns v' }]),

  ...section('extension', 'waits', [
    { name: 'Out-Waits', premises: ['subj(e) = c'], conclusion: '⟨E[e]⟩ waits on c in e' },
    { name: 'Out-WaitsCast', conclusion: '⟨E[c : ⊛ =p=> GS]⟩ waits on c in c : ⊛ =p=> GS' },
  ]),
];
