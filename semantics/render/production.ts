import type { ShownProduction } from '../calculus';
import { latexTerm } from './latex-terms';
import { fill, showTerm, type Style } from './style';

export function productionText({ stems, forms }: ShownProduction, style: Style): string {
  const head = `${stems.join(', ')} ::= `;
  return fill(
    head + forms.map((form) => showTerm(form, style)).join('  |  '),
    ' '.repeat(head.length),
  );
}

export function productionLatex({ stems, forms }: ShownProduction): string {
  const alternatives = forms.map((form) => `{${latexTerm(form)}}`).join(' \\mid ');
  return `\\begin{flushleft}\n$${stems.join(', ')} ::= ${alternatives}$\n\\end{flushleft}`;
}
