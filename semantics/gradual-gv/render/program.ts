import { equal } from '../../core/terms/equality';
import { ABSENT, type Term, textOf } from '../../core/terms/term';
import { declarationLines } from '../../render/forest';
import { type Locator, showTerm, type Style } from '../../render/style';
import { Aliases } from '../reading/aliases';
import { grammar } from '../reading/grammar';
import type { Definition, ProgramSyntax } from '../reading/program';

const [LAMBDA, FUNCTION] = ['lambda', 'function'].map((name) => grammar.op(name));

/** The leading abstractions that the signature describes, which can be written as parameters. */
function splitParameters({ body, signature }: Definition): { parameters: string[]; body: Term } {
  const parameters: string[] = [];
  let [rest, type] = [body, signature];
  while (
    rest.op === LAMBDA &&
    type?.op === FUNCTION &&
    rest.args[0] === type.args[1] &&
    (rest.args[2] === ABSENT || equal(rest.args[2], type.args[0]))
  ) {
    parameters.push(textOf(rest.args[1]));
    [rest, type] = [rest.args[3], type.args[2]];
  }
  return { parameters, body: rest };
}

/** Source text that reads back as the same program. With `locate`, only the layout breaks lines. */
export function programText(
  { definitions, hasDeclarations, aliases: all = new Aliases() }: ProgramSyntax,
  style: Pick<Style, 'ascii'>,
  width?: number,
  locate?: Locator,
): string {
  const aliases = all.recursive;
  const used = new Set<string>();
  for (const { signature, body } of definitions)
    for (const term of signature ? [signature, body] : [body]) aliases.apply(term, used);
  let text = declarationLines({ aliases: aliases.declarationsOf(used) }, style).join('\n');
  const write = (term: Term, column: number, indent: number): void => {
    const offset = text.length;
    text += showTerm(aliases.apply(term), style, {
      column,
      indent,
      ...(width && { width }),
      locate: locate && ((part, start, end): void => locate(part, offset + start, offset + end)),
    });
  };
  for (const definition of definitions) {
    const { name, signature } = definition;
    if (!hasDeclarations) {
      write(definition.body, 0, 0);
      break;
    }
    if (text !== '') text += '\n\n';
    if (signature) {
      text += `${textOf(name)} : `;
      write(signature, textOf(name).length + 3, 2);
      text += '\n';
    }
    const { parameters, body } = splitParameters(definition);
    text += `${[textOf(name), ...parameters].join(' ')} =\n  `;
    write(body, 2, 2);
  }
  return text;
}
