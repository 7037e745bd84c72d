// The ways in which a program for a patch begins. Left to chance, the writer of patch-programs.ts would
// seldom bring the right things together in a program that is short enough to explore.
import { useOf } from './operation-uses';
import { DeadEnd } from './operation-writer';
import { PatchWriter } from './patch-programs';
import type { Rest, Variable } from './programs';
import { DYN, INT, isSession, make, UN, UNIT } from './types';

export class OpeningWriter extends PatchWriter {
  /** A program that starts with something new, often beside a channel. `roll` is below 100, and picks the kind. */
  novelProgram(roll: number): string {
    const { random, repertoire } = this;
    const result = random.pick([UNIT, UNIT, INT]);
    const finish: Rest = (left) => this.expression(result, left);
    const hasTypes = repertoire.types.length > 0;
    const start: Rest = (variables) => {
      if (hasTypes && roll < (this.settings.varies ? 85 : 50))
        return this.addedValue(variables, finish);
      const text =
        roll % 2 === 0 ? this.nested(variables, finish) : this.someOperation(variables, finish);
      return text ?? finish(variables);
    };
    if (!random.chance(hasTypes ? 25 : 70)) return start([]);
    // The thread at the other end is written first, and would take all the fuel.
    const { optional } = this;
    this.optional = Number(optional > 0 && random.chance(40));
    return this.channel(this.openSession(), [], (end) => {
      this.optional = optional;
      return start([end]);
    });
  }

  /** Two threads on a channel. With `delegates`, the first message is an endpoint. */
  conversation(delegates: boolean): string {
    const { random, types } = this;
    const session = delegates
      ? make(random.pick(['output', 'input']), types.session(1 + random.below(2)), types.session(1))
      : this.someSession();
    return this.channel(session, [], (end) => this.expression(random.pick([UNIT, INT]), [end]));
  }

  /** Its result still holds an endpoint: in DYN, or in a function that has it in DYN. */
  escapingProgram(): string {
    const result = this.random.pick([DYN, DYN, make('function', UNIT, UN, DYN)]);
    return this.channel(this.someSession(), [], (end) => {
      const hidden = this.fresh(DYN);
      const text = this.expression(DYN, [end]);
      return result === DYN
        ? text
        : `let ${hidden.name} = (${text}) in ${this.lambda(UN, this.fresh(UNIT), hidden.name)}`;
    });
  }

  /** A value of a new type, and operations on it. */
  private addedValue(variables: Variable[], rest: Rest): string {
    const { random, repertoire } = this;
    const type = this.types.built(random.pick(repertoire.types), 2 + random.below(3));
    if (!this.isInhabited(type)) throw new DeadEnd();
    const [some, others] = this.split(variables, 30);
    if (isSession(type)) return this.channel(type, some, (end) => rest([...others, end]));
    return this.shared(`(${this.expression(type, some)})`, type, others, (variable, left) =>
      this.use(variable, left, rest),
    );
  }

  /** One operation inside another, with the linear variables between the two: `try (raise; close c) …`. */
  private nested(variables: Variable[], rest: Rest): string | undefined {
    const { random } = this;
    const outer = this.operations.filter(({ operands }) => operands.length > 0);
    const use = this.chosen(outer, (operation) => useOf(operation, this.supplies));
    if (!use?.operands.length) return undefined;
    // The first operand is the likeliest to be evaluated.
    const subject = random.chance(50) ? use.operands[0] : random.pick(use.operands);
    const [some, others] = this.split(variables, use.linearShares.length > 0 ? 85 : 0);
    return this.continued(this.write({ ...use, subject }, some), use.result, others, rest);
  }
}
