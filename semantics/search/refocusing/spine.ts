// Steps a state by compiled code, and keeps it open at the place of its steps, so that a step does not
// cost the depth of the term. When a step has taken many goals, the congruence rules that led to it
// are put aside as frames (congruence-frames.ts). When the part inside has no step, one frame is put back.
//
// In `1 + (2 + (3 + f 4))`, three frames go aside, and the steps of `f 4` are found from there. Once
// that is a number it has no step, and `3 + []` is put back around it.
import { present } from '../../core/errors';
import type { Bindings } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { lookup, type NameMap, union } from '../../core/terms/name-map';
import { type Term, withArg } from '../../core/terms/term';
import type { Applied } from '../../engine/goals';
import { callDirect } from '../compiler/calls';
import type { Executor } from '../compiler/executor';
import type { Found } from '../compiler/found';
import { type Path, ruleOfStep } from '../compiler/in-place';
import { highestNumber, NameCounter } from '../compiler/name-counter';
import type { Naming } from '../compiler/name-supply';
import type { Procedure } from '../compiler/procedures';
import { type CongruenceFrame, CongruenceFrames, type Stepping } from './congruence-frames';

/** A frame that is put aside, with the inputs that its rule had then. */
interface Layer {
  readonly frame: CongruenceFrame;
  readonly inputs: readonly Term[];
  readonly procedure: Procedure;
  readonly outer: Layer | null;
  /** The rule of this or an outer frame that gives its name to every step inside. */
  readonly naming: CompiledRule | undefined;
  /** The names in what stays, here and further out, once they have been asked for. */
  free: NameMap<Term> | undefined;
  /** Likewise the highest number that a name there ends in. */
  highest: number | undefined;
}

/** A step of fewer goals is found as quickly from where it was. */
const MANY_GOALS = 12;
const NOTICEABLE_DEPTH = 200;

function termAt(inputs: readonly Term[], path: Path): Term {
  let term = inputs[path[0]];
  for (let i = 1; i < path.length; i++) term = term.args[path[i]];
  return term;
}

function replacedAt(term: Term, path: Path, depth: number, part: Term): Term {
  return depth === path.length
    ? part
    : withArg(term, path[depth], replacedAt(term.args[path[depth]], path, depth + 1, part));
}

function closed({ frame, inputs }: Layer, inner: readonly Term[]): Term[] {
  const outer = inputs.slice();
  for (const [from, to] of frame.moving)
    outer[to[0]] = replacedAt(outer[to[0]], to, 1, termAt(inner, from));
  return outer;
}

/** Fills in a fact about what stays in each layer and those around it, from the outermost that lacks it. */
function accumulated<Key extends 'free' | 'highest'>(
  innermost: Layer | null,
  key: Key,
  start: Layer[Key],
  add: (sum: Layer[Key], term: Term) => Layer[Key],
): Layer[Key] {
  const pending: Layer[] = [];
  for (let layer = innermost; layer && layer[key] === undefined; layer = layer.outer)
    pending.push(layer);
  for (const layer of pending.reverse()) {
    const staying = layer.frame.staying.map((path) => termAt(layer.inputs, path));
    layer[key] = staying.reduce(add, layer.outer ? layer.outer[key] : start);
  }
  return innermost ? innermost[key] : start;
}

function freeIn(layers: Layer | null): NameMap<Term> {
  return accumulated(layers, 'free', null, (names, { free }) => union(names ?? null, free)) ?? null;
}

function highestIn(layers: Layer | null): number {
  return (
    accumulated(layers, 'highest', 0, (highest, term) =>
      Math.max(highest ?? 0, highestNumber(term)),
    ) ?? 0
  );
}

/** Replaces the inputs by those that follow from an answer. */
export function moveOn({ successors }: Stepping, inputs: Term[], found: Found): Term[] {
  for (let i = 0; i < inputs.length; i++)
    if (successors[i] >= 0) inputs[i] = found.output(successors[i]);
  return inputs;
}

export class Spine implements Naming {
  /** How many steps it has taken. */
  taken = 0;
  counter: NameCounter | undefined = undefined;
  private layers: Layer | null = null;
  private stepping: Stepping;
  private inputs: Term[];
  private goals = 0;
  private end = 0;
  private readonly frames: CongruenceFrames;
  private readonly hasExplanations: boolean;

  constructor(
    private readonly executor: Executor,
    private readonly root: Stepping,
    private procedure: Procedure,
    inputs: readonly Term[],
    private readonly reserved: Naming,
  ) {
    this.stepping = root;
    this.inputs = inputs.slice();
    const { theory } = executor.procedures;
    this.frames = CongruenceFrames.for(theory);
    this.hasExplanations = theory.rules.some(({ explain }) => explain !== undefined);
  }

  isHidden(name: string): boolean {
    return this.reserved.isHidden(name) || lookup(freeIn(this.layers), name) !== undefined;
  }

  /**
   * The steps of the whole, each as an answer about the part; undefined if compiled code gives up.
   * First it takes up to `most` steps, as long as there is just one, and its rule has nothing to say.
   */
  steps(most = 0): Found | null | undefined {
    this.end = this.taken + most;
    for (;;) {
      // It is quicker to write to an array that is young.
      this.inputs = this.inputs.slice();
      const found = this.executor.attempt(this.procedure, this.inputs, this.work, this);
      const { layers } = this;
      if (found !== null || layers === null) return found;
      this.inputs = closed(layers, this.inputs);
      this.procedure = layers.procedure;
      this.layers = layers.outer;
      this.stepping = layers.outer?.frame.inner ?? this.root;
    }
  }

  /** From now on, a new name has a higher number than all in the state, and than `floor`. */
  countNames(floor: number): void {
    this.counter = new NameCounter(() =>
      this.layers ? Math.max(floor, highestIn(this.layers)) : floor,
    );
  }

  ruleOf(found: Found): CompiledRule {
    return this.layers?.naming ?? ruleOfStep(found);
  }

  explains(found: Found): boolean {
    return this.hasExplanations && this.ruleOf(found).data.explain !== undefined;
  }

  take(found: Found): void {
    moveOn(this.stepping, this.inputs, found);
    this.taken++;
    if (this.goals >= MANY_GOALS) this.descend(found);
  }

  /** The inputs of the whole as they are now, to be put together when they are wanted. */
  snapshot(): () => readonly Term[] {
    const [layers, inputs] = [this.layers, this.inputs.slice()];
    return () => {
      let whole = inputs;
      for (let layer = layers; layer; layer = layer.outer) whole = closed(layer, whole);
      return whole;
    };
  }

  private readonly work = (procedure: Procedure, run: Executor, depth: number): Found | null => {
    const { inputs, stepping, end, hasExplanations } = this;
    for (run.startAfresh(); ; this.taken++) {
      const found = callDirect(procedure, run, depth, inputs);
      this.goals = run.goalsOfStep;
      if (found === null || found.next !== null || this.taken === end || this.goals >= MANY_GOALS)
        return found;
      if (hasExplanations && this.explains(found)) return found;
      moveOn(stepping, inputs, found);
      run.startAfresh();
    }
  };

  private noteDepth({ rule, inner }: Applied): void {
    let depth = 0;
    for (let step = inner; step && depth < NOTICEABLE_DEPTH; step = step.inner) depth++;
    if (depth === NOTICEABLE_DEPTH)
      this.executor.noteSlowPath(
        { rule, why: 'may not be the only way in which such a term steps' },
        'each step searches from there',
      );
  }

  private descend(found: Applied): void {
    const { procedures } = this.executor;
    for (let step: Applied | undefined = found; step; step = step.inner) {
      const frame = this.frames.of(step.rule, this.stepping);
      const inner = frame && procedures.of(frame.inner.judgment, frame.inner.mode);
      if (!frame || !inner) return this.noteDepth(step);
      const { inputs, procedure, layers: outer } = this;
      const bindings: Bindings = [];
      for (const [slot, path] of frame.paths) bindings[slot] = termAt(inputs, path);
      const naming = outer?.naming ?? (frame.isTransparent ? undefined : frame.rule);
      this.inputs = present(procedures.theory.builder.buildAll(frame.innerInputs, bindings));
      this.layers = {
        frame,
        inputs,
        procedure,
        outer,
        naming,
        free: undefined,
        highest: undefined,
      };
      this.procedure = inner;
      this.stepping = frame.inner;
    }
  }
}
