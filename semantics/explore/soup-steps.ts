// The steps of a soup with the names that a user sees, one at a time and on demand. A search follows
// its traces with them (soup-space.ts), and a schedule is replayed with them (schedules/replay.ts), so a
// `Choice` means the same to both.
import type { CompiledRule } from '../core/rules/rule';
import type { Term } from '../core/terms/term';
import type { Offer } from '../search/normal-form/redex-rules';
import {
  valuesOfFiring,
  namesOutside,
  type Redex,
  type Redexes,
} from '../search/normal-form/redexes';
import { namesOf, type Soup, withoutUnused } from '../search/normal-form/soup';
import { type Focusing, unfolded } from '../search/refocusing/focus';
import { NO_DETAIL } from './run';
import type { Choice, Followed } from './space';

/** It gives undefined if the step turns out not to exist. */
export type Candidate = () => Followed<Soup> | undefined;

export class SoupSteps {
  constructor(
    private readonly redexes: Redexes,
    private readonly focusing: Focusing,
    private readonly isConstant: (name: string) => boolean,
  ) {}

  soupOf(term: Term): Soup {
    const { soups, collected } = this.redexes;
    return withoutUnused(soups.flatten(term, this.isConstant), collected);
  }

  termOf({ binders, parts }: Soup): Term {
    return this.redexes.soups.assemble({ binders, parts: parts.map(unfolded) });
  }

  take(soup: Soup, { parts, index }: Choice): Followed<Soup> | undefined {
    if (parts.some((place) => place >= soup.parts.length)) return undefined;
    const contracted = parts.length === 1 ? this.contracted(soup, parts[0]) : undefined;
    if (contracted) return index === 0 ? contracted : undefined;
    const redex = this.redexesAmong(soup, [...new Set(parts)])
      .filter((each) => each.parts.join() === parts.join())
      .at(index);
    return redex && this.fired(soup, redex, index);
  }

  /** The step of a part that can only rewrite a term in its context. */
  contracted(soup: Soup, place: number): Followed<Soup> | undefined {
    const { redexes, focusing } = this;
    const focus = focusing.focus(soup.parts[place]);
    const result = focus && focusing.contract(focus);
    if (!result || !focus.summary.contraction) return undefined;
    const part = focusing.partOf(focusing.replace(focus, result));
    const parts = redexes.soups.isUnit(part)
      ? soup.parts.toSpliced(place, 1)
      : soup.parts.with(place, part);
    return {
      bindings: NO_DETAIL.bindings,
      values: NO_DETAIL.values,
      rule: focus.summary.contraction.rule,
      choice: { parts: [place], index: 0 },
      consumed: [soup.parts[place]],
      produced: [part],
      to: withoutUnused({ binders: soup.binders, parts }, redexes.collected),
    };
  }

  /** The steps by one rule that take only parts in these places. */
  by(rule: CompiledRule, soup: Soup, places: readonly number[]): Candidate[] {
    const counts = new Map<string, number>();
    return this.redexesAmong(soup, places).flatMap((redex): Candidate[] => {
      const index = counts.get(redex.parts.join()) ?? 0;
      counts.set(redex.parts.join(), index + 1);
      return redex.rule === rule ? [() => this.fired(soup, redex, index)] : [];
    });
  }

  private redexesAmong(soup: Soup, places: readonly number[]): Redex[] {
    const offersAt = (place: number): Offer[] =>
      this.focusing.offersOf(this.redexes, soup.parts[place]);
    return this.redexes.find(soup, offersAt, places);
  }

  private fired(soup: Soup, redex: Redex, index: number): Followed<Soup> | undefined {
    const { redexes, focusing } = this;
    const inUse = namesOf(soup);
    const firing = redexes.fire(redex, (name) => this.isConstant(name) || inUse(name));
    if (firing === undefined) return undefined;
    const { binders, parts } = redexes.products(firing.outputs[0], namesOutside(soup, redex));
    const produced = parts.map((part) => focusing.folded(part));
    return {
      ...valuesOfFiring(redex, firing),
      rule: redex.rule,
      choice: { parts: redex.parts, index },
      consumed: redex.parts.map((place) => soup.parts[place]),
      produced,
      to: redexes.replaced(soup, redex, { binders, parts: produced }),
    };
  }
}
