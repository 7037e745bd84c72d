import { calculusNamed } from '../api/calculi';
import { InputError } from '../core/errors';
import { both } from '../diff/changes';
import { DiffHunt } from '../diff/hunt';
import { repairsLeftOut } from '../gradual-gv/reading/rule-sets';
import { type Compared, diffText } from '../render/diff';
import { type Context, loadRules, type Reply, STATUS } from './context';
import { watch } from './watch';

async function compared(name: string): Promise<Compared> {
  const without = repairsLeftOut(name);
  return without
    ? { rules: await loadRules({ without }), flag: ['--without', without.join(',')] }
    : { rules: await loadRules({ rules: name }, undefined, 'diff'), flag: ['--rules', name] };
}

export async function diffCommand(
  [first, second]: readonly string[],
  { flags, format, style }: Context,
): Promise<Reply> {
  if (flags.rules !== undefined || flags.without !== undefined)
    throw new InputError(
      'usage',
      "diff takes its two rule sets as arguments, as in `ggv diff repaired 'repaired without pair-cast'`",
    );
  if (first === '-' && second === '-')
    throw new InputError('usage', 'only one of the two rule sets can come from standard input');
  const sets = [await compared(first), await compared(second)] as const;
  const { seed, seconds, inputs } = flags;
  const hunt = new DiffHunt(
    both(sets, ({ rules }) => rules),
    calculusNamed,
    { seed, seconds, inputs },
  );
  const early = watch(
    () => hunt.advance(),
    () => `input ${hunt.draws}; Ctrl-C stops and reports`,
  );
  const result = hunt.result();
  const isOpen = early !== undefined || (result.tried > 0 && result.undecided === result.tried);
  return {
    status: !result.ok ? STATUS.no : isOpen ? STATUS.limit : STATUS.yes,
    output: format === 'json' ? result : diffText(result, sets, style),
    aside: early && `stopped early: ${early}`,
  };
}
