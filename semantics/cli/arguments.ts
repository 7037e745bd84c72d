// What has to be known of a command line before its command is.
import { Command, type Option } from 'commander';

export class FirstLook {
  /** An empty word at the end gives the last option a value, so all complaints are the command's. */
  private readonly padded: string[];

  /** `options` are those of every command. */
  constructor(
    private readonly options: readonly Option[],
    words: readonly string[],
  ) {
    this.padded = [...words, ''];
  }

  get wantsJson(): boolean {
    const reader = this.reader();
    reader.parseOptions(this.padded);
    const { json, format } = reader.opts<{ json?: boolean; format?: string }>();
    return json === true || format === 'json';
  }

  /** Flags may stand before the command, and a judgment may start with a minus sign. */
  arranged(): string[] {
    const { unknown } = this.reader().parseOptions(this.padded);
    const words = this.padded
      .slice(0, -1)
      .map((word) => (/^-[^-].*\s/.test(word) && unknown.includes(word) ? ` ${word}` : word));
    const rest = this.reader().passThroughOptions().parseOptions(this.padded).operands;
    const index = this.padded.length - rest.length;
    return rest.length > 1 && words[index] === rest[0]
      ? [words[index], ...words.toSpliced(index, 1)]
      : words;
  }

  /** It knows only which options take a value. */
  private reader(): Command {
    const reader = new Command();
    const flags = new Map(this.options.map(({ long, flags: all }) => [long, all]));
    for (const each of flags.values()) reader.option(each);
    return reader;
  }
}
