// Explains a type error about a linear variable. The rules only report an entry of the environment
// that they could not place. This file looks at the source to tell which mistake that is: the
// variable is used twice, discarded as `_`, never used, captured by an unrestricted function, or
// used in only some branches.
import { linearity, slips } from '../../../rules/wording';
import { mentions } from '../../core/terms/collections';
import { lookup } from '../../core/terms/name-map';
import { type Span, subterms, type Term, textOf } from '../../core/terms/term';
import type { Attempt } from '../../engine/goals';
import type { Remark } from '../../language/input/problem';
import { grammar } from '../reading/grammar';
import { definitionAt, isParameter, type ProgramSyntax } from '../reading/program';
import type { SourceNames } from '../source-names';
import { filled } from './templates';

/** What is wrong, where, and which other places matter. */
export interface Complaint {
  readonly lines: readonly (string | undefined)[];
  readonly span?: Span;
  readonly related?: Remark[];
}

const FUNCTION = grammar.op('function');

function isAt(term: Term, { span }: Term): boolean {
  return span !== undefined && term.span?.start === span.start && term.span.end === span.end;
}

/** The signature that gave a parameter its arrow, with that arrow and the later ones linear. */
function linearSignature(
  program: ProgramSyntax,
  names: SourceNames,
  lambda: Term,
): string | undefined {
  const start = lambda.span?.start ?? 0;
  const definition = definitionAt(program, lambda.span);
  if (!definition?.signature || !isParameter(lambda)) return undefined;
  let [rest, type] = [definition.body, definition.signature];
  let signature = `${textOf(definition.name)} : `;
  const show = (part: Term): string => names.quote(part).slice(1, -1);
  for (; type.op === FUNCTION && isParameter(rest); [rest, type] = [rest.args[3], type.args[2]]) {
    const [domain, multiplicity] = type.args;
    const isLinear = (rest.span?.start ?? 0) >= start || multiplicity.op.name === 'lin';
    signature += `${domain.op === FUNCTION ? `(${show(domain)})` : show(domain)} ${isLinear ? '-o' : '->'} `;
  }
  return `\`${signature}${show(type)}\``;
}

/** Whether a name is used only after a `;` that an `else` without brackets has taken in. */
function swallows({ source }: ProgramSyntax, { op, args }: Term, name: Term): boolean {
  const last = op.name === 'if' ? args[2] : undefined;
  return (
    last?.op.name === 'sequence' &&
    /else\s*$/.test(source.text.slice(args[1].span?.end, last.span?.start)) &&
    mentions(last.args[1], textOf(name))
  );
}

/** Why the rules refuse a linear name. `subjects` are the terms that were being typed, from the outside in. */
export function linearityComplaint(
  { name, value, uses }: NonNullable<Attempt['entry']>,
  subjects: readonly Term[],
  program: ProgramSyntax,
  names: SourceNames,
): Complaint {
  const spelled = names.spelling(name);
  const say = (template: string | undefined, e?: Term): string | undefined =>
    template && filled(template, (key) => ({ z: name, T: value, e })[key], names.quoteSource);
  const innermost = subjects[subjects.length - 1];
  const unfinished = value.op.sorts.has('Session') ? linearity.unfinished : undefined;
  if (uses.length > 0) {
    const [first, second] = uses.toSorted((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
    const user = [...subterms(innermost)].find(({ args }) =>
      args.slice(-1).some((last) => last.kind === 'name' && isAt(last, first)),
    );
    return {
      lines: [say(linearity.twice), say(user && linearity.goOn[user.op.name], user)],
      span: second.span,
      related: [{ message: 'the first use is here', span: first.span }],
    };
  }
  if (spelled === '_') return { lines: [say(linearity.discarded), unfinished], span: name.span };

  const inScope = subjects.filter(
    ({ span }) => !span || !name.span || span.start > name.span.start,
  );
  const use = inScope.map((subject) => lookup(subject.free, textOf(name))).findLast(Boolean);
  if (use === undefined) {
    const hiding = inScope
      .slice(0, 1)
      .flatMap((scope) => [...subterms(scope)])
      .flatMap(({ op, args }) => op.binders.map((position) => args[position]))
      .find((binder) => names.spelling(binder) === spelled);
    return {
      lines: [say(linearity.never), hiding ? say(linearity.hidden) : unfinished],
      span: name.span,
      related: hiding && [{ message: `the inner \`${spelled}\` is bound here`, span: hiding.span }],
    };
  }
  if (lookup(innermost.free, textOf(name))) {
    const signature = linearSignature(program, names, innermost);
    return {
      lines: [
        say(linearity.captured),
        signature
          ? `${linearity.changeSignature}: ${signature}`
          : subjects.at(-2)?.op.name === 'fork'
            ? slips.forkOfFunction
            : linearity.makeLinear,
      ],
      span: use.span,
      related: [{ message: `\`${spelled}\` is bound here`, span: name.span }],
    };
  }
  const branch = inScope.find((subject) => !lookup(subject.free, textOf(name)));
  return {
    lines: [
      say(linearity.notEverywhere),
      inScope.some((subject) => swallows(program, subject, name)) ? slips.longElse : undefined,
    ],
    span: name.span,
    related: [
      { message: 'it is used here', span: use.span },
      { message: 'but not here', span: branch?.span },
    ],
  };
}
