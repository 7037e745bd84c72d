// Changes an input a little, with no regard to the rules. An input that met the hypotheses often still
// does afterwards, so a chain of changes reaches terms that no derivation proposes, as where typing
// collects equations and solves them only at the end. From `f (g 1) (g 1)`:
//
//     replaced by a small term            f 0 (g 1)
//     wrapped in a form                   f (g 1) (g 1) 2
//     replaced by a part of it            f 1 (g 1)
//     replaced by a part of any input     f (g 1) f
//     a part given a name                 let x = g 1 in f x x
//     and that name used once more        let x = g 1 in f x (x x)
import { present } from '../../core/errors';
import type { FormInfo } from '../../core/grammar';
import { mapEntries, partsIn } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { mapTerm } from '../../core/terms/rewrite';
import { ABSENT, node, type Term } from '../../core/terms/term';
import type { Random } from '../../explore/random';
import { type Placed, type EditSite, sitesIn } from './sites';
import { holeOf } from './sketch';
import type { Choices, TermSource } from './terms';

type Spot = Omit<EditSite, 'term' | 'replaced'>;

/** A form, and the argument of it that a term can be. */
type Wrapping = readonly [FormInfo, number];

function takes({ slots, op }: FormInfo, index: number, term: Term): boolean {
  return term.op.sorts.has(slots[index].sort.name) && !op?.binders.includes(index);
}

export class Mutator {
  private readonly random: Random;

  constructor(
    private readonly choices: Choices,
    private readonly terms: TermSource,
  ) {
    this.random = terms.random;
  }

  /** A random place in one of the inputs, and which that is. The keys of a map are in scope in the others. */
  siteIn(inputs: readonly Placed[], isPreferred: (site: EditSite) => boolean): [EditSite, number] {
    const keys = inputs.flatMap(({ term }) => (term.kind === 'map' ? mapEntries(term) : []));
    const scope = keys.map(({ name }) => name);
    const all = inputs.flatMap((input, i) =>
      sitesIn(this.choices.grammar, input, scope).map((site): [EditSite, number] => [site, i]),
    );
    const inside = all.filter(([site]) => isPreferred(site));
    return this.random.pick(inside.length > 0 ? inside : all);
  }

  /** `donors` may give parts. */
  mutated(inputs: readonly Placed[], donors: readonly Placed[]): Placed[] {
    const { random } = this;
    const roll = random.below(100);
    const [site, index] = this.siteIn(inputs, ({ scope }) => roll >= 25 || scope.length > 0);
    const edit = (): Term | undefined => {
      if (roll < 25) return this.withNameAgain(site);
      if (roll < 48) return this.wrapped(site);
      if (roll < 65) return this.shared(site);
      if (roll < 82) return this.partOf(random.pick([[site], inputs, donors, donors]), site);
      return undefined;
    };
    return inputs.with(index, {
      ...inputs[index],
      term: site.replaced(edit() ?? this.small(site)),
    });
  }

  private nameAt({ sort, scope }: Spot): Term | undefined {
    return this.random.pick<Term | undefined>(scope.filter(({ op }) => op.sorts.has(sort.name)));
  }

  /** Often a name that is in scope. */
  private small(spot: Spot): Term {
    const { random, terms } = this;
    return (
      (random.chance(50) && this.nameAt(spot)) ||
      terms.completed(holeOf(spot.sort), random.chance(75) ? 1 : 3, spot)
    );
  }

  private partOf(wholes: readonly Placed[], { sort }: Spot): Term | undefined {
    const parts = partsIn(wholes.map(({ term }) => term));
    return this.random.pick<Term | undefined>(parts.filter(({ op }) => op.sorts.has(sort.name)));
  }

  private wrapping(
    site: EditSite,
    suits: (...wrapping: Wrapping) => boolean,
  ): Wrapping | undefined {
    const all = this.choices
      .of(site.sort, site.dialect)
      .flatMap((form) =>
        'slots' in form
          ? form.slots.flatMap((_, i) =>
              takes(form, i, site.term) && suits(form, i) ? [[form, i] as const] : [],
            )
          : [],
      );
    return this.random.pick<Wrapping | undefined>(all);
  }

  private wrapped(site: EditSite): Term | undefined {
    const wrapping = this.wrapping(site, () => true);
    return (
      wrapping && this.filled(site, wrapping[0], (i) => (i === wrapping[1] ? site.term : undefined))
    );
  }

  /** Beside the term there comes a name that is in scope, or the term itself. */
  private withNameAgain(site: EditSite): Term | undefined {
    const { term } = site;
    const added = (this.random.chance(65) && this.nameAt(site)) || term;
    const other = (form: FormInfo, place: number): number =>
      form.slots.findIndex((_, i) => i !== place && takes(form, i, added));
    const wrapping =
      this.wrapping(site, (form, place) => form.op?.scope === -1 && other(form, place) >= 0) ??
      this.wrapping(site, (form, place) => other(form, place) >= 0);
    return (
      wrapping &&
      this.filled(site, wrapping[0], (i) =>
        i === wrapping[1] ? term : i === other(...wrapping) ? added : undefined,
      )
    );
  }

  private shared(site: EditSite): Term | undefined {
    const term = this.abstracted(site);
    if (term === undefined || this.random.chance(40)) return term;
    const inside = sitesIn(this.choices.grammar, { ...site, term }).filter(
      (each) => each.scope.length > 0 && each.term.free !== null,
    );
    const spot = this.random.pick<EditSite | undefined>(inside);
    const again = spot && this.withNameAgain(spot);
    return spot && again ? spot.replaced(again) : term;
  }

  /** The term goes under a binder, whose name takes the place of a part. The part goes beside it, if it can. */
  private abstracted(site: EditSite): Term | undefined {
    const binds = ({ op }: FormInfo, i: number): boolean => op?.scope === i;
    const hasRoom = (form: FormInfo, i: number): boolean =>
      binds(form, i) && form.slots.some((_, k) => k !== i && takes(form, k, site.term));
    const [form, place] =
      (this.random.chance(75) && this.wrapping(site, hasRoom)) ||
      (this.wrapping(site, binds) ?? []);
    if (form === undefined) return undefined;
    const [name] = this.bindersOf(form, site);
    const fitting = sitesIn(this.choices.grammar, site).filter(({ sort }) =>
      name.op.sorts.has(sort.name),
    );
    if (fitting.length === 0) return undefined;
    const inner = fitting.filter(({ term }) => term.size > 1 && term !== site.term);
    const { term: part } = this.random.pick(
      inner.length > 0 && this.random.chance(75) ? inner : fitting,
    );
    const isPart = (each: Term): boolean =>
      each.kind !== 'name' && each.op === part.op && equal(each, part);
    const body = mapTerm(site.term, (each) => (isPart(each) ? name : each));
    return this.filled(site, form, (i) =>
      i === place ? body : takes(form, i, part) ? part : undefined,
    );
  }

  private bindersOf({ op, slots }: FormInfo, { scope }: Spot): Term[] {
    const names: Term[] = [];
    for (const i of present(op).binders)
      names.push(this.terms.newName(slots[i].sort, [...scope, ...names]));
    return names;
  }

  /** The arguments that are not given are small terms. */
  private filled(site: EditSite, form: FormInfo, given: (index: number) => Term | undefined): Term {
    const op = present(form.op);
    const names = this.bindersOf(form, site);
    const args = form.slots.map(({ sort, dialect = site.dialect }, i) => {
      if (op.binders.includes(i)) return names[op.binders.indexOf(i)];
      const scope = i === op.scope ? [...site.scope, ...names] : site.scope;
      return given(i) ?? (i === op.hint ? ABSENT : this.small({ sort, dialect, scope }));
    });
    return node(op, args);
  }
}
