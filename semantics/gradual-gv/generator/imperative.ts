import { labelsOf, type Term, textOf } from '../../core/terms/term';
import { ProgramWriter, type Rest, sequence, type Variable } from './programs';
import { INT, isSession, UNIT } from './types';

/**
 * Writes Uni GV that goes on using a channel by the name it had, as in `send 1 c; send 2 c; close c`.
 * The paper's rules blame such programs. Typed code is written as usual.
 */
export class ImperativeWriter extends ProgramWriter {
  /** Two threads on one channel. */
  channelProgram(): string {
    return this.conversation(this.longSession());
  }

  /** Typed code gives a channel to Uni GV, which may lend it to typed code, or leave its end to it. */
  mixedProgram(): string {
    const { random } = this;
    const session = this.longSession();
    const user = this.untyped();
    const lines: string[] = [];
    let opening = '';
    if (random.chance(40)) {
      lines.push(`lend : ${this.parameter(session)} -> ${this.parameter(session)}`, 'lend c = c');
      // The channel comes back in a new cell, so to go on by the old name is a mistake.
      opening = this.errs() ? 'lend c; ' : 'let c = lend c in ';
    }
    const tail = session.args.at(-1);
    if (tail && isSession(tail) && random.chance(40)) {
      lines.push(
        `finish : ${this.parameter(tail)} -> unit`,
        `finish c = ${this.expression(UNIT, [{ name: 'c', type: tail }])}`,
      );
      user.loops.set(tail, () => 'finish');
    }
    lines.push(`use c = ${opening}${user.expression(UNIT, [{ name: 'c', type: session }])}`);
    this.loops.set(session, () => 'use');
    return [...lines, `main = ${this.conversation(session)}`].join('\n');
  }

  protected override untyped(): ImperativeWriter {
    return new ImperativeWriter(this.random, { ...this.settings, typed: false, size: 0 });
  }

  protected override residual(channel: string, type: Term): [binder: string, end: Variable] {
    if (this.settings.typed || this.random.chance(20)) return super.residual(channel, type);
    return ['_', { name: channel, type }];
  }

  protected override use(variable: Variable, all: Variable[], rest: Rest): string {
    const { random } = this;
    const { name, type } = variable;
    if (this.settings.typed || !isSession(type) || this.loops.has(type) || random.chance(10))
      return super.use(variable, all, rest);
    const variables = all.filter((other) => other !== variable);
    if (random.chance(10)) {
      const alias = this.fresh(type);
      const either: Rest = (left) =>
        rest(left.map((each) => (each.name === alias.name ? { ...each, name } : each)));
      return `let ${alias.name} = ${name} in ${this.use(alias, [...variables, alias], either)}`;
    }
    const [first, second] = [type.args.at(0) ?? type, type.args.at(-1) ?? type];
    switch (type.op.name) {
      case 'output': {
        const [some, others] = this.split(variables, 30);
        const operation = `send (${this.expression(first, some)})`;
        return this.command(operation, { name, type: second }, others, rest);
      }
      case 'internalChoice': {
        const index = random.below(first.args.length);
        const operation = `select ${textOf(labelsOf(first)[index])}`;
        return this.command(operation, { name, type: first.args[index] }, variables, rest);
      }
      case 'input': {
        const [payload, next] = [this.fresh(first), { name, type: second }];
        return !this.isLinear(payload) && random.chance(30)
          ? this.command('receive', next, variables, rest)
          : `let ${payload.name},_ = receive ${name} in ${rest([...variables, payload, next])}`;
      }
      default:
        return super.use(variable, all, rest);
    }
  }

  /** An operation whose result is dropped. By mistake it is the last, races with the next, or is repeated. */
  private command(operation: string, next: Variable, variables: Variable[], rest: Rest): string {
    const { random } = this;
    const parameter = random.chance(10) ? this.fresh(next.type).name : undefined;
    const text = parameter
      ? `(\\${parameter}. ${operation} ${parameter}) ${next.name}`
      : `${operation} ${next.name}`;
    if (!this.errs()) return `${text}; ${rest([...variables, next])}`;
    const roll = random.below(3);
    if (roll === 0) return sequence(text, rest(variables));
    return `${roll === 1 ? `fork (${text})` : `${text}; ${text}`}; ${rest([...variables, next])}`;
  }

  private conversation(session: Term): string {
    const result = this.random.pick([UNIT, UNIT, INT]);
    return this.channel(session, [], (end) => this.expression(result, [end]));
  }

  /** A protocol with something to do before its end. */
  private longSession(): Term {
    for (;;) {
      const session = this.someSession();
      if (session.args.length > 0) return session;
    }
  }
}
