import { typeHabits } from '../../../rules/habits';
import { InputError } from '../../kernel/errors';
import { suggestion } from '../../kernel/input/suggestion';
import type { Engine } from '../../kernel/plain/engine';
import { mapTerm } from '../../kernel/terms/rewrite';
import { type Span, subterms, type Term, textOf, UNKNOWN } from '../../kernel/terms/term';
import { Aliases } from './aliases';
import { adviceOn, declareType } from './habits';
import { grammar } from './rule-set';

const TYPE_NAME = grammar.op('typeName');
const BUILT_IN = ['unit', 'int', 'bool', 'string', 'DYN', 'DC'];

/** Puts `items` after those they depend on. Calls `onCycle` with an item that depends on itself. */
export function inDependencyOrder<T>(
  items: readonly T[],
  needs: (item: T) => T[],
  onCycle: (item: T) => never,
): T[] {
  const done = new Set<T>();
  const open = new Set<T>();
  const stack = items.toReversed();
  while (stack.length > 0) {
    const item = stack[stack.length - 1];
    if (done.has(item) || open.has(item)) {
      open.delete(item);
      done.add(item);
      stack.pop();
      continue;
    }
    open.add(item);
    for (const needed of needs(item)) {
      if (open.has(needed)) onCycle(needed);
      if (!done.has(needed)) stack.push(needed);
    }
  }
  return [...done];
}

/** The type names in a term as it was read. */
export function typeNamesIn(term: Term | undefined): string[] {
  return [...subterms(term ?? UNKNOWN)]
    .filter(({ op }) => op === TYPE_NAME)
    .map(({ args }) => textOf(args[0]));
}

/** Replaces type names by what they stand for, and `dualof` by what the rules say it is. */
export class TypeNames {
  private readonly expanded = new Map<string, Term>();

  constructor(
    private readonly engine: Engine,
    private readonly declared: ReadonlyMap<string, { type: Term; span: Span }> = new Map(),
    private readonly isDefinition: (name: string) => boolean = () => false,
  ) {
    for (const [name, { span }] of declared)
      if (BUILT_IN.includes(name))
        throw new InputError('declaration', `\`${name}\` is a built-in type`, span);
    const mentioned = (name: string): string[] =>
      typeNamesIn(declared.get(name)?.type).filter((other) => declared.has(other));
    const cyclic = (name: string): never => {
      throw new InputError(
        'declaration',
        `the type \`${name}\` is defined in terms of itself; the calculus has no recursive types`,
        declared.get(name)?.span,
      );
    };
    for (const name of inDependencyOrder([...declared.keys()], mentioned, cyclic))
      this.expanded.set(name, this.expand(declared.get(name)?.type ?? UNKNOWN));
  }

  get aliases(): Aliases {
    return new Aliases(
      this.expanded,
      (type) =>
        this.engine.prover.ask(grammar.judgment('dual'), [type, UNKNOWN]).answers.at(0)?.args[1],
    );
  }

  expand(root: Term): Term {
    for (const term of subterms(root)) this.checkSorts(term);
    return mapTerm(root, (term) => {
      if (term.op === TYPE_NAME) return this.lookUp(term);

      const calls = grammar.formOf(term.op)?.data.calls;
      if (calls === undefined) return term;
      const answer = this.engine.prover
        .ask(grammar.judgment(calls), [...term.args, UNKNOWN])
        .answers.at(0);
      if (answer === undefined)
        throw new InputError('declaration', 'the rules give this type no dual', term.span);
      return answer.args[term.args.length];
    });
  }

  private lookUp({ args: [name], span }: Term): Term {
    const type = this.expanded.get(textOf(name));
    if (type === undefined && BUILT_IN.includes(textOf(name)))
      throw new InputError(
        'declaration',
        `the type \`${textOf(name)}\` is not part of static GV`,
        span,
      );
    if (type === undefined)
      throw new InputError(
        'declaration',
        `unknown type \`${textOf(name)}\`${this.adviceOn(textOf(name))}`,
        span,
      );
    return type;
  }

  private adviceOn(name: string): string {
    if (this.isDefinition(name)) return `\n${declareType(name)}`;
    return adviceOn(name, typeHabits) ?? suggestion(name, [...this.declared.keys(), ...BUILT_IN]);
  }

  /** A name reads as any type, so whether it is a session type shows only now. */
  private checkSorts({ op, args }: Term): void {
    args.forEach((arg, i) => {
      if (arg.op !== TYPE_NAME) return;
      const sort =
        op.kind === 'row'
          ? grammar.sort(grammar.sort(op.sort).data.row?.of ?? '')
          : grammar.formOf(op)?.slots[i].sort;
      if (sort && !this.lookUp(arg).op.sorts.has(sort.name))
        throw new InputError(
          'declaration',
          `\`${textOf(arg.args[0])}\` is not ${sort.data.description}`,
          arg.span,
        );
    });
  }
}
