// Where a differing rule can be aimed at: in which set and language, by programs or by judgments.
import type { CompiledRule } from '../core/rules/rule';
import { Aimer } from './aiming';
import { type Both, both, type RulePair } from './changes';
import type { Counterparts } from './counterparts';
import type { Side } from './side';

export type TextKind = 'program' | 'judgment';

/** A rule in a language that has it. */
export interface Aim {
  readonly side: number;
  readonly aimer: Aimer;
  readonly rule: CompiledRule;
}

export class Aims {
  private readonly aimers: Both<Aimer[]>;

  constructor(sides: Both<Side>, counterparts: Counterparts) {
    const judgments = both(sides, ({ rules }) => [...rules.grammar.judgments.values()]);
    this.aimers = both(sides, (side, i) => {
      // A judgment that only one set declares is a helper, and no question to put to both.
      const shared = judgments[i].filter(({ op }) =>
        judgments[1 - i].some((other) => counterparts.op(other.op) === counterparts.op(op)),
      );
      const { languages } = side.supply();
      return languages.map(
        (each) => new Aimer(side.calculus(each.name).notation.theory, each, shared),
      );
    });
  }

  /** At the versions of one rule, or without a change at every rule. */
  at(change: RulePair | undefined): Record<TextKind, Aim[]> {
    const programs = this.among(change, ({ ofPrograms }) => ofPrograms.rules);
    const routed = change ? programs.filter(({ aimer, rule }) => aimer.hasRouteTo(rule)) : [];
    return {
      program: routed.length > 0 ? routed : programs,
      judgment: this.among(change, ({ ofJudgments }) => ofJudgments.rules).filter((aim) =>
        this.isReadAsMeant(aim),
      ),
    };
  }

  private among(
    change: RulePair | undefined,
    rulesOf: (aimer: Aimer) => readonly CompiledRule[],
  ): Aim[] {
    const all = this.aimers.flatMap((aimers, side) =>
      aimers.flatMap((aimer) =>
        rulesOf(aimer)
          .filter((rule) => change === undefined || rule === change[side])
          .map((rule) => ({ side, aimer, rule })),
      ),
    );
    // A language that has the rule in only one set goes first.
    const isInBoth = ({ side, aimer }: Aim): number =>
      Number(
        all.some(
          (other) => other.side !== side && other.aimer.language.name === aimer.language.name,
        ),
      );
    return change ? all.sort((a, b) => isInBoth(a) - isInBoth(b)) : all;
  }

  /** One notation may be the typing of several languages, and is read as that of the language given. */
  private isReadAsMeant({ side, aimer, rule }: Aim): boolean {
    const types = ({ language }: Aimer): boolean =>
      language.typings.some(({ judgment }) => judgment === rule.judgment);
    return types(aimer) || !this.aimers[side].some(types);
  }
}
