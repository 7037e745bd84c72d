import type { AuditResult } from '../audit/findings';
import type { ExploreResult } from '../explore/exploration';
import type { AnswerResult } from '../explore/questions/inquiry';
import type { Question } from '../explore/questions/question';
import type { Lang } from '../gradual-gv/reading/languages';
import type { Warning } from '../language/input/warnings';

export interface RuleFile {
  readonly name: string;
  readonly text: string;
  /** What its `extends` lines write, with the name of the file that each stands for. */
  readonly links?: readonly (readonly [written: string, file: string])[];
}

/** A rule file, among those that it may extend. */
export interface Rules {
  readonly chosen: string;
  readonly files: readonly RuleFile[];
}

/** What the page is working on. */
export interface Setup {
  readonly text: string;
  readonly lang: Lang;
  readonly rules: Rules;
}

/** What `view` puts into the page. */
export interface PageData {
  readonly program: { readonly name: string; readonly text: string; readonly lang: Lang } | null;
  /** The name of a built-in rule set, or of one of `files`. */
  readonly rules: string;
  readonly files: readonly RuleFile[];
  readonly worker: string;
}

export interface SearchRequest extends Setup {
  readonly reduce: boolean;
  readonly fold: boolean;
  readonly terms: boolean;
  readonly question?: Question;
}

/** A state of the drawing. */
export interface DrawnState {
  readonly id: number;
  /** Terms cannot cross to the page, so it reaches a state again by this. */
  readonly schedule: string;
}

export interface SearchReport {
  readonly result: ExploreResult | AnswerResult;
  readonly svg: string;
  /** What the drawing leaves out, if anything, and any warning about the condition. */
  readonly notes: readonly string[];
  readonly nodes: readonly DrawnState[];
  readonly edges: readonly {
    /** Its schedule ends in its first step. */
    readonly schedule: string;
    readonly rules: readonly string[];
    /** That of the first step. */
    readonly label?: string;
  }[];
  /** The id of each state of the witness, if the drawing has it. */
  readonly witness: readonly number[];
}

export interface AuditRequest {
  readonly audit: Rules;
}

export type AuditMessage =
  { kind: 'failed'; text: string } | { kind: 'audited'; result: AuditResult; warnings: Warning[] };

export type SearchMessage =
  | { kind: 'progress'; text: string }
  | { kind: 'failed'; text: string }
  | { kind: 'done'; report: SearchReport };
