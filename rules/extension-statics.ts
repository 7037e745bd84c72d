import { section, type Rule } from './format';

/** Not from a figure: typing and translation of constants, operators, if, sequence, let, ascription and top-level names. */
export const staticExtensions: Rule[] = [
  ...section('extension', 'internalTyping', [
    { name: 'TI-Const', premises: ['un(Γ)', 'typeof(const) = B'], conclusion: 'Γ ⊢ const : B' },
    {
      name: 'TI-Binary',
      premises: ['Γ ⊢ e : int', 'Δ ⊢ f : int', 'result(op) = B'],
      conclusion: 'Γ ∘ Δ ⊢ e op f : B',
    },
    { name: 'TI-Negate', premises: ['Γ ⊢ e : int'], conclusion: 'Γ ⊢ -e : int' },
    {
      name: 'TI-If',
      premises: ['Γ ⊢ e : bool', 'Δ ⊢ f1 : T', 'Δ ⊢ f2 : T'],
      conclusion: 'Γ ∘ Δ ⊢ if e then f1 else f2 : T',
    },
    { name: 'TI-Seq', premises: ['Γ ⊢ e : unit', 'Δ ⊢ f : T'], conclusion: 'Γ ∘ Δ ⊢ e; f : T' },
  ]),

  ...section('extension', 'processTyping', [
    { name: 'TP-DivZero', premises: ['flv(Γ) = X'], conclusion: 'Γ ⊢ divzero X' },
  ]),

  ...section('extension', 'externalTyping', [
    { name: 'T-Const', premises: ['un(Γ)', 'typeof(const) = B'], conclusion: 'Γ ⊢ const : B' },
    {
      name: 'T-Binary',
      premises: ['Γ ⊢ e : T', 'Δ ⊢ f : U', 'T ∼ int', 'U ∼ int', 'result(op) = B'],
      conclusion: 'Γ ∘ Δ ⊢ e op f : B',
    },
    { name: 'T-Negate', premises: ['Γ ⊢ e : T', 'T ∼ int'], conclusion: 'Γ ⊢ -e : int' },
    {
      name: 'T-If',
      premises: ['Γ ⊢ e : T', 'T ∼ bool', 'Δ ⊢ f1 : U1', 'Δ ⊢ f2 : U2', 'U1 ∨ U2 = U'],
      conclusion: 'Γ ∘ Δ ⊢ if e then f1 else f2 : U',
    },
    {
      name: 'T-Seq',
      premises: ['Γ ⊢ e : T', 'T ∼ unit', 'Δ ⊢ f : U'],
      conclusion: 'Γ ∘ Δ ⊢ e; f : U',
    },
    {
      name: 'T-Let',
      premises: ['Γ ⊢ e : T', 'Δ, x:T ⊢ f : U'],
      conclusion: 'Γ ∘ Δ ⊢ let x = e in f : U',
    },
    { name: 'T-Ascribe', premises: ['Γ ⊢ e : T', 'T ≲ U'], conclusion: 'Γ ⊢ (e : U) : U' },
  ]),

  ...section('extension', 'castInsertion', [
    {
      name: 'CI-Const',
      premises: ['un(Γ)', 'typeof(const) = B'],
      conclusion: 'Γ ⊢ const ⇝ const : B',
    },
    {
      name: 'CI-Binary',
      premises: ["Γ ⊢ e ⇝ e' : T", "Δ ⊢ f ⇝ f' : U", 'T ∼ int', 'U ∼ int', 'result(op) = B'],
      conclusion: "Γ ∘ Δ ⊢ e op f ⇝ (e' : T =p=>? int) op (f' : U =p=>? int) : B",
      fresh: ['p'],
    },
    {
      name: 'CI-Negate',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ∼ int'],
      conclusion: "Γ ⊢ -e ⇝ -(e' : T =p=>? int) : int",
      fresh: ['p'],
    },
    {
      name: 'CI-If',
      premises: [
        "Γ ⊢ e ⇝ e' : T",
        'T ∼ bool',
        "Δ ⊢ f1 ⇝ f1' : U1",
        "Δ ⊢ f2 ⇝ f2' : U2",
        'U1 ∨ U2 = U',
      ],
      conclusion:
        "Γ ∘ Δ ⊢ if e then f1 else f2 ⇝ if (e' : T =p=>? bool) then (f1' : U1 =p=>? U) else (f2' : U2 =p=>? U) : U",
      fresh: ['p'],
    },
    {
      name: 'CI-Seq',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ∼ unit', "Δ ⊢ f ⇝ f' : U"],
      conclusion: "Γ ∘ Δ ⊢ e; f ⇝ (e' : T =p=>? unit); f' : U",
      fresh: ['p'],
    },
    {
      name: 'CI-Let',
      premises: ["Γ ⊢ e ⇝ e' : T", "Δ, x:T ⊢ f ⇝ f' : U"],
      conclusion: "Γ ∘ Δ ⊢ let x = e in f ⇝ let x = e' in f' : U",
      hint: 'T',
    },
    {
      name: 'CI-Ascribe',
      premises: ["Γ ⊢ e ⇝ e' : T", 'T ≲ U'],
      conclusion: "Γ ⊢ (e : U) ⇝ (e' : T =p=>? U) : U",
      fresh: ['p'],
    },
  ]),

  ...section('extension', 'embed', [
    {
      name: 'Emb-Const',
      premises: ['typeof(const) = B'],
      conclusion: '⌈const⌉ = const : B =p=> ★',
      fresh: ['p'],
    },
    {
      name: 'Emb-Binary',
      premises: ['result(op) = B'],
      conclusion: '⌈e op f⌉ = (⌈e⌉ : ★ =p=> int) op (⌈f⌉ : ★ =q=> int) : B =r=> ★',
      fresh: ['p', 'q', 'r'],
    },
    {
      name: 'Emb-Negate',
      conclusion: '⌈-e⌉ = -(⌈e⌉ : ★ =p=> int) : int =q=> ★',
      fresh: ['p', 'q'],
    },
    {
      name: 'Emb-If',
      conclusion: '⌈if e then f1 else f2⌉ = if (⌈e⌉ : ★ =p=> bool) then ⌈f1⌉ else ⌈f2⌉',
      fresh: ['p'],
    },
    { name: 'Emb-Seq', conclusion: '⌈e; f⌉ = (⌈e⌉ : ★ =p=> unit); ⌈f⌉', fresh: ['p'] },
    { name: 'Emb-Let', conclusion: '⌈let x = e in f⌉ = let x = ⌈e⌉ in ⌈f⌉' },
    { name: 'Emb-TopLevel', premises: ['g :: T'], conclusion: '⌈g⌉ = g : T =p=>? ★', fresh: ['p'] },
  ]),

  ...section('extension', 'checkExpr', [
    {
      name: 'Check-Const',
      premises: ['typeof(const) = B'],
      conclusion: 'CheckExpr(Γ, const) = B, ∅',
    },
    {
      name: 'Check-Binary',
      premises: [
        'CheckExpr(Γ, e) = T, X',
        'CheckExpr(Γ, f) = U, Y',
        'X ∩ Y = ∅',
        'T ∼ int',
        'U ∼ int',
        'result(op) = B',
      ],
      conclusion: 'CheckExpr(Γ, e op f) = B, X ∪ Y',
    },
    {
      name: 'Check-Negate',
      premises: ['CheckExpr(Γ, e) = T, X', 'T ∼ int'],
      conclusion: 'CheckExpr(Γ, -e) = int, X',
    },
    {
      name: 'Check-If',
      premises: [
        'CheckExpr(Γ, e) = T, X',
        'T ∼ bool',
        'CheckExpr(Γ, f1) = U1, Y',
        'CheckExpr(Γ, f2) = U2, Y',
        'X ∩ Y = ∅',
        'U1 ∨ U2 = U',
      ],
      conclusion: 'CheckExpr(Γ, if e then f1 else f2) = U, X ∪ Y',
    },
    {
      name: 'Check-Seq',
      premises: ['CheckExpr(Γ, e) = T, X', 'T ∼ unit', 'CheckExpr(Γ, f) = U, Y', 'X ∩ Y = ∅'],
      conclusion: 'CheckExpr(Γ, e; f) = U, X ∪ Y',
    },
    {
      name: 'Check-Let',
      premises: [
        'CheckExpr(Γ, e) = T, Y',
        'CheckExpr(Γ, x:T, f) = U, Z',
        'release(x:T, Z) = Z1',
        'Y ∩ Z1 = ∅',
      ],
      conclusion: 'CheckExpr(Γ, let x = e in f) = U, Y ∪ Z1',
    },
    {
      name: 'Check-Ascribe',
      premises: ['CheckExpr(Γ, e) = T, X', 'T ≲ U'],
      conclusion: 'CheckExpr(Γ, (e : U)) = U, X',
    },
  ]),

  ...section('extension', 'erase', [
    { name: 'Erase-Const', conclusion: '|const| = const' },
    { name: 'Erase-Binary', conclusion: '|e op f| = erase(e) op erase(f)' },
    { name: 'Erase-Negate', conclusion: '|-e| = -erase(e)' },
    {
      name: 'Erase-If',
      conclusion: '|if e then f1 else f2| = if erase(e) then erase(f1) else erase(f2)',
    },
    { name: 'Erase-Seq', conclusion: '|e; f| = erase(e); erase(f)' },
    { name: 'Erase-Let', conclusion: '|let x = e in f| = let x = erase(e) in erase(f)' },
    { name: 'Erase-Ascribe', conclusion: '|(e : T)| = erase(e)' },
  ]),

  ...section('extension', 'termPrecision', [
    { name: 'Prec-Const', conclusion: 'const ⊑ const' },
    { name: 'Prec-Binary', premises: ['e1 ⊑ e2', 'f1 ⊑ f2'], conclusion: 'e1 op f1 ⊑ e2 op f2' },
    { name: 'Prec-Negate', premises: ['e1 ⊑ e2'], conclusion: '-e1 ⊑ -e2' },
    {
      name: 'Prec-If',
      premises: ["e ⊑ e'", "f1 ⊑ f1'", "f2 ⊑ f2'"],
      conclusion: "if e then f1 else f2 ⊑ if e' then f1' else f2'",
    },
    { name: 'Prec-Seq', premises: ['e1 ⊑ e2', 'f1 ⊑ f2'], conclusion: 'e1; f1 ⊑ e2; f2' },
    {
      name: 'Prec-Let',
      premises: ['e1 ⊑ e2', 'f1 ⊑ f2'],
      conclusion: 'let x = e1 in f1 ⊑ let x = e2 in f2',
    },
    { name: 'Prec-Ascribe', premises: ['e1 ⊑ e2', 'T1 ⊑ T2'], conclusion: '(e1 : T1) ⊑ (e2 : T2)' },
  ]),
];
