import type { ExploreResult } from '../explore/exploration';
import { explanationText, labelled, outcomeText } from './outcomes';
import { fill, paint, plural, type Style } from './style';

/** Longer traces are shown in part; the JSON has all of them. */
const LONGEST_TRACE = 200;
const LONGEST_STATE = 600;

function traceText(rules: readonly string[], style: Style, what = 'shortest trace'): string {
  const shown =
    rules.length > LONGEST_TRACE
      ? [...rules.slice(0, LONGEST_TRACE / 2), '...', ...rules.slice(-LONGEST_TRACE / 2)]
      : rules;
  return paint(
    style,
    'dim',
    fill(
      `  ${what}, ${plural(rules.length, 'step')}${rules.length > 0 ? ':' : ''} ${shown.join(' ')}`,
      '    ',
    ),
  );
}

export function exploreText(result: ExploreResult, style: Style): string {
  const {
    complete,
    reduced,
    states,
    transitions,
    interleavings,
    errorStates,
    outcomes,
    firstError,
    loops = [],
    notes,
  } = result;
  const counts = [plural(states, 'state'), plural(transitions, 'transition')];
  if (interleavings !== null)
    counts.push(
      interleavings === 'infinite'
        ? 'infinitely many interleavings'
        : plural(interleavings, 'interleaving'),
    );
  const lines = [
    fill(
      `${complete ? '' : 'incomplete: found '}${counts.join(', ')}${reduced ? ' (after reduction)' : ''}`,
      '  ',
    ),
  ];
  if (firstError) {
    lines.push(
      paint(
        style,
        'red',
        `${plural(errorStates, 'error state')}; the nearest, by rule ${firstError.rule}:`,
      ),
      fill(`  ${firstError.state}`, '    '),
      traceText(firstError.trace, style),
    );
  }
  if (outcomes.length === 0)
    lines.push(complete ? 'no outcome: every run goes on for ever' : 'no outcome so far');
  outcomes.forEach((outcome, i) =>
    lines.push(
      `outcome${outcomes.length > 1 ? ` ${i + 1}` : ''}: ${outcomeText(outcome, style)}`,
      traceText(labelled(outcome.trace, outcome.labels), style),
    ),
  );
  loops.forEach(({ trace, cycle, labels, state, canBeLeft, explanations }, i) =>
    lines.push(
      `loop${loops.length > 1 ? ` ${i + 1}` : ''}: ${paint(style, 'yellow', canBeLeft ? 'a run can go round it for ever, or leave it' : 'a run that gets here goes on for ever')}`,
      fill(
        `  ${state.length > LONGEST_STATE ? `${state.slice(0, LONGEST_STATE)} ...` : state}`,
        '    ',
      ),
      ...explanations.map((each) => explanationText(each, style)),
      traceText(labelled(trace, labels), style, 'way in'),
      traceText(labelled(cycle, labels?.slice(trace.length)), style, 'cycle'),
    ),
  );
  return [...lines, ...notes.map((note) => fill(`note: ${note}`, '  '))].join('\n');
}
