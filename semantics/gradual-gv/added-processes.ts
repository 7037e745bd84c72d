// Reads off the rules of reduction what a form of process that a patch adds is for:
//
// - It is a thread if some rule looks into a context inside it.
// - It is a casualty, as `blame` is, if no rule takes it up and one puts it in the place of a thread.
// - Any other, such as a buffer, is passive.
//
// It also finds what a thread waits for when no rule for `waits` says: the name through which a
// rule for several processes would connect it to the others.
import { grammarOf } from '../core/grammar';
import { memoize } from '../core/memoize';
import { partsOf, type Pattern, slotsOf } from '../core/rules/pattern';
import type { CompiledRule } from '../core/rules/rule';
import type { Op, Term } from '../core/terms/term';
import { type Engine, fociOf } from '../engine/engine';
import type { Theory } from '../language/theory';
import { grammar } from './reading/grammar';
import { soups } from './soups';

const THREAD = grammar.op('thread');

export function isAdded({ op }: Term | Pattern): boolean {
  return grammarOf(op) !== grammar;
}

/** The parts of each side of a rule of reduction. */
function sidesOf({ conclusion }: CompiledRule): Pattern[][] {
  return conclusion.map((side) => soups.leavesOf(side));
}

export class AddedProcesses {
  /** For each kind of thread, the argument that runs. */
  private readonly threads = new Map<Op, number>([[THREAD, 0]]);
  private readonly casualties = new Map<Op, CompiledRule>();
  private readonly rules: readonly CompiledRule[];

  constructor(theory: Theory) {
    this.rules = theory.grammar === grammar ? [] : theory.rulesOf(grammar.judgment('processStep'));
    const taken = this.rules.flatMap((rule) => sidesOf(rule)[0]);
    for (const part of taken.filter(isAdded)) {
      const running =
        part.kind === 'node' ? part.args.findIndex(({ kind }) => kind === 'plug') : -1;
      if (running >= 0) this.threads.set(part.op, running);
    }
    for (const rule of this.rules) {
      const [before, after] = sidesOf(rule);
      const count = (parts: Pattern[]): number => parts.filter(this.isThread).length;
      for (const { op } of count(after) < count(before) ? after.filter(isAdded) : [])
        if (!taken.some((part) => part.op === op)) memoize(this.casualties, op, () => rule);
    }
  }

  readonly isThread = ({ op }: Term | Pattern): boolean => this.threads.has(op);

  expressionOf(thread: Term): Term {
    return thread.args[this.threads.get(thread.op) ?? 0];
  }

  /** The rule that leaves such a part in the place of a thread. */
  causeOf({ op }: Term): CompiledRule | undefined {
    return this.casualties.get(op);
  }

  /** For an operation that a patch has added. */
  waiting({ prover }: Engine, thread: Term): { endpoint: Term; at: Term } | undefined {
    for (const rule of this.rules) {
      const [parts] = sidesOf(rule);
      for (const part of parts.length > 1 ? parts : []) {
        const operation = partsOf(part).find(({ kind }) => kind === 'plug');
        if (operation?.kind !== 'plug' || !(isAdded(part) || isAdded(operation.filler))) continue;
        for (const bindings of prover.matcherFor(rule, [thread]).solutions([[part, thread]], [])) {
          const names = slotsOf(part).filter((slot) => bindings[slot]?.kind === 'name');
          const isShared = (slot: number): boolean =>
            parts.some((other) => other !== part && slotsOf(other).includes(slot));
          const endpoint = bindings[names.find(isShared) ?? names[0]];
          if (endpoint) return { endpoint, at: fociOf(bindings)[0] };
        }
      }
    }
    return undefined;
  }
}

const known = new WeakMap<Theory, AddedProcesses>();

export function addedProcesses({ theory }: Engine): AddedProcesses {
  return memoize(known, theory, () => new AddedProcesses(theory));
}
