// Explains a step that raises blame: what went wrong, in the words of its rule, and where in the
// source the casts stand that have its labels.
import { leaf, node, type Term, textOf, withArg } from '../core/terms/term';
import { fociOf } from '../engine/engine';
import { type Incident, incidentText } from '../explore/machine';
import type { Explanation } from '../explore/outcome';
import { locate } from '../language/input/source';
import { positive } from '../language/notation/label-names';
import type { Configuration } from './configuration';
import { grammar } from './reading/grammar';
import { isBlameLabel } from './reading/labels';
import { soups } from './soups';

const BLAMES = [grammar.op('blameBoth'), grammar.op('blameOne')];
const CAST = grammar.op('cast');

export function blamesIn(parts: readonly Term[]): string[][] {
  return parts
    .filter(({ op }) => BLAMES.includes(op))
    .map(({ args }) => args.filter(isBlameLabel).map(textOf));
}

export function places(
  { program }: Configuration,
  { span }: Term,
  message: string,
  label?: string,
): Explanation['places'] {
  return span ? [{ message, ...(label && { label }), ...locate(program.source, span) }] : [];
}

/**
 * Fig. 12 gives one label to all the casts of a rule. The one that failed is the one that the step
 * worked on; or, once that has been taken apart, one that is not safe for the label.
 */
function castsBlamed(
  { engine, casts }: Configuration,
  label: string,
  { bindings }: Incident,
): Term[] {
  const all = casts().get(positive(label)) ?? [];
  if (all.length < 2) return all;
  const worked = fociOf(bindings)
    .flatMap((focus) => [focus, ...focus.args.slice(0, 1)])
    .filter(({ op, args }) => op === CAST && positive(textOf(args[2])) === positive(label));
  const same = all.filter(({ span }) =>
    worked.some((cast) => cast.span?.start === span?.start && cast.span?.end === span?.end),
  );
  const unit = node(grammar.op('unitValue'), []);
  const isUnsafe = (cast: Term): boolean =>
    engine.prover.ask(grammar.judgment('expressionSafe'), [
      withArg(cast, 0, unit),
      leaf(cast.args[2].op, label),
    ]).answers.length === 0;
  const unsafe = all.filter(isUnsafe);
  return [same.filter(isUnsafe), unsafe, same].find(({ length }) => length > 0) ?? all;
}

export function explainIncident(configuration: Configuration, incident: Incident): Explanation {
  const { rule, bindings, before, after } = incident;
  const { quote } = configuration.names;
  const what = incidentText(incident, quote);
  const [earlier, raised] = [before, after].map((term) =>
    blamesIn(soups.pieces(term()).parts).map((labels) => labels.join(' ')),
  );
  for (const old of earlier) raised.splice(raised.indexOf(old), 1);
  const labels = raised.at(0)?.split(' ') ?? [];
  const casts = labels.flatMap((label) =>
    castsBlamed(configuration, label, incident).flatMap((cast, _, suspects) => {
      const [, from, written, to] = cast.args;
      const side = label === textOf(written) ? 'the expression inside it' : 'the context around it';
      return places(
        configuration,
        cast,
        `${label}: the cast from ${quote(from)} to ${quote(to)}; ${suspects.length > 1 ? 'if it is this one that failed, ' : ''}at fault is ${side}`,
        label,
      );
    }),
  );
  const focus = bindings.find((value) => value?.kind === 'context')?.args[0];
  if (labels.length === 0)
    return {
      message: what,
      rule: rule.name,
      places: focus ? places(configuration, focus, 'here') : [],
    };
  return { message: `blame ${labels.join(' ')}: ${what}`, rule: rule.name, places: casts };
}
