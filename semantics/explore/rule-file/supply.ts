import { InputError } from '../../core/errors';
import { rolesOf } from '../../language/roles/calculus-roles';
import type { Theory } from '../../language/theory';
import type { ProgramSupply } from '../program-supply';
import { States } from './states';

/** One language, as its roles say. An ending is its whole state, since the result may be in a store. */
export function ruleFileSupply(theory: Theory): ProgramSupply {
  const { reduction, typings, valuesOf } = rolesOf(theory);
  const states =
    reduction instanceof InputError ? undefined : new States(theory.grammar, reduction);
  const running = states ? [states.sort, states.programSlot()?.sort ?? []].flat() : [];
  const values = [...(states ? theory.grammar.sorts.values() : [])]
    .map(valuesOf)
    .flatMap((found) => (found instanceof InputError ? [] : found));
  return {
    languages: [
      {
        name: undefined,
        dialects: [undefined],
        sorts: [...running, ...typings.map(({ subject }) => subject.sort)],
        typings,
        judgments: {
          check: typings.map(({ judgment }) => judgment),
          explore: states ? [states.reduction.judgment, ...values] : [],
        },
        states,
      },
    ],
    endingText: (machine, { kind, text, state }) =>
      kind === 'loop' ? text : `${kind.replace('-', ' ')} ${machine.stateText(state)}`,
  };
}
