// Trees as they are handed to a renderer, and the step that gets them there.
import type { Derivation } from '../core/derivation';
import type { Term } from '../core/terms/term';
import type { Answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import { Abridger, type BriefTree } from './abridge';

type Declared = readonly (readonly [name: string, type: Term])[];

/** Trees that are written together, with what they say only once in front. */
export interface Forest<Node extends Derivation = Derivation> {
  readonly trees: readonly Node[];
  readonly aliases?: Declared;
  /** Present just if the trees are brief. */
  readonly signatures?: Declared;
  readonly titles?: readonly string[];
}

/** Puts trees into the words of the program that they are about. */
export interface Presenter {
  /** Whether even full trees have aliases in front. */
  readonly hasAliases: boolean;
  full(roots: readonly Derivation[]): Forest;
  brief(roots: readonly Derivation[], titles?: readonly string[]): Forest<BriefTree>;
  /** The outputs that are worth stating above the trees. */
  outputs(found: Answered['outputs'], brief: boolean): Answered['outputs'];
}

/** For trees that are about no program, or about one that names nothing. */
export function literalPresenter({ prover }: Engine): Presenter {
  return {
    hasAliases: false,
    full: (trees) => ({ trees }),
    brief: (roots) => ({
      signatures: [],
      trees: roots.map((root) =>
        new Abridger(prover, root, new Set(), (statement) => statement).abridged(),
      ),
    }),
    outputs: (found) => found,
  };
}
