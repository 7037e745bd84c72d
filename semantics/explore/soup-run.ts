// One run of a process, kept as a soup (see search/normal-form/soup.ts) that is changed in place.
// The set of enabled steps is maintained incrementally, so a step does not search the whole soup.
//
// Each part has a place, and holds the redexes that it leads, which are those whose first part it
// is. It watches the names on which these depend. A step notes the names and places that it
// touches, and `settle` finds the redexes again for just those places and the watchers of those
// names. A Fenwick tree of the counts (weights.ts) then picks the next step at random, in the order
// that `Redexes.find` would list them.
//
// A part stays open at its next redex, in a focus (see search/refocusing/focus.ts). While its steps
// only rewrite a term in its context, and neither gain nor lose a restricted name, they cannot
// enable or disable another step. The index of names is then left stale until it is needed.
//
// Precondition: the steps can be found on soups alone, which `FastEngine.redexes` checks. Otherwise
// execution.ts uses term-run.ts.
import { present } from '../core/errors';
import type { CompiledRule } from '../core/rules/rule';
import { eachMissing } from '../core/terms/name-map';
import { type Term, textOf } from '../core/terms/term';
import { IndexedSoup, linkOf, Places } from '../search/normal-form/indexed-soup';
import type { Offer } from '../search/normal-form/redex-rules';
import {
  valuesOfFiring,
  consumes,
  type Firing,
  isSameBinder,
  type Redex,
  type Redexes,
} from '../search/normal-form/redexes';
import { type Binder, type Soup, withoutUnused } from '../search/normal-form/soup';
import { type Focus, type Focusing, type Rewrite, unfolded } from '../search/refocusing/focus';
import { type Chooser, type Detail, NO_DETAIL, type Run } from './run';
import { Weights } from './weights';

/** A part of a running soup. */
interface Member {
  /** Out of date while there is a focus. */
  part: Term;
  focus: Focus | undefined;
  /** What its contraction gives. It then takes part in no other step. */
  contracted: Term | undefined;
  /** If several rules may apply and only contractions do, what each gives. */
  rewrites: readonly Rewrite[] | undefined;
  /** The steps that it leads, and the names on which they depend. */
  redexes: Redex[];
  watched: readonly string[];
}

/** Watched by a part whose steps may depend on any other. No name is spelled like this. */
const EVERYTHING = '';
/** Places are renumbered once the empty ones outnumber the parts by more than this. */
const SPARE_PLACES = 64;

/** The names at which a change could make or break the redexes that begin with this offer. */
function namesBehind(offer: Offer): string[] {
  const { pattern, bindings } = offer;
  const bound = pattern.binders.map(({ slots }) =>
    slots.map((slot) => bindings[slot]).find((name) => name !== undefined),
  );
  const names = bound.map((name) => (name ? textOf(name) : EVERYTHING));
  if (pattern.parts.length > 1) names.push(linkOf(offer) ?? EVERYTHING);
  return pattern.joint.every(({ kind }) => kind !== 'fresh') ? names : [EVERYTHING];
}

export class SoupRun implements Run {
  private soup: IndexedSoup;
  private members: (Member | undefined)[] = [];
  private watchers = new Places();
  private enabled = new Weights();
  private alive = 0;
  /** The places whose part has changed its unbound names since `soup` was told. */
  private readonly stale = new Set<number>();
  /** What has changed in the step under way. */
  private readonly touchedNames = new Set<string>();
  private readonly touchedPlaces = new Set<number>();
  private place = 0;
  private chosen: { redex: Redex; firing: Firing } | undefined;

  constructor(
    private readonly redexes: Redexes,
    private readonly focusing: Focusing,
    start: Soup,
  ) {
    const { binders, parts } = withoutUnused(start, redexes.collected);
    this.soup = new IndexedSoup({ binders, parts: [] });
    parts.forEach((part, place) => this.admit(place, part));
    this.settle();
  }

  private get parts(): Term[] {
    return this.members.flatMap((member) => (member ? [this.partOf(member)] : []));
  }

  get mayHaveMissed(): boolean {
    return this.redexes.incompleteness !== undefined;
  }

  snapshot(): () => Term {
    const [binders, parts] = [[...this.soup.binders], this.parts];
    return () => this.redexes.soups.assemble({ binders, parts: parts.map(unfolded) });
  }

  choose(chooser: Chooser): CompiledRule | undefined {
    const { enabled } = this;
    while (enabled.total > 0) {
      this.place = enabled.find(enabled.total === 1 ? 0 : chooser.peek(enabled.total));
      const member = this.members[this.place] as Member;
      const { focus, contracted, rewrites, redexes } = member;
      this.chosen = undefined;
      if (rewrites) {
        member.contracted = rewrites[enabled.offset].result;
        return rewrites[enabled.offset].rule;
      }
      if (contracted) return focus?.summary.contraction?.rule;
      this.refresh();
      const redex = redexes[enabled.offset];
      const firing = this.redexes.fire(redex, this.soup.has);
      if (firing) {
        this.chosen = { redex, firing };
        return redex.rule;
      }
      redexes.splice(enabled.offset, 1);
      enabled.set(this.place, redexes.length);
    }
    return undefined;
  }

  take(): void {
    if (this.chosen) this.rewrite(this.chosen.redex, this.chosen.firing);
    else this.contract();
  }

  takeInDetail(): Detail {
    const { chosen, members } = this;
    const places = chosen?.redex.parts ?? [this.place];
    const consumed = places.map((place) => this.partOf(present(members[place])));
    if (chosen)
      return {
        ...valuesOfFiring(chosen.redex, chosen.firing),
        consumed,
        produced: this.rewrite(chosen.redex, chosen.firing),
      };
    const member = present(members[this.place]);
    this.contract();
    return { ...NO_DETAIL, consumed, produced: [this.partOf(member)] };
  }

  private partOf({ focus, part }: Member): Term {
    return focus ? this.focusing.partOf(focus) : part;
  }

  private contract(): void {
    const { place } = this;
    const member = this.members[place] as Member;
    const before = member.focus as Focus;
    const result = member.contracted as Term;
    const hadRivals = member.rewrites !== undefined;
    member.focus = this.focusing.replace(before, result);
    this.findContractions(member);
    if (member.contracted && (hadRivals || member.rewrites))
      this.enabled.set(place, member.rewrites?.length ?? 1);
    if (
      member.contracted &&
      (before.term.free === result.free || !this.movesBoundName(before.term, result))
    )
      return;
    this.refresh();
    this.seat(place, member);
    this.settle();
  }

  private findContractions(member: Member): void {
    const { focus } = member;
    member.rewrites = focus?.summary.rivals && this.focusing.rewrites(focus, this.redexes);
    member.contracted = member.rewrites?.[0].result ?? (focus && this.focusing.contract(focus));
  }

  /** If only other names come or go, nothing is enabled by it, and the index can wait. */
  private movesBoundName(before: Term, after: Term): boolean {
    this.stale.add(this.place);
    if (this.soup.binders.size === 0) return false;
    let moves = false;
    const note = (name: string): unknown => (moves ||= this.soup.binderOf(name) !== undefined);
    eachMissing(before.free, after.free, note);
    eachMissing(after.free, before.free, note);
    return moves;
  }

  private refresh(): void {
    if (this.stale.size === 0) return;
    for (const place of this.stale) this.put(place, this.partOf(present(this.members[place])));
    this.stale.clear();
  }

  /** Each product takes the place of a consumed part, or goes last. */
  private rewrite(redex: Redex, { outputs }: Firing): Term[] {
    const { soup } = this;
    const products = this.redexes.products(outputs[0], (name) => {
      const binder = soup.binderOf(name);
      return binder ? !consumes(redex, binder) : soup.isMentioned(name, redex.parts);
    });
    if (redex.parts.length === 1 && outputs[0].op === soup.parts[redex.parts[0]]?.op)
      this.focusing.onMatched(redex.pattern.rule);
    const old = redex.binders.map(({ names }) => present(soup.binderOf(textOf(names[0]))));
    const isNotIn = (others: readonly Binder[], binder: Binder): boolean =>
      !others.some((other) => isSameBinder(binder, other));
    const dropped = old.filter((binder) => isNotIn(products.binders, binder));
    const added = products.binders.filter((binder) => isNotIn(old, binder));
    for (const binder of dropped) soup.unbind(binder);
    for (const binder of added) soup.bind(binder);
    for (const { names } of [...dropped, ...added])
      for (const name of names) this.touchedNames.add(textOf(name));

    for (const place of redex.parts.slice(products.parts.length)) this.seat(place, undefined);
    const produced = products.parts.map((part, k) =>
      this.admit(redex.parts.at(k) ?? this.members.length, part),
    );
    this.settle();
    return produced;
  }

  private admit(place: number, part: Term): Term {
    const focus = this.focusing.focus(part);
    const member: Member = {
      part,
      focus,
      contracted: undefined,
      rewrites: undefined,
      redexes: [],
      watched: [],
    };
    this.findContractions(member);
    this.seat(place, member);
    return member.part;
  }

  /** Tells the index of a part's names and offers. A unit leaves its place empty. */
  private seat(place: number, member: Member | undefined): void {
    const earlier = this.members[place];
    for (const name of earlier?.watched ?? []) this.watchers.delete(name, place);
    if (member) member.part = this.partOf(member);
    const seated = member && !this.redexes.soups.isUnit(member.part) ? member : undefined;
    const offers =
      seated && !seated.contracted
        ? this.focusing.offersOf(this.redexes, seated.part, seated.focus)
        : [];
    this.alive += Number(seated !== undefined) - Number(earlier !== undefined);
    this.members[place] = seated;
    this.put(place, seated?.part, offers);
    this.touchedPlaces.add(place);
    if (seated === undefined) return;
    seated.watched = offers.filter(({ position }) => position === 0).flatMap(namesBehind);
    for (const name of seated.watched) this.watchers.add(name, place);
  }

  private put(place: number, part: Term | undefined, offers: readonly Offer[] = []): void {
    const { soup, touchedNames } = this;
    const touch = (name: string): unknown => touchedNames.add(name);
    const [before, after] = [soup.parts[place]?.free ?? null, part?.free ?? null];
    eachMissing(before, after, touch);
    eachMissing(after, before, touch);
    for (const offer of [...soup.offersAt(place), ...offers]) touch(linkOf(offer) ?? EVERYTHING);
    soup.put(place, part, offers);
  }

  /** Finds again the steps of every part that the changes concern. */
  private settle(): void {
    const { soup, touchedNames, touchedPlaces } = this;
    for (const name of touchedNames.add(EVERYTHING)) {
      const kin = soup.kinOf(name);
      for (const each of kin) for (const place of this.watchers.at(each)) touchedPlaces.add(place);
      const binder = soup.binderOf(name);
      if (
        binder &&
        this.redexes.collected.includes(binder.op) &&
        !kin.some((each) => soup.isMentioned(each))
      )
        soup.unbind(binder);
    }
    for (const place of touchedPlaces) {
      const member = this.members[place];
      if (member) member.redexes = this.redexes.ledBy(soup, place);
      this.enabled.set(
        place,
        member?.contracted ? (member.rewrites?.length ?? 1) : (member?.redexes.length ?? 0),
      );
    }
    touchedNames.clear();
    touchedPlaces.clear();
    if (this.members.length > 2 * this.alive + SPARE_PLACES) this.compact();
  }

  private compact(): void {
    const members = this.members.filter((member) => member !== undefined);
    this.soup = new IndexedSoup({ binders: [...this.soup.binders], parts: [] });
    [this.members, this.alive, this.watchers, this.enabled] = [[], 0, new Places(), new Weights()];
    members.forEach((member, place) => this.seat(place, member));
    this.settle();
  }
}
