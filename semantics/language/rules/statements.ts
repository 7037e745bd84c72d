// Compiles a statement, which is a claim about the rules for `falsify` to test, as if it were a
// rule.
import type { Statement, StatementPart } from '../../../rules/format';
import { InputError } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { writtenIn } from '../../core/rules/bound-names';
import { bindersIn, slotOf, slotsOf } from '../../core/rules/pattern';
import { type CompiledRule, patternsIn, type Premise, rangeOf } from '../../core/rules/rule';
import { withoutStrings } from '../rule-text/pieces';
import { aboutRule, RuleCompiler } from './compile';
import { claimOf, readClaim, runPremise } from './run-premises';

export interface CompiledPart {
  readonly data: StatementPart;
  /** All its judgments, as the premises of a rule that concludes nothing. */
  readonly rule: CompiledRule;
  /** The metavariables that a `for all` names. */
  readonly quantified: readonly number[];
  readonly hypotheses: readonly Premise[];
  /** Alternatives, of which one must hold as a whole. */
  readonly conclusions: readonly (readonly Premise[])[];
}

/** The metavariables of a hypothesis `for all T, U`, if it is one. */
export function quantifiedIn(grammar: Grammar, text: string): string[] | undefined {
  const names = /^(?:for ?all\s|∀)\s*(.+)$/.exec(text)?.[1].split(/[\s,]+/);
  return names?.every((name) => grammar.stemOf(name)) ? names : undefined;
}

/** The metavariables that a premise shares with the rest. */
export function sharedSlots(premise: Premise): number[] {
  const { local } = rangeOf(premise);
  return patternsIn(premise)
    .flatMap(slotsOf)
    .filter((slot) => !local.includes(slot));
}

/** The bound names that a statement also writes outside their binders. */
function givenIn(premises: readonly Premise[]): number[] {
  const all = premises.flatMap(({ args }) => args);
  const beside = (slot: number): boolean =>
    all.some(
      (arg) => bindersIn([arg]).map(slotOf).includes(slot) && writtenIn([arg]).includes(slot),
    );
  return writtenIn(all).filter(beside);
}

/** In a condition, `p` would be taken for a label or a name of that spelling. */
function refuseMetavariables(premise: Premise, names: readonly string[]): void {
  const words = withoutStrings(claimOf(premise)?.words ?? '').match(/[\p{L}\p{N}_']+/gu);
  const name = words?.find((word) => names.includes(word));
  if (name !== undefined)
    throw new InputError(
      'rule',
      `a condition has no metavariables, such as ${name}; name the state with \`P reaches Q\`, and write judgments about it`,
    );
}

function compilePart(grammar: Grammar, name: string, data: StatementPart): CompiledPart {
  const written = { name, figure: null, premises: [], conclusion: '' };
  const compiler = new RuleCompiler(grammar, written);
  const premises: Premise[] = [];
  const texts = [
    ...data.hypotheses.filter((text) => !quantifiedIn(grammar, text)),
    ...data.conclusions.flat(),
  ];
  compiler.readFamilies(
    texts.map((text) => readClaim(grammar, text)).filter((syntax) => syntax.kind !== 'run'),
    [],
  );
  const compiled = (texts: readonly string[]): Premise[] =>
    texts.flatMap((text) => {
      const syntax = readClaim(grammar, text);
      const own =
        syntax.kind === 'run'
          ? runPremise(
              grammar,
              syntax,
              syntax.terms.map((term) => compiler.pattern(term)),
              text,
            )
          : compiler.premise(syntax, text);
      return [...compiler.implied.splice(0), own].map((premise) => {
        premises.push({ ...premise, place: premises.length });
        return premises[premises.length - 1];
      });
    });
  const quantified = data.hypotheses
    .flatMap((text) => quantifiedIn(grammar, text) ?? [])
    .map((each) => compiler.slotFor(each));
  const hypotheses = compiled(data.hypotheses.filter((text) => !quantifiedIn(grammar, text)));
  const conclusions = data.conclusions.map(compiled);
  const { metavariables } = compiler;
  const open = metavariables.filter((meta) => !meta.name.startsWith('#'));
  if (data.hypotheses.length === 0 && open.length > 0)
    throw new InputError(
      'rule',
      `with no hypothesis it says only that some ${open[0].name} exists; for every one, put \`for all ${open.map((meta) => meta.name).join(', ')}\` over a bar`,
    );
  for (const premise of premises)
    refuseMetavariables(
      premise,
      open.map((meta) => meta.name),
    );
  const rule: CompiledRule = {
    name,
    data: written,
    judgment: premises[0].judgment,
    conclusion: [],
    premises,
    metavariables,
    fresh: [],
    escapes: [],
    captures: [],
    chosen: [],
    hint: -1,
    hasBinders: true,
    names: {
      apart: [],
      escaping: [],
      separate: [],
      given: givenIn(premises),
      givenInInstance: [],
      arbitrary: [],
    },
  };
  return { data, rule, quantified, hypotheses, conclusions };
}

const compiled = new WeakMap<Statement, readonly CompiledPart[]>();

export function compileStatement(grammar: Grammar, statement: Statement): readonly CompiledPart[] {
  const { name, parts } = statement;
  return memoize(compiled, statement, () =>
    aboutRule(name, () => parts.map((part) => compilePart(grammar, name, part))),
  );
}
