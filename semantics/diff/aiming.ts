// Draws judgments and programs on which a given rule is likely to matter.
//
// A random derivation is grown (growing.ts) around a fixed spine: a route of rules, each of which
// concludes a premise of the one before, and the last of which is the rule aimed at. For a judgment the
// route is mostly that rule alone. For a program it starts at a rule about a program, so a rule of
// subtyping may be reached by T-Abs, T-App and S-Fun. Most programs are made well typed too: for
// `snd (v, w) ⇝ w`, a derivation of `⊢ snd (v, w) : T` fills in v and w.
import type { JudgmentInfo, Slot } from '../core/grammar';
import { lazy, memoize } from '../core/memoize';
import type { Pattern } from '../core/rules/pattern';
import type { CompiledRule, Premise } from '../core/rules/rule';
import { node, type Term, UNKNOWN } from '../core/terms/term';
import type { ProgramLanguage, WrittenProgram } from '../explore/program-supply';
import { type Aids, RandomDerivation } from '../falsify/drawing/derivations';
import { RuleSketch } from '../falsify/drawing/instance';
import type { Placed } from '../falsify/drawing/sites';
import { holeOf, resolved, type Sketch, sketchOf } from '../falsify/drawing/sketch';
import { TermSource } from '../falsify/drawing/terms';
import { Drawer } from '../falsify/written/drawn';
import { print } from '../language/notation/layout';
import { emptyOf, slotsInMode } from '../language/roles/inference';
import type { Theory } from '../language/theory';
import { FastEngine } from '../search/engine';
import { completed, type Dice, grown } from './growing';
import { Routes } from './routes';

/** A text to try, which knows the terms that it was made of. */
export interface Specimen extends WrittenProgram {
  readonly smaller?: () => Iterable<Specimen>;
}

const [ATTEMPTS, GOALS_FOR_A_PREMISE] = [6, 1000];
/** In percent. */
const CHANCES = { outputsGiven: 20, typed: 80, longerRoute: 40 };

/** For one language of one rule set. */
export class Aimer {
  /** Among the rules that its programs can come to use. */
  readonly ofPrograms: Routes;
  /** Among the rules behind the judgments that may be asked. */
  readonly ofJudgments: Routes;
  private readonly drawer: Drawer;
  private readonly aids = lazy((): Aids => {
    const { prover } = new FastEngine(this.theory, { warmUp: GOALS_FOR_A_PREMISE });
    prover.goalBudget = GOALS_FOR_A_PREMISE;
    return { prover, schemes: new Map() };
  });
  private readonly slots = new Map<JudgmentInfo, Slot[]>();

  constructor(
    private readonly theory: Theory,
    readonly language: ProgramLanguage,
    private readonly asked: readonly JudgmentInfo[],
  ) {
    this.ofPrograms = new Routes(theory, Object.values(language.judgments).flat());
    this.ofJudgments = new Routes(theory, asked);
    this.drawer = new Drawer(theory);
  }

  judgment(rule: CompiledRule, dice: Dice): Specimen | undefined {
    const { random } = dice;
    const { grammar } = this.theory;
    const isTop = ({ judgment }: CompiledRule): boolean => this.asked.includes(judgment);
    return this.attempts(rule, dice, (derivation) => {
      const route = this.ofJudgments.to(rule, isTop, 0, random);
      if (route === undefined) return undefined;
      const { judgment } = route[0].rule;
      const { slots } = judgment.form;
      const isCongruence = judgment.name === grammar.language.structure?.congruence;
      const inputs = isCongruence ? slots : slotsInMode(judgment, judgment.data.modes[0], 'i');
      const given = random.chance(CHANCES.outputsGiven)
        ? [...new Set([...inputs, ...slots])]
        : inputs;
      const args = slots.map((slot) =>
        slot.sort.data.map && given.includes(slot) && random.chance(70)
          ? derivation.terms.mapSketch(slot.sort, random.below(3))
          : holeOf(slot.sort),
      );
      if (!grown(derivation, route, args, dice)?.()) return undefined;
      const goal = (terms: Term[]): Term =>
        node(
          judgment.op,
          slots.map((slot) => terms[given.indexOf(slot)] ?? UNKNOWN),
        );
      const placed = completed(derivation, given, args, dice);
      return placed && this.specimen(placed, goal, inputs.length);
    });
  }

  /** One that is about `rule`, and is likely to use `favoured` too. */
  program(rule: CompiledRule, favoured: CompiledRule, dice: Dice): Specimen | undefined {
    const { random } = dice;
    const { states, typings, name } = this.language;
    const wantsType = random.chance(CHANCES.typed);
    return this.attempts(favoured, dice, (derivation, isLast) => {
      const route = this.ofPrograms.to(rule, this.isAboutPrograms, CHANCES.longerRoute, random);
      if (route === undefined) return undefined;
      const { judgment } = route[0].rule;
      const subjects = this.programSlots(judgment);
      const inputs = judgment === states?.reduction.judgment ? states.reduction.inputs : [];
      const isState = inputs.length > 1 && (subjects.length === 0 || random.chance(50));
      const given = isState ? inputs : [random.pick(subjects)];
      const args = judgment.form.slots.map((slot) => {
        if (given.includes(slot))
          return slot.sort.data.map
            ? derivation.terms.mapSketch(slot.sort, random.below(3))
            : holeOf(slot.sort);
        const empty = judgment.mainMode[slot.index] === 'i' && emptyOf(this.theory.grammar, slot);
        return empty ? sketchOf(empty) : holeOf(slot.sort);
      });
      const meetPremises = grown(derivation, route, args, dice);
      if (meetPremises === undefined) return undefined;
      const parts = given.map(({ index }) => args[index]);
      const meetTyping = (): boolean =>
        !wantsType ||
        isLast ||
        typings.some((typing) => typing.judgment === judgment) ||
        this.typed(derivation, parts, dice);
      if (!(meetPremises() && meetTyping())) return undefined;
      const placed = completed(derivation, given, args, dice, name);
      return (
        placed &&
        this.specimen(placed, (terms) => (isState && states ? states.stateOf(terms) : terms[0]))
      );
    });
  }

  /** Those of `check` and `explore` that can come to use a rule. */
  commandsUsing(rule: CompiledRule): ('check' | 'explore')[] {
    return (['check', 'explore'] as const).filter((command) =>
      this.theory.rulesBehind(this.language.judgments[command]).includes(rule),
    );
  }

  /** A rule of a language that this one is translated into has no route. */
  hasRouteTo(rule: CompiledRule): boolean {
    return this.ofPrograms.leadTo(rule, this.isAboutPrograms);
  }

  private readonly isAboutPrograms = ({ judgment }: CompiledRule): boolean =>
    this.programSlots(judgment).length > 0 || judgment === this.language.states?.reduction.judgment;

  private attempts(
    favoured: CompiledRule,
    { random }: Dice,
    draw: (derivation: RandomDerivation, isLast: boolean) => Specimen | undefined,
  ): Specimen | undefined {
    const terms = new TermSource(this.drawer.choices, random, this.drawer.integersFor(favoured));
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const derivation = new RandomDerivation(
        this.theory,
        terms,
        (rule) => rule === favoured,
        this.aids(),
      );
      const found = draw(derivation, attempt === ATTEMPTS - 1);
      if (found) return found;
    }
    return undefined;
  }

  private programSlots(judgment: JudgmentInfo): Slot[] {
    const { sorts, dialects } = this.language;
    return memoize(this.slots, judgment, () =>
      slotsInMode(judgment, judgment.mainMode, 'i').filter(
        ({ sort, dialect }) => sorts.includes(sort) && dialects.includes(dialect),
      ),
    );
  }

  /** Meets a typing of the first of these, or of their parts, that can have one. */
  private typed(derivation: RandomDerivation, wholes: readonly Sketch[], { size }: Dice): boolean {
    const outer = wholes.map(resolved);
    const parts = outer.flatMap((each) => (each.is === 'branching' ? each.args.map(resolved) : []));
    for (const part of [...outer, ...parts]) {
      const { op } = part.is === 'hole' ? part.sort : part.is === 'whole' ? part.term : part;
      const typing = this.language.typings.find(({ subject }) => op.sorts.has(subject.sort.name));
      if (typing === undefined) continue;
      const { judgment, mode, subject } = typing;
      const args = judgment.form.slots.map((slot): Pattern => {
        const isEmpty = slot !== subject && mode[slot.index] === 'i';
        const term = isEmpty && emptyOf(this.theory.grammar, slot);
        return term
          ? { kind: 'constant', op: term.op, term }
          : { kind: 'meta', op: slot.sort.op, slot: slot.index, termClass: undefined };
      });
      const premise: Premise = { kind: 'holds', judgment, args, source: '', place: 0 };
      const instance = new RuleSketch(derivation);
      return (
        instance.fit(args[subject.index], part) && derivation.meet(instance, [premise], size + 2)
      );
    }
    return true;
  }

  /** Only the first `needed` terms have to stay. */
  private specimen(
    placed: readonly Placed[],
    whole: (terms: Term[]) => Term,
    needed = placed.length,
  ): Specimen {
    const others = (): Iterable<Placed[]> => this.drawer.shrinker.smaller(placed);
    const made = (each: Placed[]): Specimen => this.specimen(each, whole, needed);
    return {
      lang: this.language.name,
      text: print(whole(placed.map(({ term }) => term))),
      *smaller(): Generator<Specimen> {
        if (needed < placed.length) yield made(placed.slice(0, needed));
        for (const each of others()) yield made(each);
      },
    };
  }
}
