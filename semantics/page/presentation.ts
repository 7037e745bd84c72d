// What the page shows differently for each calculus.
import type { Session } from '../session';
import { present } from '../core/errors';
import type { Span, Term } from '../core/terms/term';
import type { Configuration } from '../gradual-gv/configuration';
import { GradualProgram } from '../gradual-gv/program';
import { isGradualGV } from '../gradual-gv/reading/grammar';
import { programText } from '../gradual-gv/render/program';
import type { RuleSet } from '../language/rule-set';
import { code } from './code';
import { type Example, fixtureExamples, paperExamples } from './examples';
import { type StateView, termView, threadsView } from './state-view';
import { GRADUAL_HIGHLIGHTS, tokensOf } from './tokens';

export interface Presentation {
  readonly title: string;
  /** Whether there are several languages, and so an elaborated program to show. */
  readonly hasLanguages: boolean;
  readonly tokens: RegExp;
  examples(): Example[];
  stateView(session: Session, state: Term): StateView;
  /** The program that runs, if it is not the one that was written. */
  elaborated(session: Session): HTMLElement | undefined;
  /** Where the source has the casts with this label. */
  castsLabelled(session: Session, label: string): Span[];
}

function configurationOf({ program }: Session): Configuration {
  return present(program instanceof GradualProgram ? program : undefined).configuration();
}

function gradualPresentation(rules: RuleSet): Presentation {
  const tokens = tokensOf(rules.grammar, GRADUAL_HIGHLIGHTS);
  return {
    title: 'Gradual GV',
    hasLanguages: true,
    tokens,
    examples: () => [...fixtureExamples(rules), ...paperExamples()],
    stateView: (session, state) =>
      threadsView(session, state, tokens, configurationOf(session).names),
    elaborated: (session) =>
      code(tokens, (locate) =>
        programText(configurationOf(session).program, { ascii: false }, 70, locate),
      ),
    castsLabelled: (session, label) =>
      configurationOf(session)
        .casts()
        .get(label)
        ?.flatMap(({ span }) => span ?? []) ?? [],
  };
}

function ruleFilePresentation(rules: RuleSet): Presentation {
  const tokens = tokensOf(rules.grammar);
  return {
    title: rules.name.replace(/\.rules$/, ''),
    hasLanguages: false,
    tokens,
    examples: () => fixtureExamples(rules),
    stateView: (session, state) => termView(session, state, tokens),
    elaborated: () => undefined,
    castsLabelled: () => [],
  };
}

export function presentationOf(rules: RuleSet): Presentation {
  return isGradualGV(rules.grammar) ? gradualPresentation(rules) : ruleFilePresentation(rules);
}
