// What a reader of papers takes for granted: how signs are spelled, and how tightly they bind.
import type { Spelling } from '../../../rules/format';

const SIGNS = `
  → -> \\to   ⟶ --> \\longrightarrow   ⇒ => \\Rightarrow   ⟹ ==> \\Longrightarrow
  ↦ |-> \\mapsto   ⇝ ~> \\rightsquigarrow   ⊸ -o \\multimap   ← <- \\leftarrow   ⇓ evals \\Downarrow
  ⊢ |- \\vdash   ⊨ |= \\models   ≡ === \\equiv   ≠ != \\neq   ≤ <= \\leq   ≥ >= \\geq
  <: <: \\mathrel{<:}   := := \\mathrel{:=}   :: :: \\mathrel{::}   == == \\mathrel{==}
  ∼ ~ \\sim   ≈ ~~ \\approx   ≲ <~ \\lesssim   ⊑ [= \\sqsubseteq   ▷ |> \\triangleright
  ∨ \\/ \\vee   ∧ /\\ \\wedge   ⊔ lub \\sqcup   ⊓ glb \\sqcap   ⊤ Top \\top   ⊥ Bot \\bot
  × * \\times   ⊗ (*) \\otimes   ⊕ (+) \\oplus   ∘ o \\circ   ★ DYN \\star   □ [] \\square
  ⟨ < \\langle   ⟩ > \\rangle   | | \\mid   ∥ || \\parallel   ∀ forall \\forall   ∃ exists \\exists
  ∈ in \\in   ⊆ subset \\subseteq   ∪ union \\cup   ∩ inter \\cap   ∖ minus \\setminus
  ∅ empty \\emptyset   · . \\cdot   _{ _{ _{   }_ } }   λ \\ \\lambda`;

const GREEK =
  'α alpha β beta γ gamma δ delta ε epsilon θ theta κ kappa μ mu ν nu π pi ρ rho σ sigma τ tau φ phi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega';

/** Signs that every calculus has in two spellings. */
export const usualSpellings: readonly Spelling[] = [
  ...Array.from(SIGNS.matchAll(/(\S+) (\S+) (\S+)/g), ([, unicode, ascii, latex]) => ({
    unicode,
    ascii,
    latex,
  })),
  ...Array.from(GREEK.matchAll(/(\S+) (\S+)/g), ([, unicode, ascii]) => ({
    unicode,
    ascii,
    latex: `\\${ascii}`,
  })),
];

/** ASCII that can only mean its sign, so that a grammar which has the one also reads the other. */
export const STANDS_FOR_SIGN =
  /^(?:-?->|=?=>|\|->|~>|\|[-=>]|===|!=|<=|>=|<~|\[=|\\\/|\/\\|DYN|DC)$/;

/** The ranks of forms, from the loosest to the tightest. */
export const RANK = { open: 0, suffix: 3, infix: 9, prefix: 11, application: 12, postfix: 13 };

export type Grouping = 'left' | 'right' | 'none';

const OPERATORS: [signs: string, rank: number, grouping: Grouping][] = [
  ['; | ∥', 1, 'right'],
  ['→ ⊸ -o ⇒ => := ←', 2, 'right'],
  ['|| ∨ or', 3, 'right'],
  ['&& ∧ and', 4, 'right'],
  ['= == ≠ < > ≤ ≥ <= >=', 5, 'none'],
  [':: ++', 6, 'right'],
  ['+ - ⊕ (+)', 7, 'left'],
  ['* / × ⊗ (*) %', 8, 'left'],
];

export function operator(sign: string): { rank: number; grouping: Grouping } | undefined {
  const found = OPERATORS.find(([signs]) => signs.split(' ').includes(sign));
  return found && { rank: found[1], grouping: found[2] };
}

/** In a judgment, what follows one of these is computed. */
export const ARROWS = ['⟶', '→', '⇒', '=>', '⟹', '⇝', '⇓', 'evals', '↦', '▷'];
export const RARER_ARROWS = ['↓', '⤋', '⟼', '↪', '↠', '⇉', '⇛', '↝', '⟾', '⊣'];

export const WRITTEN_EMPTY = /^(?:[·.∅ε•]|empty)$/;
