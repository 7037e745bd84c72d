// The questions that a statement in code may ask of the rules under test.
import { type Derivation, nodesOf } from '../../core/derivation';
import type { Position } from '../../core/rules/match';
import { extendMap, mapEntries } from '../../core/terms/collections';
import { node, type Term, UNKNOWN } from '../../core/terms/term';
import { positionsIn } from '../../engine/contexts';
import { notKnown } from '../../engine/goals';
import type { RuleSet } from '../../language/rule-set';
import type { FastEngine } from '../../search/engine';
import { certified } from '../../trees/certificates/own-trees';
import { fastEngineFor } from '../engines';
import { UN } from '../generator/types';
import { grammar } from '../reading/grammar';
import { EMPTY_ENVIRONMENT } from '../typing';

/** A judgment by name, with its arguments. */
export type Claim = readonly [judgment: string, ...args: Term[]];

export function claimTerm([judgment, ...args]: Claim): Term {
  return node(grammar.judgment(judgment).op, args);
}

export function environmentOf(entries: Iterable<readonly [Term, Term]>): Term {
  return [...entries].reduce(
    (map, [name, type]) => extendMap(map, name, type) ?? map,
    EMPTY_ENVIRONMENT,
  );
}

export function entriesOf(environment: Term): [Term, Term][] {
  return mapEntries(environment).map(({ name, value }) => [name, value]);
}

/** Each answer comes from the rules under test. */
export class Facts {
  readonly engine: FastEngine;
  /** For the typing of static GV. */
  readonly staticEngine: FastEngine;

  /** What it derives on the way fires no rule. */
  private certifying: FastEngine | undefined;
  private collector: ((judgment: string, args: readonly Term[]) => void) | undefined;

  constructor(
    readonly rules: RuleSet,
    private readonly fired: Set<string>,
  ) {
    [this.engine, this.staticEngine] = (['ggvi', 'gv'] as const).map((lang) =>
      fastEngineFor(rules, lang, {
        arrangements: 200_000,
        // The states of one program share most of their subterms.
        memoized:
          lang === 'ggvi'
            ? ['internalTyping', 'processTyping', 'expressionSafe', 'processSafe']
            : undefined,
        onApply: (rule, args) => {
          fired.add(rule.name);
          this.collector?.(rule.judgment.name, args);
        },
      }),
    );
  }

  /** The instances of a claim, in which outputs may be left out. */
  answers([judgment, ...given]: Claim, engine = this.engine): (readonly Term[])[] {
    const { op, form, data } = grammar.judgment(judgment);
    const args = form.slots.map((_, i) => given.at(i) ?? UNKNOWN);
    const { answers, incompleteness } = data.subsumption
      ? engine.solve(node(op, args), false)
      : engine.prover.ask(grammar.judgment(judgment), args);
    if (answers.length > 0 || !incompleteness) return answers.map((answer) => answer.args);
    const second = engine.solve(node(op, args), false);
    if (second.answers.length === 0 && second.incompleteness) throw notKnown(second.incompleteness);
    return second.answers.map((answer) => answer.args);
  }

  holds(...claim: Claim): boolean {
    return this.answers(claim).length > 0;
  }

  /** The last argument of the first answer. */
  result(...claim: Claim): Term | undefined {
    return this.answers(claim).at(0)?.at(-1);
  }

  isUnrestricted(type: Term): boolean {
    return this.holds('multiplicity', UN, type);
  }

  /** The arguments of each instance of a judgment that is derived while `work` runs. */
  collect(judgments: readonly string[], work: () => void): (readonly Term[])[] {
    const found: (readonly Term[])[] = [];
    const outer = this.collector;
    this.collector = (judgment, args): unknown => judgments.includes(judgment) && found.push(args);
    try {
      work();
    } finally {
      this.collector = outer;
    }
    return found;
  }

  /** Every way to write a term as E[e], each before those inside it. */
  positions(term: Term): Position[] {
    const { theory, prover } = this.engine;
    const [positions, context] = [
      prover.positionsFor(grammar.judgment('context')),
      grammar.sort('Context').op,
    ];
    return theory.contextRules(context).hasHole
      ? positionsIn(term, (part) => positions.openParts(part, context))
      : [];
  }

  /** Puts a tree through the kernel. Its rules count as fired. */
  certify(tree: Derivation): void {
    this.certifying ??= fastEngineFor(this.rules, 'ggvi');
    this.certifying.declare(this.engine.prover.options.tables);
    certified(this.certifying, [tree]);
    for (const { rule } of nodesOf(tree)) this.fired.add(rule);
  }
}
