import { wordings } from '../../rules/wording';
import { check, explore, rules } from '../../semantics';
import { ggv, ok, problem } from '../support/helpers';

const CHOICE = '{add: end!, neg: end!}';

// What a student might write, and what the message must tell them.
test.each([
  ['\\c:!int.!int.end!. send 1 c; send 2 c; close c', 'write `let c = send 1 c in`'],
  ['\\c:!int.end!. close c', 'its next step is to `send` a value of type `int`'],
  ['\\c:?int.end!. close (send 1 c)', 'its next step is to `receive`'],
  ['\\c:end!. receive c', 'it is left to `close` it'],
  ['\\c:end!. wait c', 'wants `close c`'],
  ['\\c:?int.end?. let x = receive c in x + 1', 'take it apart with `let x,c'],
  ['let c = new end! in close c', 'take it apart with `let x,c'],
  ['\\c:!int.end!. let x,c = send 1 c in close c', '`send` gives only the endpoint'],
  ['\\c:!int.end!. close (send true c)', '`c` expects to send `int`, but `true` has type `bool`'],
  ['\\c:!int.end!. send 1 c; ()', 'must be kept'],
  ['\\c:!int.end!. let c = send 1 c in ()', 'to the end of its protocol'],
  ['\\c:!int.end!. close (send c (1 + 2))', 'write `send (1 + 2) c`'],
  [`\\c:&${CHOICE}. select add c`, 'a `case` with branches for `add` and `neg`'],
  [`\\c:+${CHOICE}. case c of {add: c. close c}`, '`select` one of `add` and `neg`'],
  [`\\c:&${CHOICE}. case c of {ad: c. close c; neg: c. close c}`, 'did you mean `add` for `ad`?'],
  [`\\c:&${CHOICE}. case c of {add: c. close c; 1; neg: c. close c}`, 'the types `int` and `unit`'],
  [`(\\c:&{add: end!}. c) ((\\x. x) 1 : &${CHOICE})`, 'only one of them offers `neg`'],
  ['if 1 then 2 else 3', '`if` expects `bool`, but `1` has type `int`'],
  ['if true then 1 else "a"', 'the branches should agree'],
  ['1; 2', 'write `let _ = ... in`'],
  ['let x,y = 1 in x', 'expects a pair'],
  ['f : int -> int -> int\nf x y = x\nmain = f 1 + 2', 'lack an argument of type `int`'],
  ['f : int -> int\nf x = x\nmain = f 1 2', '`f` seems to have one argument too many'],
  ['fork (\\u:unit. u)', 'leave out its lambda'],
  ['(\\f:unit -> unit. f ()) (\\_lin u:unit. u)', 'needs a type with `-o`'],
  ['(\\p:int * int. 1) (1, 2)_lin', 'needs a type with `*_lin`'],
  ['new end!', 'has the linear type `end! *_lin end?`'],
  ['f : int -> int\nf x y = x + y\nmain = 1', '`f` has more parameters than its signature'],
  ['\\c:end!. if true then () else (); close c', 'put the whole `if` in brackets'],
  ['\\c:end!. fork (\\_. close c)', 'leave out its lambda'],
  [`\\c:+${CHOICE}. close (select c add)`, 'write `select add c`'],
  ['\\c:+{go: end!}. close (select og c)', 'did you mean `go`?'],
  ['add : int -> int -> int\nadd x y = x\nmain = add(1, 2)', 'write `add 1 2`'],
  [
    '\\c:?int.end?. let c,x = receive c in wait c; x',
    'the value comes first and the endpoint second',
  ],
  [
    'type Ping = !int.end!\ntype Pong = !int.end!\nf : Pong -> unit\nf c = close c',
    'has type `Pong`',
  ],
  ['type Money = int -> int\nmain = (\\x:int. x) + 1', 'has type `int -> int`'],
  ['not true', 'if a then false else true'],
])('%s', (program, advice) => {
  expect(problem(check(program)).message).toContain(advice);
});

test.each([
  ['\\c:end?. close c', 'wants `wait c`'],
  [`\\c:+${CHOICE}. select nge c`, 'did you mean `neg`?'],
  [`\\c:&${CHOICE}. case c of {add: c. close c}`, 'the branch `neg` is missing'],
  ['\\c:!int.end!. send c 1', 'the value comes first'],
  ['1 2', 'not a function'],
  ['f : int -> int\nf x = true', 'the result: `bool` against `int`'],
])('static GV has the same words for %s', (program, advice) => {
  expect(problem(check(program, { lang: 'gv' })).message).toContain(advice);
});

function edited(name: string, fields: object) {
  return ok(rules()).map((rule) => (rule.name === name ? { ...rule, ...fields } : rule));
}

test('an edited rule keeps the wording of its premises, whatever it calls their parts', () => {
  const premises = ["Delta |- f : U'", "U' <: int"];
  const options = { rules: edited('T-Fork', { premises, conclusion: 'Delta |- fork f : unit' }) };
  expect(problem(check('fork true', options)).message).toBe(
    '`fork` expects `int`, but `true` has type `bool`',
  );
});

test('a rule may have words of its own for a premise that it has', () => {
  const complaints = { 'T∼unit': 'a thread cannot return {e}, of type {T}' };
  expect(problem(check('fork 1', { rules: edited('T-Fork', { complaints }) })).message).toBe(
    'a thread cannot return `1`, of type `int`',
  );
  expect(problem(check('1', { rules: edited('T-Abs', { complaints }) }))).toMatchObject({
    code: 'rule',
    message: expect.stringContaining('no such premise'),
  });
});

test('a wording mentions only what its patterns give it', () => {
  for (const { says = '', mend = '', ...patterns } of wordings) {
    const known = JSON.stringify([patterns.in, patterns.types, patterns.if]);
    for (const [, name] of (says + mend).matchAll(/\{(\w+)\}/g))
      for (const fails of name === 'it' ? [] : patterns.fails)
        expect(fails + known).toMatch(new RegExp(`(?<![A-Za-z])${name}(?![A-Za-z0-9])`));
  }
});

describe('reports use the names and aliases of the source', () => {
  const program = `type Reply = !int.end!
main = let mine,yours = new Reply in let ask,hear = new !Reply.end! in
  fork (let r,hear = receive hear in wait hear; close (send 1 r));
  close (send ((mine : DC) : Reply) ask);
  let n,yours = receive yours in wait yours; n`;

  test.each([
    [
      ['run', '--trace'],
      ['(νmine,yours)', 'mine : Reply ='],
    ],
    [['run', '--format', 'svg'], ['send mine']],
    [
      ['run', '--format', 'latex'],
      ['\\mathit{mine}', 'Reply'],
    ],
    [
      ['explore', '--format', 'dot', '--show', 'terms'],
      ['⟨close ask;', 'mine : Reply ='],
    ],
  ])('%s', (words, parts) => {
    const { stdout } = ggv([...words, '-'], program);
    for (const part of parts) expect(stdout).toContain(part);
  });

  test('also where the pair of ends had a name first', () => {
    const { outcomes } = ok(
      explore('let p = new end! in let left,right = p in close left; wait right'),
    );
    expect(outcomes[0].explanations[0].message).toContain('`close left`');
  });

  test('two channels of one name are told apart, also under the plain search', () => {
    const twice =
      'f : unit -> unit\nf u = let a,b = new end! in close a; wait b\nmain = fork (f ()); f ()';
    for (const plain of [false, true])
      expect(
        ok(explore(twice, { plain }))
          .outcomes[0].explanations.map(({ message }) => /`close \w+`/.exec(message)?.[0])
          .sort(),
      ).toEqual(['`close a_2`', '`close a`']);
  });
});
