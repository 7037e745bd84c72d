// Cuts a derivation down to a brief tree, which is what a person would write. `verify --brief`
// (checker/brief-trees.ts) works the rest out again. The cuts are these:
//
// - A premise whose judgment is marked as bookkeeping is dropped, and so is a trivial one, such as
//   `P ≡ P`. One that is marked as a side judgment becomes a leaf.
// - A chain of rules that only carry a step from a part of a process to the whole becomes one node,
//   if their judgment is marked `structural` (checker/chains.ts).
// - Below the root, an environment loses the shared entries (checker/sharing.ts) that the node does
//   not mention, so `x:bool, y:bool ⊢ x : bool` becomes `x:bool ⊢ x : bool`.
// - A wide conclusion has `…` for long subterms that its premises show, as in
//   `⊢ λx:bool. … : bool → bool`. An elision is kept only if filling it in again gives back the
//   same conclusion.
//
// Bound names that search renamed get their own spelling back. In the tree of a failed search, the
// nodes on the way to the failure are all kept, and have no elisions.
import { checkpoint } from '../core/checkpoint';
import type { Derivation } from '../core/derivation';
import type { JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import type { Pattern } from '../core/rules/pattern';
import { alignments } from '../core/terms/alignment';
import { mapEntries, mapWithoutAll, mentions } from '../core/terms/collections';
import { equal } from '../core/terms/equality';
import {
  freshName,
  originalName,
  renameBinder,
  respelled,
  restoreNames,
  wouldCapture,
} from '../core/terms/substitution';
import { ELIDED, type Op, type Term, textOf, withArgs } from '../core/terms/term';
import type { Prover } from '../engine/prover';
import { NO_RULE } from '../engine/why-not';
import { print } from '../language/notation/layout';
import { UNICODE } from '../language/notation/printer';
import type { Theory } from '../language/theory';
import { isCarrying } from './checker/chains';
import { withoutElisions } from './checker/elisions';
import { isEnvironment, Sharing } from './checker/sharing';

/** A tree for people. Its conclusions are for printing only. */
export interface BriefTree extends Derivation {
  readonly premises: readonly BriefTree[];
  /** This node with nothing left out, over premises that are brief again. */
  readonly opened: () => BriefTree;
}

/** A node's conclusion before and after elision. */
interface Abridged {
  readonly tree: BriefTree;
  readonly whole: Term;
  readonly short: Term;
}

/** For each name of an environment, the spelling under which it is shown. */
type Spellings = ReadonlyMap<string, string>;

/** In characters: a wider conclusion elides those of its subterms that are longer than `SHORT`. */
const [WIDE, SHORT] = [64, 12];

function environmentNames({ args }: Term): Term[] {
  const entries = args.flatMap((arg) => (isEnvironment(arg) ? mapEntries(arg) : []));
  return [...new Map(entries.map(({ name }) => [textOf(name), name])).values()];
}

/** The nodes on the way to where a partial tree stopped. */
function wayToFailure(root: Derivation): Set<Derivation> {
  const way = [root];
  for (const { premises } of way) way.push(...premises.slice(-1));
  return new Set(way[way.length - 1].rule === NO_RULE ? way : []);
}

export class Abridger {
  private readonly theory: Theory;
  private readonly sharing: Sharing;
  private readonly failing: Set<Derivation>;
  private readonly atRoot: Map<string, Op>;

  /** No environment shows the names `given`. `display` is applied to each conclusion last. */
  constructor(
    prover: Prover,
    private readonly root: Derivation,
    private readonly given: ReadonlySet<string>,
    private readonly display: (statement: Term) => Term,
  ) {
    this.theory = prover.theory;
    this.sharing = new Sharing(prover);
    this.failing = wayToFailure(root);
    this.atRoot = new Map(environmentNames(root.conclusion).map((name) => [textOf(name), name.op]));
  }

  abridged(): BriefTree {
    return this.abridge(this.root, new Map(), false).tree;
  }

  private abridge(full: Derivation, outer: Spellings, open: boolean): Abridged {
    checkpoint();
    const spellings = this.spellingsAt(full.conclusion, outer);
    const shown = open ? full.premises : this.premisesShown(full);
    const premises = shown.map((premise) => this.abridge(premise, spellings, false));
    const whole = restoreNames(respelled(open ? full.conclusion : this.trimmed(full), spellings));
    // A step is what its tree is about, so the root shows all of it.
    const isStep = full === this.root && !whole.args.some(isEnvironment);
    const short =
      open || isStep || this.failing.has(full) ? whole : this.elided(full.rule, whole, premises);
    return {
      whole,
      short,
      tree: {
        rule: full.rule,
        conclusion: this.display(short),
        premises: premises.map(({ tree }) => tree),
        opened: () => this.abridge(full, outer, true).tree,
      },
    };
  }

  private premisesShown(full: Derivation): readonly Derivation[] {
    const carries = ({ rule }: Derivation): boolean => {
      const compiled = this.theory.rule(rule);
      return compiled !== undefined && isCarrying(compiled);
    };
    if (!carries(full) || this.failing.has(full))
      return this.expands(full) ? full.premises.filter((premise) => this.matters(premise)) : [];
    let [inner] = full.premises;
    while (carries(inner)) [inner] = inner.premises;
    return [inner];
  }

  private judgmentOf({ conclusion }: Derivation): JudgmentInfo {
    return this.theory.grammar.judgment(conclusion.op.name);
  }

  /** A side judgment is a leaf, unless it is what the tree is about. A congruence always is. */
  private expands(full: Derivation): boolean {
    const { name, data } = this.judgmentOf(full);
    if (this.failing.has(full) || !data.role) return true;
    return (
      name !== this.theory.grammar.language.structure?.congruence &&
      this.judgmentOf(this.root).data.role !== undefined
    );
  }

  private matters(premise: Derivation): boolean {
    const judgment = this.judgmentOf(premise);
    const { role, trivial = [] } = judgment.data;
    if (this.failing.has(premise)) return true;
    if (role === 'bookkeeping') return judgment === this.judgmentOf(this.root);
    const alike = judgment.form.slots
      .filter(({ name }) => trivial.includes(name))
      .flatMap(({ index }) => {
        const arg = premise.conclusion.args[index];
        return arg.kind === 'row' ? arg.args : [arg];
      });
    return alike.length === 0 || alike.some((term) => !equal(term, alike[0]));
  }

  /**
   * A name that search has renamed gets its own spelling back. If an outer name has that spelling
   * and is not mentioned here, the outer one is respelled.
   */
  private spellingsAt(conclusion: Term, outer: Spellings): Spellings {
    const names = environmentNames(conclusion);
    const rank = (name: Term): number =>
      outer.has(textOf(name)) || this.isGiven(name)
        ? isMentioned(name, conclusion.args)
          ? 0
          : 2
        : 1;
    const spellings = new Map<string, string>();
    const taken = new Set<string>();
    for (const name of names.sort((a, b) => rank(a) - rank(b))) {
      const spelling = freshName(outer.get(textOf(name)) ?? originalName(name), (text) =>
        taken.has(text),
      );
      spellings.set(textOf(name), spelling);
      taken.add(spelling);
    }
    return spellings;
  }

  /** Whether a slot is an output of a sort that no input has. Such a result is never elided. */
  private isResult({ op }: Term, index: number): boolean {
    const { form, data } = this.theory.grammar.judgment(op.name);
    const { sort } = form.slots[index];
    return !form.slots.some((slot) => data.modes.at(0)?.[slot.index] !== 'o' && slot.sort === sort);
  }

  private isGiven(name: Term): boolean {
    return this.given.has(textOf(name)) && this.atRoot.get(textOf(name)) === name.op;
  }

  /** An environment keeps the names that the node mentions, and those that must be used. */
  private trimmed(full: Derivation): Term {
    const { args } = full.conclusion;
    const keepsAll = full === this.root || this.judgmentOf(full).data.role !== undefined;
    const trim = (map: Term): Term =>
      mapWithoutAll(
        map,
        mapEntries(map).filter(
          (entry) =>
            this.isGiven(entry.name) ||
            (!keepsAll && !isMentioned(entry.name, args) && this.sharing.isShared(map, entry)),
        ),
      );
    return withArgs(
      full.conclusion,
      args.map((arg) => (isEnvironment(arg) ? trim(arg) : arg)),
    );
  }

  private elided(ruleName: string, conclusion: Term, premises: readonly Abridged[]): Term {
    const { grammar } = this.theory;
    const lengthOf = (term: Term): number =>
      print(this.display(term), { hints: false, typeface: UNICODE }).length;
    const isLonger = (term: Term, length: number): boolean =>
      term.size > 4 * length || lengthOf(term) > length;
    const rule = this.theory.rule(ruleName);
    if (!rule || premises.length === 0 || !isLonger(conclusion, WIDE)) return conclusion;
    const shown = new Map<number, Term[]>();
    const shortOf = new Map<Term, Term>();
    for (const { whole, short } of premises)
      for (const [i, arg] of grammar.judgment(whole.op.name).data.role
        ? []
        : whole.args.entries()) {
        if (arg.id > 0 || arg.kind === 'map' || this.isResult(whole, i) || !isLonger(arg, SHORT))
          continue;
        memoize(shown, arg.hash, () => []).push(arg);
        shortOf.set(arg, short.args[i]);
      }
    // A part is replaced by `…`, or, if there is room, by the form that it has in its premise.
    let room = 0;
    const standIn = (term: Term): Term => {
      const part = shown.get(term.hash)?.find((other) => equal(other, term));
      const short = part && shortOf.get(part);
      if (short === undefined) return term;
      if (isLonger(short, room)) return ELIDED;
      room -= lengthOf(short) + 1;
      return short;
    };

    // Only a part for which the rule has a metavariable can be put back.
    const elide = (source: Pattern, term: Term): Term => {
      if (source.kind === 'meta' || source.kind === 'member') return standIn(term);
      if (source.op !== term.op) return term;
      if (source.kind === 'row')
        return withArgs(
          term,
          term.args.map((entry) => elide(source.segments[0].value, entry)),
        );
      if (source.kind !== 'node') return term;
      const named = withBindersOf(
        term,
        (term.op.scope < 0 ? undefined : shown.get(term.args[term.op.scope].hash)) ?? [],
      );
      return withArgs(
        named,
        named.args.map((arg, i) => (i === term.op.hint ? arg : elide(source.args[i], arg))),
      );
    };
    const cut = (): Term =>
      withArgs(
        conclusion,
        conclusion.args.map((arg, i) =>
          rule.conclusion[i].kind === 'node' ? elide(rule.conclusion[i], arg) : arg,
        ),
      );
    const bare = cut();
    room = isLonger(bare, WIDE) ? 0 : WIDE - lengthOf(bare);
    const short = cut();
    const restored = withoutElisions(
      this.theory,
      rule,
      short,
      premises.map(({ whole }) => whole),
    );
    return restored && equal(restored, conclusion) ? short : conclusion;
  }
}

/** The same term, with the names that its bound variables have in a premise about its scope. */
function withBindersOf(original: Term, scopes: readonly Term[]): Term {
  let term = original;
  if (scopes.some((scope) => equal(scope, original.args[original.op.scope]))) return term;
  for (const position of term.op.binders) {
    const name = scopes
      .flatMap((scope) => {
        const [placed] = alignments([term.args[term.op.scope]], [scope], [term.args[position]]);
        return [...(placed?.values() ?? [])];
      })
      .at(0);
    if (
      name?.kind === 'name' &&
      name.text !== textOf(term.args[position]) &&
      !wouldCapture(term, position, name.text)
    )
      term = renameBinder(term, position, name.text);
  }
  return term;
}

/** Whether a judgment with these parts has the name outside its environments. */
function isMentioned(name: Term, args: readonly Term[]): boolean {
  return args.some((arg) => !isEnvironment(arg) && mentions(arg, textOf(name)));
}
