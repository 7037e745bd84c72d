// The description of a grammar, typeset: a table of productions, one of judgments, and the roles.
import type { FormInfo, Grammar, SortInfo } from '../core/grammar';
import { leaf } from '../core/terms/term';
import type { DescribedForm, Description } from '../language/roles/description';
import { TOKEN_KINDS } from './grammar-text';
import { latexForm, latexSign, latexTerm, latexText } from './latex-terms';

function metavariable({ meta, data }: SortInfo, name = data.stems[0]): string {
  return latexTerm(leaf(meta, name));
}

/** The tokens or the collections of a sort. */
export function sortLatex(grammar: Grammar, sort: SortInfo): string[] {
  const { token, row, set, map } = sort.data;
  if (token) return [`\\langle\\text{${TOKEN_KINDS[token]}}\\rangle`];
  const { of = '', entries } = row ?? set ?? map ?? {};
  const entry = metavariable(grammar.sort(of), entries);
  if (set) return [`\\{${entry}, \\ldots\\}`];
  const sign = (row ?? map)?.sign;
  const key = metavariable(grammar.sort(row?.label ?? map?.key ?? ''));
  const between = sign ? ` ${latexSign(grammar.symbol(sign))} ` : row ? ': ' : '{:}';
  return row
    ? [`\\{${key}${between}${entry}, \\ldots\\}`]
    : ['\\cdot', `${metavariable(sort)}, ${key}${between}${entry}`];
}

/** A form with its metavariables. */
export function formLatex(grammar: Grammar, form: FormInfo): string {
  return latexForm(form, ({ sort, name }) => {
    if (!sort.data.hidden) return metavariable(sort, name);
    return sort.op.kind === 'node'
      ? formLatex(grammar, grammar.constructorsOf(sort)[0])
      : sortLatex(grammar, sort)[0];
  });
}

function alternativeLatex(grammar: Grammar, { is }: DescribedForm): string {
  if ('within' in is) return sortLatex(grammar, is).join(' \\mid ');
  return 'parts' in is ? formLatex(grammar, is) : latexTerm(is);
}

function remarks(texts: readonly (string | undefined)[], grammar: Grammar): string {
  const words = texts
    .flatMap((text) => text ?? [])
    .map((text) => grammar.ascii(text).replace(/^@|`/g, ''));
  return words.length > 0
    ? `\\dotfill{\\footnotesize\\textsf{${latexText(words.join('; '))}}}`
    : '';
}

export function grammarLatex({ grammar, productions, judgments, roles }: Description): string[] {
  const syntax = productions.flatMap(({ name, stems, attributes, forms }) => {
    const head = `${name ? `\\textsf{${latexText(name)}}\\quad ` : ''}$${stems.map((stem) => latexTerm(stem)).join(', ')} ::=`;
    const alternatives = forms.map((form) => `{${alternativeLatex(grammar, form)}}`);
    if (forms.every((form) => form.attributes.length === 0 && !form.remark))
      return `${head} ${alternatives.join(' \\mid ')}$${remarks(attributes, grammar)}`;
    return [
      `${head}$${remarks(attributes, grammar)}`,
      ...forms.map(
        (form, i) =>
          `\\hspace*{3em}$\\mid ${alternatives[i]}$${remarks([...form.attributes, form.remark], grammar)}`,
      ),
    ];
  });
  const declared = judgments.map(
    ({ judgment: { name, form }, attributes }) =>
      `${/\s/.test(name) ? '' : `\\textsf{${latexText(name)}}\\quad `}$${formLatex(grammar, form)}$${remarks(attributes, grammar)}`,
  );
  const sentences = roles.map((role) => latexText(role.replaceAll('`', '')));
  return [syntax, declared, sentences]
    .filter((lines) => lines.length > 0)
    .map((lines) => `\\begin{flushleft}\n${lines.join('\\\\\n')}\n\\end{flushleft}`);
}
