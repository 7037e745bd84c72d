import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type Page } from 'playwright-core';
import { verify } from '../../semantics';
import {
  AWKWARD,
  AWKWARD_PROGRAM,
  calculusPath,
  examplePath,
  ggv,
  ok,
  ROOT,
  scratch,
} from '../support/helpers';

const { folder, write } = scratch();
let browser: Browser;
let page: Page;
let complaints: string[];

beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
  });
});
afterAll(() => browser.close());
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

async function open(...args: string[]) {
  const file = path.join(folder, 'page.html');
  expect(ggv(['view', ...args, '-o', file]).status).toBe(0);
  page = await browser.newPage({
    viewport: { width: 1366, height: 768 },
    offline: true,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page.setDefaultTimeout(60_000);
  complaints = [];
  page.on('pageerror', ({ message }) => complaints.push(message));
  page.on(
    'request',
    (request) => /^(file|blob|data):/.test(request.url()) || complaints.push(request.url()),
  );
  await page.goto(pathToFileURL(file).href);
}

const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
const text = (selector: string) => page.locator(selector).first().innerText();
const shows = (selector: string, hasText: string | RegExp) =>
  page.locator(selector, { hasText }).first().waitFor();

async function type(program: string) {
  await page.getByLabel('Program').click();
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText(program);
}

async function exploreAll() {
  await page.getByRole('tab', { name: 'State graph' }).click();
  await press('Explore');
  await page.waitForSelector('.sheet');
}

test('editing: errors are underlined as you type, under the chosen language and rules', async () => {
  await open();
  await type('1 + true');
  await shows('.verdict', 'expects `int`');
  expect(await text('.cm-lintRange-error')).toBe('true');
  await type('let c,d = new end! in fork (close c); wait d');
  await shows('.verdict', 'well typed: unit');
  expect(await page.locator('.cm-lintRange-error').count()).toBe(0);
  expect(await text('.cm-editor .token-keyword')).toBe('let');
  await page.getByLabel('Rules').selectOption('printed');
  await shows('.verdict', 'T-Close');
  await page.getByLabel('Language').selectOption('uni');
  await shows('.verdict', 'not part of Uni GV');
});

test('stepping, with undo and redo, by keyboard', async () => {
  await open(write('sums.ggvi', '<1 + 2> | <3 * 4>'));
  expect(await page.locator('.card .redex').allInnerTexts()).toEqual(['1 + 2', '3 * 4']);
  await page.locator('.reduction').first().focus();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  expect(await text('.outcome')).toBe('value 3, 12');
  await press('Undo');
  expect(await page.locator('.card pre').allInnerTexts()).toEqual(['3', '3 * 4']);
  await press('Redo');
  expect(await text('.count')).toBe('After 2 steps');
  await page.getByRole('tab', { name: 'Stepper' }).focus();
  await page.keyboard.press('ArrowLeft');
  await shows('.typing .rule-name', 'TP-Par');
});

test('a blame lights up its source', async () => {
  await open(examplePath('compute-wrong-arity.ggv'));
  await press('Run to the end');
  expect(await text('.outcome strong')).toBe('blame ~l2 l7');
  const litLine = () => page.locator('.cm-line:has(.lit)').innerText();
  await page.locator('.card.blame .label').first().hover();
  expect(await litLine()).toContain('neg: c. serveOp 2');
  await page.locator('.elaborated .label[data-label=l7]').focus();
  expect(await litLine()).toContain('let v,c = receive c in');
});

test('exploring: a state, an edge and an outcome each open', async () => {
  await open(examplePath('race.ggvi'));
  await exploreAll();
  expect(await text('.summary')).toBe('46 states, 71 transitions, 155 interleavings');
  const transform = () => page.locator('.sheet').getAttribute('style');
  const before = await transform();
  await page.locator('.viewport').press('+');
  expect(await transform()).not.toBe(before);
  await press('Fit');

  await page.locator('#e2').press('Enter');
  await page.locator('.edge-detail .rule-name').first().click();
  await shows('dialog', 'Fig. 3');
  await page.keyboard.press('Escape');
  await press('Copy as JSON');
  await shows('.edge-detail', 'JSON copied');
  expect(
    ok(verify(await page.evaluate('navigator.clipboard.readText()'), { brief: true })).ok,
  ).toBe(true);
  await press('Copy as LaTeX');
  await shows('.edge-detail', 'LaTeX copied');
  expect(await page.evaluate('navigator.clipboard.readText()')).toContain('\\inferrule');

  await page.locator('#s4').click();
  expect(await text('.count')).toBe('After 4 steps');
  await page.getByRole('tab', { name: 'State graph' }).click();
  await page.getByRole('button', { name: /blame ~p q/ }).click();
  expect([await text('.count'), await text('.outcome strong')]).toEqual([
    'After 13 steps',
    'blame ~p q',
  ]);
});

test('a large graph is drawn reduced, and says so', async () => {
  await open(path.join(ROOT, 'tests/bench/workloads/pairs-3.ggv'));
  await exploreAll();
  expect(await text('.summary')).toContain('4711 states');
  expect(await text('.outcomes')).toContain('reduced graph');
});

test('a search can be cancelled', async () => {
  await open(write('count.ggv', 'f : int -> int\nf n = f (n + 1)\nmain = f 0'));
  await page.getByRole('tab', { name: 'State graph' }).click();
  await press('Explore');
  await shows('.summary', 'states so far');
  await press('Cancel');
  expect(await text('.summary')).toBe('Cancelled.');
});

test('a tree starts brief, and a click opens a node', async () => {
  await open(examplePath('compute-gradual.ggv'));
  await page.getByRole('tab', { name: 'Typing' }).click();
  const splits = () => page.locator('.rule-name', { hasText: 'Split-' }).count();
  const root = page.locator('.outline .conclusion').first();
  expect([await root.innerText(), await splits()]).toEqual([
    expect.stringMatching(/^⊢ let s,c = new Compute in .*…/),
    0,
  ]);
  expect(
    await page
      .locator('.outline')
      .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length),
  ).toBe(0);
  await root.click();
  expect([await root.innerText(), await splits()]).toEqual([
    expect.stringContaining('negationClient 3 c'),
    1,
  ]);
});

test('a graph opens with its start in view, and can show terms', async () => {
  await open(examplePath('race.ggvi'));
  await page.getByRole('tab', { name: 'State graph' }).click();
  await page.getByLabel('Show terms').check();
  await exploreAll();
  expect(await page.locator('#s0').textContent()).toContain('⟨wait d⟩');
  await page.waitForSelector('.sheet[style]');
  const [start, frame, tools] = await Promise.all(
    ['#s0', '.viewport', '.tools'].map(
      async (selector) => (await page.locator(selector).boundingBox())!,
    ),
  );
  expect(start.x).toBeGreaterThan(frame.x);
  expect(start.x + start.width).toBeLessThan(frame.x + frame.width);
  expect(start.y + start.height).toBeLessThan(tools.y);
});

test('a loop is listed, and opens at its start', async () => {
  await open(examplePath('ping-pong.ggv'));
  await exploreAll();
  await page.getByRole('button', { name: /^loop/ }).click();
  expect(await text('.cards')).toContain('ping c');
});

test('a full tree folds and unfolds', async () => {
  await open(examplePath('deadlock.ggv'));
  await page.getByRole('tab', { name: 'Typing' }).click();
  await page.locator('.typing').getByLabel('Brief').uncheck();
  const root = page.locator('.tree-drawing > .inference > .conclusion');
  await root.click();
  expect(await page.locator('.inference').count()).toBe(1);
  await root.click();
  expect(await page.locator('.inference').count()).toBeGreaterThan(4);
});

test("every example opens, on a laptop's screen, in light and dark", async () => {
  await open();
  const examples = await page.getByLabel('Example').locator('option').allInnerTexts();
  expect(examples).toHaveLength(
    fs.readdirSync(examplePath('')).filter((file) => !file.endsWith('.ts')).length,
  );
  for (const label of examples) {
    await page.getByLabel('Example').selectOption({ label });
    expect(await text('.verdict')).toContain(
      label.includes('unrestricted') ? 'used twice' : 'well typed',
    );
  }
  expect(
    await page.evaluate(
      '[document.documentElement.scrollWidth, document.documentElement.scrollHeight]',
    ),
  ).toEqual([1366, 768]);
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);
  await press('Light / dark');
  expect(await background()).toBe(light);
});

test('strings, names and the name of the file stay text', async () => {
  await open(write('<i>&".ggv', AWKWARD_PROGRAM));
  expect(await page.title()).toBe('<i>&".ggv · ggv');
  await press('Run to the end');
  expect(await text('.outcome')).toBe(`value ${JSON.stringify(AWKWARD)}`);
  await exploreAll();
  expect(await page.locator('b, i').count()).toBe(0);
  expect(await page.locator('.sheet').textContent()).toContain('</script><b>');
});

async function typeRules(rules: string) {
  await page.getByLabel('Rule text').click();
  await page.keyboard.press('Control+A');
  await page.keyboard.insertText(rules);
}

test('a patch shows its effect, and an error in it loses nothing', async () => {
  await open(write('if.ggv', 'if true then 1 + 1 else 7'));
  await shows('.effect', 'value 2');
  await page.getByRole('tab', { name: 'Rule file' }).click();
  await typeRules('extends repaired\nE-IfTrue\n  if true then e else f --> f');
  await shows('.effect', 'value 7');
  await page.locator('.reduction').click();

  const broken = 'extends repaired\nE-IfTrue\n  if true then e els f --> f';
  await typeRules(broken);
  await shows('.rules-status', 'line 3, column 18');
  expect([await text('.cm-lintRange-error'), await text('.count'), await text('.outcome')]).toEqual(
    ['els', 'After 1 step', 'value 7'],
  );
  await exploreAll();
  expect(await text('.outcomes')).toContain('value 7');

  await page.getByLabel('Rules').selectOption('printed');
  await shows('.effect', 'value 2');
  await page.getByLabel('Rules').selectOption('repaired');
  const saved = page.waitForEvent('download');
  await press('Save');
  expect(fs.readFileSync(await (await saved).path(), 'utf8')).toBe(broken);
});

test('a rule file comes with those that it extends, and its forms show', async () => {
  const top = write(
    'top.rules',
    'extends base\n-- </script><b>\nE-None\n  try x = none[T] then f1 else f2 --> 0\n',
  );
  write('base.rules', fs.readFileSync(calculusPath('options')));
  await open(write('option.ggv', 'none[int] ?? 3'), '--rules', top);
  expect(fs.readFileSync(path.join(folder, 'page.html'), 'utf8')).not.toContain(folder);
  expect([
    await text('.verdict'),
    await text('.card pre'),
    await text('.card .token-keyword'),
  ]).toEqual(['✓ well typed: int', 'none[int] ?? 3', 'none']);
  await exploreAll();
  expect(await text('.outcomes')).toContain('value 0');
  await page.getByLabel('Rules').selectOption('base.rules');
  await shows('.effect', 'value 3');
});

test.each(['lambda', 'pi'])('every example of %s opens, steps and is explored', async (rules) => {
  await open('--rules', rules);
  const examples = await page.getByLabel('Example').locator('option').allInnerTexts();
  expect(examples).toHaveLength(4);
  for (const label of examples) {
    await page.getByLabel('Example').selectOption({ label });
    await page.locator('.reduction').first().click();
    expect(await text('.count')).toBe('After 1 step');
    await exploreAll();
    await page.locator('.outcomes button').first().click();
    expect(await page.locator('.card').count()).toBeGreaterThan(0);
  }
});

test('a whole calculus can be edited, and its steps have their labels', async () => {
  await open(write('choice.ccs', 'a!.0 + b!.0'), '--rules', calculusPath('ccs'));
  expect(await page.locator('.reduction').allInnerTexts()).toEqual([
    'Act (a!) ⟶ 0',
    'Act (b!) ⟶ 0',
  ]);
  await exploreAll();
  await page.locator('#e1').press('Enter');
  await shows('.edge-detail', 'Sum-R');
  await typeRules(fs.readFileSync(calculusPath('logic'), 'utf8'));
  await type('p & q');
  await shows('.summary', 'no reduction');
});

test('the findings of the check follow the rules, and lead to their place', async () => {
  await open('--rules', 'lambda');
  await shows('.findings summary', 'no missing case, overlap or dead rule was found');
  await typeRules('extends lambda\nsyntax\n  e ::= ... | "<b>"e\nE-Bold\n  <b>e ~> e');
  await shows('.findings summary', '1 fault');
  expect(await text('.findings li')).toBe('line 3: missing case: typing has no rule for <b>e');
  await press('Show line 3');
  expect(await text('.rules-panel .lit')).toContain('<b>');

  await typeRules('extends lambda\nT-Any\n  Γ |- e : T');
  await shows('.findings li', /^warning: .*T-Any/);
  await typeRules('extends nowhere');
  await page.locator('.findings').waitFor({ state: 'hidden' });
});

test('a condition marks the states that meet it, and its witness can be stepped through', async () => {
  await open(examplePath('race.ggvi'));
  await page.getByRole('tab', { name: 'State graph' }).click();
  const ask = async (condition: string) => {
    await page.getByLabel('Condition').fill(condition);
    await page.getByLabel('Condition').press('Enter');
  };
  await ask('state has blame ~p q ]');
  await shows('.summary', 'column 22');
  await page.getByLabel('Fold forced steps').uncheck();
  await ask('state has blame ~p q _');
  await shows('.summary', 'yes: a reachable state meets');
  const tooltips = (selector: string) =>
    page
      .locator(`${selector} a`)
      .evaluateAll((all) => all.map((a) => a.getAttribute('xlink:title')));
  const blaming = (await tooltips('.sheet .node')).filter((state) =>
    /blame (~p q|q ~p)/.test(state!),
  );
  expect(blaming.length).toBeGreaterThan(1);
  expect(await tooltips('.sheet .meets')).toEqual(blaming);
  expect(await page.locator('.sheet .edge.witness').count()).toBe(9);

  expect([await text('.place'), await page.locator('#s0.current').count()]).toEqual([
    'Witness: step 0 of 9',
    1,
  ]);
  for (let step = 0; step < 4; step++) await press('Next');
  expect(await text('.told')).toBe('thread 1 started thread 3 at line 4 [R-Fork]');
  expect(await page.locator('.current.meets').count()).toBe(0);
  await press('Last');
  expect(await page.locator('.current.meets').count()).toBe(1);
  expect(await text('.witness-steps pre')).toContain('blame ~p q');
  const replay = ggv(['run', examplePath('race.ggvi'), '--schedule', await text('.schedule')]);
  expect(replay.stdout).toContain('after 9 steps');
  await press('Back');
  await press('Open in the stepper');
  expect(await text('.count')).toBe('After 8 steps');
  await press('Redo');
  await shows('.cards', 'blame');
});

test('a loop that avoids a condition says whom it starves', async () => {
  await open(
    write('spin.ggv', 'spin : unit -> unit\nspin u = spin u\nmain = fork (spin ()); 1 + 1'),
  );
  await page.getByRole('tab', { name: 'State graph' }).click();
  await page.getByLabel('Question').selectOption('eventually');
  await page.getByLabel('Condition').fill('state has <2>');
  await press('Explore');
  await shows('.summary', 'no: a run loops for ever');
  await shows('.witness-steps', 'starves thread 1');
});
