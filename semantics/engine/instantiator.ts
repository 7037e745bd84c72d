// Gives values to the metavariables that neither the conclusion nor a premise computes. There is a
// method for each such instruction of premise-order.ts: `fresh` makes a name or label that is not
// in use, `name` tries that and each name in use, `generate` lists the members of a class, and `guess` tries the rule's own choice or the
// defaults of the sort, and then what the goal suggests. A family is a metavariable with one value
// for each label of a set, such as `T_i` for `i ∈ I`.
import type { TermClass } from '../../rules/format';
import { checkpoint } from '../core/checkpoint';
import { present } from '../core/errors';
import { FAMILY } from '../core/grammar';
import { isTaken } from '../core/rules/binders';
import { familyWith } from '../core/rules/build';
import { isDeclared } from '../core/rules/conditions';
import { rowEntry } from '../core/terms/collections';
import { equal } from '../core/terms/equality';
import { freshName } from '../core/terms/substitution';
import { leaf, node, type Term } from '../core/terms/term';
import { FRESH_LABEL, LabelNames } from '../language/notation/label-names';
import { Coincidence } from './coincidence';
import {
  candidates,
  constantsOf,
  defaultsOf,
  labelSetsIn,
  otherLabelSets,
  suggestedFor,
} from './generate';
import { atomsLike, occursIn } from './new-names';
import type { Application, Branch } from './premises';
import type { Prover } from './prover';

/** With more ways than this to guess a family, only its last members vary. */
const MOST_FAMILIES = 64;

/** The members of a class over the label sets at hand, and some over other sets. */
export interface Members {
  readonly usual: readonly Term[];
  readonly others: readonly Term[];
}

export class Instantiator {
  /** The terms of the question being answered. What is fresh occurs in none of them. */
  around: readonly Term[] = [];
  /** Whether fresh signed labels get their final names at once, which suits a single step. */
  namesLabels = false;
  private inUse: (name: string) => boolean = () => false;
  /** What a guess tries after its default. */
  suggestions: readonly Term[] = [];
  /** How many labels have been made. */
  labels = 0;

  constructor(private readonly prover: Prover) {}

  /** Runs `work` with more names that a fresh one must avoid. */
  avoiding<T>(inUse: (name: string) => boolean, work: () => T): T {
    const outer = this.inUse;
    this.inUse = (name): boolean => outer(name) || inUse(name);
    try {
      return work();
    } finally {
      this.inUse = outer;
    }
  }

  isTaken(atom: Term, { inputs }: Application, { bindings, made = [] }: Branch): boolean {
    checkpoint();
    const terms = [...inputs, ...made.map(({ name }) => name)];
    return atom.kind === 'name'
      ? this.isReserved(atom.text) || isTaken(atom.text, terms, bindings)
      : occursIn(atom, [
          ...terms,
          ...this.around,
          ...bindings.filter((value) => value !== undefined),
        ]);
  }

  /** Whether no rule may make this name, whatever its goal. */
  isReserved(name: string): boolean {
    return (
      this.inUse(name) ||
      isDeclared(this.prover.options.tables, name) ||
      isTaken(name, this.around, [])
    );
  }

  fresh(application: Application, slot: number, branch: Branch): Term[] {
    const { rule } = application;
    const { sort, range } = rule.metavariables[slot];
    const labels = range && this.prover.theory.builder.build(range, branch.bindings)?.args;
    if (labels === undefined) {
      const made = this.unused(application, slot, branch);
      // A binder is apart from the goal, but may capture a name that can be any.
      const mayCoincide =
        sort.op.kind === 'name' &&
        (!rule.names.apart.includes(slot) ||
          rule.names.arbitrary.length > 0 ||
          branch.made?.some(({ novelty }) => novelty === 'any'));
      return [
        made,
        ...(mayCoincide ? new Coincidence(this.prover, application, branch).forFresh(made) : []),
      ];
    }
    const members: Term[] = [];
    const before = rule.names.separate.includes(slot) ? [] : members;
    while (members.length < labels.length)
      members.push(this.unused(application, slot, branch, before));
    return [node(FAMILY, members, undefined, labels)];
  }

  name(application: Application, slot: number, branch: Branch): Term[] {
    const other = this.unused(application, slot, branch);
    const known = branch.bindings.filter((value) => value !== undefined);
    return [...atomsLike(other, [...application.inputs, ...known]), other];
  }

  private unused(
    application: Application,
    slot: number,
    branch: Branch,
    also: readonly Term[] = [],
  ): Term {
    const { rule } = application;
    const { name, sort } = rule.metavariables[slot];
    const isTaken = (atom: Term): boolean =>
      occursIn(atom, also) || this.isTaken(atom, application, branch);
    if (sort.op.kind === 'name') {
      const place = branch.bindings.find((value) => value?.kind === 'context')?.span;
      return leaf(
        sort.op,
        freshName(name.replace(/_$/, ''), (text) => isTaken(leaf(sort.op, text))),
        place && { ...place, made: rule.fresh.indexOf(slot) },
      );
    }
    this.prover.unrepeatable++;
    const isProvisional = !this.namesLabels && sort.data.token === 'signedWord';
    if (isProvisional) return leaf(sort.op, FRESH_LABEL + String(++this.labels));
    const known = branch.bindings.filter((value) => value !== undefined);
    const made = branch.made?.map((each) => each.name) ?? [];
    return new LabelNames([...this.around, ...application.inputs, ...known, ...made, ...also]).next(
      sort.op,
    );
  }

  generate(application: Application, slot: number, { bindings }: Branch): Term[] {
    const termClass = present(application.rule.metavariables[slot].pattern.termClass);
    const { usual, others } = this.members(termClass, labelSetsIn(bindings));
    if (others.length > 0) application.probes = [...application.probes, [slot, others]];
    return [...usual, ...others];
  }

  guess(application: Application, slot: number, { bindings }: Branch): Term[] {
    const { rule } = application;
    const { theory } = this.prover;
    const { name, sort, range } = rule.metavariables[slot];
    const known = bindings[slot];
    const labels = range && theory.builder.build(range, bindings)?.args;
    const open = labels?.filter((label) => rowEntry(known, label) === undefined);
    if (open ? open.length === 0 : known) return [known ?? node(FAMILY, [], undefined, [])];

    const chosen = rule.chosen.filter(([other]) => other === slot).map(([, value]) => value);
    const constants = constantsOf(theory.grammar, sort);
    const first = chosen.length > 0 ? chosen : defaultsOf(theory.grammar, sort);
    const options = [
      ...new Set([...first, ...(constants ?? suggestedFor(sort, this.suggestions))]),
    ];
    if (constants === undefined || options.length ** (open?.length ?? 0) > MOST_FAMILIES)
      application.note({
        kind: 'guess',
        message: `rule ${rule.name} leaves ${name.replace(/_$/, '')} open, and search tried only some values for it`,
      });
    if (open === undefined) return range ? [] : options;
    const extended = (families: readonly (Term | undefined)[], label: Term): Term[] =>
      families
        .flatMap((family) => options.map((option) => familyWith(family, label, option)))
        .slice(0, MOST_FAMILIES);
    return open.slice(1).reduce(extended, extended([known], open[0]));
  }

  protected members(termClass: TermClass, labelSets: readonly (readonly Term[])[]): Members {
    const { theory } = this.prover;
    const over = (sets: readonly (readonly Term[])[]): Term[] =>
      candidates(theory, termClass, sets).filter((term) => this.prover.belongs(termClass, term));
    const usual = over(labelSets);
    const others = over(otherLabelSets(theory.grammar, labelSets));
    return { usual, others: others.filter((term) => !usual.some((other) => equal(term, other))) };
  }
}
