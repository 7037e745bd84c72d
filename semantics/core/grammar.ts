// Turns the definition of a language, which is plain data (rules/format.ts), into the tables that
// the parser, the printer and the rule compiler consult.
//
// A sort is a syntactic category, and a form is one way to write a term of a sort. The notation of
// a form is cut into slots, which are its metavariables, and literals, which are the rest:
// `λx:T. e` has the slots `x`, `T` and `e`, and the literals `λ`, `:` and `.`. A stem is a
// metavariable without its digits and primes, and gives the slot its sort. Most forms declare a
// constructor (`Op`), whose arguments are the slots in order; the others are abbreviations, or
// notation that only rules use. A judgment is a constructor too, so its instances are terms.
//
// For the parser, a form that starts with a slot of its own sort, such as `e + f`, is an infix, and
// every other form is a prefix. A level is a precedence: the higher, the tighter.
import type {
  Builtin,
  Form,
  Judgment,
  Language,
  Rule,
  Sort,
  Spelling,
  TermClass,
  Typography,
} from '../../rules/format';
import { InputError, present } from './errors';
import { lazy, memoize } from './memoize';
import { Readings } from './readings';
import { Shelf } from './terms/shelf';
import { ABSENT, type Frame, makeOp, node, type Op, type Term } from './terms/term';

/** The precedence of a form that never needs parentheses. */
export const ATOMIC = 99;
export const JUDGMENT = 'Judgment';

/** What precedes a part when it is printed. A number is a possible line break, with its indent. */
export type Gap = '' | ' ' | number;

export interface Slot {
  readonly kind: 'slot';
  readonly gap: Gap;
  readonly name: string;
  readonly index: number;
  readonly sort: SortInfo;
  readonly level: number;
  readonly dialect: string | undefined;
  /** The class or the contexts that its metavariable ranges over, if not the whole sort. */
  readonly subset: Subset | undefined;
}

export type Subset = TermClass & { readonly isContext?: boolean };

export interface Literal {
  readonly kind: 'literal';
  readonly gap: Gap;
  readonly symbol: Sign;
}

export interface Sign extends Spelling {
  /** Every way to write it, longest first. */
  readonly spellings: readonly string[];
}

export interface FormInfo {
  readonly data: Form;
  /** Undefined for an abbreviation. */
  readonly op: Op | undefined;
  readonly parts: readonly (Slot | Literal)[];
  readonly slots: readonly Slot[];
  readonly level: number;
}

export interface SortInfo {
  readonly id: number;
  readonly name: string;
  readonly data: Sort;
  /** This sort and those that include it. */
  readonly within: Set<string>;
  /** The constructor of its tokens or collections. */
  op: Op;
  meta: Op;
}

/** The ways to write a term of one sort. An extension of the grammar has more of them. */
export interface Productions {
  /** The sort and those it includes. */
  readonly members: SortInfo[];
  readonly prefixes: FormInfo[];
  readonly infixes: FormInfo[];
}

export interface JudgmentInfo {
  readonly data: Judgment;
  readonly name: string;
  readonly op: Op;
  readonly form: FormInfo;
  readonly alternatives: readonly FormInfo[];
  /** Its inputs and outputs, as far as the meaning of its rules depends on them. */
  readonly mainMode: string;
}

/** The constructors for a sort of cyclic terms. */
export interface Recursion {
  readonly sort: SortInfo;
  readonly name: Op;
  readonly binder: Op;
  readonly system: Op;
  readonly variable: Op;
}

export interface Stem {
  readonly stem: string;
  readonly sort: SortInfo;
  readonly termClass: TermClass | undefined;
  /** Its class; or for a context, the terms with a hole that it stands for. */
  readonly subset: Subset | undefined;
}

/** Parts of rule notation that belong to every grammar. */
export const notation = {
  /** `{l: x}` in a row: the label and the entry. */
  entry: makeOp('entry', 'notation'),
  /** `{l_i: x_i}_{i∈I}` in a row: the index, the set, the entry and its label. */
  range: makeOp('range', 'notation'),
  /** A row made of entries and ranges; its text is the name of its sort. */
  segments: makeOp('segments', 'notation'),
  /** `M, x:y`: the map, the key and the value. */
  extend: makeOp('extend', 'notation'),
};

// Constructors are numbered as they are made, and hashes, and so seeded hunts, go by the numbers.
// Being made here, this one comes before those of every grammar, whatever the order of imports.
/** The row in which an indexed family of metavariables is held. */
export const FAMILY = makeOp('family', 'row', { keepsOrder: true });

function kindOf({ token, row, set, map, context }: Sort): Term['kind'] {
  if (token) return token === 'name' || token === 'integer' ? token : 'atom';
  return row ? 'row' : set ? 'set' : map ? 'map' : context ? 'context' : 'node';
}

const declarers = new WeakMap<Op, Grammar>();

/** The grammar that declared a constructor, and so knows how to print it. */
export function grammarOf(op: Op): Grammar | undefined {
  return declarers.get(op);
}

/** The form that declares a constructor. */
export function formOf(op: Op): FormInfo | undefined {
  return declarers.get(op)?.formOf(op);
}

export function sortOf(op: Op): SortInfo | undefined {
  return declarers.get(op)?.sorts.get(op.sort);
}

/** Whether an argument of a constructor is a whole context, as in `cont(E)`, so that its hole is not the term's. */
export function holdsContext(op: Op, index: number): boolean {
  const form = formOf(op);
  return form?.data.narrows === true && form.slots[index].subset?.isContext === true;
}

/** A grammar to add to, with the rules that were written for it. */
export interface Base {
  readonly grammar: Grammar;
  readonly rules: readonly Rule[];
}

function joined(base: Language, added: Language): Language {
  return {
    ...base,
    spellings: [...base.spellings, ...added.spellings],
    reserved: [...base.reserved, ...added.reserved],
    sorts: [...base.sorts, ...added.sorts],
    classes: [...(base.classes ?? []), ...(added.classes ?? [])],
    forms: [...base.forms, ...added.forms],
    judgments: [...base.judgments, ...added.judgments],
    structure: added.structure ?? base.structure,
  };
}

/**
 * A language definition with its notations taken apart, ready for reading and printing. An extension
 * shares the sorts, constructors and judgments of its base, so terms of the base are terms of it too.
 */
export class Grammar {
  readonly language: Language;
  readonly sorts = new Map<string, SortInfo>();
  readonly judgments = new Map<string, JudgmentInfo>();
  /** The order in which a rule tries them: side conditions last, since a call reads as one. */
  readonly byPreference: readonly JudgmentInfo[];
  readonly stems = new Map<string, Stem>();
  readonly reserved: ReadonlySet<string>;
  readonly dialects: readonly string[];
  readonly recursion: Recursion | undefined;
  /** The constants with which a fallback form can end. */
  readonly fallbackEndings: readonly string[];
  /** The texts of rules that have been read. */
  readonly readings: Readings;
  /** Whether some form or collection takes only a subset of a sort. */
  readonly hasNarrowedParts = lazy(
    () =>
      [...this.forms.values()].some(
        ({ data, slots }) => data.narrows && slots.some(({ subset }) => subset),
      ) || this.language.sorts.some(({ row, set, map }) => (row ?? set ?? map)?.entries),
  );
  private readonly shelf = new Shelf();
  private readonly ops = new Map<string, Op>();
  private readonly forms = new Map<Op, FormInfo>();
  private readonly abbreviations = new Map<string, FormInfo[]>();
  private readonly symbols = new Map<string, Sign>();
  private readonly fallbacks: FormInfo[] = [];
  private readonly parts = new Map<SortInfo, ReadonlySet<SortInfo>>();
  private readonly withNames = new Map<SortInfo, boolean>();
  private readonly productions: Productions[] = [];
  private readonly inherited: ReadonlySet<Rule>;
  private readonly token: RegExp;

  constructor(
    added: Language,
    private readonly base?: Base,
    readonly typography: Typography | undefined = base?.grammar.typography,
  ) {
    const language = (this.language = base ? joined(base.grammar.language, added) : added);
    this.inherited = new Set(base?.rules);
    if (base) this.inherit(base.grammar);
    this.reserved = new Set(language.reserved);
    this.dialects = Object.keys(language.dialects ?? { '': '' });
    for (const spelling of added.spellings) this.declareSymbol(spelling);
    const signs = [...this.symbols.keys()]
      .filter((text) => !/^[A-Za-z]+$/.test(text))
      .sort((a, b) => b.length - a.length);
    const escaped = signs.map((text) => `${text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}|`).join('');
    this.token = new RegExp(`(\\s*)((?:${escaped}[A-Za-z]+|\\S)[0-9]*)`, 'g');
    this.declareSorts(added);
    for (const form of added.forms) this.declareForm(form);
    for (const judgment of added.judgments) this.declareJudgment(judgment);
    this.byPreference = [...this.judgments.values()].sort(
      (a, b) => Number(a.data.builtin !== undefined) - Number(b.data.builtin !== undefined),
    );
    this.fallbackEndings = this.fallbacks
      .flatMap(({ parts }) => parts.slice(-1))
      .flatMap((part) =>
        part.kind === 'slot' &&
        this.productionsOf(part.sort).prefixes.every(({ op, slots }) => !op || slots.length === 0)
          ? this.productionsOf(part.sort).prefixes
          : [],
      )
      .flatMap(({ op, data }) => (op?.kind === 'node' ? data.notation : []));
    this.recursion = base ? base.grammar.recursion : this.declareRecursion();
    if (this.recursion) this.internParts(added);
    const sortOps = [...this.sorts.values()].flatMap(({ op, meta }) => [op, meta]);
    for (const op of [...sortOps, ...this.forms.keys()])
      if (!declarers.has(op)) declarers.set(op, this);
    this.readings = new Readings([
      ABSENT.op,
      ...Object.values(notation),
      ...sortOps,
      ...this.forms.keys(),
    ]);
  }

  sort(name: string): SortInfo {
    return found(this.sorts.get(name), `sort ${name}`);
  }

  op(name: string): Op {
    return found(this.ops.get(name), `constructor ${name}`);
  }

  judgment(name: string): JudgmentInfo {
    return found(this.judgments.get(name), `judgment ${name}`);
  }

  productionsOf({ id }: SortInfo): Productions {
    return this.productions[id];
  }

  /** The forms that construct a term of this sort, or of one that it includes. */
  constructorsOf(sort: SortInfo): FormInfo[] {
    const forms = this.productionsOf(sort).members.flatMap((member) => {
      const { prefixes, infixes } = this.productionsOf(member);
      return [...prefixes, ...infixes];
    });
    return [...new Set(forms)].filter(({ op }) => op?.kind === 'node');
  }

  /** The grammar in which a rule is read. New notation does not change what an older rule says. */
  homeOf(rule: Rule): Grammar {
    return this.base && this.inherited.has(rule) ? this.base.grammar.homeOf(rule) : this;
  }

  /** The hole of a context, given its innermost frame. */
  holeOf(context: Op, frame: Frame | null): Term {
    const { of, holes = [of] } = present(this.sort(context.sort).data.context);
    const place =
      (holes.length > 1 && frame && this.formOf(frame.node.op)?.slots[frame.index].sort.name) || of;
    const sort =
      [place, ...holes].find((each) => holes.includes(each) && this.sort(each).within.has(place)) ??
      holes[0];
    const form = this.productionsOf(this.sort(sort)).prefixes.find(
      ({ data }) => data.builtin === 'hole' && data.sort === sort,
    );
    return node(found(form?.op, `hole for the contexts ${context.sort}`), []);
  }

  formOf(op: Op): FormInfo | undefined {
    return this.forms.get(op);
  }

  /** The abbreviations that a term with this constructor may print as. */
  abbreviationsOf(op: Op): readonly FormInfo[] {
    return this.abbreviations.get(op.name) ?? [];
  }

  symbol(text: string): Sign {
    return this.symbols.get(text) ?? this.declareSymbol({ unicode: text, ascii: text, latex: '' });
  }

  /** This sort and those of all that its terms can contain, looking only into the sorts that it `enters`. */
  sortsInside(sort: SortInfo, enters?: (sort: SortInfo) => boolean): ReadonlySet<SortInfo> {
    const reached = new Set([sort]);
    for (const each of reached) {
      if (enters && !enters(each)) continue;
      for (const inner of this.partsOf(each)) reached.add(inner);
    }
    return reached;
  }

  private partsOf(sort: SortInfo): ReadonlySet<SortInfo> {
    return memoize(this.parts, sort, () => {
      const { members, prefixes, infixes } = this.productionsOf(sort);
      const { row, set, map, context } = sort.data;
      const forms = [...prefixes, ...infixes].filter(({ op }) => op?.kind === 'node');
      const named = [row?.of, set?.of, map?.key, map?.of, context?.of].flatMap((name) =>
        name ? this.sort(name) : [],
      );
      return new Set([
        ...members,
        ...named,
        ...forms.flatMap(({ slots }) => slots.map((slot) => slot.sort)),
      ]);
    });
  }

  holdsNames(sort: SortInfo): boolean {
    return memoize(this.withNames, sort, () =>
      [...this.sortsInside(sort)].some(({ op }) => op.kind === 'name'),
    );
  }

  /** What a metavariable such as `T1'` ranges over. */
  stemOf(metavariable: string): Stem | undefined {
    return this.stems.get(metavariable.replace(/[0-9']*(?:_\w*'*)?$/, ''));
  }

  /** A rule's or a notation's text on one line, with every symbol outside strings in ASCII. */
  ascii(text: string): string {
    const fuses = (edge: string, neighbour: string): boolean =>
      /[A-Za-z]/.test(edge) && /[\p{L}\d']/u.test(neighbour);
    let result = '';
    let spaceNext = false;
    let afterSign: Sign | undefined;
    const units = /"(?:[^"\\\n]|\\.)*"|[“„][^“”"\n]*[“”"]|\s*∉\s*|\s+|./gsu;
    for (const unit of text.match(units) ?? []) {
      const character = unit.trim() || ' ';
      const sign = character > '~' ? this.symbols.get(character) : undefined;
      const spelled = sign?.ascii ?? (character === '∉' ? ' notin ' : character);
      // Two dashes would start a comment.
      if ((sign ?? afterSign) && result.endsWith('-') && spelled.startsWith('-')) result += ' ';
      afterSign = sign;
      const isKeyword = sign !== undefined && !this.stems.has(character);
      const apart =
        (spaceNext || isKeyword) &&
        fuses(spaceNext ? result.slice(-1) : spelled[0], spaceNext ? spelled[0] : result.slice(-1));
      result += (apart ? ' ' : '') + spelled;
      spaceNext = isKeyword && /[A-Za-z]$/.test(spelled);
    }
    return result;
  }

  private inherit(base: Grammar): void {
    for (const table of [
      'sorts',
      'judgments',
      'stems',
      'ops',
      'forms',
      'abbreviations',
      'symbols',
    ] as const)
      for (const [key, value] of base[table])
        (this[table] as Map<unknown, unknown>).set(key, value);
    this.fallbacks.push(...base.fallbacks);
    for (const { members, prefixes, infixes } of base.productions)
      this.productions.push({
        members: [...members],
        prefixes: [...prefixes],
        infixes: [...infixes],
      });
  }

  private declareSymbol(spelling: Spelling): Sign {
    const spellings = [...new Set([spelling.unicode, spelling.ascii, ...(spelling.also ?? [])])];
    const symbol = { ...spelling, spellings: spellings.sort((a, b) => b.length - a.length) };
    this.symbols.set(spelling.unicode, symbol);
    return symbol;
  }

  /** Labels are always interned. Terms that can be equal and yet differ never are. */
  private interns(data: Sort): boolean {
    if (data.token === 'name' || data.set || data.map || data.context || data.row?.keepsOrder)
      return false;
    return (
      data.interned === true || this.language.sorts.some(({ row }) => row?.label === data.name)
    );
  }

  private declareSorts({ sorts, classes = [] }: Language): void {
    for (const data of sorts) {
      const within = new Set([data.name]);
      const details = { sort: data.name, sorts: within, shelf: this.shelf };
      const op = makeOp(data.name, kindOf(data), {
        ...details,
        keepsOrder: data.row?.keepsOrder,
        interned: this.interns(data),
      });
      const meta = makeOp('metavariable', 'notation', details);
      this.sorts.set(data.name, {
        id: this.sorts.size,
        name: data.name,
        data,
        within,
        op,
        meta,
      });
      this.productions.push({ members: [], prefixes: [], infixes: [] });
    }
    for (const sort of sorts.map(({ name }) => this.sort(name))) {
      const { members } = this.productionsOf(sort);
      const outer = (sort.data.includedIn ?? []).flatMap((name) => [...this.sort(name).within]);
      members.push(sort);
      for (const member of members) {
        for (const name of [sort.name, ...outer]) member.within.add(name);
        members.push(...(member.data.includes ?? []).map((name) => this.sort(name)));
      }
      for (const name of outer) this.productionsOf(this.sort(name)).members.push(...members);
      const { stems, context } = sort.data;
      const subset = context && {
        stems,
        sort: context.of,
        judgment: context.judgment,
        isContext: true,
      };
      for (const stem of stems) this.declareStem({ stem, sort, termClass: undefined, subset });
    }
    for (const termClass of classes) {
      for (const stem of termClass.stems)
        this.declareStem({ stem, sort: this.sort(termClass.sort), termClass, subset: termClass });
    }
  }

  private declareRecursion(): Recursion | undefined {
    const [sort, ...others] = [...this.sorts.values()].filter(({ data }) => data.cyclic);
    const names = (sort as SortInfo | undefined)?.data.cyclic;
    if (names === undefined) return undefined;
    if (others.length > 0 || !sort.data.interned)
      throw new InputError('grammar', 'only one sort can be cyclic, and it must be interned');
    const [name, binder, system] = [names.name, names.binder, names.system].map((op) =>
      this.op(op),
    );
    const variable = makeOp('variable', 'atom', {
      sort: sort.name,
      sorts: sort.within,
      interned: true,
      shelf: this.shelf,
    });
    return { sort, name, binder, system, variable };
  }

  /**
   * A cycle passes only through interned terms. So the new sorts that a term of an interned sort can
   * hold are interned too, unless they have names of their own.
   */
  private internParts(added: Language): void {
    const isNew = ({ data }: SortInfo): boolean => added.sorts.includes(data);
    const isFlagged = ({ data }: SortInfo): boolean => data.interned === true;
    const roots = [...this.sorts.values()].filter(isFlagged);
    const held = new Set(
      roots.flatMap((root) => [
        ...this.sortsInside(root, (sort) => isNew(sort) || isFlagged(sort)),
      ]),
    );
    for (const sort of [...held].filter((each) => isNew(each) && !isFlagged(each))) {
      const inside = [...this.sortsInside(sort, (each) => !isFlagged(each))];
      if (inside.some(({ op }) => op.kind === 'name')) continue;
      const forms = [...this.forms.values()].filter(
        ({ data }) => data.sort === sort.name && data.op && !data.placeholder && !data.hint,
      );
      const isRow = sort.op.kind === 'row' && !sort.op.keepsOrder;
      for (const op of isRow ? [sort.op] : forms.map((form) => present(form.op)))
        Object.assign(op, { interned: true });
    }
  }

  private declareStem(stem: Stem): void {
    for (const spelling of this.symbols.get(stem.stem)?.spellings ?? [stem.stem])
      this.stems.set(spelling, stem);
  }

  private readNotation(data: Form): Pick<FormInfo, 'parts' | 'slots'> {
    const parts: (Slot | Literal)[] = [];
    const slots: Slot[] = [];
    this.token.lastIndex = 0;
    for (let match; (match = this.token.exec(data.notation));) {
      const [, space, word] = match;
      // Primes belong to a metavariable, and are symbols anywhere else.
      const primes = this.stemOf(word)
        ? (/^'*/.exec(data.notation.slice(this.token.lastIndex))?.[0] ?? '')
        : '';
      const name = word + primes;
      this.token.lastIndex += primes.length;
      const gap = space.startsWith('\n') ? space.length - 1 : space ? ' ' : '';
      const stem = this.stemOf(name);
      if (stem === undefined) parts.push({ kind: 'literal', gap, symbol: this.symbol(name) });
      else {
        const slot: Slot = {
          kind: 'slot',
          gap,
          name,
          index: data.order?.indexOf(name) ?? slots.length,
          sort:
            stem.subset?.isContext && data.builtin !== 'plug'
              ? this.sort(stem.subset.sort)
              : stem.sort,
          subset: stem.subset,
          level: data.operands?.[name] ?? 0,
          dialect: data.slotDialects?.[name],
        };
        slots.push(slot);
        parts.push(slot);
      }
    }
    if (parts.length === 0) throw new InputError('grammar', `a notation of ${data.sort} is empty`);
    return { parts, slots: data.order ? slots.sort((a, b) => a.index - b.index) : slots };
  }

  private declareForm(data: Form): void {
    const sort = this.sort(data.sort);
    const { parts, slots } = this.readNotation(data);
    const at = (name?: string): number => slots.findIndex((slot) => slot.name === name);
    if (data.builtin === 'substitute' && (slots.length !== 3 || slots[2].sort.op.kind !== 'name'))
      throw new InputError(
        'grammar',
        `the substitution \`${data.notation}\` must have the term, what is put in, and the name, in that order`,
      );
    const real = data.op !== undefined || data.builtin === 'hole';
    const op = data.means
      ? undefined
      : makeOp(data.op ?? data.calls ?? data.builtin ?? '', real ? 'node' : 'notation', {
          sort: sort.name,
          sorts: sort.within,
          binders: data.binds?.names.map(at),
          scope: at(data.binds?.in),
          hint: at(data.hint),
          unordered: data.unordered?.map(at),
          interned: real && sort.data.interned && !data.placeholder && !data.hint,
          shelf: this.shelf,
        });
    const form: FormInfo = { data, op, parts, slots, level: data.level ?? ATOMIC };
    if (op) this.forms.set(op, form);
    if (data.fallback) this.fallbacks.push(form);
    if (op && real) this.ops.set(op.name, op);
    if (data.print && Array.isArray(data.means)) {
      this.abbreviations.set(data.means[0], [
        ...(this.abbreviations.get(data.means[0]) ?? []),
        form,
      ]);
    }
    if (parts[0].kind === 'slot' && parts[0].sort === sort)
      this.productionsOf(sort).infixes.push(form);
    else for (const name of sort.within) this.productionsOf(this.sort(name)).prefixes.push(form);
  }

  private declareJudgment(data: Judgment): void {
    const op = makeOp(data.name, 'node', { sort: JUDGMENT });
    const [form, ...alternatives] = [data.notation, ...(data.also ?? [])].map((text): FormInfo => {
      const formData = { ...data, sort: JUDGMENT, notation: text };
      return { data: formData, op, level: ATOMIC, ...this.readNotation(formData) };
    });
    this.forms.set(op, form);
    // Search reads these flags all the time, which is faster if every judgment has them all.
    const { modes, builtin, guided, splits, subsumption } = data;
    const isMode = (mode: string): boolean =>
      /^[io]*$/.test(mode) && mode.length === form.slots.length;
    if (!builtin && (modes.length === 0 || !modes.every(isMode)))
      throw new InputError(
        'grammar',
        `the judgment ${data.name} needs \`modes\`, each with an \`i\` or an \`o\` for each of its ${form.slots.length} parts`,
      );
    const uniform = {
      name: data.name,
      notation: data.notation,
      modes,
      builtin,
      guided,
      splits,
      subsumption,
      structural: data.structural,
      result: data.result,
      coinductive: data.coinductive,
      onlyOnCycles: data.onlyOnCycles,
      role: data.role,
      trivial: data.trivial,
      namesSteps: data.namesSteps,
    };
    const isCongruence = data.name === this.language.structure?.congruence;
    const mainMode = isCongruence ? 'ii' : mainModeOf(data);
    this.judgments.set(data.name, {
      data: uniform,
      name: data.name,
      op,
      form,
      alternatives,
      mainMode,
    });
  }
}

/** A built-in condition computes the parts that it can match. */
const CONDITIONS: Partial<Record<Builtin, string>> = {
  equal: 'oo',
  member: 'oi',
  entry: 'ooi',
  lookup: 'io',
};

/** The first of the modes that have the most outputs. */
function mainModeOf({ builtin, modes }: Judgment): string {
  if (builtin) return CONDITIONS[builtin] ?? 'ii';
  return modes.reduce((best, mode) =>
    mode.split('o').length > best.split('o').length ? mode : best,
  );
}

function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new InputError('grammar', `the language has no ${what}`);
  return value;
}
