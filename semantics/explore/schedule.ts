import { limits } from '../kernel/errors';
import type { Engine } from '../kernel/plain/engine';
import type { Doubt } from '../kernel/plain/goals';
import type { CompiledRule } from '../kernel/rules/compile';
import type { Bindings } from '../kernel/rules/pattern';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import type { Term } from '../kernel/terms/term';
import { redexesOf } from '../search/engine';
import { Folding } from '../search/normal-form/folding';
import type { Offer, Redexes } from '../search/normal-form/redexes';
import type { Soup } from '../search/normal-form/soup';
import { Random } from './random';

/** One step of a schedule. */
export interface Taken {
  readonly rule: CompiledRule;
  readonly bindings: Bindings;
  readonly before: () => Term;
  readonly after: () => Term;
  /** Where the rules have a normal form: the parts it consumed, and what each of them became. */
  readonly consumed?: readonly Term[];
  readonly produced?: readonly Term[];
}

/** One run of a configuration, in which a seeded choice picks among the enabled steps. */
export class Schedule {
  steps = 0;
  finished = false;
  /** Set if it ended in a state from which the rules may allow a step that was not found. */
  doubt: Doubt | undefined;
  private readonly random: Random;
  private readonly redexes: Redexes | undefined;
  private readonly folding: Folding | undefined;
  private soup: Soup = { binders: [], parts: [] };
  private offers: Offer[][] = [];

  constructor(
    private readonly engine: Engine,
    private readonly judgment: JudgmentInfo,
    private current: Term,
    seed: number,
    private readonly observe: (taken: Taken) => void,
  ) {
    this.random = new Random(seed);
    this.redexes = redexesOf(engine, judgment);
    if (this.redexes === undefined) return;
    this.folding = new Folding(this.redexes.prover, this.redexes);
    this.soup = this.redexes.soups.flatten(current, (name) => engine.isDeclared(name));
    this.offers = this.soup.parts.map((part) => this.redexes?.computeOffers(part) ?? []);
  }

  /** The parts of the configuration, where the rules have a normal form. */
  get parts(): readonly Term[] {
    return this.soup.parts;
  }

  get term(): Term {
    return this.redexes ? this.assemble(this.soup) : this.current;
  }

  /** Runs until nothing is enabled, or until `limit` steps have been taken in all. */
  advance(limit = limits.steps): this {
    while (!this.finished) {
      const take =
        this.redexes && this.folding
          ? this.chooseInSoup(this.redexes, this.folding)
          : this.chooseAfresh();
      if (take === undefined) this.finish();
      else if (this.steps >= limit) break;
      else {
        this.random.advance();
        this.steps++;
        this.observe(take());
      }
    }
    return this;
  }

  private finish(): void {
    this.finished = true;
    if (this.redexes?.doubt) this.doubt = this.engine.consequences(this.judgment, this.term).doubt;
  }

  private assemble({ binders, parts }: Soup): Term {
    return (
      this.redexes?.soups.assemble({
        binders,
        parts: parts.map((part) => this.folding?.unfold(part) ?? part),
      }) ?? this.current
    );
  }

  private chooseInSoup(redexes: Redexes, folding: Folding): (() => Taken) | undefined {
    const { soup } = this;
    for (const enabled = redexes.find(soup, this.offers); enabled.length > 0;) {
      const [redex] = enabled.splice(this.random.peek(enabled.length), 1);
      const firing = redexes.fire(soup, redex);
      if (firing === undefined) continue;
      return () => {
        const { binders, parts } = redexes.products(soup, redex, firing.outputs[0]);
        const produced = parts.map((part) => folding.adjust(part));
        const next = (this.soup = redexes.after(soup, redex, { binders, parts: produced }));
        // Parts keep their order, so those that stay are found in one pass.
        let old = 0;
        this.offers = next.parts.map((part) => {
          while (redex.parts.includes(old)) old++;
          return soup.parts[old] === part ? this.offers[old++] : redexes.computeOffers(part);
        });
        const consumed = redex.parts.map((index) => soup.parts[index]);
        return {
          rule: redex.rule,
          bindings: firing.bindings,
          before: () => this.assemble(soup),
          after: () => this.assemble(next),
          consumed,
          produced,
        };
      };
    }
    return undefined;
  }

  private chooseAfresh(): (() => Taken) | undefined {
    const before = this.current;
    const { found: enabled, doubt } = this.engine.consequences(this.judgment, before);
    if (enabled.length === 0) {
      this.doubt = doubt;
      return undefined;
    }
    const { rule, bindings, outputs } = enabled[this.random.peek(enabled.length)];
    return () => {
      this.current = outputs[0];
      return { rule, bindings, before: () => before, after: () => outputs[0] };
    };
  }
}
