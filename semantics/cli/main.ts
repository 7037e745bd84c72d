// The command line: parses it, runs the command, writes the reply, and turns any problem into a
// status.
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { InputError } from '../core/errors';
import { LANGS } from '../gradual-gv/reading/languages';
import { Located, type Problem, problemOf } from '../language/input/problem';
import { suggestion } from '../language/input/suggestion';
import { listenForWarnings } from '../language/input/warnings';
import { problemText, warningText } from '../render/messages';
import { FirstLook } from './arguments';
import { commands, type CommandSpec, wholeNumber } from './commands';
import { type Flags, Lines, STATUS } from './context';
import { warnOfIdleFlags, warnOfRepeatedFlags } from './idle-flags';
import { wantsColour, write } from './io';
import { chunksOf } from './output';
import { writeWhole } from './output-file';
import { startWatching, stopIfInterrupted } from './watch';

export { loadReadings, saveReadings } from './readings';

const STATUS_OF: Record<Problem['kind'], number> = {
  type: STATUS.no,
  input: STATUS.input,
  limit: STATUS.limit,
};

function sharedOptions({ formats = [] }: CommandSpec): Option[] {
  return [
    new Option('--json', 'print JSON'),
    new Option('--format <format>', 'the form of the output').choices(['text', 'json', ...formats]),
    ...(formats.includes('latex')
      ? [
          new Option('--standalone', 'make the LaTeX a whole document'),
          new Option('--trust-latex', "use a rule file's own LaTeX, whatever commands it has"),
        ]
      : []),
    new Option('--ascii', 'print ASCII only'),
    new Option('-o, --output <file>', 'write the result to a file'),
    new Option('--lang <lang>', "the language (default: by the file's extension)").choices(LANGS),
    new Option(
      '--rules <rules>',
      '`repaired` (the default), `printed`, a built-in variant or example, or a rule file',
    ),
    new Option('--without <repair>', 'leave a repair out; may be repeated').argParser(
      (name, names: string[] | undefined) => [...(names ?? []), ...name.split(',')],
    ),
    new Option('--max-states <n>', 'stop a search at so many states').argParser(wholeNumber(1)),
    new Option('--max-steps <n>', 'stop a run, or a path of a search, at so many steps').argParser(
      wholeNumber(0),
    ),
  ];
}

/** A file is touched only after the last chunk, so Ctrl-C at any time before that spares it. */
function* untilInterrupted(chunks: Iterable<string>): Generator<string> {
  for (const chunk of chunks) {
    yield chunk;
    stopIfInterrupted();
  }
}

async function execute(
  spec: CommandSpec,
  [argument, second]: readonly string[],
  flags: Flags,
): Promise<number> {
  if (flags.json && flags.format && flags.format !== 'json')
    throw new InputError('usage', `--json and --format ${flags.format} cannot go together`);
  const format = flags.json ? 'json' : (flags.format ?? 'text');
  warnOfIdleFlags(spec.name, flags, format);
  if (flags.trustLatex) (await import('../render/own-latex')).trustOwnLatex();
  const toFile = flags.output !== undefined && flags.output !== '-' ? flags.output : undefined;
  const style = { ascii: flags.ascii === true, colour: toFile === undefined && wantsColour(1) };
  const reply = await spec.run(argument, { flags, format, style }, second);
  stopIfInterrupted();
  let { status } = reply;
  const chunks = chunksOf(reply.output ?? new Lines([]), (problem) => {
    // A file is written whole or not at all.
    if (toFile !== undefined) throw new Located(problem);
    status = STATUS_OF[problem.kind];
  });
  if (toFile !== undefined && reply.output !== undefined)
    writeWhole(toFile, untilInterrupted(chunks));
  else for (const chunk of chunks) if (!write(1, chunk)) break;
  if (reply.aside) write(2, `${reply.aside}\n`);
  return status;
}

function report(problem: Problem, json: boolean): number {
  if (json) write(1, [...chunksOf({ ok: false, error: problem })].join(''));
  else write(2, `${problemText(problem, { ascii: false, colour: wantsColour(2) })}\n`);
  return STATUS_OF[problem.kind];
}

/** Runs the command line, and returns the exit status. */
export async function main(words: readonly string[]): Promise<number> {
  startWatching();
  listenForWarnings((warning) =>
    write(2, `${warningText(warning, { ascii: false, colour: wantsColour(2) })}\n`),
  );
  let status: number = STATUS.yes;
  const program = new Command('ggv')
    .description(
      'The reference interpreter for Gradual GV, the calculus of "Gradual Session Types" (JFP 2019).',
    )
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => void write(1, text),
      writeErr: (text) => void write(2, text),
      outputError: () => undefined,
    })
    .addHelpText(
      'after',
      `\nExamples:\n${commands.map(({ example }) => `  ${example}`).join('\n')}\n\nExit status: 0 yes, 1 no, 2 unusable input, 3 a limit was reached.`,
    );
  for (const spec of commands) {
    const command = program
      .command(spec.name)
      .argument(spec.argument)
      .description(spec.summary)
      .addHelpText('after', `\nExample:\n  ${spec.example}`);
    if (spec.secondArgument) command.argument(spec.secondArgument);
    for (const option of [...(spec.options?.() ?? []), ...sharedOptions(spec)])
      command.addOption(option);
    warnOfRepeatedFlags(command);
    command.action(async () => {
      status = await execute(spec, command.args, command.opts<Flags>());
    });
  }
  const look = new FirstLook(
    program.commands.flatMap(({ options }) => options),
    words,
  );
  try {
    await program.parseAsync(look.arranged(), { from: 'user' });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) return report(problemOf(error), look.wantsJson);
    if (error.exitCode === 0) return STATUS.yes;
    const message =
      error.code === 'commander.help'
        ? `a command is needed${suggestion(
            program.args.at(1) ?? '',
            commands.map(({ name }) => name),
          )}`
        : error.message.replace(/^error: /, '').replace('\n', ' ');
    return report({ kind: 'input', code: 'usage', message }, look.wantsJson);
  }
}
