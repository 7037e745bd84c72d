import type { ExploreResult } from '../explore/exploration';
import type { Parting } from '../explore/story/partings';
import { explanationText, labelled, outcomeText } from './outcomes';
import { accountText, storyLineText } from './story';
import { fill, paint, plural, type Style } from './style';

const LONGEST_STATE = 600;

export function indentedState(state: string): string {
  return fill(
    `  ${state.length > LONGEST_STATE ? `${state.slice(0, LONGEST_STATE)} ...` : state}`,
    '    ',
  );
}

function partingText(
  { outcomes: pair, steps }: Parting,
  { outcomes }: ExploreResult,
  style: Style,
): string[] {
  const sides = pair.flatMap((own, side) => {
    const { story, trace } = outcomes[own];
    const line = story?.find(({ first }) => first === steps[side]);
    return [
      `  on the way to outcome ${own + 1}, outcome ${pair[1 - side] + 1} is out of reach after`,
      line
        ? storyLineText(line, style, '  ')
        : `    step ${steps[side]} [${trace[steps[side] - 1]}]`,
    ];
  });
  return [`race: where the runs to outcomes ${pair[0] + 1} and ${pair[1] + 1} part`, ...sides];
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
    partings = [],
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
      accountText(firstError, firstError.trace, style),
    );
  }
  if (outcomes.length === 0)
    lines.push(complete ? 'no outcome: every run goes on for ever' : 'no outcome so far');
  outcomes.forEach((outcome, i) =>
    lines.push(
      `outcome${outcomes.length > 1 ? ` ${i + 1}` : ''}: ${outcomeText(outcome, style)}`,
      accountText(outcome, labelled(outcome.trace, outcome.labels), style),
    ),
  );
  lines.push(...partings.flatMap((parting) => partingText(parting, result, style)));
  loops.forEach((loop, i) =>
    lines.push(
      `loop${loops.length > 1 ? ` ${i + 1}` : ''}: ${paint(style, 'yellow', loop.canBeLeft ? 'a run can go round it for ever, or leave it' : 'a run that gets here goes on for ever')}`,
      indentedState(loop.state),
      ...loop.explanations.map((each) => explanationText(each, style)),
      accountText(
        loop,
        labelled([...loop.trace, ...loop.cycle], loop.labels),
        style,
        loop.trace.length,
      ),
    ),
  );
  return [...lines, ...notes.map((note) => fill(`note: ${note}`, '  '))].join('\n');
}
