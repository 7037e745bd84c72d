import { leaf, node, type Term } from '../../core/terms/term';
import { readTerm } from '../../language/notation/read';
import { grammar } from '../reading/grammar';
import type { Lang } from '../reading/languages';

/** Each form of expression in a language, with metavariables for its parts. */
export function formsOfExpressions(lang: Lang): Term[] {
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
