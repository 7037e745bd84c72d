import type { Lang } from '../gradual-gv/reading/rule-set';
import type { ExploreResult } from '../machine/exploration';

/** What the page is working on. */
export interface Setup {
  readonly text: string;
  readonly lang: Lang;
  readonly rules: 'printed' | 'repaired';
}

/** What `view` puts into the page. */
export interface PageData {
  readonly program: { readonly name: string; readonly text: string; readonly lang: Lang } | null;
  readonly rules: Setup['rules'];
  readonly worker: string;
}

export interface SearchRequest extends Setup {
  readonly reduce: boolean;
  readonly fold: boolean;
  readonly terms: boolean;
}

/** A state as the page can reach it again: its text, and the place it is one step from. */
export interface Place {
  readonly parent: number;
  readonly text: string;
}

export interface SearchReport {
  readonly result: ExploreResult;
  readonly svg: string;
  /** What the drawing leaves out, if anything. */
  readonly note: string;
  readonly places: readonly Place[];
  /** Indices into `places`: by the id of a node of the drawing, by outcome, and by loop. */
  readonly nodes: readonly (readonly [id: number, place: number])[];
  readonly outcomes: readonly number[];
  readonly loops: readonly number[];
  readonly edges: readonly {
    readonly from: number;
    readonly next: number;
    readonly rules: readonly string[];
  }[];
}

export type SearchMessage =
  | { kind: 'progress'; text: string }
  | { kind: 'failed'; text: string }
  | { kind: 'done'; report: SearchReport };
