// Type aliases and `dualof`. The aliases of a program are solved group by group in dependency
// order, and a group that refers to itself is a system of recursive equations, whose solution is a
// cyclic term. After `type S = !int.S`, the name `S` expands to the same object as `rec X. !int.X`.
import { typeHints } from '../../../rules/syntax-hints';
import { groupsOf } from '../../core/components';
import { InputError, present } from '../../core/errors';
import { formOf, type SortInfo } from '../../core/grammar';
import { mapTerm } from '../../core/terms/rewrite';
import { type Span, subterms, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { Definitions, sortAt, withCycles } from '../../engine/definitions';
import type { Engine } from '../../engine/engine';
import { suggestion } from '../../language/input/suggestion';
import { Aliases } from './aliases';
import { grammar } from './grammar';
import { adviceOn, declareType } from './syntax-hints';

const TYPE_NAME = grammar.op('typeName');
const BUILT_IN = ['unit', 'int', 'bool', 'string', 'DYN', 'DC'];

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
    const groups = groupsOf([...declared.keys()], mentioned);
    for (const { members, isCycle } of groups) {
      const group = new Map(members.map((name) => [name, present(declared.get(name))]));
      const solved = isCycle
        ? new Definitions(engine.prover, (name, wanted) => this.lookUp(name, wanted)).solve(group)
        : [[members[0], this.expand(present(group.get(members[0])).type)] as const];
      for (const [name, type] of solved) this.expanded.set(name, type);
    }
  }

  get aliases(): Aliases {
    return new Aliases(
      new Map([...this.declared.keys()].map((name) => [name, present(this.expanded.get(name))])),
      (type) =>
        this.engine.prover.ask(grammar.judgment('dual'), [type, UNKNOWN]).answers.at(0)?.args[1],
    );
  }

  expand(written: Term): Term {
    const root = withCycles(this.engine.prover, written, (name, wanted) =>
      this.lookUp(name, wanted),
    );
    for (const term of subterms(root)) this.checkSorts(term);
    return mapTerm(root, (term) => {
      if (term.op === TYPE_NAME) return this.lookUp(term);

      const calls = formOf(term.op)?.data.calls;
      if (calls === undefined) return term;
      const answer = this.engine.prover
        .ask(grammar.judgment(calls), [...term.args, UNKNOWN])
        .answers.at(0);
      if (answer === undefined)
        throw new InputError('declaration', 'the rules give this type no dual', term.span);
      return answer.args[term.args.length];
    });
  }

  private lookUp({ args: [name], span }: Term, wanted?: SortInfo): Term {
    const type = this.expanded.get(textOf(name));
    if (type === undefined && BUILT_IN.includes(textOf(name)))
      throw new InputError(
        'declaration',
        wanted?.name === 'Session' && textOf(name) !== 'DC'
          ? `\`${textOf(name)}\` is not a session type`
          : `the type \`${textOf(name)}\` is not part of static GV`,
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
    return adviceOn(name, typeHints) ?? suggestion(name, [...this.declared.keys(), ...BUILT_IN]);
  }

  /** A name reads as any type, so whether it is a session type shows only now. */
  private checkSorts({ op, args }: Term): void {
    args.forEach((arg, i) => {
      if (arg.op !== TYPE_NAME) return;
      const sort = sortAt(this.engine.grammar, op, i);
      if (sort && !this.lookUp(arg, sort).op.sorts.has(sort.name))
        throw new InputError(
          'declaration',
          `\`${textOf(arg.args[0])}\` is not ${sort.data.description}`,
          arg.span,
        );
    });
  }
}
