// The mathematical characters that amsmath and amssymb can set.

const NAMED = `
  ← leftarrow   → to   ↔ leftrightarrow   ↑ uparrow   ↓ downarrow   ↕ updownarrow   ↗ nearrow   ↘ searrow
  ⇐ Leftarrow   ⇒ Rightarrow   ⇔ Leftrightarrow   ⇑ Uparrow   ⇓ Downarrow   ⇛ Rrightarrow   ⇉ rightrightarrows
  ⟵ longleftarrow   ⟶ longrightarrow   ⟷ longleftrightarrow   ⟸ Longleftarrow   ⟹ Longrightarrow
  ⟺ Longleftrightarrow   ↦ mapsto   ⟼ longmapsto   ↪ hookrightarrow   ↩ hookleftarrow   ↠ twoheadrightarrow
  ↣ rightarrowtail   ⇀ rightharpoonup   ⇝ rightsquigarrow   ↝ rightsquigarrow   ↛ nrightarrow   ⇏ nRightarrow
  ⊸ multimap   ↾ upharpoonright   ⇌ rightleftharpoons   ⇄ rightleftarrows
  ⊢ vdash   ⊣ dashv   ⊨ models   ⊩ Vdash   ⊪ Vvdash   ⊬ nvdash   ⊭ nvDash
  ≡ equiv   ≠ neq   ≤ leq   ≥ geq   ⩽ leqslant   ⩾ geqslant   ≪ ll   ≫ gg   ∼ sim   ≃ simeq   ≅ cong   ≈ approx
  ≲ lesssim   ≳ gtrsim   ≺ prec   ≻ succ   ≼ preccurlyeq   ≽ succcurlyeq   ⪯ preceq   ⪰ succeq   ≜ triangleq
  ≐ doteq   ≍ asymp   ∝ propto   ⊂ subset   ⊃ supset   ⊆ subseteq   ⊇ supseteq   ⊏ sqsubset   ⊐ sqsupset
  ⊑ sqsubseteq   ⊒ sqsupseteq   ∈ in   ∉ notin   ∋ ni   ∣ mid   ∥ parallel   ‖ Vert   ⋈ bowtie
  ◁ triangleleft   ▷ triangleright   ⊲ vartriangleleft   ⊳ vartriangleright   ⊴ trianglelefteq   ⊵ trianglerighteq
  ◀ blacktriangleleft   ▶ blacktriangleright   △ bigtriangleup   ▽ bigtriangledown
  ¬ neg   ∧ wedge   ∨ vee   ∀ forall   ∃ exists   ∄ nexists   ⊤ top   ⊥ bot   ∅ emptyset   ∞ infty
  ∪ cup   ∩ cap   ⊎ uplus   ⊔ sqcup   ⊓ sqcap   ∖ setminus   ⋃ bigcup   ⋂ bigcap   ⋀ bigwedge   ⋁ bigvee
  × times   ÷ div   ± pm   ∓ mp   · cdot   ⋅ cdot   ∘ circ   ○ bigcirc   ◯ bigcirc   • bullet   ∙ bullet   ● bullet
  ⊕ oplus   ⊖ ominus   ⊗ otimes   ⊘ oslash   ⊙ odot   ⊛ circledast   ⊞ boxplus   ⊠ boxtimes   ⋉ ltimes   ⋊ rtimes
  ★ star   ⋆ star   ∗ ast   † dagger   ‡ ddagger   □ square   ■ blacksquare   ◇ Diamond   ◊ lozenge   ⋄ diamond
  ♯ sharp   ♭ flat   ♮ natural   ✓ checkmark   √ surd   ∂ partial   ∇ nabla   ∑ sum   ∏ prod   ∐ coprod   ℵ aleph
  ⟨ langle   ⟩ rangle   ⌈ lceil   ⌉ rceil   ⌊ lfloor   ⌋ rfloor   ⌜ ulcorner   ⌝ urcorner   … ldots   ⋯ cdots
  ℓ ell   ϵ epsilon   ϕ phi   ϑ vartheta   ϱ varrho   Υ Upsilon`;

const COMPOSED = `
  ⟦ [\\![   ⟧ ]\\!]   ⟪ \\langle\\!\\langle   ⟫ \\rangle\\!\\rangle   ⦃ \\{\\!|   ⦄ |\\!\\}   ⦇ (\\!|   ⦈ |\\!)
  ≔ \\mathrel{:=}   ∷ \\mathrel{::}   ≢ \\not\\equiv   ≁ \\nsim   ⊄ \\not\\subset   ⊈ \\nsubseteq   − -   — -   ─ -
  ℕ \\mathbb{N}   ℤ \\mathbb{Z}   ℚ \\mathbb{Q}   ℝ \\mathbb{R}   ℂ \\mathbb{C}   𝔹 \\mathbb{B}
  ⁺ {}^{+}   ⁻ {}^{-}   ° {}^{\\circ}   ′ {}^{\\prime}`;

function pairsIn(table: string, prefix: string): [string, string][] {
  return Array.from(table.matchAll(/(\S+) (\S+)/g), ([, sign, latex]) => [sign, prefix + latex]);
}

/** In math mode. */
export const MATH_SIGNS: ReadonlyMap<string, string> = new Map([
  ...pairsIn(NAMED, '\\'),
  ...pairsIn(COMPOSED, ''),
]);
