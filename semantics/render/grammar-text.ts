// The description of a grammar as the declarations of a rule file, and as JSON.
import type { Grammar, SortInfo } from '../core/grammar';
import { textOf } from '../core/terms/term';
import { print } from '../language/notation/layout';
import { UNICODE } from '../language/notation/printer';
import { notationText } from '../language/notation/syntax-errors';
import type { DescribedForm, Description } from '../language/roles/description';
import { fill, paint, type Style } from './style';

export const TOKEN_KINDS = {
  name: 'name',
  word: 'label',
  signedWord: 'label',
  integer: 'integer',
  string: 'string',
};

/** A grammar with its roles, each as the attribute that declares it. */
export interface GrammarResult {
  productions: {
    name?: string;
    metavariables: string[];
    attributes: string[];
    forms: { notation: string; attributes: string[]; remark?: string }[];
  }[];
  judgments: { name: string; notation: string; attributes: string[] }[];
  roles: string[];
}

function collectionText(grammar: Grammar, { data }: SortInfo): string {
  const { token, row, set, map, stems } = data;
  const stem = (name = ''): string => grammar.sort(name).data.stems[0];
  if (token) return `<${TOKEN_KINDS[token]}>`;
  const entry = (row ?? set ?? map)?.entries ?? stem((row ?? set ?? map)?.of);
  const sign = (row ?? map)?.sign;
  if (map) return `· | ${stems[0]}, ${stem(map.key)}${sign ? ` ${sign} ` : ':'}${entry}`;
  return `{${row ? `${stem(row.label)}${sign ? ` ${sign}` : ':'} ` : ''}${entry}, ...}`;
}

function formText(grammar: Grammar, { is }: DescribedForm): string {
  if ('within' in is) return collectionText(grammar, is);
  const text = 'parts' in is ? notationText(grammar, is) : print(is, { typeface: UNICODE });
  return text.replace(/(?<= )\|(?= )/g, '"|"');
}

export function grammarResult(
  { grammar, productions, judgments, roles }: Description,
  ascii = true,
): GrammarResult {
  const spelled = (text: string): string => (ascii ? grammar.ascii(text) : text);
  const canBeWritten = (form: DescribedForm): boolean =>
    !(
      ascii &&
      'parts' in form.is &&
      form.is.data.means &&
      /[^ -~]/.test(spelled(formText(grammar, form)))
    );
  return {
    productions: productions.map(({ name, stems, attributes, forms }) => ({
      ...(name && { name }),
      metavariables: stems.map((stem) => spelled(textOf(stem))),
      attributes: attributes.map(spelled),
      forms: forms.filter(canBeWritten).map((form) => ({
        notation: spelled(formText(grammar, form)),
        attributes: form.attributes.map(spelled),
        ...(form.remark && { remark: form.remark }),
      })),
    })),
    judgments: judgments.map(({ judgment: { name, form }, attributes }) => ({
      name,
      notation: spelled(notationText(grammar, form)),
      attributes: attributes.map(spelled),
    })),
    roles: [...roles],
  };
}

const WIDEST_COLUMN = 44;

/** Lines whose second parts start in one column. */
function inColumns(rows: readonly (readonly [string, string])[], style: Style): string[] {
  const width = Math.max(
    0,
    ...rows.flatMap(([left, right]) => (right && left.length <= WIDEST_COLUMN ? left.length : [])),
  );
  return rows.map(([left, right]) =>
    right ? `${left.padEnd(width)}  ${paint(style, 'dim', right)}` : left,
  );
}

export function grammarText(description: Description, style: Style): string {
  const { productions, judgments, roles } = grammarResult(description, style.ascii);
  const syntax = productions.flatMap(({ name, metavariables, attributes, forms }) => {
    const head = `  ${[name ?? [], metavariables.join(', '), attributes].flat().join(' ')} ::=`;
    const rows = forms.map(
      ({ notation, attributes: own, remark }) =>
        [notation, [...own, ...(remark ? [`-- ${remark}`] : [])].join('  ')] as const,
    );
    if (rows.every(([, right]) => right === ''))
      return fill(
        `${head} ${rows.map(([left]) => left.replaceAll(' ', '\0')).join(' |\0')}`,
        '    ',
      ).replaceAll('\0', ' ');
    return [
      head,
      ...inColumns(
        rows.map(([left, right]) => [`    | ${left}`, right]),
        style,
      ),
    ];
  });
  const declared = inColumns(
    judgments.map(({ name, notation, attributes }) => [
      /\s/.test(name) ? `  ${notation}` : `  ${name}: ${notation}`,
      attributes.join('  '),
    ]),
    style,
  );
  return [
    ['syntax', ...syntax],
    ...(declared.length > 0 ? [['judgment', ...declared]] : []),
    roles.map((role) => fill(`-- ${role}`, '--   ')),
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
