import { explore } from '../../semantics';
import { gvEdits } from '../support/edits';
import { ok } from '../support/helpers';

/** One thread each, with the same constructors in many places and under many frames. */
const PROGRAMS = [
  'let twice = \\f. \\x. f (f x) in -(-(twice (twice (\\x. -(-(-x)) + 0)) (1 + 0)))',
  '((\\x. (x, x)) (1 + 1), if 1 < 2 then (2 + 2; 3) else (2 + 2; 3))',
  '(if 1 + 1 == 2 then -(3 + 0) else 1 + 1 == 2); ((\\y. 7) (1 / 0), -(-(4 + 0)))',
  'let x,y = ((1 : int =p=> DYN) : DYN =q=> int, \\y. y) in (y : int -> int =r=> DYN -> int) (x : int =p=> DYN)',
];

const EDITS = [
  'callCC',
  'anyOrder',
  'underLambda',
  'rightToLeft',
  'byName',
  'twinValues',
  'closedValues',
  'twinFrame',
  'twinBranches',
  'deepRedex',
  'unusedArgument',
  'exceptPairs',
  'innerStep',
  'deepEndTest',
  'wholeContextTest',
] as const;

test.each([undefined, ...EDITS])(
  'programs that compute have the states of the plain search: %s',
  (edit) => {
    for (const program of PROGRAMS) {
      const options = { lang: 'ggvi' as const, rules: edit && gvEdits[edit], maxStates: 25 };
      const [fast, plain] = [false, true].map((plain) =>
        ok(explore(program, { ...options, plain })),
      );
      // Which states come first is not fixed, so a search that is cut short says little.
      const counts = ({
        complete,
        states,
        transitions,
        interleavings,
        errorStates,
      }: typeof fast) => (complete ? [states, transitions, interleavings, errorStates] : states);
      expect([program, counts(fast)]).toEqual([program, counts(plain)]);
    }
  },
);
