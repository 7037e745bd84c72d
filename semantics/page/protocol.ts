import type { AuditResult } from '../audit/findings';
import type { ExploreResult } from '../explore/exploration';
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
}

/** A state as the page can reach it again: its text, and the place it is one step from. */
export interface StatePlace {
  readonly parent: number;
  readonly text: string;
  /** That of the step, if steps have labels. */
  readonly label?: string;
}

export interface SearchReport {
  readonly result: ExploreResult;
  readonly svg: string;
  /** What the drawing leaves out, if anything. */
  readonly note: string;
  readonly places: readonly StatePlace[];
  /** Indices into `places`: by the id of a node of the drawing, by outcome, and by loop. */
  readonly nodes: readonly (readonly [id: number, place: number])[];
  readonly outcomes: readonly number[];
  readonly loops: readonly number[];
  readonly edges: readonly {
    readonly from: number;
    readonly next: number;
    readonly rules: readonly string[];
    /** That of the first step. */
    readonly label?: string;
  }[];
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
