// The ways in which a program for a patch begins. Left to chance, the writer of patch-programs.ts would
// seldom bring the right things together in a program that is short enough to explore.
import type { Term } from '../../core/terms/term';
import { DeadEnd } from './operation-writer';
import { PatchWriter } from './patch-programs';
import type { Rest } from './programs';
import { DYN, INT, isSession, make, UN, UNIT } from './types';

export class OpeningWriter extends PatchWriter {
  /** A program that starts with something new: an operation, or a value of a new type. */
  novelProgram(): string {
    const { random, repertoire } = this;
    const result = random.pick([UNIT, UNIT, INT]);
    const finish: Rest = (left) => this.expression(result, left);
    const start: Rest = (variables) => {
      if (repertoire.types.length === 0 || random.chance(40))
        return this.someOperation(variables, finish) ?? finish(variables);
      const type = this.addedType();
      if (!this.isInhabited(type)) throw new DeadEnd();
      if (isSession(type)) return this.channel(type, variables, (end) => finish([end]));
      const [some, others] = this.split(variables, 30);
      return this.shared(`(${this.expression(type, some)})`, type, others, (variable, left) =>
        this.use(variable, left, finish),
      );
    };
    return random.chance(repertoire.types.length > 0 ? 25 : 65)
      ? this.channel(this.supplies.session(), [], (end) => start([end]))
      : start([]);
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

  /** Now and then it is one with a supertype, if any turns up, so that its variance is tried. */
  private addedType(): Term {
    const { random, types } = this;
    const form = random.pick(this.repertoire.types);
    for (let tries = random.chance(30) ? 12 : 0; tries > 0; tries--) {
      const type = types.built(form, 1 + 3 * form.slots.length);
      if (this.shifted(type, true) !== type) return type;
    }
    return types.built(form, 2 + random.below(3));
  }
}
