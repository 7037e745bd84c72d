// Makes a grammar of the `symbol`, `syntax` and `judgment` blocks of rule files. It is built twice,
// because which built-in notation is added depends on what the declared sorts can contain.
import type { Rule, Spelling } from '../../../rules/format';
import { limits, present } from '../../core/errors';
import { type Base, Grammar } from '../../core/grammar';
import { warnOfAmbiguity } from './ambiguity';
import { ATTRIBUTE } from './attributes';
import type { Block } from './blocks';
import { addBuiltIns } from './built-ins';
import { GrammarDraft } from './draft';
import { warnOfHabits } from './habits';
import { addJudgment } from './judgments';
import { addMemberships } from './ordered-environments';
import { checkCount, type Piece, spanning } from './pieces';
import { productionsOf } from './productions';
import { addRestrictionLaws } from './restriction-laws';
import { SortReader } from './sorts';
import { separateTwins } from './twins';
import { addRowIndices, usageOf } from './usage';
import type { Written } from './written-rules';

/** A block that adds to the grammar, with its keyword taken off. */
export interface GrammarDeclaration extends Block {
  readonly keyword: 'syntax' | 'judgment' | 'symbol';
}

function spellingIn(line: Piece): Spelling {
  const [unicode, ascii, latex = '', ...more] = line.text.split(/\s+/);
  if (ascii === undefined || more.length > 0 || /[^ -~]/.test(ascii))
    throw line.error(
      'write the sign, its ASCII spelling and its LaTeX, as in `symbol ⊔ lub \\sqcup`',
      'grammar',
    );
  return { unicode, ascii, latex };
}

/** The parser goes down into the first part of a form, so that must not lead back to its sort. */
function checkFirstParts(draft: GrammarDraft, grammar: Grammar): void {
  for (const sort of grammar.sorts.values()) {
    const reached = new Set([sort]);
    for (const each of reached)
      for (const {
        parts: [first],
        data,
      } of grammar.productionsOf(each).prefixes) {
        const place = draft.places.get(data);
        if (first.kind !== 'slot') continue;
        if (first.sort === sort && place)
          throw place.error(
            `a \`${sort.data.stems[0]}\` could start with this form, and this form with a \`${sort.data.stems[0]}\` of another production; put the two in one production`,
            'grammar',
          );
        reached.add(first.sort);
      }
  }
}

/** The grammar that these blocks add up to, and the rules that its productions stand for. */
export function grammarFrom(
  declarations: readonly GrammarDeclaration[],
  base: Base | undefined,
  ruleLines: readonly string[],
  unionsAreSubsets: boolean,
): { grammar: Grammar; rules: Written<Rule>[]; places: ReadonlyMap<object, Piece> } {
  const linesOf = (keyword: GrammarDeclaration['keyword']): Piece[][] =>
    declarations
      .filter((each) => each.keyword === keyword)
      .map(({ head, body }) => {
        const lines = [head, ...body.map(({ piece }) => piece)].filter(({ text }) => text !== '');
        if (lines.length === 0)
          throw head.error(`nothing follows \`${keyword}\`; indent what belongs to it`);
        if (keyword !== 'symbol') lines.forEach(warnOfHabits);
        return lines;
      });
  const productions = linesOf('syntax').flatMap(productionsOf);
  checkCount(
    productions.map(({ head }) => head),
    limits.productions,
    'productions',
  );
  checkCount(
    productions.flatMap(({ alternatives }) => alternatives.map(({ piece }) => piece)),
    limits.forms,
    'forms',
  );
  const stems = productions.flatMap(({ adds, stems: own }) => (adds ? [] : own));
  const usage = usageOf(
    ruleLines,
    linesOf('judgment')
      .flat()
      .map(({ text }) => text),
    unionsAreSubsets,
  );
  const draft = new GrammarDraft(
    base?.grammar,
    linesOf('symbol').flat().map(spellingIn),
    stems,
    usage,
  );
  new SortReader(draft, productions).declare();
  for (const {
    stems: [stem],
    adds,
  } of productions) {
    const sort = draft.sortOf({ stem: stem.text });
    if (sort && !adds && !draft.places.has(sort)) draft.places.set(sort, stem);
  }

  const judgments: Piece[][] = [];
  for (const line of linesOf('judgment').flat())
    if (ATTRIBUTE.test(line.text) && judgments.length > 0)
      judgments[judgments.length - 1].push(line);
    else judgments.push([line]);
  checkCount(
    judgments.map(([first]) => first),
    limits.judgments,
    'judgments',
  );
  for (const lines of judgments) addJudgment(draft, spanning(lines));
  addMemberships(draft);
  addRowIndices(draft);

  const { structure } = draft.added;
  if (structure && !(structure.congruence && structure.parallel && structure.unit))
    throw present(draft.places.get(structure)).error(
      'processes need a form marked `@parallel`, one marked `@unit`, and a judgment marked `@congruence`',
      'grammar',
    );
  const declared = new Grammar(draft.added, base);
  checkFirstParts(draft, declared);
  for (const check of draft.checks) check(declared);
  addRestrictionLaws(draft, declared);
  separateTwins(draft, declared);
  addBuiltIns(draft, declared);
  const grammar = new Grammar(draft.added, base);
  warnOfAmbiguity(draft, grammar);
  return { grammar, rules: draft.rules, places: draft.places };
}
