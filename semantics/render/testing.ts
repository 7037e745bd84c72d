// The reports of `conform` and `falsify`, as text.
import type { ConformResult } from '../conform/run';
import type { Finding, HuntResult } from '../falsify/findings';
import type { InputGenerator } from '../falsify/generator';
import type { Described } from '../falsify/statement';
import { fill, paint, plural, type Style } from './style';

export function conformText(
  { passed, failed, table, failures, unusedRules }: ConformResult,
  style: Style,
): string {
  const width = Math.max(10, ...table.map(({ cite }) => cite.length));
  const row = (cite: string, good: number | string, bad: number | string): string =>
    `${cite.padEnd(width)}  ${String(good).padStart(6)}  ${String(bad).padStart(6)}`;
  return [
    paint(style, 'bold', row('', 'passed', 'failed')),
    ...table.map((each) =>
      each.failed > 0
        ? paint(style, 'red', row(each.cite, each.passed, each.failed))
        : row(each.cite, each.passed, each.failed),
    ),
    '',
    ...failures.map(
      ({ cite, name, message }) =>
        `${fill(`${paint(style, 'red', 'FAILED')} ${cite}, ${name}`, '    ')}\n${fill(`  ${message}`, '    ')}`,
    ),
    unusedRules.length === 0
      ? 'every rule is used by some fixture'
      : fill(
          `${plural(unusedRules.length, 'rule')} that no fixture used: ${unusedRules.join(' ')}`,
          '  ',
        ),
    `${passed} passed, ${failed} failed`,
  ].join('\n');
}

function program(heading: string, text: string): string[] {
  return [`  ${heading}:`, ...text.split('\n').map((line) => `    ${line}`)];
}

function findingText(finding: Finding, generator: InputGenerator, style: Style): string {
  const {
    statement,
    seeksWitness,
    tried,
    met,
    undecided,
    suspect,
    unchecked,
    smallestUndecided,
    schedule,
    scheduleFor,
    bindings,
    exhaustiveTo,
    counterexample,
    witness,
    lang,
    explanation,
    judgment,
    trace,
    seed,
  } = finding;
  const name = `${statement.padEnd(25)} `;
  if (explanation === undefined) {
    const coverage = `${met} met the hypotheses${undecided ? `, ${undecided} of them undecided` : ''}${unchecked ? `; ${unchecked} more may have` : ''}${exhaustiveTo ? `; all up to size ${exhaustiveTo}` : ''}`;
    return [
      `${name}no ${seeksWitness ? 'witness' : 'counterexample'} in ${tried} (${met === 0 ? paint(style, 'yellow', `vacuous: ${coverage}`) : coverage})`,
      ...(suspect === undefined
        ? []
        : [fill(`  ${paint(style, 'yellow', 'not known:')} ${suspect}`, '    ')]),
      ...(smallestUndecided === undefined
        ? []
        : [
            fill(`  ${paint(style, 'yellow', 'smallest undecided:')} ${smallestUndecided}`, '    '),
          ]),
    ].join('\n');
  }
  const source = witness ?? counterexample ?? '';
  return [
    `${name}${witness === undefined ? paint(style, 'red', 'COUNTEREXAMPLE') : 'witness found'} at input ${tried}, with seed ${seed}`,
    ...Object.entries(lang ? {} : (bindings ?? {})).map(([meta, value]) => `  ${meta} = ${value}`),
    ...(source === ''
      ? []
      : program(lang ? `as a ${generator.fileKind(lang)}` : 'for derive', source)),
    ...(trace && trace.length > 0 ? [fill(`  after: ${trace.join(' ')}`, '    ')] : []),
    ...(schedule === undefined ? [] : [`  schedule: ${schedule}`]),
    ...(scheduleFor
      ? program(
          `which runs this ${scheduleFor.lang ? generator.fileKind(scheduleFor.lang) : 'program'}`,
          scheduleFor.text,
        )
      : []),
    fill(`  ${explanation}`, '    '),
    ...(lang && judgment && !explanation.includes(judgment)
      ? [fill(`  see: ${judgment}`, '    ')]
      : []),
  ].join('\n');
}

function unfiredText({ unfiredRules, untestedRules = unfiredRules }: HuntResult): string {
  if (untestedRules.length > 0)
    return `${plural(untestedRules.length, 'rule')} never fired: ${untestedRules.join(' ')}`;
  return unfiredRules.length > 0 ? 'every rule that bears on it fired' : 'every rule fired';
}

export function falsifyText(result: HuntResult, generator: InputGenerator, style: Style): string {
  const { results, drawn } = result;
  return [
    ...results.map((finding) => findingText(finding, generator, style)),
    '',
    fill(
      [
        generator.summary(result),
        ...(drawn ? [`${plural(drawn, 'input')} drawn from the rules and the grammar`] : []),
      ].join('; '),
      '  ',
    ),
    ...(results.length > 1 || results[0].explanation === undefined
      ? [fill(unfiredText(result), '  ')]
      : []),
    ...(results.length > 1
      ? results.some(({ caveat }) => caveat)
        ? ['--list says what each test leaves out']
        : []
      : results.flatMap(({ caveat }) =>
          caveat ? fill(`limit of the test: ${caveat}`, '  ') : [],
        )),
  ].join('\n');
}

export function statementsText(statements: readonly Described[], style: Style): string {
  const line = (text: string): string => fill(`  ${text}`, '    ');
  return statements
    .flatMap(({ name, says, correction, caveat }) => [
      paint(style, 'cyan', name),
      ...(says === undefined ? [] : [line(says)]),
      ...(correction
        ? [line(`false as printed (${correction.erratum}); corrected: ${correction.says}`)]
        : []),
      ...(caveat ? [line(`limit of the test: ${caveat}`)] : []),
    ])
    .join('\n');
}
