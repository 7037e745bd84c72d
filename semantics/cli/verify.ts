import { notationFor } from '../api/notation';
import type { Tables } from '../core/rules/conditions';
import { inSource } from '../language/input/problem';
import type { RuleSet } from '../language/rule-set';
import { where } from '../render/messages';
import { fill, paint, plural } from '../render/style';
import { readTrees, verifySource } from '../trees/verification';
import { type Context, type Flags, loadRules, type Reply, STATUS } from './context';
import { readSource } from './io';

/** The definitions of `--program` are an input: they come from `elaborate`, which is search. */
async function tablesFor(file: string, flags: Flags, rules: RuleSet): Promise<Tables> {
  const { withSession } = await import('./with-session');
  return withSession(file, flags, (session) => session.elaborate().tables(), rules);
}

export async function verifyCommand(
  file: string,
  { flags, format, style }: Context,
): Promise<Reply> {
  const rules = await loadRules(flags);
  const tables =
    flags.program === undefined ? undefined : await tablesFor(flags.program, flags, rules);
  const source = readSource(file);
  const propose = flags.brief
    ? (await import('./with-session')).shortcutProposer(rules, flags)
    : undefined;
  const result = inSource(source, () =>
    verifySource((brief) => readTrees(source, brief), notationFor(rules, flags.lang), {
      tables,
      source,
      brief: flags.brief,
      propose,
    }),
  );
  const { faults, nodes, assumptions } = result;
  const status = result.ok ? STATUS.yes : STATUS.no;
  if (format === 'json') return { status, output: result };
  if (faults === undefined)
    return {
      status,
      output: [
        `ok: ${plural(nodes, 'node')} checked`,
        ...assumptions.map((text) => fill(`assuming ${text}`, '  ')),
      ].join('\n'),
    };
  const reports = faults.map((fault) => {
    const node =
      fault.path.length === 0
        ? 'the root'
        : `premise ${fault.path.map((index) => index + 1).join('.')}`;
    return [
      `${where(fault) || source.name}: ${paint(style, 'red', 'wrong')} at ${node}, rule ${fault.rule}`,
      ...[fault.conclusion, ...fault.message.split('\n')].map((line) => fill(`  ${line}`, '    ')),
    ].join('\n');
  });
  return {
    status,
    output: [...reports, ...(faults.length > 1 ? [`${faults.length} nodes are wrong`] : [])].join(
      '\n',
    ),
  };
}
