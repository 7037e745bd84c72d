import * as library from '../../semantics';
import type { ComparedRules, DiffResult, DiffWitness, Lang, Options } from '../../semantics';

export const witnessesIn = ({ rules, otherWitnesses }: DiffResult) => [
  ...rules.flatMap(({ witnesses }) => witnesses),
  ...otherWitnesses,
];

/** What the witness's own command says of it, with no help from `diff`. */
export function pasted({ command, lang, text }: DiffWitness, rules: ComparedRules): unknown {
  const options = { rules, lang: lang as Lang, onWarning: () => undefined } as Options;
  const result = library[command](text, options);
  if (result._tag === 'Left') return result.left.kind;
  const { right } = result;
  if ('outcomes' in right)
    return [right.errorStates > 0, right.outcomes.map(({ kind, state }) => [kind, state]).sort()];
  return 'type' in right ? right.type : [right.holds, right.outputs];
}

/** The witnesses to which both sets give one answer after all. */
export const unconvincing = (result: DiffResult, first: ComparedRules, second: ComparedRules) =>
  witnessesIn(result).filter(
    (each) => JSON.stringify(pasted(each, first)) === JSON.stringify(pasted(each, second)),
  );
