import { derive, deriveProgram, elaborate, run, step } from '../../semantics';
import { paperFixtures } from '../../semantics/api/fixtures';
import { Random } from '../../semantics/explore/random';
import { ProgramWriter } from '../../semantics/gradual-gv/generator/programs';
import { langOf } from '../../semantics/gradual-gv/reading/languages';
import { example, exampleFiles, ok, problem } from '../support/helpers';
import { faultsOf } from './brief-faults';

const brief = true;
const ROUNDS = 12;

function generated(seed: number) {
  const random = new Random(seed);
  return new ProgramWriter(random, {
    typed: true,
    blur: 20,
    mistakes: 0,
    size: 1 + random.below(3),
  }).program();
}

test.each(exampleFiles.filter((file) => !file.includes('unrestricted')))(
  'the brief trees of %s verify',
  (file) => {
    const [program, lang] = [example(file), langOf(file)];
    expect(faultsOf(ok(deriveProgram(program, { file, brief })).derivations)).toEqual([]);
    const steps = ok(step(program, { file, brief })).reductions.map(({ derivation }) => derivation);
    expect(faultsOf(steps, { program, lang })).toEqual([]);
  },
);

test('so do those of generated programs, of their translations, and of a step in their runs', () => {
  let checked = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const program = generated(seed);
    const typing = deriveProgram(program, { brief });
    if (typing._tag === 'Left') problem(typing);
    if (typing._tag === 'Left' || !typing.right.holds) continue;
    const internal = { lang: 'ggvi' as const, brief };
    const { trace } = ok(run(program, { trace: true, maxSteps: 40 }));
    const state = program.includes('main') ? undefined : trace!.at(trace!.length >> 1)?.target;
    const trees = [
      ...typing.right.derivations,
      ...ok(deriveProgram(ok(elaborate(program)).program, internal)).derivations,
      ...(state ? ok(step(state, internal)).reductions.map(({ derivation }) => derivation) : []),
      ...(state ? ok(deriveProgram(state, internal)).derivations : []),
      ...(state ? ok(derive(`|- ${program} ~> _ : _`, { brief })).derivations : []),
    ];
    expect([program, faultsOf(trees)]).toEqual([program, []]);
    checked += trees.length;
  }
  expect(checked).toBeGreaterThan(3 * ROUNDS);
});

test("and those of the paper's judgments; a full tree is also right as a brief one", () => {
  const fixtures = paperFixtures().filter(({ rules, without }) => !rules && !without);
  const claims = fixtures.flatMap(({ holds = [], lang }) =>
    holds.map((judgment) => ({ judgment, lang })),
  );
  expect(claims.length).toBeGreaterThan(300);
  for (const [i, { judgment, lang }] of claims.entries())
    for (const short of i % 4 === 0 ? [true, false] : [true]) {
      const derived = derive(judgment, { lang, brief: short });
      if (derived._tag === 'Left') problem(derived);
      else
        expect([judgment, faultsOf(derived.right.derivations, { lang })]).toEqual([judgment, []]);
    }
});
