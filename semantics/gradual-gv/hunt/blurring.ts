// Less precise terms, environments and programs.
import { mapTerm, rewrite } from '../../core/terms/rewrite';
import { subterms, type Term, withArg } from '../../core/terms/term';
import { blurredOnce, DYN, TypeSource } from '../generator/types';
import type { Definition, ProgramSyntax } from '../reading/program';
import { entriesOf, environmentOf } from './facts';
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

/** The term blurred at random, and with one part of one annotation made dynamic. */
export function lessPrecise(subject: Subject, term: Term): Term[] {
  const changes = subject.sample(singleChanges(term), SINGLE_CHANGES);
  return [blurred(subject, term), ...changes.map((change) => change())];
}

export function blurredEnvironment(subject: Subject, environment: Term): Term {
  return environmentOf(
    entriesOf(environment).map(([name, type]) => [
      name,
      new TypeSource(subject.random).blur(type, SOME),
    ]),
  );
}

/** A body repeats its signature, in the types of its parameters and in an ascription after them. */
function restated(body: Term, type: Term): Term {
  if (body.op.name !== 'typedLambda') return withArg(body, 1, type);
  const [domain, , range] = type.op.name === 'function' ? type.args : [DYN, DYN, DYN];
  return withArg(withArg(body, 2, domain), 3, restated(body.args[3], range));
}

function withSignature(definition: Definition, signature: Term): Definition {
  return { ...definition, signature, body: restated(definition.body, signature) };
}

function singleChangesOf(definition: Definition): (() => Definition)[] {
  const { signature, body } = definition;
  return [
    ...(signature ? blurredOnce(signature) : []).map(
      (type) => (): Definition => withSignature(definition, type),
    ),
    ...singleChanges(body).map((change) => (): Definition => ({ ...definition, body: change() })),
  ];
}

/** Less precise versions of an external program: with one change, with several, and with no static type left. */
export function* lessPrecisePrograms(subject: Subject): Generator<ProgramSyntax> {
  const { program } = subject;
  const { definitions } = program;
  const changes = definitions.flatMap((definition, i) =>
    singleChangesOf(definition).map((change) => (): Definition[] => definitions.with(i, change())),
  );
  for (const change of new Set(subject.sample(changes, SINGLE_CHANGES)))
    yield { ...program, definitions: change() };
  if (changes.length < 2) return;
  const types = new TypeSource(subject.random);
  for (const percent of [SOME, ALL])
    yield {
      ...program,
      definitions: definitions.map((definition) => {
        const { signature } = definition;
        const stated = signature
          ? withSignature(definition, types.blur(signature, percent))
          : definition;
        return { ...stated, body: blurred(subject, stated.body, percent) };
      }),
    };
}
