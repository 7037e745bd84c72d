// A program written against 2e9afe3. It is compiled and never run.
// A union of strings may grow, so it is read as a string, and each member must still belong.
import type { Either } from 'fp-ts/lib/Either.js';
import {
  check,
  elaborate,
  run,
  step,
  explore,
  derive,
  deriveProgram,
  verify,
  rules,
  conform,
  falsify,
  defineCalculus,
  FORMAT_VERSION,
} from 'ggv';
import type {
  Language,
  Rule,
  Statement,
  CustomCalculus,
  CustomExploration,
  CustomOptions,
  CheckResult,
  DeriveResult,
  ElaborateResult,
  RunResult,
  StepResult,
  TakenResult,
  Options,
  RuleSetName,
  RuleText,
  TreeOptions,
  Warning,
  Location,
  Explanation,
  Loop,
  Outcome,
  OutcomeKind,
  ConformResult,
  ExploreResult,
  FalsifyOptions,
  FalsifyResult,
  Lang,
  Problem,
  Tree,
  VerifyResult,
} from 'ggv';

declare function read<T>(value: T): void;
declare function given<T>(): T;
type Template = string | null | [string, ...Template[]];

read<number>(FORMAT_VERSION);
read<Either<Problem, CheckResult>>(check(''));
read<Either<Problem, CheckResult>>(check('', { ...given<Options>(), plain: true }));
read<Either<Problem, ElaborateResult>>(elaborate(''));
read<Either<Problem, ElaborateResult>>(elaborate('', { ...given<Options>(), plain: true }));
read<Either<Problem, RunResult>>(run(''));
read<Either<Problem, RunResult>>(
  run('', { ...given<Options>(), seed: 1, maxSteps: 1, trace: true }),
);
read<Either<Problem, StepResult>>(step(''));
read<Either<Problem, StepResult>>(step('', { ...given<Options>(), brief: true }));
read<Either<Problem, ExploreResult>>(explore(''));
read<Either<Problem, ExploreResult>>(
  explore('', { ...given<Options>(), reduce: true, maxStates: 1, maxSteps: 1 }),
);
read<Either<Problem, DeriveResult>>(derive(''));
read<Either<Problem, DeriveResult>>(derive('', { ...given<Options>(), brief: true }));
read<Either<Problem, DeriveResult>>(deriveProgram(''));
read<Either<Problem, DeriveResult>>(
  deriveProgram('', { ...given<Options>(), brief: true, only: '' }),
);
read<Either<Problem, VerifyResult>>(verify(given<Tree | string>()));
read<Either<Problem, VerifyResult>>(
  verify(given<Tree | string>(), { ...given<Options>(), brief: true, program: '' }),
);
read<Either<Problem, Rule[]>>(rules());
read<Either<Problem, Rule[]>>(rules({ ...given<Options>(), figure: 1 }));
read<Either<Problem, ConformResult>>(conform());
read<Either<Problem, ConformResult>>(conform({ ...given<Options>(), fixtures: given<unknown>() }));
read<Either<Problem, FalsifyResult>>(falsify());
read<Either<Problem, FalsifyResult>>(
  falsify({ ...given<Options>(), statement: '', seed: 1, seconds: 1, inputs: 1, asPrinted: true }),
);

read<Either<Problem, CustomCalculus>>(defineCalculus(given<Language>(), given<readonly Rule[]>()));
read<Either<Problem, CustomCalculus>>(defineCalculus(given<Language>(), [], { plain: true }));
export function useCalculus(calculus: CustomCalculus): void {
  read<Either<Problem, DeriveResult>>(calculus.derive(''));
  read<Either<Problem, DeriveResult>>(
    calculus.derive('', { ...given<CustomOptions>(), plain: true }),
  );
  read<Either<Problem, CustomExploration>>(calculus.explore('', ''));
  read<Either<Problem, CustomExploration>>(
    calculus.explore('', '', { ...given<CustomOptions>(), maxStates: 1, maxSteps: 1 }),
  );
  const verdict = calculus.verify(given<Tree>());
  if (verdict._tag === 'Left') return read<Problem>(verdict.left);
  read<boolean>(verdict.right.ok);
  read<string | undefined>(verdict.right.message);
}

read<Language>({
  spellings: [
    {
      unicode: given<string>(),
      ascii: given<string>(),
      latex: given<string>(),
      also: given<string[]>(),
    },
    { unicode: given<string>(), ascii: given<string>(), latex: given<string>() },
  ],
  reserved: given<string[]>(),
  sorts: [
    {
      name: given<string>(),
      description: given<string>(),
      stems: given<string[]>(),
      hidden: given<boolean>(),
      includes: given<string[]>(),
      includedIn: given<string[]>(),
      interned: given<boolean>(),
      brackets: given<boolean>(),
      token: given<'string' | 'name' | 'word' | 'signedWord' | 'integer'>(),
      negativeLevel: given<number>(),
      row: {
        of: given<string>(),
        label: given<string>(),
        separators: given<string[]>(),
        keepsOrder: given<boolean>(),
      },
      set: { of: given<string>() },
      map: { key: given<string>(), of: given<string>() },
      context: { of: given<string>(), judgment: given<string>() },
      cyclic: {
        name: given<string>(),
        binder: given<string>(),
        system: given<string>(),
        guard: given<string>(),
      },
      defaults: given<string[]>(),
    },
    { name: given<string>(), description: given<string>(), stems: given<string[]>() },
  ],
  classes: [{ stems: given<string[]>(), sort: given<string>(), judgment: given<string>() }],
  forms: [
    {
      sort: given<string>(),
      notation: given<string>(),
      op: given<string>(),
      means: given<Template>(),
      calls: given<string>(),
      builtin: given<
        | 'substitute'
        | 'plug'
        | 'hole'
        | 'complement'
        | 'union'
        | 'intersection'
        | 'difference'
        | 'update'
        | 'empty'
        | 'freeNames'
        | 'arithmetic'
        | 'equal'
        | 'unequal'
        | 'member'
        | 'subset'
        | 'entry'
        | 'lookup'
      >(),
      operation: given<
        | 'equal'
        | 'add'
        | 'subtract'
        | 'multiply'
        | 'divide'
        | 'less'
        | 'atMost'
        | 'greater'
        | 'atLeast'
      >(),
      truth: given<boolean>(),
      collects: given<string[]>(),
      level: given<number>(),
      operands: given<Record<string, number>>(),
      accepts: given<number>(),
      binds: { names: given<string[]>(), in: given<string>() },
      hint: given<string>(),
      unordered: given<[string, string]>(),
      where: given<Record<string, Template>>(),
      expects: given<string>(),
      notBefore: given<string>(),
      dialects: given<string[]>(),
      slotDialects: given<Record<string, string>>(),
      print: given<boolean>(),
      rulesOnly: given<boolean>(),
      fallback: given<boolean>(),
      placeholder: given<boolean>(),
      anchor: given<string>(),
      latex: given<string>(),
      description: given<string>(),
    },
    { sort: given<string>(), notation: given<string>() },
  ],
  judgments: [
    {
      name: given<string>(),
      modes: given<string[]>(),
      also: given<string[]>(),
      result: given<string>(),
      guided: given<boolean>(),
      splits: given<boolean>(),
      subsumption: given<string>(),
      structural: given<boolean>(),
      coinductive: given<boolean>(),
      reduction: given<boolean>(),
      role: given<'bookkeeping' | 'side'>(),
      trivial: given<string[]>(),
      notation: given<string>(),
      builtin: given<
        | 'substitute'
        | 'plug'
        | 'hole'
        | 'complement'
        | 'union'
        | 'intersection'
        | 'difference'
        | 'update'
        | 'empty'
        | 'freeNames'
        | 'arithmetic'
        | 'equal'
        | 'unequal'
        | 'member'
        | 'subset'
        | 'entry'
        | 'lookup'
      >(),
      operation: given<
        | 'equal'
        | 'add'
        | 'subtract'
        | 'multiply'
        | 'divide'
        | 'less'
        | 'atMost'
        | 'greater'
        | 'atLeast'
      >(),
      truth: given<boolean>(),
      collects: given<string[]>(),
      level: given<number>(),
      operands: given<Record<string, number>>(),
      accepts: given<number>(),
      binds: { names: given<string[]>(), in: given<string>() },
      hint: given<string>(),
      unordered: given<[string, string]>(),
      where: given<Record<string, Template>>(),
      expects: given<string>(),
      notBefore: given<string>(),
      dialects: given<string[]>(),
      slotDialects: given<Record<string, string>>(),
      print: given<boolean>(),
      rulesOnly: given<boolean>(),
      fallback: given<boolean>(),
      placeholder: given<boolean>(),
      anchor: given<string>(),
      latex: given<string>(),
      description: given<string>(),
    },
    { name: given<string>(), modes: given<string[]>(), notation: given<string>() },
  ],
  structure: {
    congruence: given<string>(),
    parallel: given<string>(),
    unit: given<string>(),
    restrictions: given<string[]>(),
  },
  dialects: given<Record<string, string>>(),
  freeNames: [{ matching: given<string>(), sort: given<string>() }],
});
read<Language>({
  spellings: [
    {
      unicode: given<string>(),
      ascii: given<string>(),
      latex: given<string>(),
      also: given<string[]>(),
    },
    { unicode: given<string>(), ascii: given<string>(), latex: given<string>() },
  ],
  reserved: given<string[]>(),
  sorts: [
    {
      name: given<string>(),
      description: given<string>(),
      stems: given<string[]>(),
      hidden: given<boolean>(),
      includes: given<string[]>(),
      includedIn: given<string[]>(),
      interned: given<boolean>(),
      brackets: given<boolean>(),
      token: given<'string' | 'name' | 'word' | 'signedWord' | 'integer'>(),
      negativeLevel: given<number>(),
      row: {
        of: given<string>(),
        label: given<string>(),
        separators: given<string[]>(),
        keepsOrder: given<boolean>(),
      },
      set: { of: given<string>() },
      map: { key: given<string>(), of: given<string>() },
      context: { of: given<string>(), judgment: given<string>() },
      cyclic: {
        name: given<string>(),
        binder: given<string>(),
        system: given<string>(),
        guard: given<string>(),
      },
      defaults: given<string[]>(),
    },
    { name: given<string>(), description: given<string>(), stems: given<string[]>() },
  ],
  forms: [
    {
      sort: given<string>(),
      notation: given<string>(),
      op: given<string>(),
      means: given<Template>(),
      calls: given<string>(),
      builtin: given<
        | 'substitute'
        | 'plug'
        | 'hole'
        | 'complement'
        | 'union'
        | 'intersection'
        | 'difference'
        | 'update'
        | 'empty'
        | 'freeNames'
        | 'arithmetic'
        | 'equal'
        | 'unequal'
        | 'member'
        | 'subset'
        | 'entry'
        | 'lookup'
      >(),
      operation: given<
        | 'equal'
        | 'add'
        | 'subtract'
        | 'multiply'
        | 'divide'
        | 'less'
        | 'atMost'
        | 'greater'
        | 'atLeast'
      >(),
      truth: given<boolean>(),
      collects: given<string[]>(),
      level: given<number>(),
      operands: given<Record<string, number>>(),
      accepts: given<number>(),
      binds: { names: given<string[]>(), in: given<string>() },
      hint: given<string>(),
      unordered: given<[string, string]>(),
      where: given<Record<string, Template>>(),
      expects: given<string>(),
      notBefore: given<string>(),
      dialects: given<string[]>(),
      slotDialects: given<Record<string, string>>(),
      print: given<boolean>(),
      rulesOnly: given<boolean>(),
      fallback: given<boolean>(),
      placeholder: given<boolean>(),
      anchor: given<string>(),
      latex: given<string>(),
      description: given<string>(),
    },
    { sort: given<string>(), notation: given<string>() },
  ],
  judgments: [
    {
      name: given<string>(),
      modes: given<string[]>(),
      also: given<string[]>(),
      result: given<string>(),
      guided: given<boolean>(),
      splits: given<boolean>(),
      subsumption: given<string>(),
      structural: given<boolean>(),
      coinductive: given<boolean>(),
      reduction: given<boolean>(),
      role: given<'bookkeeping' | 'side'>(),
      trivial: given<string[]>(),
      notation: given<string>(),
      builtin: given<
        | 'substitute'
        | 'plug'
        | 'hole'
        | 'complement'
        | 'union'
        | 'intersection'
        | 'difference'
        | 'update'
        | 'empty'
        | 'freeNames'
        | 'arithmetic'
        | 'equal'
        | 'unequal'
        | 'member'
        | 'subset'
        | 'entry'
        | 'lookup'
      >(),
      operation: given<
        | 'equal'
        | 'add'
        | 'subtract'
        | 'multiply'
        | 'divide'
        | 'less'
        | 'atMost'
        | 'greater'
        | 'atLeast'
      >(),
      truth: given<boolean>(),
      collects: given<string[]>(),
      level: given<number>(),
      operands: given<Record<string, number>>(),
      accepts: given<number>(),
      binds: { names: given<string[]>(), in: given<string>() },
      hint: given<string>(),
      unordered: given<[string, string]>(),
      where: given<Record<string, Template>>(),
      expects: given<string>(),
      notBefore: given<string>(),
      dialects: given<string[]>(),
      slotDialects: given<Record<string, string>>(),
      print: given<boolean>(),
      rulesOnly: given<boolean>(),
      fallback: given<boolean>(),
      placeholder: given<boolean>(),
      anchor: given<string>(),
      latex: given<string>(),
      description: given<string>(),
    },
    { name: given<string>(), modes: given<string[]>(), notation: given<string>() },
  ],
});

export function readRule(value: Rule): void {
  read<string>(value.name);
  read<null | number>(value.figure);
  read<undefined | string>(value.source);
  read<undefined | string>(value.judgment);
  read<string[]>(value.premises);
  read<string>(value.conclusion);
  read<undefined | string[]>(value.fresh);
  read<undefined | Record<string, string>>(value.choose);
  read<undefined | string>(value.hint);
  read<undefined | string[]>(value.dialects);
  read<undefined | string>(value.explain);
  read<undefined | Record<string, string>>(value.complaints);
  read<boolean | undefined>(value.races);
  read<boolean | undefined>(value.avoidsCapture);
  read<undefined | string>(value.repair);
}
read<Rule>({
  name: given<string>(),
  figure: given<number | null>(),
  source: given<string>(),
  judgment: given<string>(),
  premises: given<string[]>(),
  conclusion: given<string>(),
  fresh: given<string[]>(),
  choose: given<Record<string, string>>(),
  hint: given<string>(),
  dialects: given<string[]>(),
  explain: given<string>(),
  complaints: given<Record<string, string>>(),
  races: given<boolean>(),
  avoidsCapture: given<boolean>(),
  repair: given<string>(),
});
read<Rule>({
  name: given<string>(),
  figure: given<number | null>(),
  premises: given<string[]>(),
  conclusion: given<string>(),
});

export function readStatement(value: Statement): void {
  read<string>(value.name);
  read<undefined | string>(value.source);
  read<undefined | string>(value.says);
  read<undefined | string>(value.caveat);
  read<undefined | object>(value.correction);
  if (value.correction) {
    read<string>(value.correction.erratum);
    read<string>(value.correction.says);
  }
  read<boolean | undefined>(value.seeksWitness);
  read<object[]>(value.parts);
  for (const item of value.parts) {
    read<string[]>(item.hypotheses);
    read<string[][]>(item.conclusions);
    read<undefined | string>(item.wording);
    read<(typeof item.wording)[]>(['printed', 'corrected']);
  }
}
read<Statement>({
  name: given<string>(),
  source: given<string>(),
  says: given<string>(),
  caveat: given<string>(),
  correction: { erratum: given<string>(), says: given<string>() },
  seeksWitness: given<boolean>(),
  parts: [
    {
      hypotheses: given<string[]>(),
      conclusions: given<string[][]>(),
      wording: given<'printed' | 'corrected'>(),
    },
    { hypotheses: given<string[]>(), conclusions: given<string[][]>() },
  ],
});
read<Statement>({
  name: given<string>(),
  parts: [
    {
      hypotheses: given<string[]>(),
      conclusions: given<string[][]>(),
      wording: given<'printed' | 'corrected'>(),
    },
    { hypotheses: given<string[]>(), conclusions: given<string[][]>() },
  ],
});

export function readCustomExploration(value: CustomExploration): void {
  read<boolean>(value.complete);
  read<number>(value.states);
  read<number>(value.transitions);
  read<null | string>(value.interleavings);
  read<object[]>(value.finals);
  for (const item of value.finals) {
    read<string>(item.term);
    read<string[]>(item.trace);
  }
  read<undefined | string[]>(value.notes);
}

read<CustomOptions>({ plain: given<boolean>(), onWarning: given<(warning: Warning) => void>() });
read<CustomOptions>({});

export function readCheckResult(value: CheckResult): void {
  read<true>(value.ok);
  read<null | string>(value.type);
  read<string[]>(value.notes);
}

export function readDeriveResult(value: DeriveResult): void {
  read<boolean>(value.holds);
  read<string[]>(value.outputs);
  read<Tree[]>(value.derivations);
  read<undefined | object>(value.whyNot);
  if (value.whyNot) {
    read<Tree>(value.whyNot.tree);
    read<undefined | string>(value.whyNot.rule);
    read<undefined | string>(value.whyNot.premise);
    read<string>(value.whyNot.reason);
  }
  read<string[]>(value.notes);
}

export function readElaborateResult(value: ElaborateResult): void {
  read<string>(value.program);
}

export function readRunResult(value: RunResult): void {
  read<boolean>(value.complete);
  read<number>(value.steps);
  read<null | Outcome>(value.outcome);
  read<undefined | TakenResult[]>(value.trace);
  read<undefined | string[]>(value.notes);
}

export function readStepResult(value: StepResult): void {
  read<object[]>(value.reductions);
  for (const item of value.reductions) {
    read<string>(item.rule);
    read<string>(item.target);
    read<undefined | string>(item.label);
    read<Tree>(item.derivation);
  }
  read<Explanation[]>(value.blocked);
  read<boolean | undefined>(value.complete);
  read<undefined | string[]>(value.notes);
}

export function readTakenResult(value: TakenResult): void {
  read<string>(value.rule);
  read<string>(value.target);
  read<undefined | string>(value.label);
}

read<Options>({
  rules: given<RuleSetName | RuleText | readonly Rule[]>(),
  without: given<readonly string[]>(),
  lang: given<Lang>(),
  plain: given<boolean>(),
  file: given<string>(),
  onWarning: given<(warning: Warning) => void>(),
});
read<Options>({});

read<RuleSetName[]>([
  'printed',
  'repaired',
  'lifted-join',
  'lazy-endpoints',
  'multi-shot',
  'lambda',
  'pi',
]);
read<string>(given<RuleSetName>());

read<RuleText>({
  text: given<string>(),
  file: given<string>(),
  files: given<Readonly<Record<string, string>>>(),
});
read<RuleText>({ text: given<string>() });

read<TreeOptions>({
  brief: given<boolean>(),
  rules: given<RuleSetName | RuleText | readonly Rule[]>(),
  without: given<readonly string[]>(),
  lang: given<Lang>(),
  plain: given<boolean>(),
  file: given<string>(),
  onWarning: given<(warning: Warning) => void>(),
});
read<TreeOptions>({});

export function readWarning(value: Warning): void {
  read<string>(value.message);
  read<undefined | string>(value.file);
}

export function readLocation(value: Location): void {
  read<string>(value.file);
  read<number>(value.line);
  read<number>(value.column);
  read<string>(value.sourceLine);
  read<number>(value.length);
}

export function readExplanation(value: Explanation): void {
  read<string>(value.message);
  read<undefined | string>(value.rule);
  read<object[]>(value.places);
  for (const item of value.places) {
    read<string>(item.file);
    read<number>(item.line);
    read<number>(item.column);
    read<string>(item.sourceLine);
    read<number>(item.length);
    read<string>(item.message);
    read<undefined | string>(item.label);
  }
}

export function readLoop(value: Loop): void {
  read<string[]>(value.trace);
  read<string[]>(value.cycle);
  read<undefined | string[]>(value.labels);
  read<string>(value.state);
  read<boolean>(value.canBeLeft);
  read<Explanation[]>(value.explanations);
}

export function readOutcome(value: Outcome): void {
  read<string>(value.kind);
  read<string[]>(value.values);
  read<string[][]>(value.blames);
  read<Explanation[]>(value.explanations);
  read<string>(value.state);
}

read<OutcomeKind[]>([
  'error',
  'stuck',
  'blame',
  'division-by-zero',
  'deadlock',
  'value',
  'normal-form',
]);
read<string>(given<OutcomeKind>());

export function readConformResult(value: ConformResult): void {
  read<number>(value.passed);
  read<number>(value.failed);
  read<object[]>(value.table);
  for (const item of value.table) {
    read<string>(item.cite);
    read<number>(item.passed);
    read<number>(item.failed);
  }
  read<object[]>(value.failures);
  for (const item of value.failures) {
    read<string>(item.cite);
    read<string>(item.name);
    read<string>(item.message);
  }
  read<string[]>(value.unusedRules);
}

export function readExploreResult(value: ExploreResult): void {
  read<boolean>(value.complete);
  read<boolean>(value.reduced);
  read<number>(value.states);
  read<number>(value.transitions);
  read<null | string>(value.interleavings);
  read<number>(value.errorStates);
  read<object[]>(value.outcomes);
  for (const item of value.outcomes) {
    read<string>(item.kind);
    read<string[]>(item.values);
    read<string[][]>(item.blames);
    read<Explanation[]>(item.explanations);
    read<string>(item.state);
    read<string[]>(item.trace);
    read<undefined | string[]>(item.labels);
  }
  read<undefined | object>(value.firstError);
  if (value.firstError) {
    read<string>(value.firstError.state);
    read<string>(value.firstError.rule);
    read<string[]>(value.firstError.trace);
  }
  read<undefined | Loop[]>(value.loops);
  read<string[]>(value.notes);
}

read<FalsifyOptions>({
  statement: given<string>(),
  seed: given<number>(),
  seconds: given<number>(),
  inputs: given<number>(),
  asPrinted: given<boolean>(),
});
read<FalsifyOptions>({});

export function readFalsifyResult(value: FalsifyResult): void {
  read<object[]>(value.results);
  for (const item of value.results) {
    read<string>(item.statement);
    read<boolean | null>(item.holds);
    read<undefined | true>(item.seeksWitness);
    read<number>(item.tried);
    read<number>(item.met);
    read<undefined | number>(item.undecided);
    read<undefined | string>(item.suspect);
    read<undefined | number>(item.exhaustiveTo);
    read<undefined | string>(item.caveat);
    read<undefined | string>(item.counterexample);
    read<undefined | string>(item.witness);
    read<undefined | string>(item.lang);
    read<undefined | string>(item.explanation);
    read<undefined | string>(item.judgment);
    read<undefined | string[]>(item.trace);
    read<undefined | Record<string, string>>(item.bindings);
    read<number>(item.seed);
  }
  read<number>(value.seed);
  read<boolean>(value.asPrinted);
  read<number>(value.programs);
  read<number>(value.damaged);
  read<number>(value.truncated);
  read<number>(value.states);
  read<undefined | number>(value.drawn);
  read<string[]>(value.unfiredRules);
}

read<Lang[]>(['ggve', 'ggvi', 'uni', 'gv']);
read<string>(given<Lang>());

export function readProblem(value: Problem): void {
  read<string>(value.kind);
  read<(typeof value.kind)[]>(['input', 'type', 'limit']);
  read<undefined | string>(value.code);
  read<(typeof value.code)[]>([
    'name',
    'file',
    'usage',
    'encoding',
    'json',
    'syntax',
    'no-judgment',
    'other-dialect',
    'declaration',
    'goal',
    'tree',
    'grammar',
    'rule',
    'too-large',
    'endless',
    'not-known',
    'stopped',
    'fault',
    'ill-typed',
  ]);
  read<string>(value.message);
  read<undefined | string>(value.rule);
  read<undefined | string>(value.premise);
  read<undefined | object[]>(value.related);
  for (const item of value.related!) {
    read<string>(item.file);
    read<number>(item.line);
    read<number>(item.column);
    read<string>(item.sourceLine);
    read<number>(item.length);
    read<string>(item.message);
  }
  read<undefined | string>(value.file);
  read<undefined | number>(value.line);
  read<undefined | number>(value.column);
  read<undefined | string>(value.sourceLine);
  read<undefined | number>(value.length);
}

export function readTree(value: Tree): void {
  read<string>(value.rule);
  read<string>(value.conclusion);
  read<Tree[]>(value.premises);
  read<undefined | string[]>(value.topLevel);
  read<undefined | string>(value.declarations);
  read<undefined | number>(value.version);
}
read<Tree>({
  rule: given<string>(),
  conclusion: given<string>(),
  premises: given<Tree[]>(),
  topLevel: given<string[]>(),
  declarations: given<string>(),
  version: given<number>(),
});
read<Tree>({ rule: given<string>(), conclusion: given<string>(), premises: given<Tree[]>() });

export function readVerifyResult(value: VerifyResult): void {
  read<boolean>(value.ok);
  read<number>(value.nodes);
  read<string[]>(value.assumptions);
  read<undefined | object>(value.fault);
  if (value.fault) {
    read<string>(value.fault.rule);
    read<number[]>(value.fault.path);
    read<string>(value.fault.conclusion);
    read<string>(value.fault.message);
    read<number>(value.fault.tree);
    read<undefined | string>(value.fault.file);
    read<undefined | number>(value.fault.line);
    read<undefined | number>(value.fault.column);
    read<undefined | string>(value.fault.sourceLine);
    read<undefined | number>(value.fault.length);
  }
  read<undefined | object[]>(value.faults);
  for (const item of value.faults!) {
    read<string>(item.rule);
    read<number[]>(item.path);
    read<string>(item.conclusion);
    read<string>(item.message);
    read<number>(item.tree);
    read<undefined | string>(item.file);
    read<undefined | number>(item.line);
    read<undefined | number>(item.column);
    read<undefined | string>(item.sourceLine);
    read<undefined | number>(item.length);
  }
}
