// What a rule set gives a writer of programs beyond the paper's forms, and what it has taken away.
import { formOf, type FormInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { type Pattern, subpatterns } from '../../core/rules/pattern';
import { isSameRule } from '../../core/rules/renaming';
import type { CompiledRule } from '../../core/rules/rule';
import type { Op } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { Choices } from '../../falsify/drawing/terms';
import type { RuleSet } from '../../language/rule-set';
import { engineFor } from '../engines';
import { grammar } from '../reading/grammar';
import { isBuiltIn, namedRules, theoryFor } from '../reading/rule-sets';
import { type Operation, asOperation } from './operations';
import { isFromPatch } from './types';

/** The languages that have a typing of their own. */
export type TypedLang = 'ggve' | 'ggvi';

const TYPINGS = { ggve: 'externalTyping', ggvi: 'internalTyping' };

function rulesOf(rules: RuleSet, judgment: string): readonly CompiledRule[] {
  return theoryFor(rules, 'ggvi').rulesOf(grammar.judgment(judgment));
}

/** The rules of a judgment that the paper does not have, as printed or as repaired. */
export function rulesChangedIn(rules: RuleSet, judgment: string): CompiledRule[] {
  if (isBuiltIn(rules)) return [];
  const known = [namedRules(), namedRules('printed')].flatMap((paper) => rulesOf(paper, judgment));
  return rulesOf(rules, judgment).filter(
    (rule) => !known.some((other) => rule === other || isSameRule(rule, other)),
  );
}

function count(source: Pattern, op: Op): number {
  return subpatterns([source]).filter((part) => part.op === op).length;
}

export class Repertoire {
  readonly engine: Engine;
  readonly choices: Choices;
  readonly types: readonly FormInfo[];
  /** The internal language counts only with forms that the external one lacks. */
  readonly operations: Record<TypedLang, readonly Operation[]>;
  /** The languages with a new typing rule that no operation covers in full. */
  readonly uncovered: readonly TypedLang[];
  readonly hasNew: boolean;
  readonly hasFork: boolean;
  private readonly forking = new Map<Op, boolean>();

  constructor(readonly rules: RuleSet) {
    this.engine = engineFor(rules, 'ggvi');
    this.choices = new Choices(rules.grammar);
    this.types = rules.grammar
      .constructorsOf(grammar.sort('Type'))
      .filter(({ op }) => op && isFromPatch({ op }));
    const typed = new Set(rulesOf(rules, TYPINGS.ggve).map(({ conclusion }) => conclusion[1].op));
    const [hasNew, hasFork] = ['typedNew', 'fork'].map((name) => typed.has(grammar.op(name)));
    [this.hasNew, this.hasFork] = [hasNew, hasFork];
    const [external, internal] = [this.newTypings('ggve'), this.newTypings('ggvi')];
    const isInternalOnly = ({ conclusion: [, form] }: CompiledRule): boolean =>
      isFromPatch(form) && !typed.has(form.op);
    const read = (typings: CompiledRule[]): Operation[] =>
      typings.flatMap((rule) => asOperation(rule) ?? []);
    const internalOnly = internal.filter(isInternalOnly);
    // Inference can take very long to refuse a large program.
    const exact = (typings: CompiledRule[]): Operation[] =>
      read(typings).filter((each) => each.isExact);
    this.operations = {
      ggve: read(external),
      ggvi: exact(internalOnly).length > 0 ? exact(internal) : [],
    };
    const typings = { ggve: external, ggvi: internalOnly };
    this.uncovered = (['ggve', 'ggvi'] as const).filter((lang) =>
      typings[lang].some((rule) => isFromPatch(rule.conclusion[1]) && !asOperation(rule)?.isExact),
    );
  }

  /** Whether the paper's way to open a channel is there. */
  get hasChannels(): boolean {
    return this.hasNew && this.hasFork;
  }

  /** Whether it has anything that the paper's programs do not show. */
  get isNovel(): boolean {
    return this.types.length + this.operations.ggve.length + this.operations.ggvi.length > 0;
  }

  /** Whether some reduction of this form leaves more threads than it found. */
  startsThread({ form: { op } }: Operation): boolean {
    const thread = grammar.op('thread');
    return memoize(this.forking, op, () =>
      rulesOf(this.rules, 'processStep').some(
        ({ conclusion: [before, after] }) =>
          count(before, op) > 0 && count(after, thread) > count(before, thread),
      ),
    );
  }

  /** The form of Uni GV that is embedded as this one: itself, or one without its annotations. */
  untypedForm(op: Op): FormInfo | undefined {
    const [embedding] = rulesOf(this.rules, 'embed')
      .filter(
        ({ conclusion: [form, image] }) =>
          form.op === op || (isFromPatch(form) && isFromPatch({ op }) && count(image, op) > 0),
      )
      .map(({ conclusion: [form] }) => form.op)
      .sort((a, b) => Number(b === op) - Number(a === op)) as (Op | undefined)[];
    return embedding && formOf(embedding);
  }

  /** A rule of the paper is among them if it now types more, as that of constants may. */
  private newTypings(lang: TypedLang): CompiledRule[] {
    const { rules } = this;
    const changed = rulesChangedIn(rules, TYPINGS[lang]);
    const hasGrown = (judgment: string): boolean =>
      ['constantType', 'operatorType'].includes(judgment) &&
      rulesChangedIn(rules, judgment).length > 0;
    return rulesOf(rules, TYPINGS[lang]).filter(
      (rule) =>
        changed.includes(rule) || rule.premises.some((each) => hasGrown(each.judgment.name)),
    );
  }
}

const repertoires = new WeakMap<RuleSet, Repertoire>();

/** Rules that neither add nor take away get the paper's programs, well typed by them or not. */
export function repertoireOf(rules: RuleSet): Repertoire {
  return memoize(repertoires, rules, () => {
    const paper = namedRules();
    if (rules === paper) return new Repertoire(paper);
    const own = isBuiltIn(rules) ? undefined : new Repertoire(rules);
    return own?.isNovel ? own : repertoireOf(paper);
  });
}
