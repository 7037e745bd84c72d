// The folder version-1 was written by a build of 0779e2f. Add to it, but never regenerate it.
import * as library from '../../semantics';
import { ok } from '../support/helpers';
import { promised, release, testCommands } from './promises';

const pinned = release('version-1');
const { stored } = pinned;

testCommands(pinned);

test('the rule file opens whole, and each of its rules still has that name', () => {
  const rules = stored('rules.json');
  // R-Close lets its names escape, as it always did, and now says so.
  const saying = (rule) => (rule.name === 'R-Close' ? { ...rule, escapes: ['c', 'd'] } : rule);
  expect(ok(library.rules({ rules }))).toEqual(rules.map(saying));
  expect(ok(library.rules()).map(({ name }) => name)).toEqual(
    expect.arrayContaining(rules.map(({ name }) => name)),
  );
});

test('its printed C-ExtrudeRef, which has no avoidsCapture, still captures nothing', () => {
  const axiom = stored('printed-extrusion.json')[0];
  const withAxiom = (rule) => ({
    lang: 'ggvi' as const,
    rules: stored('rules.json').map((each) => (each.name === rule.name ? rule : each)),
  });
  // The bound a is locked and the free one is not, so nothing can step.
  const program = '((nu a)(a |-> locked p | <\\x. a>)) | <a : DYN =q=> int>';
  expect(ok(library.step(program, withAxiom(axiom)))).toMatchObject({
    complete: true,
    reductions: [],
  });
  const unmarked = ok(library.step(program, withAxiom({ ...axiom, avoidsCapture: false })));
  expect(unmarked.complete).toBe(false);
});

test.each(stored('calculus-calls.json'))('a custom calculus: $method %#', (call) => {
  const { language, rules } = stored('calculus.json');
  const calculus = ok(library.defineCalculus(language, rules));
  expect(ok(calculus[call.method](...call.args))).toMatchObject(promised(call.result) as object);
});

test('the library has its exports', () => {
  const names =
    'FORMAT_VERSION check conform defineCalculus derive deriveProgram elaborate explore falsify rules run step verify';
  expect(Object.keys(library)).toEqual(expect.arrayContaining(names.split(' ')));
});
