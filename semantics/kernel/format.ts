// What the kernel is given: the rules in force, and a certificate. Both are plain data.
// docs/meaning.md says what they mean, and the kernel is written from that page.

export interface Sort {
  /** This sort, and those that include it. */
  readonly within: readonly string[];
  readonly kind: 'node' | 'name' | 'label' | 'string' | 'integer' | 'row' | 'set' | 'map';
  /** Of a collection: the sort of its keys, if it has keys, and that of its members. */
  readonly key?: string;
  readonly of?: string;
  /** Its terms may be infinite. */
  readonly isCyclic?: boolean;
}

export interface Constructor {
  readonly sort: string;
  /** The sort of each argument. */
  readonly parts: readonly string[];
  /** The arguments that are bound names, and the one in which they are bound. */
  readonly binders: readonly number[];
  readonly scope: number;
  /** The arguments that are whole contexts, whose holes are not the term's. */
  readonly contexts?: readonly number[];
  /** An operation of arithmetic, `true`, `false` or `hole`. */
  readonly builtin?: string;
}

export interface Judgment {
  readonly parts: readonly string[];
  /** For each part, `i` if it is an input and `o` if it is an output. */
  readonly mode: string;
  readonly coinductive?: 'always' | 'on infinite terms';
  readonly builtin?:
    'equal' | 'unequal' | 'member' | 'subset' | 'entry' | 'less' | 'atMost' | 'lookup';
}

export type Operation =
  | 'set'
  | 'row'
  | 'union'
  | 'intersection'
  | 'difference'
  | 'extend'
  | 'update'
  | 'substitute'
  | 'plug'
  | 'freeNames'
  | 'domain'
  | 'complement'
  | 'arithmetic';

export type Pattern =
  /** `T`, or with an index `T_i`. */
  | { readonly is: 'metavariable'; readonly name: string; readonly args: readonly Pattern[] }
  | { readonly is: 'token'; readonly sort: string; readonly text: string; readonly args: [] }
  | { readonly is: 'node'; readonly op: string; readonly args: readonly Pattern[] }
  /** A part of a row: a label and an entry, or with an index, a set of labels and their entries. */
  | { readonly is: 'entries'; readonly index?: string; readonly args: readonly Pattern[] }
  | {
      readonly is: Operation;
      readonly sort: string;
      readonly args: readonly Pattern[];
      /** For `freeNames`: the sorts of the names that it lists. */
      readonly collects?: readonly string[];
    };

export interface Formula {
  readonly judgment: string;
  readonly args: readonly Pattern[];
}

export interface Premise extends Formula {
  readonly negated?: boolean;
  /** It holds for each label of a set, or for each key and value of a map. */
  readonly each?: { readonly names: readonly string[]; readonly in: Pattern };
  /** With `each`: it holds for just these labels. */
  readonly justFor?: Pattern;
}

export interface Metavariable {
  readonly name: string;
  readonly sort: string;
  /** For a class or a context, the judgment that defines it. */
  readonly judgment?: string;
  readonly isFresh?: boolean;
  /** The name that it binds may be free in an output, or is not kept apart at all. */
  readonly escapes?: boolean;
  readonly captures?: boolean;
}

export interface Rule {
  readonly conclusion: Formula;
  readonly premises: readonly Premise[];
  readonly metavariables: readonly Metavariable[];
}

export interface Rules {
  readonly sorts: ReadonlyMap<string, Sort>;
  readonly constructors: ReadonlyMap<string, Constructor>;
  readonly judgments: ReadonlyMap<string, Judgment>;
  rule(name: string): Rule | undefined;
}

/** A constructor with arguments, a token with its text, or a collection. Numbers are other terms. */
export interface CertificateTerm {
  op?: string;
  sort?: string;
  text?: string;
  keys?: number[];
  args?: number[];
}

export interface CertificateNode {
  rule: string;
  judgment: string;
  /** The parts of that judgment. */
  conclusion: number[];
  /** A term for each metavariable; for a family, pairs of a label and a term. */
  values: Record<string, number | [number, number][]>;
  /**
   * A node for each premise in order, with the labels or keys of a range as the table orders them.
   * Then one for each value of a metavariable of a class or a context.
   */
  premises: number[];
}

export interface Certificate {
  /** In a `run`, each root starts where the one before it ends. */
  certificate: 'derivations' | 'run';
  version: number;
  terms: CertificateTerm[];
  nodes: CertificateNode[];
  roots: number[];
}

/** The certificate does not describe terms and nodes at all. */
export class Malformed extends Error {}

/** A term does not exist, or a node is no instance of its rule. */
export class Wrong extends Error {}

export function demand(holds: unknown, otherwise: string): asserts holds {
  if (!holds) throw new Wrong(otherwise);
}

export function found<T>(value: T | undefined, otherwise: string): T {
  demand(value !== undefined, otherwise);
  return value;
}
