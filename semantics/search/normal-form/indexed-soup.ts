// A mutable soup with an index by name, so that the parts that could take a step together are found
// without trying every pair. Each part has a place, a number that stays the same while other parts
// come and go, and is stored with its offers: the ways in which it matches one part of a rule.
import { memoize } from '../../core/memoize';
import { eachMissing } from '../../core/terms/name-map';
import { type Term, textOf } from '../../core/terms/term';
import type { Offer } from './redex-rules';
import type { Binder, Soup } from './soup';

const NO_OFFERS: readonly Offer[] = [];
const NOBODY: ReadonlySet<number> = new Set();
/** No name is spelled like this. */
const ANYWHERE = '';

/** Sets of places, by name. */
export class Places {
  private readonly sets = new Map<string, Set<number>>();

  at(name: string): ReadonlySet<number> {
    return this.sets.get(name) ?? NOBODY;
  }

  add(name: string, place: number): void {
    memoize(this.sets, name, () => new Set<number>()).add(place);
  }

  delete(name: string, place: number): void {
    const places = this.sets.get(name);
    if (places?.delete(place) && places.size === 0) this.sets.delete(name);
  }
}

/** The name through which an offer must be connected to the other part of its rule, if any. */
export function linkOf({ pattern: { link }, position, bindings }: Offer): string | undefined {
  const name = link && bindings[link[position]];
  return name?.kind === 'name' ? name.text : undefined;
}

export class IndexedSoup {
  readonly parts: (Term | undefined)[];
  readonly binders = new Set<Binder>();
  private readonly offers: (readonly Offer[])[] = [];
  private readonly byName = new Map<string, Binder>();
  /** The parts that offer to be the second or a later one of a rule. */
  private readonly waiting = new Places();
  private users: Places | undefined;

  /** Its parts make no offers until they are put. */
  constructor({ binders, parts }: Soup) {
    this.parts = [...parts];
    for (const binder of binders) this.bind(binder);
  }

  bind(binder: Binder): void {
    this.binders.add(binder);
    for (const name of binder.names) this.byName.set(textOf(name), binder);
  }

  unbind(binder: Binder): void {
    this.binders.delete(binder);
    for (const name of binder.names) this.byName.delete(textOf(name));
  }

  binderOf(name: string): Binder | undefined {
    return this.byName.get(name);
  }

  /** A name, and any other that has the same binder. */
  kinOf(name: string): string[] {
    return this.byName.get(name)?.names.map(textOf) ?? [name];
  }

  offersAt(place: number): readonly Offer[] {
    return this.offers[place] ?? NO_OFFERS;
  }

  /** Puts a part in a place, or empties it. */
  put(place: number, part: Term | undefined, offers = NO_OFFERS): void {
    for (const offer of this.offersAt(place))
      if (offer.position > 0) this.waiting.delete(linkOf(offer) ?? ANYWHERE, place);
    for (const offer of offers)
      if (offer.position > 0) this.waiting.add(linkOf(offer) ?? ANYWHERE, place);
    const { users } = this;
    if (users) {
      const [before, after] = [this.parts[place]?.free ?? null, part?.free ?? null];
      eachMissing(before, after, (name) => users.delete(name, place));
      eachMissing(after, before, (name) => users.add(name, place));
    }
    this.parts[place] = part;
    this.offers[place] = offers;
  }

  /** The places, in order, of the parts that might join the one that makes this offer. */
  partnersFor(leader: Offer): number[] {
    const link = linkOf(leader);
    const names = link === undefined ? [ANYWHERE] : this.kinOf(link);
    return [...new Set(names.flatMap((name) => [...this.waiting.at(name)]))].sort((a, b) => a - b);
  }

  /** The places of the parts in which a name is free. */
  usersOf(name: string): ReadonlySet<number> {
    return (this.users ??= this.allUsers()).at(name);
  }

  /** Whether a name is free in a part other than these. */
  isMentioned(name: string, except: readonly number[] = []): boolean {
    for (const place of this.usersOf(name)) if (!except.includes(place)) return true;
    return false;
  }

  /** Whether it binds a name, or has it free. */
  readonly has = (name: string): boolean => this.byName.has(name) || this.isMentioned(name);

  private allUsers(): Places {
    const users = new Places();
    this.parts.forEach((part, place) =>
      eachMissing(part?.free ?? null, null, (name) => users.add(name, place)),
    );
    return users;
  }
}
