// Shows terms in the words of the program: its names for variables and channels, and its type
// aliases.
//
// Reduction makes fresh names, so an endpoint is called whatever R-New called it. But a fresh name
// keeps the place of the `new` that made it, and the program has a `let` around that place. After
// `let a,b = new S in ...` the two ends are shown as `a` and `b`, and those of a second channel
// from there as `a_2` and `b_2`. A renaming never gives two names one spelling. What it makes is
// for reading only: with aliases in it, a term need not read back.
import { limits } from '../core/errors';
import { JUDGMENT } from '../core/grammar';
import { lazy } from '../core/memoize';
import { mentions } from '../core/terms/collections';
import { values } from '../core/terms/name-map';
import { type Descent, mapTerm, rewrite } from '../core/terms/rewrite';
import { originalName, restoreNames, substitute } from '../core/terms/substitution';
import { leaf, type Span, subterms, type Term, textOf } from '../core/terms/term';
import { print } from '../language/notation/layout';
import { PROSE } from '../language/notation/printer';
import { normalWord } from '../language/notation/scanner';
import { Aliases } from './reading/aliases';
import { grammar } from './reading/grammar';
import { definitionAt, type ProgramSyntax } from './reading/program';
import { soups } from './soups';

const [LET, LET_PAIR, APPLY, LAMBDA] = ['let', 'letPair', 'apply', 'lambda'].map((name) =>
  grammar.op(name),
);
const [CASTS, NEW] = [
  ['cast', 'ascribe'],
  ['new', 'typedNew'],
].map((names) => names.map((name) => grammar.op(name)));
/** In a message, more than this is cut off. */
const LONGEST = { term: 70, type: 200 };

/** New spellings for restricted names. */
export type Renaming = ReadonlyMap<string, string>;

function isStructure(term: Term): boolean {
  return term.op === soups.parallel || soups.isRestriction(term) || term.op.sort === JUDGMENT;
}

function restrictedIn(terms: readonly Term[]): Term[] {
  const names: Term[] = [];
  const stack = terms.toReversed();
  for (let term = stack.pop(); term; term = stack.pop()) {
    if (!isStructure(term)) continue;
    for (const position of term.op.binders) names.push(term.args[position]);
    stack.push(...term.args.toReversed());
  }
  return names;
}

export class SourceNames {
  readonly aliases: Aliases;
  /** By the place of each `new`: what the `let` around it calls the two ends. */
  private readonly ends = lazy(() => {
    const found = new Map<number, string[]>();
    for (const { body } of this.program?.definitions ?? []) {
      // A pair may get a name before it is taken apart.
      const pairs = new Map<string, number | undefined>();
      const madeAt = (term: Term): number | undefined => {
        let bound = term;
        while (CASTS.includes(bound.op)) bound = bound.args[0];
        return bound.kind === 'name'
          ? pairs.get(bound.text)
          : NEW.includes(bound.op)
            ? bound.span?.start
            : undefined;
      };
      for (const { op, args } of subterms(body)) {
        if (op === LET) pairs.set(textOf(args[0]), madeAt(args[1]));
        else if (op === APPLY && args[0].op === LAMBDA)
          pairs.set(textOf(args[0].args[1]), madeAt(args[1]));
        const place = op === LET_PAIR ? madeAt(args[2]) : undefined;
        if (place !== undefined) found.set(place, args.slice(0, 2).map(originalName));
      }
    }
    return found;
  });

  /** `at` is the place that the terms are about, if there is one. */
  constructor(
    private readonly program?: ProgramSyntax,
    at?: Span,
  ) {
    const all = program?.aliases ?? new Aliases();
    const own = program && !all.isEmpty ? definitionAt(program, at) : undefined;
    const used = own && program?.definitions.filter(({ name }) => mentions(own.body, textOf(name)));
    this.aliases =
      own && used ? all.near([own, ...used].flatMap(({ typeNames = [] }) => typeNames)) : all;
  }

  /** A term in backquotes, shortened if it is long. */
  readonly quote = (term: Term): string => {
    if (term.size > 20_000) return term.id > 0 ? 'a very large type' : 'a very large term';
    const text = print(this.aliases.apply(restoreNames(term)), { typeface: PROSE });
    const longest = term.id > 0 ? LONGEST.type : LONGEST.term;
    return `\`${text.length > longest ? `${text.slice(0, longest - 4)} ...` : text}\``;
  };

  /** The same for a part of the program, whose free variables typing may have renamed. */
  readonly quoteSource = (term: Term): string =>
    this.quote(
      mapTerm(term, (part) => (part.kind === 'name' ? leaf(part.op, this.spelling(part)) : part)),
    );

  /** A configuration for printing. */
  shown(process: Term): Term {
    return this.aliases.apply(this.withChannels(process));
  }

  /** The same configuration, with each channel called what the program called it. */
  withChannels(process: Term): Term {
    if (process.size > limits.printedNodes) return process;
    const distinct = soups.distinct(process);
    return this.renamed(distinct, this.channelsOf([distinct]));
  }

  /** A second channel of one name is `c_2`. No two names of `terms` get the same spelling. */
  /** A name that has an `earlier` spelling keeps it. */
  channelsOf(terms: readonly Term[], earlier?: Renaming): Renaming {
    const restricted = restrictedIn(terms);
    const spellings = new Set(restricted.map(textOf));
    const taken = new Set(
      terms.flatMap(({ free }) => values(free).map(textOf)).filter((name) => !spellings.has(name)),
    );
    const counts = new Map<string, number>();
    const renaming = new Map<string, string>();
    const give = (name: Term, wanted: string | undefined): void => {
      if (wanted === undefined || wanted === '_' || renaming.has(textOf(name))) return;
      let text = wanted;
      while (taken.has(text))
        text = `${wanted}_${counts.set(wanted, (counts.get(wanted) ?? 1) + 1).get(wanted) ?? ''}`;
      taken.add(text);
      renaming.set(textOf(name), text);
    };
    for (const name of restricted) give(name, earlier?.get(textOf(name)));
    for (const name of restricted) {
      const { start = -1, made } = name.span ?? {};
      if (made === undefined) give(name, name.span && originalName(name));
      else if (name.op.sort === 'Endpoint') give(name, this.ends().get(start)?.[made]);
    }
    for (const name of restricted) give(name, textOf(name));
    return renaming;
  }

  /** Respells free and restricted names alike. */
  renamed(root: Term, renaming: Renaming): Term {
    const respelled = (name: Term): Term =>
      leaf(name.op, renaming.get(textOf(name)) ?? textOf(name), name.span);
    const scopeOf = (): null => null;
    return rewrite(root, null, (term): Term | Descent<null> => {
      if (isStructure(term)) return { term, scopeOf };
      if (term.kind === 'name') return respelled(term);
      const changed = values(term.free).filter(
        (name) => (renaming.get(textOf(name)) ?? textOf(name)) !== textOf(name),
      );
      return restoreNames(
        substitute(
          term,
          changed.map((name) => [textOf(name), respelled(name)]),
        ),
      );
    });
  }

  /** How the source spells a name at the place where it stands. */
  spelling(name: Term): string {
    const { start = 0, end = 0 } = name.span ?? {};
    const written = this.program?.source.text.slice(start, end) ?? '';
    return /^[\p{L}_][\p{L}\p{M}\p{N}_'′]*$/u.test(written)
      ? normalWord(written).replaceAll('′', "'")
      : originalName(name);
  }
}
