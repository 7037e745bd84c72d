// Writes JavaScript. No text from a rule file can get into it: a fragment is made only by the tag
// `js`, whose holes take numbers and other fragments. Whatever else the code needs, such as a
// constructor or a term, is passed to it as a numbered constant.
import { lazy, memoize } from '../../core/memoize';

declare const isCode: unique symbol;

export type Code = string & { readonly [isCode]: true };

/** A list in a hole is separated by commas. */
export function js(
  texts: TemplateStringsArray,
  ...holes: readonly (Code | number | readonly Code[])[]
): Code {
  let text = texts[0];
  for (let i = 0; i < holes.length; i++) text += String(holes[i]) + texts[i + 1];
  return text as Code;
}

export function joined(parts: readonly Code[], separator: Code): Code {
  return parts.join(separator) as Code;
}

/** Some functions that are made together, with the constants that they use. */
export class Unit {
  private readonly constants = new Map<unknown, Code>();
  private readonly lines: Code[] = [];
  private names = 0;

  constant(value: unknown): Code {
    return memoize(this.constants, value, () => js`k${this.constants.size}`);
  }

  call(callee: (...args: never[]) => unknown, ...args: Code[]): Code {
    return js`${this.constant(callee)}(${args})`;
  }

  name(): Code {
    return js`v${this.names++}`;
  }

  add(lines: readonly Code[]): void {
    for (const line of lines) this.lines.push(line);
  }

  /** The function of this name. */
  link<F>(entry: Code): F {
    const declared = [...this.constants.values()].map((name, i) => js`const ${name} = k[${i}];`);
    const source = [js`'use strict';`, ...declared, ...this.lines, js`return ${entry};`].join('\n');
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the opening comment
    return (new Function('k', source) as (k: unknown[]) => F)([...this.constants.keys()]);
  }
}

/** False where the host forbids it, as Node does under --disallow-code-generation-from-strings. */
export const canMakeCode = lazy(() => {
  try {
    return new Unit().link<boolean>(js`true`);
  } catch {
    return false;
  }
});

/** The statements of one attempt. A test that fails goes on with the innermost loop, or ends the attempt. */
export class Statements {
  private readonly lines: Code[] = [js`do {`];
  /** For each open loop, a test that it is in its last round. */
  private readonly loops: Code[] = [];

  constructor(private readonly unit: Unit) {}

  add(...lines: Code[]): void {
    this.lines.push(...lines);
  }

  require(test: Code): void {
    this.add(js`if (!(${test})) continue;`);
  }

  named(value: Code): Code {
    const name = this.unit.name();
    this.add(js`const ${name} = ${value};`);
    return name;
  }

  /** Names a value that may be undefined, and goes on only if it is not. */
  defined(value: Code): Code {
    const name = this.named(value);
    this.require(js`${name} !== undefined`);
    return name;
  }

  /** All that follows is done for each member of an array. */
  forEach(array: Code): Code {
    const item = this.unit.name();
    this.loop(js`const ${item} of ${array}`);
    return item;
  }

  loop(header: Code, isLastRound = js`false`): void {
    this.add(js`for (${header}) {`);
    this.loops.push(isLastRound);
  }

  /** A test that no loop will go round again. */
  get isLastRound(): Code {
    return joined([js`true`, ...this.loops], js` && `);
  }

  finish(): Code[] {
    return [...this.lines, ...this.loops.map(() => js`}`), js`} while (false);`];
  }
}
