import { Schedule } from '../../explore/schedule';
import { dynamics, type OutcomeKind, outcomeOf } from '../../gradual-gv/outcome';
import { mainOf } from '../../gradual-gv/reading/program';
import { lessPrecise } from '../blurring';
import type { Verdict } from '../statement';
import { type ProgramStatement, show } from '../statement';
import { Subject } from '../subject';
/** How one run ends, if it ends soon. */
function ending(subject: Subject): OutcomeKind | undefined {
  const configuration = subject.configuration();
  const run =
    configuration &&
    new Schedule(configuration.engine, dynamics.step, configuration.initial, 0).advance(500);
  return configuration && run?.finished ? outcomeOf(configuration, run.term).kind : undefined;
}

export const dynamicGuarantee: ProgramStatement = {
  name: 'dynamic-gradual-guarantee',
  says: 'the dynamic gradual guarantee fails: a program can end in a value, and a less precise one in blame',
  seeksWitness: true,
  *test(subject, facts): Iterable<Verdict> {
    const { program } = subject;
    const main = mainOf(program);
    if (program.lang !== 'ggve' || program.hasDeclarations || ending(subject) !== 'value') return;
    for (const body of lessPrecise(subject, main.body)) {
      if (!facts.holds('termPrecision', main.body, body)) continue;
      yield (
        ending(new Subject({ ...program, definitions: [{ ...main, body }] }, facts)) !==
          'blame' || {
          message: `it ends in a value, and the less precise \`${show(body)}\` in blame`,
        }
      );
    }
  },
};
