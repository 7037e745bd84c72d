import { nameHabits } from '../../rules/habits';
import { IllTyped, type Remark } from '../kernel/input/problem';
import { suggestion } from '../kernel/input/suggestion';
import { Engine } from '../kernel/plain/engine';
import type { Attempt, Failure } from '../kernel/plain/goals';
import { chainOf, premiseInstance, premiseText } from '../kernel/plain/why-not';
import type { Calculus } from '../kernel/rules/calculus';
import { slotOf } from '../kernel/rules/pattern';
import { print } from '../kernel/syntax/layout';
import { mapEntries } from '../kernel/terms/collections';
import { lookup } from '../kernel/terms/name-map';
import { originalName, restoreNames } from '../kernel/terms/substitution';
import { node, type Term, textOf } from '../kernel/terms/term';
import { isSubsumption } from '../search/recursion';
import { adviceOn } from './reading/habits';
import { grammar } from './reading/rule-set';

/** A term in backquotes, shortened if it is long. */
export function quote(term: Term): string {
  if (term.size > 2000) return 'a very large term';
  const text = print(grammar, restoreNames(term));
  return `\`${text.length > 70 && term.id === 0 ? `${text.slice(0, 66)} ...` : text}\``;
}

/** The expression or process that a goal is about. */
function subjectOf({ goal }: Failure): Term | undefined {
  return goal.args.find(({ op }) => op.sorts.has('Expression') || op.sorts.has('Process'));
}

/** Says in a programmer's terms why a typing, a translation or an embedding failed. */
export function typeError(calculus: Calculus, failure: Failure): IllTyped {
  const chain = chainOf(failure);
  const frames = chain.filter((link) => subjectOf(link) && link.goal.judgment.name !== 'value');
  let frame = frames.at(-1) ?? failure;
  const subject = subjectOf(frame);
  const span = frames.map((link) => subjectOf(link)?.span).findLast(Boolean);
  if (frame.attempt === undefined) return noRule(frame, subject);

  const mismatch = isSubsumption(frame.attempt.rule) ? frame.attempt : undefined;
  if (mismatch && frames.length > 1) frame = frames[frames.length - 2];
  const attempt = frame.attempt ?? mismatch;
  if (attempt?.premise === undefined)
    return new IllTyped('the rule that applies here has no result', span, attempt?.rule.name);
  const { rule, premise, bindings } = attempt;
  const fail = (message: string, at = span, related: Remark[] = []): IllTyped =>
    new IllTyped(message, at ?? span, rule.name, premiseText(calculus, premise), related);

  if (mismatch?.premise && subject) {
    const [actual, wanted] = premiseInstance(calculus, mismatch.premise, mismatch.bindings).args;
    const pattern = premise.args.at(2);
    const needed =
      pattern?.kind === 'node' && pattern.op !== actual.op
        ? `a type of the form \`${grammar.ascii(grammar.formOf(pattern.op)?.data.notation ?? '').replace('choices', '{...}')}\``
        : quote(wanted);
    return fail(`${quote(subject)} has type ${quote(actual)}, but ${needed} is needed`);
  }

  const entry = chain.slice(chain.indexOf(frame)).find((link) => link.attempt?.entry)
    ?.attempt?.entry;
  if (entry && isLinear(calculus, entry.value))
    return linearity(
      entry,
      frames.flatMap((link) => subjectOf(link) ?? []),
      fail,
    );

  const instance = premiseInstance(calculus, premise, bindings);
  // The premise is usually about the type of a part, and then that part is the place to look.
  const typed = rule.premises.find(
    ({ args, kind, judgment }) =>
      kind === 'holds' &&
      judgment.form.slots[0].sort.op.kind === 'map' &&
      args.length > 2 &&
      args[1].op.kind !== 'map' &&
      premise.args.some(
        (arg, i) =>
          i < 2 &&
          arg.kind === 'meta' &&
          arg.slot === slotOf(args.at(-1)) &&
          (i === 0 ||
            premise.args[0].kind === 'constant' ||
            premise.args[0].op.sort === 'Multiplicity'),
      ),
  );
  const [part, type] = typed
    ? [typed.args[1], typed.args[typed.args.length - 1]].map((source) =>
        calculus.builder.build(source, bindings),
      )
    : [];
  const verdict = attempt.derived
    ? `${quote(instance)} does not hold; what holds is ${quote(attempt.derived)}`
    : `${quote(instance)} does not hold`;
  return part && type
    ? fail(`${quote(part)} has type ${quote(type)}, and ${verdict}`, part.span)
    : fail(verdict);
}

/** Edited rules can reject an entry for other reasons. */
function isLinear(calculus: Calculus, type: Term): boolean {
  const goal = [node(grammar.op('lin'), []), type];
  return new Engine(calculus).prover.ask(grammar.judgment('multiplicity'), goal).answers.length > 0;
}

function noRule({ goal }: Failure, subject: Term | undefined): IllTyped {
  if (
    subject?.kind !== 'name' ||
    goal.args[0].kind !== 'map' ||
    lookup(goal.args[0].entries, subject.text)
  ) {
    return new IllTyped(`no rule applies to ${subject ? quote(subject) : 'this'}`, subject?.span);
  }
  return unbound(
    subject,
    mapEntries(goal.args[0]).map(({ name }) => originalName(name)),
    goal.plan?.rule.name,
  );
}

export function unbound(name: Term, inScope: readonly string[], rule?: string): IllTyped {
  return new IllTyped(
    `\`${textOf(name)}\` is not in scope${adviceOn(textOf(name), nameHabits) ?? suggestion(textOf(name), inScope)}`,
    name.span,
    rule,
  );
}

function linearity(
  { name, value, uses }: NonNullable<Attempt['entry']>,
  subjects: Term[],
  fail: (message: string, at?: Term['span'], related?: Remark[]) => IllTyped,
): IllTyped {
  const spelled = originalName(name);
  const what = `\`${spelled}\`, of the linear type ${quote(value)},`;
  const binder = { message: `\`${spelled}\` is bound here`, span: name.span };
  if (uses.length > 0) {
    const [first, second] = [...uses].sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
    return fail(`${what} is used twice`, second.span, [
      { message: 'the first use is here', span: first.span },
    ]);
  }
  if (spelled === '_')
    return fail(`\`_\` discards a value of the linear type ${quote(value)}`, name.span);
  const inScope = subjects.filter(
    ({ span }) => !span || !name.span || span.start > name.span.start,
  );
  const use = inScope.map((subject) => lookup(subject.free, textOf(name))).findLast(Boolean);
  if (use === undefined) return fail(`${what} is never used`, name.span);
  const innermost = subjects[subjects.length - 1];
  if (lookup(innermost.free, textOf(name)))
    return fail(`${what} is captured by an unrestricted function; write \`\\_lin\``, use.span, [
      binder,
    ]);
  const branch = inScope.find((subject) => !lookup(subject.free, textOf(name)));
  return fail(`${what} is not used in every branch`, name.span, [
    { message: 'it is used here', span: use.span },
    { message: 'but not here', span: branch?.span },
  ]);
}
