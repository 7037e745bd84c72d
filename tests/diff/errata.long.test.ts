import { repairs } from '../../rules/repairs';
import { diff, type DiffResult } from '../../semantics';
import { lazy } from '../../semantics/core/memoize';
import { ok } from '../support/helpers';
import { read } from '../support/manual';
import { unconvincing } from './witnesses';

const rows = Array.from(
  read('docs/diff.md').matchAll(/^\| ([a-z-]+) +\| ([A-Z].*?) +\| (?:`(\w+)`)? *\|$/gm),
  ([, repair, rules, command]) => ({ repair, rules: rules.split(', '), command }),
);

const whole = lazy(() => ok(diff('printed', 'repaired', { seed: 1, inputs: 400 })));

test('printed against repaired shows the errata one by one', () => {
  const result = whole();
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
  ({ repair, rules, command }) => {
    const shows = (result: DiffResult) =>
      result.rules
        .filter(({ name }) => rules.includes(name))
        .some(({ witnesses }) => witnesses.some((witness) => witness.command === command));
    const alone = () =>
      ok(diff(`repaired without ${repair}`, 'repaired', { seed: 1, inputs: 300 }));
    expect(shows(whole()) || shows(alone())).toBe(true);
  },
);
