import type { ConformResult } from '../conform/run';
import type { FalsifyResult, Finding } from '../falsify/hunt';
import type { Statement } from '../falsify/statement';
import { fill, paint, plural, type Style } from './style';

const EXTENSIONS = { ggve: '.ggv', ggvi: '.ggvi', uni: '.ugv', gv: '.gv' };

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

function findingText(finding: Finding, style: Style): string {
  const {
    statement,
    holds,
    tried,
    met,
    exhaustiveTo,
    counterexample,
    witness,
    lang,
    explanation,
    judgment,
    trace,
    seed,
  } = finding;
  const name = statement.padEnd(26);
  if (explanation === undefined) {
    const coverage = `${met} met the hypotheses${exhaustiveTo ? `; all up to size ${exhaustiveTo}` : ''}`;
    return `${name}no ${holds === null ? 'witness' : 'counterexample'} in ${tried} (${met === 0 ? paint(style, 'yellow', `vacuous: ${coverage}`) : coverage})`;
  }
  const source = witness ?? counterexample ?? '';
  return [
    `${name}${witness === undefined ? paint(style, 'red', 'COUNTEREXAMPLE') : 'witness found'} at input ${tried}, with seed ${seed}`,
    `  ${lang ? `as a ${EXTENSIONS[lang]} file` : 'for derive'}:`,
    ...source.split('\n').map((line) => `    ${line}`),
    ...(trace && trace.length > 0 ? [fill(`  after: ${trace.join(' ')}`, '    ')] : []),
    fill(`  ${explanation}`, '    '),
    ...(lang && judgment && !explanation.includes(judgment)
      ? [fill(`  see: ${judgment}`, '    ')]
      : []),
  ].join('\n');
}

export function falsifyText(
  { results, seed, asPrinted, programs, damaged, truncated, states, unfiredRules }: FalsifyResult,
  style: Style,
): string {
  const inputs = `${plural(programs, 'program')} and ${damaged} damaged copies, ${plural(states, 'state')}${truncated > 0 ? `; ${truncated} had too many states and were checked at the nearest` : ''}`;
  const fired =
    unfiredRules.length === 0
      ? 'every rule fired'
      : `${plural(unfiredRules.length, 'rule')} never fired: ${unfiredRules.join(' ')}`;
  return [
    ...results.map((finding) => findingText(finding, style)),
    '',
    fill(`seed ${seed}, statements as ${asPrinted ? 'printed' : 'corrected'}; ${inputs}`, '  '),
    ...(results.length > 1
      ? [fill(fired, '  '), '--list says what each test leaves out']
      : results.flatMap(({ caveat }) =>
          caveat ? fill(`limit of the test: ${caveat}`, '  ') : [],
        )),
  ].join('\n');
}

export function statementsText(statements: readonly Statement[], style: Style): string {
  const line = (text: string): string => fill(`  ${text}`, '    ');
  return statements
    .flatMap(({ name, says, correction, caveat }) => [
      paint(style, 'cyan', name),
      line(says),
      ...(correction
        ? [line(`false as printed (${correction.erratum}); corrected: ${correction.says}`)]
        : []),
      ...(caveat ? [line(`limit of the test: ${caveat}`)] : []),
    ])
    .join('\n');
}
