// Puts a certificate through the kernel, and settles what the kernel hands back. The plain search
// decides each obligation. An assumption is looked up in the program's declarations if there are
// any, and is otherwise passed on.
import { checkpoint } from '../../core/checkpoint';
import { InputError, LimitError, present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { familyWith } from '../../core/rules/build';
import type { Tables } from '../../core/rules/conditions';
import { type Bindings, slotsOf } from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { plug } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { Engine } from '../../engine/engine';
import { notKnown } from '../../engine/goals';
import { PremiseOrder } from '../../engine/premise-order';
import { Application, branchOf } from '../../engine/premises';
import type { Prover } from '../../engine/prover';
import { premiseInstance, premiseText } from '../../engine/why-not';
import { check, type Obligation, type Verdict } from '../../kernel/check';
import { type Certificate, Malformed, type Rules } from '../../kernel/format';
import type { Claim } from '../../kernel/instance';
import { print } from '../../language/notation/layout';
import type { Theory } from '../../language/theory';
import { kernelRules } from './kernel-rules';
import { KernelTerms } from './kernel-terms';

export interface Judged {
  readonly faults: readonly { readonly node: number; readonly message: string }[];
  /** How many different negated premises the plain search had to decide. */
  readonly obligations: number;
  readonly assumptions: readonly Term[];
  /** What a node concludes, as text. */
  readonly conclusionOf: (node: number) => string;
}

const MOST_SHOWN = 100_000;
const translations = new WeakMap<Theory, Rules>();

class Obligations {
  readonly decided = new Map<string, string | undefined>();
  private readonly prover: Prover;

  constructor(
    private readonly theory: Theory,
    private readonly terms: KernelTerms,
    tables: Tables | undefined,
  ) {
    const engine = new Engine(theory);
    engine.declare(tables ?? new Map());
    this.prover = engine.prover;
  }

  /** What is wrong, if the premise holds after all. Throws if the search cannot tell. */
  fault(rule: CompiledRule, obligation: Obligation): string | undefined {
    const written = rule.premises[obligation.premise];
    const slots = [...new Set(written.args.flatMap(slotsOf))];
    const ids = slots.map((slot) => {
      const { name } = rule.metavariables[slot];
      const members = [...(obligation.values.get(name) ?? [])];
      return (
        obligation.fixed.get(name)?.id ?? members.map(([label, { id }]) => `${label?.id}:${id}`)
      );
    });
    const fixed = [...obligation.fixed.values()].map(({ id }) => id);
    return memoize(this.decided, JSON.stringify([rule.name, written.place, ids, fixed]), () => {
      const bindings = this.bindingsOf(rule, obligation, slots);
      // A range has been fixed at one of its members, and outside the chosen labels it must fail.
      const isDenied = written.kind === 'fails' || written.kind === 'filter';
      const premise: Premise = { ...written, kind: isDenied ? 'fails' : 'holds' };
      if (this.holds(rule, premise, bindings)) return undefined;
      const instance = print(premiseInstance(this.theory, premise, bindings));
      return `the side condition \`${premiseText(this.theory, premise)}\` fails: \`${instance}\`${isDenied ? ' holds' : ''}`;
    });
  }

  private bindingsOf(
    { metavariables }: CompiledRule,
    { values, fixed }: Obligation,
    slots: readonly number[],
  ): Bindings {
    const { terms } = this;
    return metavariables.map(({ name, sort }, slot) => {
      const members = [...(values.get(name) ?? [])];
      const value = fixed.get(name) ?? values.get(name)?.get(null);
      if (!slots.includes(slot)) return undefined;
      if (value)
        return sort.op.kind === 'context' ? terms.context(sort.op, value) : terms.copy(value);
      return members.reduce<Term | undefined>(
        (family, [label, member]) =>
          familyWith(family, terms.copy(present(label)), terms.copy(member)),
        undefined,
      );
    });
  }

  private holds(rule: CompiledRule, premise: Premise, bindings: Bindings): boolean {
    const { theory, prover } = this;
    const alone = { ...rule, conclusion: [], premises: [premise], fresh: [], chosen: [] };
    const known = bindings.flatMap((value, slot) => (value ? slot : []));
    const instructions = new PremiseOrder(theory, alone, known).finish([]);
    const inUse = bindings.flatMap((value, slot) =>
      value?.kind === 'context' ? plug(value.frames, UNKNOWN) : (bindings[slot] ?? []),
    );
    const application = new Application(alone, inUse);
    const met = prover.run(prover.runner.follow(application, instructions, [branchOf(bindings)]));
    if (met.length === 0 && application.incompleteness) throw notKnown(application.incompleteness);
    return met.length > 0;
  }
}

/** Shared terms can stand for more text than could be printed, and a wrong node may conclude no judgment. */
function shown(terms: KernelTerms, claim: Claim): string {
  const statement = terms.statement(claim);
  if (statement === undefined) return '(no judgment)';
  return statement.size > MOST_SHOWN ? '(a judgment too large to print)' : print(statement);
}

function checked(theory: Theory, certificate: Certificate): Verdict {
  try {
    return check(
      memoize(translations, theory, () => kernelRules(theory)),
      certificate,
      checkpoint,
    );
  } catch (error) {
    throw error instanceof Malformed
      ? new InputError('tree', `the certificate is malformed: ${error.message}`)
      : error;
  }
}

/** Without `tables`, what the certificate says of declarations is assumed. */
export function judge(theory: Theory, certificate: Certificate, tables?: Tables): Judged {
  const verdict = checked(theory, certificate);
  const terms = new KernelTerms(theory);
  const obligations = new Obligations(theory, terms, tables);
  const faults = [...verdict.faults];
  const assumptions: Term[] = [];
  for (const { node, ...claim } of verdict.assumptions) {
    const statement = present(terms.statement(claim));
    const declared = tables?.get(claim.judgment)?.get(textOf(statement.args[0]));
    if (tables === undefined) assumptions.push(statement);
    else if (!declared || !equal(declared, statement.args[1]))
      faults.push({ node, message: `the program does not declare \`${print(statement)}\`` });
  }
  const wrong = new Set(faults.map(({ node }) => node));
  for (const obligation of verdict.obligations.filter(({ node }) => !wrong.has(node))) {
    const { node } = obligation;
    try {
      const message = obligations.fault(
        present(theory.rule(certificate.nodes[node].rule)),
        obligation,
      );
      if (message !== undefined) faults.push({ node, message });
    } catch (error) {
      // One wrong node settles the verdict, whatever cannot be told of others.
      if (faults.length === 0 || !(error instanceof LimitError)) throw error;
    }
  }
  return {
    faults: faults.sort((a, b) => a.node - b.node),
    obligations: obligations.decided.size,
    assumptions,
    conclusionOf: (node) => shown(terms, verdict.claims[node]),
  };
}
