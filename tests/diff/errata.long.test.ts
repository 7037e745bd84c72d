import { repairs } from '../../rules/repairs';
import { diff } from '../../semantics';
import { ok } from '../support/helpers';
import { read } from '../support/manual';
import { unconvincing, witnessesIn } from './witnesses';

const rows = Array.from(
  read('docs/diff.md').matchAll(/^\| ([a-z-]+) +\| ([A-Z].*?) +\| (?:`(\w+)`)? *\|$/gm),
  ([, repair, rules, command]) => ({ repair, rules: rules.split(', '), command }),
);

test('printed against repaired shows the errata one by one', () => {
  const result = ok(diff('printed', 'repaired', { seed: 1, inputs: 400 }));
  const edited = repairs.flatMap(({ change, add = [] }) => [
    ...Object.keys(change),
    ...add.map(({ name }) => name),
  ]);
  const shown = result.rules.filter(({ witnesses }) => witnesses.length > 0);
  expect(rows.map(({ repair }) => repair)).toEqual(repairs.map(({ name }) => name));
  expect(result.rules.map(({ name }) => name).sort()).toEqual(edited.sort());
  expect(shown.map(({ name }) => name).sort()).toEqual(rows.flatMap(({ rules }) => rules).sort());
  expect(unconvincing(result, 'printed', 'repaired')).toEqual([]);
});

test.each(rows.filter(({ command }) => command))(
  'a program shows $repair to $command',
  ({ repair, command }) => {
    const faulty = `repaired without ${repair}` as const;
    const result = ok(diff(faulty, 'repaired', { seed: 1, inputs: 300 }));
    expect(witnessesIn(result).map((witness) => witness.command)).toContain(command);
    expect(unconvincing(result, faulty, 'repaired')).toEqual([]);
  },
);
