// Less precise terms, environments and programs.
import { mapTerm, rewrite } from '../../core/terms/rewrite';
import { subterms, type Term, withArg } from '../../core/terms/term';
import { blurredOnce, make, TypeSource } from '../generator/types';
import type { ProgramSyntax } from '../reading/program';
import { EMPTY_ENVIRONMENT } from '../typing';
import { entriesOf, environmentOf, type Facts } from './facts';
import type { Subject } from './subject';

/** Where each annotated form has its type. */
export const ANNOTATIONS = new Map([
  ['typedLambda', 2],
  ['typedNew', 0],
  ['ascribe', 1],
]);

/** In percent: how often a part of a type becomes dynamic. */
const SOME = 30;
const ALL = 100;
const SINGLE_CHANGES = 8;

export function blurred(subject: Subject, term: Term, percent = SOME): Term {
  const types = new TypeSource(subject.random);
  return mapTerm(term, (part) => {
    const index = ANNOTATIONS.get(part.op.name);
    return index === undefined
      ? part
      : withArg(part, index, types.blur(part.args[index], percent, part.op.name === 'typedNew'));
  });
}

/** Each way to make one part of one annotation dynamic. The terms are built on demand. */
function singleChanges(root: Term): (() => Term)[] {
  return [...subterms(root)].flatMap((site) => {
    const index = ANNOTATIONS.get(site.op.name);
    if (index === undefined) return [];
    return blurredOnce(site.args[index], site.op.name === 'typedNew').map(
      (type) => (): Term =>
        rewrite(root, null, (term) =>
          term === site
            ? withArg(site, index, type)
            : term.id > 0
              ? term
              : { term, scopeOf: (): null => null },
        ),
    );
  });
}

/** The term blurred at random, with one part of one annotation made dynamic, and with no static type left. */
export function lessPrecise(subject: Subject, term: Term): Term[] {
  const changes = subject.sample(singleChanges(term), SINGLE_CHANGES);
  return [
    blurred(subject, term),
    ...changes.map((change) => change()),
    blurred(subject, term, ALL),
  ];
}

export function blurredEnvironment(subject: Subject, environment: Term): Term {
  return environmentOf(
    entriesOf(environment).map(([name, type]) => [
      name,
      new TypeSource(subject.random).blur(type, SOME),
    ]),
  );
}

/**
 * The program with each `new` ascribed the type that it has. Generated programs fork as soon as
 * they have a channel, so otherwise no annotation would meet an endpoint whose partner is not yet in use.
 */
export function withChannelTypes(program: ProgramSyntax, facts: Facts): ProgramSyntax | undefined {
  const spelled = (term: Term): Term => {
    const type =
      term.op.name === 'typedNew' && facts.result('externalTyping', EMPTY_ENVIRONMENT, term);
    return type ? make('ascribe', term, type) : term;
  };
  const definitions = program.definitions.map((each) => ({
    ...each,
    body: mapTerm(each.body, spelled),
  }));
  return definitions.some(({ body }, i) => body !== program.definitions[i].body)
    ? { ...program, definitions }
    : undefined;
}
