import { leaf, node, type Term } from '../../core/terms/term';
import { readTerm } from '../../language/notation/read';
import { latexTerm } from '../../render/latex-terms';
import { fill, showTerm, type Style } from '../../render/style';
import { grammar } from '../reading/grammar';
import type { Lang } from '../reading/languages';

/** Each form of expression in a language, with metavariables for its parts. */
function expressionForms(lang: Lang): Term[] {
  const { prefixes, infixes } = grammar.productionsOf(grammar.sort('Expression'));
  const branches = readTerm(grammar, '{l_i: x_i. e_i}_{i∈I}', ['Branches'], { rules: true });
  const forms = [...prefixes, ...infixes].filter(
    ({ op, data }) =>
      op?.kind === 'node' &&
      data.op &&
      data.sort === 'Expression' &&
      (data.dialects?.includes(lang) ?? true),
  );
  const general = forms.flatMap(({ op, slots }) =>
    op
      ? node(
          op,
          slots.map(({ sort, name }) =>
            sort.name === 'Branches' ? branches : leaf(sort.meta, name),
          ),
        )
      : [],
  );
  return [
    leaf(grammar.sort('Name').meta, 'z'),
    leaf(grammar.sort('Constant').meta, 'const'),
    ...general,
  ];
}

export function grammarText(lang: Lang, style: Style): string {
  return fill(
    `e, f ::= ${expressionForms(lang)
      .map((form) => showTerm(form, style))
      .join('  |  ')}`,
    '         ',
  );
}

export function grammarLatex(lang: Lang): string {
  return `\\begin{flushleft}\n$e, f ::= ${expressionForms(lang)
    .map((form) => `{${latexTerm(form)}}`)
    .join(' \\mid ')}$\n\\end{flushleft}`;
}
