// What falsify finds without each repair, and where the paper claims a witness.
import { repairs } from '../../rules/repairs';
import { check, derive } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { descriptionOf } from '../../semantics/falsify/statement';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { ggv } from '../support/helpers';

const statements = calculusOf(namedRules()).inputs().statements.map(descriptionOf);
const hunt = (...args: string[]) => ggv(['falsify', '--json', '--seed', '1', ...args]);

const BROKEN = {
  'close-wait': 'theorem-11',
  'matching-receive': 'theorem-12',
  'naive-pair': 'theorem-5',
  'reference-extrusion': 'lemma-3',
  'collide-binder': 'theorem-2',
  'pair-cast': 'theorem-3',
  'case-cast': 'theorem-3',
  'unrestricted-pair': 'theorem-2',
  'safe-cell': 'theorem-6',
  'error-wrapped-function': 'theorem-4',
  'subject-send': 'theorem-4',
};

/** Seeds that come to a counterexample early. */
const SEEDS = {
  'unrestricted-pair': '4',
  'collide-binder': '43',
  'pair-cast': '53',
  'case-cast': '54',
};

test.each(repairs.map(({ name }) => [name, BROKEN[name]]))(
  'without %s it refutes %s, with source that the commands accept',
  (repair, statement) => {
    const { status, json } = hunt(
      statement,
      '--without',
      repair,
      '--inputs',
      '3000',
      '--seed',
      SEEDS[repair] ?? '1',
    );
    const [{ holds, counterexample, lang }] = json().results;
    expect([status, holds]).toEqual([1, false]);
    expect((lang ? check(counterexample, { lang }) : derive(counterexample)).left?.kind).not.toBe(
      'input',
    );
  },
);

test.each(statements.filter(({ correction }) => correction).map(({ name }) => name))(
  '%s is false as printed',
  (statement) => {
    expect(hunt(statement, '--as-printed', '--inputs', '3000').json().results[0].holds).toBe(false);
  },
);

test.each(['theorem-10', 'dynamic-gradual-guarantee'])(
  'search finds the witness that %s claims',
  (statement) => {
    const { status, json } = hunt(statement, '--inputs', '5000');
    const [{ holds, witness, lang }] = json().results;
    expect([status, holds]).toEqual([0, true]);
    expect(check(witness, { lang })._tag).toBe('Right');
  },
);
