// Recognises the congruence rules of a reduction that can be put aside as frames, as the layers of
// an evaluation context are. Such a rule passes the step of a part on to the whole, and changes nothing else:
//
//     ⟨c1; c2, σ⟩ ⟶ ⟨c1'; c2, σ'⟩  if  ⟨c1, σ⟩ ⟶ ⟨c1', σ'⟩        c1 and σ move; c2 stays
//
// Precondition: whatever the premise gives, the rule applies, and applies again to its own result; no
// binder is around what moves; and no other rule applies to the whole while the part has a step
// (compiler/impossible.ts). The steps of the whole are then just those of the part. The premise may be of another judgment.
import type { JudgmentInfo, SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import {
  bindersIn,
  isSamePattern,
  type Pattern,
  slotsOf,
  takesAll,
} from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, outputsOf, patternsIn } from '../../core/rules/rule';
import { instructionsFor, type PremiseInstruction } from '../../engine/premise-order';
import { namesStep } from '../../language/roles/steps';
import type { Theory } from '../../language/theory';
import { Impossibility } from '../compiler/impossible';
import type { Path } from '../compiler/in-place';

/** A judgment taken as a step. For each input, `successors` has the output that replaces it, or -1. */
export interface Stepping {
  readonly judgment: JudgmentInfo;
  readonly mode: string;
  readonly successors: readonly number[];
}

export interface CongruenceFrame {
  readonly rule: CompiledRule;
  /** Whether a step goes by the name of a rule further in. */
  readonly isTransparent: boolean;
  readonly inner: Stepping;
  /** The inputs of its premise, and where the metavariables of the rule are in those of its conclusion. */
  readonly innerInputs: readonly Pattern[];
  readonly paths: ReadonlyMap<number, Path>;
  /** Where each metavariable that moves is, in the premise and in the conclusion. */
  readonly moving: readonly (readonly [inner: Path, outer: Path])[];
  readonly staying: readonly Path[];
}

/** Undefined unless the patterns are only constructors and metavariables, none of them twice. */
function pathsIn(sources: readonly Pattern[]): Map<number, Path> | undefined {
  const paths = new Map<number, Path>();
  const visit = (source: Pattern, path: Path): boolean =>
    source.kind === 'node'
      ? source.args.every((arg, i) => visit(arg, [...path, i]))
      : source.kind === 'constant' ||
        (source.kind === 'meta' &&
          !paths.has(source.slot) &&
          paths.set(source.slot, path).size > 0);
  return sources.every((source, i) => visit(source, [i])) ? paths : undefined;
}

/** Whether `after` is `before` but for some metavariables outside any binder, which are added to `moves`. */
function isMoved(before: Pattern, after: Pattern, moves: Map<number, number>): boolean {
  if (isSamePattern(before, after)) return true;
  if (before.kind === 'meta' && after.kind === 'meta')
    return (
      before.op === after.op &&
      !before.termClass &&
      !after.termClass &&
      moves.set(before.slot, after.slot).size > 0
    );
  const { binders, scope } = before.op;
  return (
    before.kind === 'node' &&
    after.kind === 'node' &&
    before.op === after.op &&
    before.args.every((arg, i) =>
      i === scope || binders.includes(i)
        ? isSamePattern(arg, after.args[i])
        : isMoved(arg, after.args[i], moves),
    )
  );
}

/** Whether `after` is `before` with every metavariable moved, and matches any term of the sort. */
function takesAnyResult(
  theory: Theory,
  before: Pattern,
  after: Pattern,
  sort: SortInfo,
  moves: ReadonlyMap<number, number>,
): boolean {
  if (before.kind === 'meta')
    return after.kind === 'meta' && moves.get(before.slot) === after.slot && takesAll(after, sort);
  const { grammar } = theory;
  const [only, ...others] = grammar.constructorsOf(sort);
  return (
    before.kind === 'node' &&
    after.kind === 'node' &&
    others.length === 0 &&
    grammar.productionsOf(sort).members.length === 1 &&
    !sort.data.token &&
    before.args.every((arg, i) =>
      takesAnyResult(theory, arg, after.args[i], only.slots[i].sort, moves),
    )
  );
}

function frameOf(
  theory: Theory,
  rule: CompiledRule,
  { mode, successors }: Stepping,
): CongruenceFrame | undefined {
  const [inputs, outputs] = [inputsOf(rule.conclusion, mode), outputsOf(rule.conclusion, mode)];
  const paths = pathsIn(inputs);
  const moves = new Map<number, number>();
  const keepsForm = inputs.every(
    (source, i) => successors[i] < 0 || isMoved(source, outputs[successors[i]], moves),
  );
  if (!paths || !keepsForm || rule.data.explain || rule.fresh.length + rule.names.given.length > 0)
    return undefined;

  const moved = [...moves].flat();
  const instructions = instructionsFor(theory, rule, mode);
  const premises = instructions.filter(
    (each): each is PremiseInstruction => each.kind === 'premise',
  );
  const [step, ...others] = premises.filter(({ premise }) =>
    patternsIn(premise)
      .flatMap(slotsOf)
      .some((slot) => moved.includes(slot)),
  );
  if (
    premises.length < instructions.length ||
    (step as PremiseInstruction | undefined)?.premise.kind !== 'holds' ||
    others.length > 0 ||
    step.premise.judgment.data.builtin
  )
    return undefined;

  const { judgment, args } = step.premise;
  const [innerInputs, innerOutputs] = [inputsOf(args, step.mode), outputsOf(args, step.mode)];
  const innerPaths = pathsIn(innerInputs);
  const sorts = outputsOf(judgment.form.slots, step.mode).map(({ sort }) => sort);
  const follows = innerInputs.map((source) =>
    innerOutputs.findIndex((result, i) => takesAnyResult(theory, source, result, sorts[i], moves)),
  );
  const following = innerInputs.filter((_, i) => follows[i] >= 0).flatMap(slotsOf);
  const isFrame =
    innerPaths !== undefined &&
    bindersIn(innerInputs).length === 0 &&
    [...innerPaths.keys()].every((slot) => paths.has(slot)) &&
    new Set([...paths.keys(), ...moves.values()]).size === paths.size + moves.size &&
    innerOutputs.every((_, i) => follows.includes(i)) &&
    [...moves.keys()].every((slot) => following.includes(slot)) &&
    !premises.some(
      ({ premise }) =>
        premise !== step.premise &&
        premise.kind !== 'fails' &&
        namesStep(rule, premise) &&
        premise.args.length > 1,
    ) &&
    theory
      .rulesOf(rule.judgment)
      .every(
        (other) => other === rule || new Impossibility(theory).areExclusive(rule, other, mode),
      );
  if (!isFrame) return undefined;
  return {
    rule,
    isTransparent: namesStep(rule, step.premise),
    inner: { judgment, mode: step.mode, successors: follows },
    innerInputs,
    paths,
    moving: [...moves.keys()].map((slot) => [innerPaths.get(slot) ?? [], paths.get(slot) ?? []]),
    staying: [...paths].flatMap(([slot, path]) => (moves.has(slot) ? [] : [path])),
  };
}

const tables = new WeakMap<Theory, CongruenceFrames>();

/** The frames of a theory, each worked out when it is first wanted. */
export class CongruenceFrames {
  private readonly known = new WeakMap<Stepping, Map<CompiledRule, CongruenceFrame | undefined>>();
  private readonly steppings = new Map<string, Stepping>();

  private constructor(private readonly theory: Theory) {}

  static for(theory: Theory): CongruenceFrames {
    return memoize(tables, theory, () => new CongruenceFrames(theory));
  }

  of(rule: CompiledRule, stepping: Stepping): CongruenceFrame | undefined {
    const frames = memoize(
      this.known,
      stepping,
      () => new Map<CompiledRule, CongruenceFrame | undefined>(),
    );
    return memoize(frames, rule, () => {
      const frame = frameOf(this.theory, rule, stepping);
      if (frame === undefined) return undefined;
      const { judgment, mode, successors } = frame.inner;
      return {
        ...frame,
        inner: memoize(
          this.steppings,
          `${judgment.name} ${mode} ${successors.join()}`,
          () => frame.inner,
        ),
      };
    });
  }
}
