// Derivation trees, reduction sequences and rules as LaTeX, for the packages mathpartir and
// amsmath. Terms are written by latex-terms.ts; this file fits them to the page, by estimated
// widths.
//
// A judgment that is too wide has its large parts replaced by names, which a legend below defines.
// A tree is laid out greedily from the leaves: a premise that is too tall is cut out as a named
// subtree and shown separately, and so are the widest premises of a rule until the rest fit side by
// side. Parts that print alike share one name.
import type { Rule } from '../../rules/format';
import { type Derivation, foldTree } from '../core/derivation';
import { type Grammar, grammarOf, sortOf } from '../core/grammar';
import type { Term } from '../core/terms/term';
import { print } from '../language/notation/layout';
import { type PremiseSyntax, readRule } from '../language/rules/premise-syntax';
import type { Forest } from '../trees/forest';
import { latexLines, latexName, latexTerm, latexText, latexWidth } from './latex-terms';
import { checkedSize } from './trees';

/** In characters: what fits across the page, and the widest part that is left unnamed. */
const PAGE = 96;
const PART = 34;
const TALLEST = 9;
const PREAMBLE = '% Needs the packages amsmath, amssymb and mathpartir.';

/** What a part of this sort is called. Without a typography, it goes by its first metavariable. */
function letterFor({ op }: Term): string | undefined {
  const letters = grammarOf(op)?.typography?.letters;
  if (letters) return [...op.sorts].map((name) => letters.get(name)).find(Boolean);
  const stem = sortOf(op)?.data.stems[0];
  return stem && (stem.length > 1 && stem.endsWith('Z') ? 'X' : latexName(stem));
}

/** Gives names to the parts of judgments that would not fit on the page. */
class Abbreviations {
  readonly definitions: string[] = [];
  private readonly names = new Map<string, string>();
  private readonly counts = new Map<string, number>();
  private readonly known = new Map<Term, string | undefined>();

  /** As much of a judgment or process as fits in `room`. */
  fit(term: Term, room: number): string {
    const isLongMap = (part: Term): boolean =>
      part.kind === 'map' && latexWidth(latexTerm(part)) > PART;
    const trial = latexTerm(term, (part) => (isLongMap(part) ? 'xx' : undefined));
    if (latexWidth(trial) <= room)
      return latexTerm(term, (part) => (isLongMap(part) ? this.nameOf(part, 0) : undefined));
    const oneLevel = (part: Term): boolean =>
      part === term || (term.args.includes(part) && part.kind !== 'map');
    const opened = latexTerm(term, (part) => (oneLevel(part) ? undefined : this.nameOf(part)));
    return latexWidth(opened) <= room
      ? opened
      : latexTerm(term, (part) => (part === term ? undefined : this.nameOf(part, 12)));
  }

  private nameOf(term: Term, widest = PART): string | undefined {
    const letter = letterFor(term);
    if (letter === undefined || (term.size < 3 && term.kind !== 'map')) return undefined;
    if (this.known.has(term) && widest === PART) return this.known.get(term);
    const body = latexTerm(term, (part) => (part === term ? undefined : this.nameOf(part)));
    const key = print(term, { hints: false });
    if (latexWidth(body) > widest && !this.names.has(key)) {
      this.counts.set(letter, (this.counts.get(letter) ?? 0) + 1);
      // The hat keeps these apart from the program's own names.
      this.names.set(key, `\\hat{${letter}}_{${this.counts.get(letter) ?? 0}}`);
      this.definitions.push(`$${this.names.get(key) ?? ''} = ${body}$`);
    }
    this.known.set(term, this.names.get(key));
    return this.names.get(key);
  }

  legend(): string[] {
    return this.definitions.length === 0
      ? []
      : ['\\begin{flushleft}', `where\\\\\n${this.definitions.join('\\\\\n')}`, '\\end{flushleft}'];
  }
}

interface Block {
  readonly latex: string;
  readonly width: number;
  readonly height: number;
}

function display(latex: string): string {
  return `\\begin{mathpar}\n${latex}\n\\end{mathpar}`;
}

/** A tree for mathpartir. What is too wide or too tall for the page becomes a named subtree. */
export function treeLatex(root: Derivation): string {
  checkedSize(root);
  const abbreviations = new Abbreviations();
  const subtrees = new Map<Block, string>();
  const named = (block: Block): Block => {
    const name = subtrees.get(block) ?? `\\mathcal{D}_{${subtrees.size + 1}}`;
    subtrees.set(block, name);
    return { latex: name, width: 4, height: 1 };
  };
  const { latex } = foldTree<Derivation, Block>(root, ({ rule, conclusion }, found) => {
    const label = 1.1 * rule.length + 2;
    const text = abbreviations.fit(conclusion, PAGE - label - 8);
    const above = found.map((block) => (block.height >= TALLEST ? named(block) : block));
    const total = (): number => above.reduce((sum, { width }) => sum + width + 4, -4);
    for (
      let widest;
      total() + label > PAGE - 8 && (widest = Math.max(...above.map(({ width }) => width))) > 4;
    ) {
      const index = above.findIndex(({ width }) => width === widest);
      above[index] = named(above[index]);
    }
    const premises = above.map((block) => block.latex).join(' \\\\\n') || ' ';
    return {
      latex: `\\inferrule*[right={${latexText(rule)}}]{${premises}}\n{{${text}}}`,
      width: Math.max(total(), latexWidth(text)) + label,
      height: 1 + Math.max(0, ...above.map(({ height }) => height)),
    };
  });
  const others = [...subtrees]
    .reverse()
    .map(([block, name]) => display(`${name} = \\vcenter{\\hbox{$${block.latex}$}}`));
  // Subtrees were numbered from the leaves, and are read from the root.
  const trees = [display(latex), ...others]
    .join('\n')
    .replace(/(?<=\\mathcal\{D\}_\{)\d+/g, (number) => String(subtrees.size + 1 - Number(number)));
  return [trees, ...abbreviations.legend()].join('\n');
}

export function forestLatex({ aliases = [], signatures = [], trees, titles }: Forest): string[] {
  const declarations = [
    ...aliases.map(([name, type]) => `$\\text{\\textsf{${latexText(name)}}} = ${latexTerm(type)}$`),
    ...signatures.map(([name, type]) => `$${latexName(name)} : ${latexTerm(type)}$`),
  ];
  return [
    ...(declarations.length > 0
      ? [`\\begin{flushleft}\n${declarations.join('\\\\\n')}\n\\end{flushleft}`]
      : []),
    ...trees.map(
      (tree, i) =>
        `${titles ? `\\noindent\\textbf{${latexText(titles[i])}}\\nopagebreak\n` : ''}${treeLatex(tree)}`,
    ),
  ];
}

/** A step of a run, for printing. */
export interface ShownStep {
  readonly rule: string;
  readonly label?: Term;
  readonly target: Term;
}

/** A reduction sequence, with the rule of each step over its arrow. */
export function traceLatex(initial: Term, steps: readonly ShownStep[]): string {
  const abbreviations = new Abbreviations();
  const line = (arrow: string, term: Term): string =>
    `${arrow} & ${abbreviations.fit(term, PAGE - 18)}`;
  const lines = [
    line('', initial),
    ...steps.map(({ rule, label, target }) =>
      line(
        `\\xrightarrow${label ? `[{${latexTerm(label)}}]` : ''}{\\textsc{${latexText(rule)}}}\\ `,
        target,
      ),
    ),
  ];
  // In pieces, so that pages can break and TeX's memory suffices.
  const pages = Array.from(
    { length: Math.ceil(lines.length / 12) },
    (_, i) => `\\begin{align*}\n${lines.slice(12 * i, 12 * i + 12).join(' \\\\\n')}\n\\end{align*}`,
  );
  return [...pages, ...abbreviations.legend()].join('\n');
}

export function premiseLatex(premise: PremiseSyntax): string {
  const statement = latexTerm(premise.statement);
  switch (premise.kind) {
    case 'holds':
      return statement;
    case 'fails':
      return `\\neg\\,(${statement})`;
    case 'each':
      return `(${statement})_{${latexTerm(premise.index)} \\in ${latexTerm(premise.labels)}}`;
    case 'filter':
      return `${latexTerm(premise.result)} = \\{${latexTerm(premise.index)} \\in ${latexTerm(premise.labels)} \\mid ${statement}\\}`;
    case 'entries':
      return `(${statement})_{${latexTerm(premise.key)}{:}${latexTerm(premise.value)} \\in ${latexTerm(premise.map)}}`;
  }
}

export function rulesLatex(grammar: Grammar, rules: readonly Rule[]): string {
  const typeset = rules.map((rule) => {
    const { premises, conclusion } = readRule(grammar, rule);
    const lines = latexLines(conclusion);
    const below =
      latexWidth(lines.join('')) > PAGE - 10
        ? lines.map((text) => `{${text}}`).join(' \\\\\\\\ ')
        : `{${lines.join(' ')}}`;
    return `\\inferrule[${latexText(rule.name)}]\n  {${premises.map((premise) => `{${premiseLatex(premise)}}`).join(' \\\\ ') || ' '}}\n  {${below}}`;
  });
  return `\\begin{mathparpagebreakable}\n${typeset.join('\n\\and\n')}\n\\end{mathparpagebreakable}`;
}

/** Joins fragments, and with `standalone` makes them a document. */
export function latexDocument(fragments: readonly string[], standalone: boolean): string {
  const body = fragments.join('\n\n');
  if (!standalone) return `${PREAMBLE}\n${body}`;
  const packages = ['[margin=2cm]{geometry}', '{amsmath,amssymb}', '{mathpartir}'].map(
    (name) => `\\usepackage${name}`,
  );
  return [
    '\\documentclass{article}',
    ...packages,
    '\\begin{document}',
    '\\small',
    body || '\\mbox{}',
    '\\end{document}',
  ].join('\n');
}
