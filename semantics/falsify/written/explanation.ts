// Puts into words how an instance refutes a statement, or for what no witness was found.
import { type Bindings, slotsOf } from '../../core/rules/pattern';
import { hasSubtrees, instancesOf } from '../../core/rules/premise-instances';
import type { Premise } from '../../core/rules/rule';
import { node, type Term, UNKNOWN } from '../../core/terms/term';
import { LabelNames } from '../../language/notation/label-names';
import { print } from '../../language/notation/layout';
import { claimOf } from '../../language/rules/run-premises';
import type { CompiledPart } from '../../language/rules/statements';
import type { Theory } from '../../language/theory';
import { but, Doubt, type Refutation } from '../statement';
import type { Draw } from './plan';

/** How far one alternative of a conclusion got. There are no bindings where it tried many. */
export interface Shortfall {
  readonly bindings: Bindings | undefined;
  readonly held: readonly Premise[];
  readonly failed: Premise;
}

const LONGEST_REPEATED = 48;

export class Explainer {
  constructor(
    private readonly theory: Theory,
    private readonly part: CompiledPart,
  ) {}

  refutation(bindings: Bindings, shortfalls: readonly Shortfall[], remark?: string): Refutation {
    const only = shortfalls.length === 1 && shortfalls[0].bindings ? shortfalls[0] : undefined;
    const known = only?.bindings ?? bindings;
    const held = [...this.part.hypotheses, ...(only?.held ?? [])].filter(isShown);
    const [first, ...others] = shortfalls.map(({ failed, bindings: own, held: before }) =>
      own
        ? this.denial(failed, own)
        : `nothing meets ${[...before, failed].map((each) => `\`${this.text(each, bindings)}\``).join(' and ')}`,
    );
    const shown = [...(only ? [only.failed] : []), ...held].find((premise) =>
      this.canBeDerived(premise),
    );
    return {
      message:
        but(
          held.map((premise) => this.briefly(premise, known)),
          [first ?? 'its conclusion does not', ...others].join(', and '),
        ) + (remark ? `; ${remark}` : ''),
      judgment: shown && this.instance(shown, known),
      bindings: this.values(bindings),
      holding: [...this.part.hypotheses, ...(only?.held ?? [])].flatMap((premise) =>
        this.holding(premise, known),
      ),
    };
  }

  noWitness(bindings: Bindings, { inputs }: Draw): Doubt {
    const names = inputs
      .flatMap(({ pattern }) => slotsOf(pattern))
      .flatMap((slot) => (bindings[slot] ? [] : (this.part.rule.metavariables[slot]?.name ?? [])));
    const why = `no ${[...new Set(names)].join(', ')} was found among those tried`;
    return this.doubt('existential', bindings, why);
  }

  doubt(about: Doubt['about'], bindings: Bindings, why: string): Doubt {
    const size = bindings.reduce((sum, term) => sum + (term?.size ?? 0), 0);
    return new Doubt(about, size, () => {
      const values = Object.entries(this.values(bindings)).map((entry) => entry.join(' = '));
      return `${why}${values.length > 0 ? `, with ${values.join(';  ')}` : ''}`;
    });
  }

  private holding(premise: Premise, bindings: Bindings): Term[] {
    const { builder } = this.theory;
    const isOurs =
      !claimOf(premise) && this.theory.judgment(premise.judgment.name) === premise.judgment;
    const instances = hasSubtrees(premise) && isOurs ? instancesOf(builder, premise, bindings) : [];
    return (instances ?? []).flatMap(({ args }) => {
      const terms = builder.buildAll(args, bindings);
      return terms ? node(premise.judgment.op, terms) : [];
    });
  }

  private canBeDerived({ kind, judgment }: Premise): boolean {
    return (
      (kind === 'holds' || kind === 'fails') &&
      !judgment.data.builtin &&
      this.theory.grammar.judgments.get(judgment.name) === judgment
    );
  }

  private values(bindings: Bindings): Record<string, string> {
    return Object.fromEntries(
      this.part.rule.metavariables.flatMap(({ name, pattern }) => {
        const isPlain = pattern.kind === 'meta' && !name.startsWith('#');
        const value = isPlain ? this.theory.builder.build(pattern, bindings) : undefined;
        return value ? [[name, shown(value) || '·']] : [];
      }),
    );
  }

  private denial(premise: Premise, bindings: Bindings): string {
    if (claimOf(premise) && premise.kind === 'fails')
      return `\`${this.text(premise, bindings).replace(/^(not\s+|¬)/, '')}\` holds too`;
    return premise.kind === 'fails'
      ? `\`${this.instance(premise, bindings)}\` holds too`
      : `\`${this.text(premise, bindings)}\` does not hold`;
  }

  /** A run comes with its program, which need not be said again. */
  private briefly(premise: Premise, bindings: Bindings): string {
    const text = this.text(premise, bindings);
    const isLong = text.length > LONGEST_REPEATED && this.part.rule.premises.some(claimOf);
    return isLong && typeof premise.source === 'string' ? premise.source : text;
  }

  private text(premise: Premise, bindings: Bindings): string {
    const { kind, source, judgment, args } = premise;
    if (claimOf(premise) && typeof source === 'string') return source;
    const isWhole = this.theory.builder.buildAll(args, bindings) !== undefined;
    if (
      typeof source === 'string' &&
      ((kind !== 'holds' && kind !== 'fails') || (judgment.data.builtin && !isWhole))
    )
      return source;
    return `${kind === 'fails' ? 'not ' : ''}${this.instance(premise, bindings)}`;
  }

  /** An argument that is not known in full is `_`, as `derive` takes it. */
  private instance({ judgment, args }: Premise, bindings: Bindings): string {
    const { builder } = this.theory;
    return shown(
      node(
        judgment.op,
        args.map((arg) => builder.build(arg, bindings) ?? UNKNOWN),
      ),
    );
  }
}

function shown(term: Term): string {
  return print(new LabelNames([term]).meet([term]).apply(term));
}

/** A message leaves out built-in conditions, and premises that range over a collection. */
function isShown({ kind, judgment }: Premise): boolean {
  return (kind === 'holds' || kind === 'fails') && !judgment.data.builtin;
}
