// A premise may stand for several judgments: one for each label of a set, or each entry of a map.
// This file lists them, and says which premises have subtrees in a derivation.
import { mapEntries } from '../terms/collections';
import type { Term } from '../terms/term';
import type { Builder } from './build';
import { at, type Bindings, type Pattern } from './pattern';
import { type Premise, premiseAt, rangeOf } from './rule';

export function hasSubtrees({ kind, judgment }: Premise): boolean {
  return kind !== 'fails' && judgment.data.builtin === undefined;
}

/** What says how many judgments a premise stands for. */
export function extentOf(premise: Premise): Pattern | undefined {
  return premise.kind === 'filter' ? premise.result : rangeOf(premise).over;
}

/** One of the judgments that a premise stands for. `key` is its label or name, if there are several. */
export interface PremiseInstance {
  readonly key?: Term;
  readonly args: readonly Pattern[];
}

/** Undefined if its range is not known. */
export function instancesOf(
  builder: Builder,
  premise: Premise,
  bindings: Bindings,
): PremiseInstance[] | undefined {
  switch (premise.kind) {
    case 'holds':
    case 'fails':
      return [{ args: premise.args }];
    case 'each':
    case 'filter':
      return builder
        .build(premise.kind === 'each' ? premise.labels : premise.result, bindings)
        ?.args.map((key) => ({ key, args: premiseAt(premise, key).args }));
    case 'entries': {
      const map = builder.build(premise.map, bindings);
      return (
        map &&
        mapEntries(map).map(({ name, value }) => ({
          key: name,
          args: premise.args.map((arg) =>
            at(at(arg, premise.key.slot, name), premise.value.slot, value),
          ),
        }))
      );
    }
  }
}
