import { check, falsify } from '../../semantics';
import { ruleSetFrom } from '../../semantics/api/rule-files';
import { Random } from '../../semantics/explore/random';
import { repertoireOf } from '../../semantics/gradual-gv/generator/repertoire';
import {
  inputFor,
  novelInput,
  parseInput,
  randomProgram,
} from '../../semantics/gradual-gv/hunt/inputs';
import { wantsImperative } from '../../semantics/gradual-gv/hunt/imperative';
import { isWellTyped } from '../../semantics/gradual-gv/typing';
import { sourceOf } from '../../semantics/language/input/source';
import { ok } from '../support/helpers';
import { patchText, PLANTED, plantedText } from './planted-in-patches';

const rulesOf = (patch: string) => ruleSetFrom(sourceOf(patchText(patch)));
const seeds = (count: number) => Array.from({ length: count }, (_, seed) => new Random(seed));

/** The first bug of each patch, or with GGV_PLANTED=all every one. */
const hunted = PLANTED.filter(
  ({ patch }, i) => process.env.GGV_PLANTED === 'all' || patch !== PLANTED[i - 1]?.patch,
);

test.each(hunted)('$statement finds in $patch that $bug', (planted) => {
  const rules = { text: plantedText(planted) };
  const { statement } = planted;
  const [found] = ok(falsify({ rules, statement, seed: 1, inputs: 100 })).results;
  expect(found.holds).toBe(false);
});

test('new forms and types stand inside the old ones, and beside casts', () => {
  const rules = rulesOf('references');
  const texts = seeds(60).map((random) => novelInput(rules, random)!.text);
  const shapes = [/fork \(+put/, /fork \(.*get/, /alloc \[ref/, /: DYN\)+ : ref/, /\\_\w+ \w+:ref/];
  expect(shapes.filter((shape) => !texts.some((text) => shape.test(text)))).toEqual([]);
  expect(wantsImperative(rules)).toBe(false);
});

test('a form that only the internal language has is written there', () => {
  const text =
    'extends repaired\nsyntax\n  e ::= ... | fst e\nTI-Fst\n  Γ ⊢_i e : T ×_un U\n  ---\n  Γ ⊢_i fst e : T';
  const input = novelInput(ruleSetFrom(sourceOf(text)), new Random(1))!;
  expect(input).toEqual({ lang: 'ggvi', text: expect.stringContaining('fst') });
  expect(check(input.text, { lang: 'ggvi', rules: { text } })._tag).toBe('Right');
});

describe('without new and fork', () => {
  const rules = rulesOf('spawn');
  const { engine } = repertoireOf(rules);

  test('programs of all four languages open channels, delegate them and hide them in DYN', () => {
    const inputs = seeds(40).map((random, i) => inputFor(rules, random, i % 8 === 7));
    expect(inputs.filter(({ text }) => !text.includes('spawn'))).toEqual([]);
    expect(new Set(inputs.map(({ lang }) => lang)).size).toBe(4);
    const shapes = [/spawn \([!?]\(?end/, /\(c\d+ : DYN\)/, /^serve/m];
    expect(shapes.filter((shape) => !inputs.some(({ text }) => shape.test(text)))).toEqual([]);
  });

  test('programs of every kind are well typed', () => {
    const inputs = seeds(30).map((random) => randomProgram(rules, random));
    const illTyped = inputs.filter((input) => !isWellTyped(parseInput(input, engine)!, engine));
    expect(illTyped).toEqual([]);
  });
});
