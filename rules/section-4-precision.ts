import { section, type Rule } from './format';

/** Sections 4.3 and 4.4: erasure, and precision of terms and environments. */
export const precision: Rule[] = [
  ...section('section 4.3', 'erase', [
    { name: 'Erase-New', conclusion: '|new S| = new' },
    { name: 'Erase-Abs', conclusion: '|λ_m x:T. e| = λ_m x. erase(e)' },
    { name: 'Erase-Name', conclusion: '|z| = z' },
    { name: 'Erase-Unit', conclusion: '|()| = ()' },
    { name: 'Erase-App', conclusion: '|e f| = erase(e) erase(f)' },
    { name: 'Erase-PairCons', conclusion: '|(e, f)_m| = (erase(e), erase(f))_m' },
    { name: 'Erase-PairDest', conclusion: '|let x,y = e in f| = let x,y = erase(e) in erase(f)' },
    { name: 'Erase-Fork', conclusion: '|fork e| = fork erase(e)' },
    { name: 'Erase-Send', conclusion: '|send e f| = send erase(e) erase(f)' },
    { name: 'Erase-Receive', conclusion: '|receive e| = receive erase(e)' },
    { name: 'Erase-Select', conclusion: '|select l e| = select l erase(e)' },
    {
      name: 'Erase-Case',
      conclusion:
        '|case e of {l_i: x_i. f_i}_{i∈I}| = case erase(e) of {l_i: x_i. erase(f_i)}_{i∈I}',
    },
    { name: 'Erase-Close', conclusion: '|close e| = close erase(e)' },
    { name: 'Erase-Wait', conclusion: '|wait e| = wait erase(e)' },
  ]),

  ...section('section 4.4', 'environmentPrecision', [
    { name: 'Prec-Empty', conclusion: '· ⊑ ·' },
    { name: 'Prec-Env', premises: ['Γ1 ⊑ Γ2', 'T1 ⊑ T2'], conclusion: 'Γ1, z:T1 ⊑ Γ2, z:T2' },
  ]),

  ...section('section 4.4', 'termPrecision', [
    {
      name: 'Prec-Abs',
      premises: ['T1 ⊑ T2', 'e1 ⊑ e2'],
      conclusion: 'λ_m x:T1. e1 ⊑ λ_m x:T2. e2',
    },
    { name: 'Prec-New', premises: ['S1 ⊑ S2'], conclusion: 'new S1 ⊑ new S2' },
    { name: 'Prec-Name', conclusion: 'z ⊑ z' },
    { name: 'Prec-Unit', conclusion: '() ⊑ ()' },
    { name: 'Prec-App', premises: ['e1 ⊑ e2', 'f1 ⊑ f2'], conclusion: 'e1 f1 ⊑ e2 f2' },
    {
      name: 'Prec-PairCons',
      premises: ['e1 ⊑ e2', 'f1 ⊑ f2'],
      conclusion: '(e1, f1)_m ⊑ (e2, f2)_m',
    },
    {
      name: 'Prec-PairDest',
      premises: ['e1 ⊑ e2', 'f1 ⊑ f2'],
      conclusion: 'let x,y = e1 in f1 ⊑ let x,y = e2 in f2',
    },
    { name: 'Prec-Fork', premises: ['e1 ⊑ e2'], conclusion: 'fork e1 ⊑ fork e2' },
    { name: 'Prec-Send', premises: ['e1 ⊑ e2', 'f1 ⊑ f2'], conclusion: 'send e1 f1 ⊑ send e2 f2' },
    { name: 'Prec-Receive', premises: ['e1 ⊑ e2'], conclusion: 'receive e1 ⊑ receive e2' },
    { name: 'Prec-Select', premises: ['e1 ⊑ e2'], conclusion: 'select l e1 ⊑ select l e2' },
    {
      name: 'Prec-Case',
      premises: ['e1 ⊑ e2', "(f_i ⊑ f'_i)_{i∈I}"],
      conclusion: "case e1 of {l_i: x_i. f_i}_{i∈I} ⊑ case e2 of {l_i: x_i. f'_i}_{i∈I}",
    },
    { name: 'Prec-Close', premises: ['e1 ⊑ e2'], conclusion: 'close e1 ⊑ close e2' },
    { name: 'Prec-Wait', premises: ['e1 ⊑ e2'], conclusion: 'wait e1 ⊑ wait e2' },
  ]),
];
