// Makes one term of all that a reduction takes, so that runs and searches need know only terms.
//
// Where the judgment is `e ⟶ f`, a state is just `e`. Where it has several inputs, as
// `⟨c, σ⟩ ⟶ ⟨c', σ'⟩` has, the grammar is extended by a sort of tuples that are written as the
// judgment writes them, here `⟨c, σ⟩`. A step takes the tuple apart, poses the judgment, and packs
// its outputs into the next one. An input with no output to follow it, such as an environment,
// stays. Several labels are packed in the same way, and so is the result of a big step, from which
// no step follows.
import type { Form, Sort } from '../../../rules/format';
import { present } from '../../core/errors';
import { type FormInfo, Grammar, type Slot, type SortInfo } from '../../core/grammar';
import { node, type Op, type Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { emptyOf } from '../../language/roles/inference';
import type { Reduction } from '../../language/roles/reduction';
import type { StateLayout, Step, TransitionSystem } from '../space';

/** No rule file can give a sort one of these names. */
const [STATE, RESULT, LABEL] = ['(state)', '(result)', '(label)'];
const [OPENS, CLOSES] = ['([{⟨<', ')]}⟩>'];

/** The stretch of a notation that has these slots, with the brackets around them if they have some. */
function notationOf({ parts }: FormInfo, slots: readonly Slot[]): string {
  const isIn = (signs: string, index: number): boolean => {
    const part = index < 0 ? undefined : parts.at(index);
    return part?.kind === 'literal' && signs.includes(part.symbol.unicode);
  };
  let [from, to] = [slots[0], slots[slots.length - 1]].map((slot) => parts.indexOf(slot));
  const count = (signs: string): number =>
    parts.slice(from, to + 1).filter((_, i) => isIn(signs, from + i)).length;
  if (slots.length > 1 && isIn(OPENS, from - 1)) from--;
  while (count(OPENS) > count(CLOSES) && isIn(CLOSES, to + 1)) to++;
  const stretch = parts.slice(from, to + 1);
  if (stretch.some((part) => part.kind === 'slot' && !slots.includes(part)))
    return slots.map(({ name }) => name).join(', ');
  return stretch
    .map(
      (part, i) =>
        (i === 0 || part.gap === '' ? '' : part.kind === 'slot' ? '\n ' : ' ') +
        (part.kind === 'slot' ? part.name : part.symbol.unicode),
    )
    .join('');
}

export class States {
  /** The grammar of the calculus, with those notations. */
  readonly grammar: Grammar;
  readonly sort: SortInfo;
  private readonly tuples = new Map<string, Op>();

  constructor(
    base: Grammar,
    readonly reduction: Reduction,
  ) {
    const { judgment, inputs, outputs, labels, isBigStep } = reduction;
    const groups = new Map([
      [STATE, inputs.length > 1 ? inputs : []],
      [RESULT, isBigStep ? outputs : []],
      [LABEL, labels.length > 1 ? labels : []],
    ]);
    const names = [...groups.keys()].filter((name) => groups.get(name)?.length);

    const forms = names.map((name): Form => ({
      sort: name,
      op: name,
      notation: notationOf(judgment.form, present(groups.get(name))),
    }));
    const sorts = forms.map(({ sort, notation }): Sort => ({
      name: sort,
      description: `a state \`${base.ascii(notation)}\``,
      stems: [],
    }));
    this.grammar =
      names.length === 0
        ? base
        : new Grammar(
            { spellings: [], reserved: [], sorts, forms, judgments: [] },
            { grammar: base, rules: [] },
          );
    for (const name of names) this.tuples.set(name, this.grammar.op(name));
    this.sort = inputs.length > 1 ? this.grammar.sort(STATE) : inputs[0].sort;
  }

  get resultSort(): SortInfo | undefined {
    return this.grammar.sorts.get(RESULT);
  }

  /** Whether a big step has led here. */
  isResult({ op }: Term): boolean {
    return op === this.tuples.get(RESULT);
  }

  inputsOf(state: Term): readonly Term[] {
    return this.tuples.has(STATE) ? state.args : [state];
  }

  stateOf(inputs: readonly Term[]): Term {
    return this.tuple(STATE, inputs);
  }

  /** The parts of a state, if it is a tuple: of the judgment, or the only form of its sort, as in `K ::= ⟨e, σ⟩`. */
  slotsOf(sort: SortInfo): readonly Slot[] | undefined {
    const [only, ...others] = this.grammar.constructorsOf(sort).filter(({ data }) => !data.builtin);
    const isTuple = others.length === 0 && this.grammar.productionsOf(sort).members.length === 1;
    return isTuple ? (only as FormInfo | undefined)?.slots : undefined;
  }

  /** The one part of a tuple that cannot start empty. */
  programSlot(sort = this.sort): Slot | undefined {
    const full = this.slotsOf(sort)?.filter((slot) => !emptyOf(this.grammar, slot));
    return full?.length === 1 ? full[0] : undefined;
  }

  /** The state in which a program starts, if the term is a state or all else can start empty. */
  startOf(term: Term): Term | undefined {
    if (term.op.sorts.has(this.sort.name)) return term;
    const slot = this.programSlot();
    if (!slot || !term.op.sorts.has(slot.sort.name)) return undefined;
    const { op, slots } = present(
      this.grammar.constructorsOf(this.sort).find(({ data }) => !data.builtin),
    );
    return node(
      present(op),
      slots.map((each) => (each === slot ? term : present(emptyOf(this.grammar, each)))),
      term.span,
    );
  }

  /** The state with these parts, if they are those of one. */
  tupleOf(parts: readonly Term[]): Term | undefined {
    const { inputs } = this.reduction;
    const fit =
      parts.length === inputs.length &&
      parts.every(({ op }, i) => op.sorts.has(inputs[i].sort.name));
    return fit ? this.tuple(STATE, parts) : undefined;
  }

  systemOn(engine: Engine): TransitionSystem {
    const { judgment, mode, isBigStep, outputs, successors, labels } = this.reduction;
    if (mode === 'io' && !isBigStep) return { step: judgment };
    const tuple = this.tuples.get(STATE);
    const layout: StateLayout = {
      mode,
      successors: successors.map((slot) => (slot ? outputs.indexOf(slot) : -1)),
      inputsOf: (state) => (tuple ? state.args : [state]),
      stateOf: (inputs) => (tuple ? node(tuple, inputs) : inputs[0]),
    };
    return {
      step: judgment,
      layout: isBigStep || labels.length > 0 ? undefined : layout,
      stepsFrom: (state) => {
        if (this.isResult(state)) return { found: [], incompleteness: undefined };
        const inputs = this.inputsOf(state);
        const { found, incompleteness } = engine.consequencesIn(judgment, mode, inputs);
        return { found: found.map((each) => this.stepBy(inputs, each)), incompleteness };
      },
    };
  }

  private stepBy(inputs: readonly Term[], found: Step): Step {
    const { outputs, successors, labels, isBigStep } = this.reduction;
    if (isBigStep)
      return {
        ...found,
        rule: found.outermost,
        values: found.bindings,
        outputs: [this.tuple(RESULT, found.outputs)],
      };
    const at = (slot: Slot): Term => found.outputs[outputs.indexOf(slot)];
    return {
      ...found,
      outputs: [
        this.tuple(
          STATE,
          successors.map((slot, i) => (slot ? at(slot) : inputs[i])),
        ),
      ],
      label: labels.length > 0 ? this.tuple(LABEL, labels.map(at)) : undefined,
    };
  }

  private tuple(name: string, parts: readonly Term[]): Term {
    const op = this.tuples.get(name);
    return op ? node(op, parts) : parts[0];
  }
}
