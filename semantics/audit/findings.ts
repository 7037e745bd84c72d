// What `rules --check` reports of a rule set. A rule file can say that a finding is meant, with
// `@meant` on a form, a judgment or a rule that it is about.
import { locate, type Location } from '../language/input/source';
import type { RuleSet } from '../language/rule-set';

export interface RuleFinding extends Partial<Location> {
  /** The first three are faults, unless they are meant. */
  kind: 'missing-case' | 'overlap' | 'dead-rule' | 'declarative' | 'shortcut-off';
  message: string;
  /** The rules to blame. */
  rules: string[];
  /** For a missing case. */
  judgment?: string;
  form?: string;
  /** Why it is meant, if the file says so. */
  meant?: string;
}

export interface AuditResult {
  /** False if there is a fault. */
  ok: boolean;
  findings: RuleFinding[];
}

export function isFault({ kind, meant }: RuleFinding): boolean {
  return meant === undefined && kind !== 'declarative' && kind !== 'shortcut-off';
}

/** The reason that one of these gives. `@meant a, b: reason` is only about findings with `a` or `b`. */
export function reasonIn(
  ...sayings: [data: { meant?: string } | undefined, other?: string][]
): Pick<RuleFinding, 'meant'> {
  for (const [data, other] of sayings) {
    const [, names, reason] = /^(?:([^\s,:]+(?:,\s*[^\s,:]+)*):\s+)?(.*)$/s.exec(
      data?.meant ?? '',
    ) as unknown as [string, string | undefined, string];
    if (data?.meant !== undefined && (!names || !other || names.split(/,\s*/).includes(other)))
      return { meant: reason };
  }
  return {};
}

/** Where the first of these rules, forms or judgments stands that a file declares. */
export function placeOf({ file }: RuleSet, ...declared: (object | undefined)[]): Partial<Location> {
  const place = declared.map((each) => each && file?.places.get(each)).find(Boolean);
  return place ? locate(place.source, place) : {};
}
