// A rule once it is compiled: its conclusion and premises as patterns over numbered metavariables.
import type { Rule } from '../../../rules/format';
import { InputError } from '../errors';
import type { JudgmentInfo, SortInfo } from '../grammar';
import type { Span, Term } from '../terms/term';
import type { NameRoles } from './bound-names';
import { at, type Bindings, type MemberPattern, type MetaPattern, type Pattern } from './pattern';

/** What a premise says of its judgment; premise-syntax.ts shows how each kind is written. */
export type Quantifier =
  | { readonly kind: 'holds' }
  | { readonly kind: 'fails' }
  | { readonly kind: 'each'; readonly index: MetaPattern; readonly labels: Pattern }
  | {
      readonly kind: 'filter';
      readonly index: MetaPattern;
      readonly labels: Pattern;
      readonly result: MetaPattern;
    }
  | {
      readonly kind: 'entries';
      readonly key: MetaPattern;
      readonly value: MetaPattern;
      readonly map: MetaPattern;
    };

export type UnplacedPremise = Quantifier & {
  readonly judgment: JudgmentInfo;
  readonly args: readonly Pattern[];
  /** The text that the rule gives, or the function notation that implies it. */
  readonly source: string | Term;
};

/** `place` counts the rule's premises; those implied by function notation come last. */
export type Premise = UnplacedPremise & { readonly place: number };
export type LabelPremise = Extract<Premise, { index: MetaPattern }>;
export type EntriesPremise = Extract<Premise, { kind: 'entries' }>;

export interface Metavariable {
  readonly name: string;
  readonly sort: SortInfo;
  /** A pattern that stands for it. */
  readonly pattern: MetaPattern | MemberPattern;
  /** For a family, the labels of the first range that mentions it. */
  readonly range?: Pattern;
}

export interface CompiledRule {
  readonly name: string;
  readonly data: Rule;
  readonly judgment: JudgmentInfo;
  readonly conclusion: readonly Pattern[];
  readonly premises: readonly Premise[];
  readonly metavariables: readonly Metavariable[];
  readonly fresh: readonly number[];
  /** The bound names that it says may escape, and those that it says need not be apart at all. */
  readonly escapes: readonly number[];
  readonly captures: readonly number[];
  readonly chosen: readonly (readonly [slot: number, value: Term])[];
  readonly hint: number;
  readonly hasBinders: boolean;
  readonly names: NameRoles;
}

/** The premise for one label of its range. */
export function premiseAt(premise: LabelPremise, label: Term): Premise {
  const { place, judgment, source, index } = premise;
  return {
    kind: 'holds',
    judgment,
    args: premise.args.map((arg) => at(arg, index.slot, label)),
    source,
    place,
  };
}

/** The metavariables that a premise has to itself, and the pattern that they range over. */
export function rangeOf(premise: Premise): { local: number[]; over?: Pattern } {
  switch (premise.kind) {
    case 'holds':
    case 'fails':
      return { local: [] };
    case 'each':
    case 'filter':
      return { local: [premise.index.slot], over: premise.labels };
    case 'entries':
      return { local: [premise.key.slot, premise.value.slot], over: premise.map };
  }
}

export function patternsIn(premise: Premise): Pattern[] {
  const { over } = rangeOf(premise);
  return [
    ...premise.args,
    ...(over ? [over] : []),
    ...(premise.kind === 'filter' ? [premise.result] : []),
  ];
}

export function patternsOf(rule: CompiledRule): Pattern[] {
  return [...rule.conclusion, ...rule.premises.flatMap(patternsIn)];
}

export function inputsOf<T>(args: readonly T[], mode: string): T[] {
  return args.filter((_, i) => mode[i] === 'i');
}

export function outputsOf<T>(args: readonly T[], mode: string): T[] {
  return args.filter((_, i) => mode[i] === 'o');
}

/** The inputs and outputs of a judgment, each in its place. */
export function argumentsIn<T>(mode: string, inputs: readonly T[], outputs: readonly T[]): T[] {
  let [given, computed] = [0, 0];
  return [...mode].map((letter) => (letter === 'i' ? inputs[given++] : outputs[computed++]));
}

export function valueIn(
  { metavariables }: CompiledRule,
  bindings: Bindings,
  name: string,
): Term | undefined {
  const plain = name.replace(/_(?=\d)/, '');
  return bindings[metavariables.findIndex((meta) => meta.name === plain)];
}

/** A text of a rule, and what is wrong at which part of it. */
export interface TextPlace {
  readonly text: string;
  readonly span?: Span;
  readonly message?: string;
}

export class RuleError extends InputError {
  constructor(
    readonly rule: string,
    readonly complaint: string,
    readonly place?: TextPlace,
  ) {
    super('rule', `rule ${rule}: ${complaint}`);
  }
}
