// Says in a programmer's terms why a typing, a cast insertion or an embedding failed. The search
// gives a chain of failed goals, from the whole program inwards. The innermost goal about an
// expression or a process gives the place, and the rule and premise at fault.
//
// If a linear variable is the cause, linearity.ts explains it. Otherwise wordings.ts looks for a
// sentence that fits the premise, and differences.ts adds where two types differ. A premise with no
// sentence is quoted as it stands, and a rule's own `complaints` override all of these. Sentences
// go by the form of the premise and not by the name of the rule, so they survive edits to the
// rules.
//
// `\f:int -> int. (f : int -> bool)` fails at the premise `T <~ U` of T-Ascribe, and gives:
//
//   expected `int -> bool`, but `f` has type `int -> int`
//   they differ at the result: `int` against `bool`
import { nameHints } from '../../../rules/syntax-hints';
import { slips } from '../../../rules/wording';
import { present } from '../../core/errors';
import { slotsOf } from '../../core/rules/pattern';
import { instancesOf } from '../../core/rules/premise-instances';
import { type Premise, valueIn } from '../../core/rules/rule';
import { mapEntries } from '../../core/terms/collections';
import { lookup } from '../../core/terms/name-map';
import { originalName } from '../../core/terms/substitution';
import { node, type Span, subterms, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { Engine } from '../../engine/engine';
import type { Attempt, Failure } from '../../engine/goals';
import type { Prover } from '../../engine/prover';
import { chainOf, premiseInstance, premiseText } from '../../engine/why-not';
import { IllTyped } from '../../language/input/problem';
import type { Source } from '../../language/input/source';
import { suggestion } from '../../language/input/suggestion';
import { isSameText } from '../../language/rules/compile';
import type { Theory } from '../../language/theory';
import { isSubsumption } from '../../search/recursion';
import { grammar } from '../reading/grammar';
import { definitionAt, isParameter, type ProgramSyntax } from '../reading/program';
import { adviceOn } from '../reading/syntax-hints';
import { SourceNames } from '../source-names';
import { differenceOf } from './differences';
import { type Complaint, linearityComplaint } from './linearity';
import { filled } from './templates';
import { isSamePlace, type Situation, type Worded, worded } from './wordings';

const MATCHES = grammar.judgment('matches').op;

/** A subterm that a premise has typed. `slot` is the metavariable for its type, if there is one. */
interface TypedPart {
  readonly part: Term;
  readonly type: Term;
  readonly slot: number | undefined;
}

/** The expression or process that a goal is about. */
function subjectOf({ goal }: Failure): Term | undefined {
  return goal.args.find(({ op }) => op.sorts.has('Expression') || op.sorts.has('Process'));
}

function typedParts({ builder }: Theory, { rule, bindings }: Attempt): TypedPart[] {
  return rule.premises
    .filter(
      ({ args, judgment }) =>
        judgment.form.slots[0].sort.op.kind === 'map' &&
        args.length > 2 &&
        args[1].op.kind !== 'map',
    )
    .flatMap((premise) => instancesOf(builder, premise, bindings) ?? [])
    .flatMap(({ args }) => {
      const last = args[args.length - 1];
      const [part, type] = [args[1], last].map((source) => builder.build(source, bindings));
      return part && type ? { part, type, slot: 'slot' in last ? last.slot : undefined } : [];
    });
}

/** Where a label of an expression stands: after its keyword, and outside its subterms. */
function placeOfLabel({ text }: Source, { span, args }: Term, label: Term): Span | undefined {
  const inner = args.find((arg) => arg.span)?.span;
  const at =
    span && inner ? text.lastIndexOf(textOf(label), inner.start - textOf(label).length) : -1;
  return span && at > span.start ? { start: at, end: at + textOf(label).length } : undefined;
}

export class TypeErrors {
  private names: SourceNames;
  private readonly prover: Prover;

  constructor(
    private readonly theory: Theory,
    private readonly program: ProgramSyntax,
  ) {
    this.names = new SourceNames(program);
    this.prover = new Engine(theory).prover;
  }

  explain(failure: Failure): IllTyped {
    const chain = chainOf(failure);
    const frames = chain.filter((link) => subjectOf(link) && link.goal.judgment.name !== 'value');
    const innermost = frames.at(-1) ?? failure;
    const span = frames.map((link) => subjectOf(link)?.span).findLast(Boolean);
    this.names = new SourceNames(this.program, span);
    if (innermost.attempt === undefined) return this.noRule(innermost, frames.at(-2));

    // A subsumption that fails is the fault of the rule that asked for the type.
    const frame =
      isSubsumption(innermost.attempt.rule) && frames.length > 1
        ? frames[frames.length - 2]
        : innermost;
    const attempt = frame.attempt ?? innermost.attempt;
    const { rule, premise } = attempt;
    if (premise === undefined)
      return new IllTyped('the rule that applies here has no result', span, rule.name);

    const below = chain.slice(chain.indexOf(innermost));
    const entry = below.find((link) => link.attempt?.entry)?.attempt?.entry;
    const usual =
      entry && this.isLinear(entry.value)
        ? linearityComplaint(
            entry,
            frames.flatMap((link) => subjectOf(link) ?? []),
            this.program,
            this.names,
          )
        : this.mismatch(frame, attempt, premise, below);
    const own = this.ownComplaint(attempt, premise);
    const message = own ?? usual.lines.filter(Boolean).join('\n');
    return new IllTyped(
      message,
      usual.span ?? span,
      rule.name,
      premiseText(this.theory, premise),
      usual.related,
    );
  }

  private ownComplaint({ rule, bindings }: Attempt, premise: Premise): string | undefined {
    const text = premiseText(this.theory, premise);
    const [, template] =
      Object.entries(rule.data.complaints ?? {}).find(([key]) =>
        isSameText(this.theory.grammar, key, text),
      ) ?? [];
    return (
      template &&
      (filled(template, (name) => valueIn(rule, bindings, name), this.names.quoteSource) ??
        template)
    );
  }

  /** `chain` starts at the innermost typing that failed. */
  private mismatch(
    frame: Failure,
    attempt: Attempt,
    premise: Premise,
    chain: readonly Failure[],
  ): Complaint {
    const { theory, prover } = this;
    const quote = this.names.quoteSource;
    const subject = subjectOf(frame);
    const typed = typedParts(theory, attempt);
    const about = typed.filter(({ slot }) =>
      premise.args
        .slice(0, 2)
        .flatMap(slotsOf)
        .includes(slot ?? -1),
    );
    const inner = present(chain[0].attempt);
    const subsumed =
      isSubsumption(inner.rule) && inner.premise
        ? this.subsumed(inner, inner.premise, premise)
        : undefined;
    const instance = subsumed ?? premiseInstance(theory, premise, attempt.bindings);
    const it = subsumed
      ? subjectOf(chain[0])
      : (about.find(({ type }) => type === instance.args[0]) ?? about.at(0))?.part;
    if (it && isParameter(it) && instance.args.at(1)?.op.name !== 'function')
      return {
        lines: [
          filled(
            slips.moreParameters,
            (key) =>
              ({
                g: definitionAt(this.program, it.span)?.name,
                x: it.args[1],
                T: instance.args[1],
              })[key],
            quote,
          ),
        ],
        span: it.args[1].span,
      };
    const typeOf = (part: Term): Term | undefined =>
      typed.find((each) => isSamePlace(each.part, part))?.type;
    const situation = (failed: Term): Situation => ({
      premise: failed,
      subject,
      it: it ?? subject,
      typeOf,
    });

    // A premise with no wording may fail for one that has some, as the join of many types does.
    const failed =
      premise.kind === 'fails'
        ? []
        : [
            instance,
            ...chain
              .slice(1, 2 + typed.length)
              .map(({ goal }) => node(goal.judgment.op, goal.args)),
          ];
    let says: Worded | undefined;
    let described = instance;
    for (described of failed)
      if ((says = worded(prover, 'says', situation(described), quote))) break;
    if (says === undefined) {
      const verdict = `${quote(instance)} ${premise.kind === 'fails' ? 'holds, and must not' : 'does not hold'}${attempt.derived ? `; what holds is ${quote(attempt.derived)}` : ''}`;
      const type = it && typeOf(it);
      return {
        lines: [it && type ? `${quote(it)} has type ${quote(type)}, and ${verdict}` : verdict],
        span: it?.span,
      };
    }

    const difference =
      described.op === MATCHES || says.isSpecific ? undefined : differenceOf(chain, quote);
    const mend =
      worded(prover, 'mend', situation(described), quote) ??
      (difference && difference.parts[0].op === difference.parts[1].op
        ? worded(prover, 'mend', { ...situation(difference.premise), subject: undefined }, quote)
        : undefined);
    const isJoin =
      !subsumed &&
      about.length > 1 &&
      this.theory.grammar.judgment(described.op.name).data.result !== undefined;
    const label = subject && says.label && placeOfLabel(this.program.source, subject, says.label);
    return {
      lines: [
        says.text,
        difference &&
          `they differ at ${difference.path}: ${difference.parts.map(quote).join(' against ')}`,
        says.isSpecific ? undefined : mend?.text,
      ],
      span: label ?? (isJoin ? subject : it)?.span,
      related: isJoin
        ? about
            .slice(0, 6)
            .map(({ part, type }) => ({ message: `this has type ${quote(type)}`, span: part.span }))
        : [],
    };
  }

  /** The subtyping that failed; or a matching, where the rule asked only for a form of type. */
  private subsumed({ bindings }: Attempt, subtyping: Premise, asked: Premise): Term {
    const instance = premiseInstance(this.theory, subtyping, bindings);
    const form = asked.args.at(2);
    return form?.kind === 'node' && form.op !== instance.args[0].op
      ? node(MATCHES, [
          instance.args[0],
          node(
            form.op,
            form.args.map(() => UNKNOWN),
          ),
        ])
      : instance;
  }

  /** Edited rules can reject an entry for other reasons. */
  private isLinear(type: Term): boolean {
    return (
      this.prover.ask(grammar.judgment('multiplicity'), [node(grammar.op('lin'), []), type]).answers
        .length > 0
    );
  }

  private noRule(failure: Failure, outer: Failure | undefined): IllTyped {
    const { args, plan } = failure.goal;
    const subject = subjectOf(failure);
    if (subject?.kind !== 'name' || args[0].kind !== 'map' || lookup(args[0].entries, subject.text))
      return new IllTyped(
        `no rule applies to ${subject ? this.names.quoteSource(subject) : 'this'}`,
        subject?.span,
      );
    const inScope = mapEntries(args[0]).map(({ name }) => originalName(name));
    const around = outer && subjectOf(outer);
    const label = around?.op.name === 'select' ? textOf(around.args[0]) : '';
    const isSwapped = label !== '' && this.isBound(label);
    return unbound(
      subject,
      inScope,
      plan?.rule.name,
      isSwapped ? `\n${slips.labelFirst}: write \`select ${subject.text} ${label}\`` : undefined,
    );
  }

  private isBound(name: string): boolean {
    return this.program.definitions.some(({ body }) =>
      [...subterms(body)].some(({ op, args }) =>
        op.binders.some((position) => textOf(args[position]) === name),
      ),
    );
  }
}

export function unbound(
  name: Term,
  inScope: readonly string[],
  rule?: string,
  advice?: string,
): IllTyped {
  return new IllTyped(
    `\`${textOf(name)}\` is not in scope${advice ?? adviceOn(textOf(name), nameHints) ?? suggestion(textOf(name), inScope)}`,
    name.span,
    rule,
  );
}
