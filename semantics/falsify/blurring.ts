// Less precise terms and environments.
import { blurredOnce, TypeSource } from '../gradual-gv/generator/types';
import { mapTerm } from '../kernel/terms/rewrite';
import { subterms, type Term, withArg } from '../kernel/terms/term';
import { entriesOf, environmentOf } from './facts';
import { Subject } from './subject';

/** Where each annotated form has its type. */
export const ANNOTATIONS = new Map([
  ['typedLambda', 2],
  ['typedNew', 0],
  ['ascribe', 1],
]);

export function blurred(subject: Subject, term: Term): Term {
  const types = new TypeSource(subject.random);
  return mapTerm(term, (part) => {
    const index = ANNOTATIONS.get(part.op.name);
    return index === undefined
      ? part
      : withArg(part, index, types.blur(part.args[index], 30, part.op.name === 'typedNew'));
  });
}

/** The term blurred at random, and with one part of one annotation made dynamic. */
export function lessPrecise(subject: Subject, term: Term): Term[] {
  const changes = [...subterms(term)].flatMap((site) => {
    const index = ANNOTATIONS.get(site.op.name);
    return index === undefined
      ? []
      : blurredOnce(site.args[index], site.op.name === 'typedNew').map((type) => ({
          site,
          index,
          type,
        }));
  });
  const changed = subject
    .sample(changes, 8)
    .map(({ site, index, type }) =>
      mapTerm(term, (part) =>
        part.op === site.op && part.span === site.span ? withArg(part, index, type) : part,
      ),
    );
  return [blurred(subject, term), ...changed];
}

export function blurredEnvironment(subject: Subject, environment: Term): Term {
  return environmentOf(
    entriesOf(environment).map(([name, type]) => [
      name,
      new TypeSource(subject.random).blur(type, 30),
    ]),
  );
}
