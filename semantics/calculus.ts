// The one interface through which the commands meet a calculus. Gradual GV implements it in
// gradual-gv/calculus.ts, a rule file in api/rule-file-calculus.ts, and api/calculi.ts picks one.
//
//   how to read a program     `read`, which gives a `Program`; `notation` reads judgments and trees
//   where a run starts        `Program.machine().initial`
//   what an outcome is        `Machine.outcomeOf`
//   how to word an error      `Program.check` for type errors, `Machine.blocked` for stuck states
//   how to read a condition   `Program.vocabulary`
//   how to generate inputs    `inputs` for `falsify`, `programs` for `diff`
//
// None of this holds a rule: what is derivable, and what steps, is up to `rules` alone.
import type { AuditSetting } from './audit/audit';
import type { Term } from './core/terms/term';
import type { Answered } from './engine/answered';
import type { Engine } from './engine/engine';
import type { Program } from './explore/program';
import type { ProgramSupply } from './explore/program-supply';
import type { InputGenerator } from './falsify/generator';
import type { Source } from './language/input/source';
import type { Typeface } from './language/notation/printer';
import type { RuleSet, Stated } from './language/rule-set';
import type { SearchOptions } from './search/engine';
import type { Notation } from './trees/notation';

/** A rule set, with all that its rules do not say. Where a calculus has several languages, it is for one of them. */
export interface Calculus {
  readonly rules: RuleSet;
  readonly notation: Notation;

  /** A new engine, which assumes as much of the metatheory as is known for these rules. */
  engine(options?: SearchOptions): Engine;
  /** With a typeface, outcomes are only to be read, so their terms need not read back. */
  read(source: Source, engine: Engine, typeface?: Typeface): Program;
  /** Every answer to a goal, with its tree. Throws if it is not known whether there is one. */
  answer(goal: Term, engine: Engine): Answered;

  /** Those that are written as text: the ones that come with the calculus, and the rule set's own. */
  statements(): Stated[];
  inputs(): InputGenerator;
  programs(): ProgramSupply;

  /** What `rules --check` needs. */
  auditSetting(): AuditSetting;

  /** The sets of fixtures in spec-fixtures/ that are about it. */
  readonly fixtureSets: readonly string[];
  /** The names of its rules, and of any that a patch has removed. */
  ruleNames(): string[];
  /** For a figure of its paper that is a grammar and has no rules. */
  productionOf?(figure: number): ShownProduction | undefined;
}

/** `stems ::= forms`, with metavariables for the parts of each form. */
export interface ShownProduction {
  readonly stems: readonly string[];
  readonly forms: readonly Term[];
}
