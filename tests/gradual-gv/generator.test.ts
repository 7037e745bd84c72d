import { check, explore } from '../../semantics';
import { Random } from '../../semantics/explore/random';
import { withLessCommunication } from '../../semantics/gradual-gv/generator/joint-shrinks';
import { repertoireOf } from '../../semantics/gradual-gv/generator/repertoire';
import { novelInput, parseInput, tangledInput } from '../../semantics/gradual-gv/hunt/inputs';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { print } from '../../semantics/language/notation/layout';
import { ok } from '../support/helpers';

const paper = namedRules();

test('tangled programs are well typed; some deadlock, and some run to their end', () => {
  const texts = Array.from(
    { length: 10 },
    (_, seed) => tangledInput(paper, new Random(seed))!.text,
  );
  expect(texts.filter((text) => check(text)._tag === 'Left')).toEqual([]);
  const kinds = texts.flatMap((text) => ok(explore(text)).outcomes.map(({ kind }) => kind));
  expect(kinds).toEqual(expect.arrayContaining(['deadlock', 'value']));
});

test("the paper's rules have nothing new to write programs about", () => {
  expect(novelInput(paper, new Random(1))).toBeUndefined();
});

test('a channel, or a message, is taken out at both ends at once', () => {
  const text = `let c,d = new !int.end! in let a,b = new end! in
    fork (close (send 1 c); close a); let x,d = receive d in wait d; wait b`;
  const [{ body }] = parseInput({ lang: 'ggve', text }, repertoireOf(paper).engine)!.definitions;
  expect([...withLessCommunication(body)].map((term) => print(term)).sort()).toEqual([
    'let a,b = new end! in fork ((); close a); (); wait b',
    'let c,d = new !int.end! in fork (close (send 1 c); ()); let x,d = receive d in wait d; ()',
    'let c,d = new end! in let a,b = new end! in fork (close c; close a); wait d; wait b',
  ]);
});
