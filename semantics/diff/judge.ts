// Decides whether two rule sets treat one text differently. It errs towards "undecided".
//
// Two answers are one if they are equal up to bound names, new names and the congruence. Search may
// also give one answer for many, as a least type stands for its supertypes. So where both sets have
// answers, one that only the first gives counts only if the second refutes it as a whole judgment:
// `⊢ e : int` and `⊢ e : ★` differ if one of the two is not derivable under the other rules.
import { lazy } from '../core/memoize';
import type { Term } from '../core/terms/term';
import { literalKeys } from '../engine/congruence/equivalence';
import { type Both, both } from './changes';
import type { Counterparts } from './counterparts';
import type { Given, Query, Response, Side } from './side';

export interface Disagreement {
  readonly query: Query;
  readonly responses: Both<Response>;
  /** The answers that only one set gives. */
  readonly disputed: readonly Given[];
  readonly isReadByBoth: boolean;
  /** It is a program that no set gives a type, though one has a typing. */
  readonly isIllTyped: boolean;
}

/** `void` is for a text that says nothing about the two. */
export type Ruling = Disagreement | 'same' | 'undecided' | 'void';

export class Judge {
  /** `home` is the side whose constructors are the stand-ins. */
  constructor(
    readonly sides: Both<Side>,
    private readonly home: Side,
    private readonly counterparts: Counterparts,
  ) {}

  /** With `mustBeTyped`, an ill-typed program is not run. */
  rule(query: Query, mustBeTyped: boolean): Ruling {
    return query.command === 'explore' ? this.ofRuns(query, mustBeTyped) : this.compared(query);
  }

  /** Tests whether a response has an answer. `about` are the responses that say which names are not new. */
  matcher(about: readonly Response[]): (response: Response, answer: Given) => boolean {
    const isConstant = (name: string): boolean => about.some((each) => each.isConstant?.(name));
    const options = { ignoreOrder: true, isConstant };
    const engine = lazy(() => this.home.engine({ command: 'derive', lang: undefined }));
    const literal = lazy(() => literalKeys(options));
    const congruent = lazy(() => engine().congruence?.().equivalence.keys(options) ?? literal());
    const isProcess = ({ op }: Term): boolean =>
      op.sorts.has(engine().theory.structured?.name ?? '');
    const keyOf = (term: Term): string =>
      isProcess(term)
        ? congruent()(term)
        : term.kind === 'node' && term.op.scope < 0 && term.args.some(isProcess)
          ? `${term.op.id}(${term.args.map(keyOf).join()})`
          : literal()(term);
    const keys = new Map<Given, string>();
    const key = (answer: Given): string => {
      const { kind, terms, text } = answer;
      const known =
        keys.get(answer) ??
        JSON.stringify([kind, terms?.map((term) => keyOf(this.counterparts.term(term))) ?? text]);
      keys.set(answer, known);
      return known;
    };
    return ({ answers }, answer) =>
      answers.some(({ text }) => text === answer.text) ||
      answers.some((other) => key(other) === key(answer));
  }

  private ask(query: Query): Both<Response> {
    return both(this.sides, (side) => side.respond(query));
  }

  /** Where only one set types a program, that is the difference, and how it runs says no more. */
  private ofRuns(query: Query, mustBeTyped: boolean): Ruling {
    const typed = lazy(() =>
      this.ask({ ...query, command: 'check' })
        .filter(({ status }) => status !== 'unreadable' && status !== 'unasked')
        .map(({ answers }) => answers.length > 0),
    );
    if (mustBeTyped && typed().includes(false)) return 'void';
    const ruling = this.compared(query);
    if (typeof ruling === 'string') return ruling;
    const isIllTyped = typed().includes(false);
    return isIllTyped && typed().includes(true) ? 'void' : { ...ruling, isIllTyped };
  }

  private compared(query: Query): Ruling {
    const responses = this.ask(query);
    const some = (status: Response['status']): boolean =>
      responses.some((each) => each.status === status);
    const isReadByBoth = !some('unreadable');
    const isAccepted = ({ answers }: Response): boolean =>
      answers.some(({ kind }) => kind !== 'stuck' && kind !== 'error');
    if (some('unasked') || (!isReadByBoth && !responses.some(isAccepted))) return 'void';
    if (responses.some(({ status, answers }) => status === 'undecided' && answers.length === 0))
      return 'undecided';
    const has = this.matcher(responses);
    const own = both(responses, ({ answers }, side) =>
      answers.filter((answer) => !has(responses[1 - side], answer)),
    );
    const disputed = own.flat();
    if (disputed.length === 0) return some('undecided') ? 'undecided' : 'same';
    const difference = { query, responses, disputed, isReadByBoth, isIllTyped: false };
    const isPlain = responses.some(({ answers }) => answers.length === 0) && !some('undecided');
    if (isPlain || query.command === 'explore') return difference;
    let ruling: Ruling = some('undecided') ? 'undecided' : 'same';
    for (const [side, answers] of own.entries())
      for (const { instance } of answers) {
        const whole: Query = { command: 'derive', lang: query.lang, text: instance?.() ?? '' };
        const verdicts = this.ask(whole);
        const [ours, theirs] = [verdicts[side], verdicts[1 - side]];
        if (theirs.answers.length > 0) continue;
        if (ours.answers.length === 0 || theirs.status === 'undecided') ruling = 'undecided';
        else if (!some('undecided')) return difference;
        else return { ...difference, query: whole, responses: verdicts, disputed: ours.answers };
      }
    return ruling;
  }
}
