import { spawn } from 'node:child_process';
import { BIN, ggv } from '../support/helpers';

test('the status says whether there is a witness', () => {
  const compared = (rule: string) =>
    ggv(['diff', 'lambda', '-', '--inputs', '9', '--seed', '1'], `extends lambda\n${rule}`);
  expect(compared('remove T-True').status).toBe(1);
  expect(compared('E-Again\n  fst (true, w) ⇝ true')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/no witness: E-Again\nno difference in \d inputs/),
  });
});

test('Ctrl-C reports what was found', async () => {
  const child = spawn(process.execPath, [BIN, 'diff', 'printed', 'repaired', '--json']);
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  const timer = setTimeout(() => child.kill('SIGINT'), 3000);
  const status = await new Promise((resolve) => child.on('close', resolve));
  clearTimeout(timer);
  const { ok: isUnshown, rules } = JSON.parse(stdout);
  expect([status, rules.length]).toEqual([isUnshown ? 3 : 1, 19]);
});
