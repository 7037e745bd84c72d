// The table of commands: for each its argument, its own flags, its formats and its help. main.ts
// adds the flags that all share. To add a command or a format, start here.
import { InvalidArgumentError, Option } from 'commander';
import type { Context, Format, Reply } from './context';

export interface CommandSpec {
  readonly name: string;
  readonly argument: string;
  readonly secondArgument?: string;
  readonly summary: string;
  readonly example: string;
  /** Beside text and JSON. */
  readonly formats?: Format[];
  readonly options?: () => Option[];
  readonly run: (argument: string, context: Context, second: string) => Promise<Reply>;
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = /^-?\d[\d_]*(?:e\d+)?$/.test(text) ? Number(text.replaceAll('_', '')) : NaN;
    if (!Number.isSafeInteger(value) || value < least)
      throw new InvalidArgumentError(
        `It must be a whole number${least > -Infinity ? `, at least ${least}` : ''}.`,
      );
    return value;
  };
}

function duration(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text))))
    throw new InvalidArgumentError('It must be a positive number.');
  return Number(text);
}

const seed = (what: string): Option =>
  new Option('--seed <n>', what).argParser(wholeNumber(-Infinity));

const plain = (): Option =>
  new Option('--plain', 'take no shortcut; slow, and says so when it cannot finish');

const brief = (): Option => new Option('--brief', 'leave out bookkeeping, as a person would');

/** Each command's code is loaded only when it runs. */
export const commands: CommandSpec[] = [
  {
    name: 'check',
    argument: '<file>',
    summary: 'type-check a program',
    example: 'ggv check compute.ggv',
    options: () => [plain()],
    run: async (file, context) => (await import('./statics')).checkCommand(file, context),
  },
  {
    name: 'elaborate',
    argument: '<file>',
    summary: 'print the internal program, with its casts',
    example: 'ggv elaborate compute.ggv --ascii -o compute.ggvi',
    options: () => [plain()],
    run: async (file, context) => (await import('./statics')).elaborateCommand(file, context),
  },
  {
    name: 'run',
    argument: '<file>',
    summary: 'run one schedule',
    example: 'ggv run compute.ggv --seed 7 --trace',
    formats: ['latex', 'svg', 'certificate'],
    options: () => [
      seed('pick the schedule (default: 0)'),
      new Option('--schedule <text>', 'take exactly the steps of a schedule that ggv printed'),
      new Option('--trace', 'show each step and its rule'),
      new Option('--brief', 'in a trace, tell only what changed, and fold private steps'),
      plain(),
    ],
    run: async (file, context) => (await import('./run')).runCommand(file, context),
  },
  {
    name: 'step',
    argument: '<file>',
    summary: 'show every one-step reduction with its derivation',
    example: "echo '<fork (); 1> | <2 + 3>' | ggv step - --lang ggvi",
    options: () => [brief(), plain()],
    formats: ['latex', 'svg', 'certificate'],
    run: async (file, context) => (await import('./step')).stepCommand(file, context),
  },
  {
    name: 'explore',
    argument: '<file>',
    summary: 'explore every interleaving, or answer a question about them',
    example: 'ggv explore race.ggvi --fold --format svg -o race.svg',
    formats: ['dot', 'svg', 'latex'],
    options: () => [
      new Option('--find <condition>', "ask whether some state meets it, as in 'state has TERM'"),
      new Option('--always <condition>', "ask whether every state meets it, as in '|- state'"),
      new Option('--eventually <condition>', 'ask whether every run comes to meet it'),
      new Option('--reduce', 'skip the orders that cannot change the outcome, or the answer'),
      new Option('--brief', 'in JSON, tell the story of each trace, as the text does'),
      new Option('--fold', 'in a graph, join chains of forced steps'),
      new Option('--show <what>', 'in a graph, what to draw of each state').choices([
        'terms',
        'numbers',
      ]),
      plain(),
    ],
    run: async (file, context) => (await import('./explore')).exploreCommand(file, context),
  },
  {
    name: 'derive',
    argument: '<judgment-or-file>',
    summary: 'derive a judgment, or the typing of a file',
    example: "ggv derive 'c:!int.end! |- close (send 1 c) : _'",
    options: () => [
      brief(),
      new Option('--only <name>', 'only the tree of this definition'),
      plain(),
    ],
    formats: ['latex', 'svg', 'certificate'],
    run: async (argument, context) => (await import('./statics')).deriveCommand(argument, context),
  },
  {
    name: 'verify',
    argument: '<file>',
    summary: 'check a certificate, or a tree as JSON or text, against the rules',
    example: "ggv derive 'int -> int <~ DYN' | ggv verify -",
    options: () => [
      new Option('--brief', 'accept a tree that leaves out bookkeeping, and derive that'),
      new Option('--program <file>', 'the program whose definitions the tree unfolds'),
    ],
    run: async (file, context) => (await import('./verify')).verifyCommand(file, context),
  },
  {
    name: 'rules',
    argument: '[name]',
    summary: 'print the rules as a rule file, or their grammar, or check them',
    example: 'ggv rules --figure 6 --format latex --standalone',
    formats: ['latex'],
    options: () => [
      new Option('--figure <n>', 'only the rules of this figure').argParser(wholeNumber(1)),
      new Option('--statements', 'the statements in place of the rules'),
      new Option('--grammar', 'the grammar and the judgments, with the roles that were inferred'),
      new Option(
        '--check',
        'look for missing cases, overlaps, dead rules and shortcuts that are off',
      ),
    ],
    run: async (name, context) => (await import('./rules')).rulesCommand(name, context),
  },
  {
    name: 'conform',
    argument: '[folder]',
    summary: "run the paper's fixtures, or those in a folder or file",
    example: 'ggv conform --rules my-rules.json',
    run: async (folder, context) => (await import('./testing')).conformCommand(folder, context),
  },
  {
    name: 'falsify',
    argument: '[statement]',
    summary: "hunt for counterexamples to the paper's statements, or your own",
    example: 'ggv falsify theorem-4 --without unrestricted-pair --seconds 60',
    options: () => [
      seed('make the hunt repeatable (default: a new one each time)'),
      new Option('--seconds <n>', 'how long to hunt, in all (default: 20)').argParser(duration),
      new Option('--inputs <n>', 'stop after so many generated programs or drawn inputs').argParser(
        wholeNumber(1),
      ),
      new Option('--as-printed', 'test the wording of the paper where it has a correction'),
      new Option('--list', 'list the statements'),
    ],
    run: async (statement, context) =>
      (await import('./testing')).falsifyCommand(statement, context),
  },
  {
    name: 'diff',
    argument: '<rules>',
    secondArgument: '<other-rules>',
    summary: 'list the rules that differ, and hunt for inputs that show it',
    example: "ggv diff 'repaired without pair-cast' repaired",
    options: () => [
      seed('make the hunt repeatable (default: a new one each time)'),
      new Option('--seconds <n>', 'how long to hunt at most (default: 20)').argParser(duration),
      new Option('--inputs <n>', 'stop after drawing so many inputs').argParser(wholeNumber(1)),
    ],
    run: async (first, context, second) =>
      (await import('./diff')).diffCommand([first, second], context),
  },
  {
    name: 'view',
    argument: '[file]',
    summary: 'write the interactive page',
    example: 'ggv view compute.ggv -o compute.html',
    run: async (file, context) => (await import('./view')).viewCommand(file, context),
  },
];
