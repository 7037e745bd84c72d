/** The format of the data that defines a calculus. Nothing here is particular to one calculus. */

/** One inference rule or defining clause, written in the notation that the grammar declares. */
export interface Rule {
  name: string;
  /** The figure it is printed in, or null; `source` then says where it comes from. */
  figure: number | null;
  source?: string;
  /** Settles a conclusion that reads as more than one judgment. */
  judgment?: string;
  premises: string[];
  conclusion: string;
  /** Metavariables that stand for a name or label used nowhere else. */
  fresh?: string[];
  /** What search picks for a metavariable that the rule leaves free. Any choice verifies. */
  choose?: Record<string, string>;
  /** The metavariable that the subject's optional annotation stands for. */
  hint?: string;
  /** The dialects it belongs to; all of them if absent. */
  dialects?: string[];
  /** What an application means, for people. `{T}` is replaced by the value of T. */
  explain?: string;
  /** How a trace words a step by it: what each of its threads did, with `;` between them. `{v}` is as above. */
  tells?: string;
  /** By premise: what to tell a programmer when it fails, in place of the usual wording. */
  complaints?: Record<string, string>;
  /** A remark that two applications can compete for one process. Nothing depends on it. */
  races?: boolean;
  /** Metavariables for bound names that may be free in its outputs. */
  escapes?: string[];
  /** Metavariables for bound names that are not kept apart, so that they may be captured or escape. */
  captures?: string[];
  /** Metavariables that are meant to stand for any name, since nothing gives them a value. */
  any?: string[];
  /**
   * If present, none of its bound names is kept apart. If true, steps still use no instance of this
   * axiom in which a name crosses its binder.
   */
  avoidsCapture?: boolean;
  /** Search cannot run it, and it is not meant to. */
  declarative?: boolean;
  /** Why `rules --check` finds what it does here. It may start with the rules in question and a colon. */
  meant?: string;
  /** The repair that wrote or changed it. */
  repair?: string;
}

/** One implication. A metavariable that only its conclusion has is existential. */
export interface StatementPart {
  /** Premises as in a rule, or `for all T, U` for metavariables that nothing else restricts. */
  hypotheses: string[];
  /** Alternatives, of which one must hold as a whole. */
  conclusions: string[][];
  /** Where the paper's wording is false: which of the two wordings this part belongs to. */
  wording?: 'printed' | 'corrected';
}

/** A claim about the rules, which `falsify` tests. */
export interface Statement {
  name: string;
  source?: string;
  says?: string;
  /** What the test leaves out, and why. */
  caveat?: string;
  /** Where the paper's wording is false: the erratum, and what is tested in its place. */
  correction?: { erratum: string; says: string };
  /** The claim is that a refutation exists, so finding one is success. */
  seeksWitness?: boolean;
  parts: StatementPart[];
}

/** What a collection holds. */
export interface Entries {
  of: string;
  /** If it holds only a class of that sort: a metavariable of the class. */
  entries?: string;
  /** What stands between a key and its entry, if not a colon. */
  sign?: string;
}

export interface Sort {
  name: string;
  /** How error messages speak of it: "a type". */
  description: string;
  /** Its metavariables; each also takes digits, primes and an index: `T1`, `T'`, `T_i`. */
  stems: string[];
  /** The reader of a rule file made it up, so its metavariable is never shown. */
  hidden?: boolean;
  includes?: string[];
  /** In an extension of a grammar: the older sorts that include it. */
  includedIn?: string[];
  /** Equal terms are one object, and judgments about them are memoized. */
  interned?: boolean;
  /** May stand in parentheses. */
  brackets?: boolean;
  token?: 'name' | 'word' | 'signedWord' | 'integer' | 'string';
  /** For integers: the precedence level of a negative literal. */
  negativeLevel?: number;
  /** Labelled entries `{l: x, ...}`. Unless it keeps order, it is sorted by label. */
  row?: Entries & { label: string; separators: string[]; keepsOrder?: boolean };
  set?: Omit<Entries, 'sign'>;
  /** A finite map from names, `x:T, y:U`. */
  map?: Entries & { key: string };
  /** Terms of sort `of` with one hole, whose frames are the rules of `judgment`. The hole has one of the sorts `holes`, or else `of`. */
  context?: { of: string; judgment: string; holes?: string[] };
  /**
   * Its terms may be cyclic, and each is then equal to its unfolding. Every cycle must pass through a
   * term of this sort, which must be interned. The fields name the placeholder forms that write them:
   * a `name`, a `binder` of one name in a term, and a `system` that picks one of a row of equations.
   * `guard` is how a message speaks of what a cycle must pass.
   */
  cyclic?: { name: string; binder: string; system: string; guard?: string };
  /** What inference tries, in order, for an unknown that nothing determines. */
  defaults?: string[];
}

/** Metavariables that range over the terms of which a one-place judgment holds. */
export interface TermClass {
  stems: string[];
  sort: string;
  judgment: string;
}

/**
 * A term in prefix form, `[constructor, ...arguments]`. A string is a slot of the notation; null
 * is an absent hint; `*` is absent when read and anything when printed.
 */
export type Template = string | null | [string, ...Template[]];

export type Builtin =
  | 'substitute'
  | 'plug'
  | 'hole'
  | 'complement'
  | 'union'
  | 'intersection'
  | 'difference'
  | 'update'
  | 'empty'
  | 'freeNames'
  | 'domain'
  | 'arithmetic'
  | 'equal'
  | 'unequal'
  | 'member'
  | 'subset'
  | 'less'
  | 'atMost'
  | 'entry'
  | 'lookup';

export type Operation =
  'add' | 'subtract' | 'multiply' | 'divide' | 'equal' | 'less' | 'atMost' | 'greater' | 'atLeast';

/**
 * One way to write a term. In `notation`, metavariables are slots, and a line break marks where
 * a long term may be broken, followed by the indentation to use.
 */
export interface Form {
  sort: string;
  notation: string;
  /** The constructor it declares. Its arguments are the slots, in order. */
  op?: string;
  /** What it abbreviates, if it declares nothing. */
  means?: Template;
  /** The judgment whose result it stands for, in rules. */
  calls?: string;
  builtin?: Builtin;
  /** Its slots in the order of the arguments, where the notation has them in another. */
  order?: string[];
  /** For an operator: what `arithmetic` does with it. By default its name says, or else its sign. */
  operation?: Operation;
  /** For a constant: the result of a comparison that it stands for. By default its name says. */
  truth?: boolean;
  /** For `freeNames`: the sorts of names to collect. */
  collects?: string[];
  /** Its precedence; an atom if absent. */
  level?: number;
  /** The precedence that each slot demands; 0 if absent. */
  operands?: Record<string, number>;
  /** Where reading is laxer than printing: the level of a prefix form, or of the left operand. */
  accepts?: number;
  binds?: { names: string[]; in: string };
  /** A slot that is written as a metavariable of a class or a context takes only such terms. */
  narrows?: boolean;
  /** Why `rules --check` finds what it does here. It may start with the judgments or rules in question and a colon. */
  meant?: string;
  /** An optional slot that equality ignores. */
  hint?: string;
  /** Two slots whose order does not tell states apart. */
  unordered?: [string, string];
  /** What a slot must look like, and how an error message asks for it. */
  where?: Record<string, Template>;
  expects?: string;
  /** A regular expression that must not follow the form's first symbol. */
  notBefore?: string;
  dialects?: string[];
  /** The dialect in which a slot is read. */
  slotDialects?: Record<string, string>;
  /** An abbreviation that printing uses too. */
  print?: boolean;
  /** Read in rules only, never in programs. */
  rulesOnly?: boolean;
  /** Read only where the text makes no sense without it, so it changes the meaning of no other text. */
  fallback?: boolean;
  /** A name that the reader of the program replaces. */
  placeholder?: boolean;
  /** The last occurrence of this symbol outside brackets belongs to the form, not to a slot. */
  anchor?: string;
  /** LaTeX with `#T` for the slot T, where the notation does not suffice. */
  latex?: string;
  description?: string;
}

export interface Spelling {
  unicode: string;
  ascii: string;
  latex: string;
  also?: string[];
}

export interface Judgment extends Omit<Form, 'sort' | 'op' | 'means' | 'calls'> {
  name: string;
  /** A letter per slot, `i` for input and `o` for output. The first mode is the usual one. */
  modes: string[];
  /** Other notations, with the same slots in the same order. */
  also?: string[];
  /** The slot that a form with `calls` stands for. */
  result?: string;
  /** What the caller already knows of an output steers the rules. */
  guided?: boolean;
  /** It divides a map in two; search follows the free names instead of trying every way. */
  splits?: boolean;
  /** It has a subsumption rule over this judgment; search infers the types first. */
  subsumption?: string;
  /** It is meant to be closed under the structural congruence. Whether it is, its rules say. */
  structural?: boolean;
  /** It also holds by a derivation that comes back to a goal. */
  coinductive?: boolean;
  /** With `coinductive`: only a goal about a cyclic term may come back. */
  onlyOnCycles?: boolean;
  /** It is the one whose steps `run` and `explore` take. */
  reduction?: boolean;
  /** For a reduction: whether it goes to its result at once. */
  bigStep?: boolean;
  /** The slot that has the program, as against a store or a counter. */
  program?: string;
  /** It is the one that `check` derives, or is not. */
  typing?: boolean;
  /** It says that a run has finished, or does not. */
  values?: boolean;
  /** A step that rests on it goes by the name of its rule, or does not. */
  namesSteps?: boolean;
  /** It defines a class that has no name in its file, so its own name says nothing. */
  unnamed?: boolean;
  /** A brief tree leaves out `bookkeeping`, and shows a `side` judgment as a leaf. */
  role?: 'bookkeeping' | 'side';
  /** It goes without saying where these slots are equal. A row stands for all its entries. */
  trivial?: string[];
}

/** The constructors that structural congruence rearranges. */
export interface Structure {
  congruence: string;
  parallel: string;
  unit: string;
  restrictions: string[];
}

export interface Language {
  spellings: Spelling[];
  /** Words that are no names. A single letter among them starts no name either. */
  reserved: string[];
  sorts: Sort[];
  classes?: TermClass[];
  forms: Form[];
  judgments: Judgment[];
  structure?: Structure;
  /** Dialect names with how messages speak of them. Rules are read in the first. */
  dialects?: Record<string, string>;
  /** The sort of a name that nothing binds: the first whose expression matches it. */
  freeNames?: { matching: string; sort: string }[];
}

/**
 * What to tell a programmer when a premise of a typing rule fails, whichever rule has it. In `says`
 * and `mend`, `{T}` is the value of T, `{it}` is the subterm that the premise is about, and
 * `[one|many]` follows the size of the set that is mentioned.
 */
export interface Wording {
  /** The premises that it is for, as patterns. */
  fails: string[];
  /** What the expression that is being typed looks like. */
  in?: string;
  /** Which part of that expression the premise is about. */
  it?: string;
  /** The types that other parts of it have. */
  types?: Record<string, string>;
  /** Premises that must hold. They may give values to more metavariables. */
  if?: string[];
  /** What was expected and what was found. */
  says?: string;
  /** What would probably put it right. */
  mend?: string;
  /** A label of the expression at which to point. */
  at?: string;
  /** Labels that may be misspelt, and those that they may stand for. */
  misspelt?: [string, string];
}

/** A spelling from another language that is not read, and what to write instead. */
export interface SyntaxHint {
  /** It must match at the place of the error, or before it on the same line. */
  pattern: RegExp;
  /** `$1` stands for the first group. */
  advice: string;
}

/** A rule as a rule file writes it: `section` adds what its neighbours share. */
export type Clause = Omit<Rule, 'figure' | 'premises'> & { premises?: string[] };

/** The rules of one judgment from one figure, or from one place in the text. */
export function section(place: number | string, judgment: string, clauses: Clause[]): Rule[] {
  const origin = typeof place === 'number' ? { figure: place } : { figure: null, source: place };
  return clauses.map(({ name, premises = [], ...rest }) => ({
    name,
    ...origin,
    judgment,
    premises,
    ...rest,
  }));
}

/** How the sorts of a built-in grammar are shown. Each string but a letter is the name of a sort. */
export interface Typography {
  /** Its names are those that a program declares. A printed tree lists the ones that it mentions. */
  topLevel: string;
  /** In LaTeX, a part that is too wide for the page is called by the letter of its sort, or of one that includes it. */
  letters: ReadonlyMap<string, string>;
  /** In LaTeX, their tokens are set upright and without serifs. */
  sansSerif: string[];
}
