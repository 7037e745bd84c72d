import { gradualGV } from '../../rules/grammar';
import * as library from '../../semantics';
import { ggv, ok, problem, scratch } from '../support/helpers';

const { check, conform, defineCalculus, explore, rules, verify } = library;
const { write } = scratch();

const fixture = (more: object) => ({ fixtures: [{ cite: 'mine', program: '1 + 2', ...more }] });
const leaf = { rule: 'S-Base', conclusion: 'int <: int' };
const tree = (more: object) => ({
  rule: 'S-Pair',
  conclusion: 'int * int <: int * int',
  premises: [leaf, { ...leaf, ...more }, { rule: 'MO-UnUn', conclusion: 'un <: un' }],
});
const ruleFile = (more: object) => [{ name: 'S-Base', conclusion: 'int <: int', ...more }];
const commands = { conform: ['conform'], verify: ['verify'], rules: ['rules', '--rules'] };
const open = (command: string, json: unknown) =>
  ggv([
    ...commands[command],
    write('input.json', typeof json === 'string' ? json : JSON.stringify(json)),
  ]);

test.each([
  [
    'conform',
    fixture({ outcomes: [{ kind: 'value', value: ['4'] }] }),
    '$.fixtures[0].outcomes[0]',
    'values',
  ],
  [
    'conform',
    fixture({ trace: [{ step: '->', to: '<3>', lable: 'x' }] }),
    '$.fixtures[0].trace[0]',
    'label',
  ],
  [
    'conform',
    fixture({ type: 'int', asPrinted: { hold: [] } }),
    '$.fixtures[0].asPrinted',
    'holds',
  ],
  ['conform', fixture({ type: 'int', elaboration: '4' }), '$.fixtures[0]', 'elaborates'],
  ['conform', fixture({ type: 'int', valid_trees: [] }), '$.fixtures[0]', 'validTrees'],
  ['conform', { ...fixture({ type: 'int' }), verison: 1 }, '$', 'version'],
  ['conform', fixture({ outcomes: [{ kind: 'value', vlaue: [] }] }), '[0]', 'values'],
  ['conform', fixture({ outcomes: [{ kind: 'value', vals: [] }] }), '[0]', 'values'],
  ['conform', fixture({ type: 'int', hlod: [] }), '[0]', 'holds'],
  ['conform', fixture({ type: 'int', failing: [] }), '[0]', 'fails'],
  ['conform', fixture({ holds: ['int <: int'], typing: 'bool' }), '[0]', 'type'],
  ['conform', fixture({ type: 'int', language: 'uni' }), '[0]', 'lang'],
  ['conform', { fixture: [] }, '$', 'fixtures'],
  ['verify', tree({ premisses: [leaf] }), 'tree.premises[1]', 'premises'],
  ['rules', ruleFile({ Premises: [] }), 'rules[0]', 'premises'],
])('%s refuses a misspelt field: %j', (command, json, where, meant) => {
  const { status, stderr } = open(command, json);
  expect(status).toBe(2);
  expect(stderr).toContain(`${where} has an unknown field`);
  expect(stderr).toContain(`did you mean \`${meant}\`?`);
});

test.each([
  [fixture({ type: 'int', values: ['4'] }), /`values`, which belongs elsewhere/],
  [fixture({ outcomes: [{ kind: 'value', holds: ['int <: bool'] }] }), /belongs elsewhere/],
  [fixture({ asPrinted: { type: 'int', lang: 'uni' } }), /`lang`, which belongs elsewhere/],
  [fixture({ outcomes: [{ kind: 'valeu' }] }), /outcomes\[0\]\.kind .*did you mean `value`/],
  [fixture({ type: 'int', lang: 'gvvi' }), /lang should be one of .*did you mean `ggvi`/],
  [fixture({ erratum: 'pair-cats', asPrinted: { type: 'int' } }), /did you mean `pair-cast`/],
])('a claim is never passed over: %j', (fixtures, message) => {
  expect(problem(conform({ fixtures })).message).toMatch(message);
});

test.each([
  [
    'conform',
    fixture({ type: 'int', author: 'me' }),
    /\$\.fixtures\[0\] has an unknown field `author`/,
  ],
  ['conform', fixture({ outcomes: [{ kind: 'value', trace: [] }] }), /field `trace`/],
  [
    'conform',
    '{"fixtures": [{"cite": "", "holds": ["int <: bool"],\n"holds": ["int <: int"]}]}',
    /"holds" comes again in line 2/,
  ],
  ['conform', fixture({ type: 'int', fails: [] }), /fails is empty/],
  ['conform', fixture({ type: 'int', erratum: 'pair-cats' }), /did you mean `pair-cast`/],
  ['verify', { ...tree({ ruleId: 7 }), ruleId: 8 }, /tree has an unknown field `ruleId`/],
  ['verify', tree({ role: 'side' }), /tree\.premises\[1\] has an unknown field `role`/],
  ['rules', ruleFile({ comment: 'mine' }), /rules\[0\] has an unknown field `comment`/],
])(
  "%s opens a file with a field of the user's own, and warns once: %j",
  (command, json, message) => {
    const { status, stderr } = open(command, json);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^.*input\.json: warning: .*\n$/)]);
    expect(stderr).toMatch(message);
  },
);

test('common fields of the user are not taken for slips', () => {
  const own = 'note notes date title id tags comment comments author url ref see source page line';
  const more = Object.fromEntries(own.split(' ').map((name) => [name, 1]));
  const fixtures = fixture({ ...more, outcomes: [{ kind: 'value', ...more }] });
  expect(ok(conform({ fixtures, onWarning() {} })).passed).toBe(1);
});

test('a tree is not invalid for a slip in the name of a rule', () => {
  const fixtures = fixture({ invalidTrees: ['[S-Bsae] int <: int', '[Nothing] int <: int'] });
  expect(ok(conform({ fixtures }))).toMatchObject({
    passed: 1,
    failures: [{ message: expect.stringContaining('did you mean `S-Base`') }],
  });
});

test.each([
  [['check', '-', '--lang', 'gv', '--lang', 'ggve'], '--lang gv has no effect before --lang ggve'],
  [['check', '-', '--max-states', '3'], '--max-states has no effect in `check`'],
  [['run', '-', '--standalone'], '--standalone has no effect without --format latex'],
  [['explore', '-', '--fold'], '--fold has no effect without --format dot or --format svg'],
])('a flag without effect is named: %j', (args, message) => {
  expect(ggv(args, '1')).toMatchObject({ status: 0, stderr: `warning: ${message}\n` });
});

describe('the options of the library', () => {
  test.each([
    [{ rules: 'prnted' }, /did you mean `printed`/],
    [{ lang: 'ugv' }, /options\.lang should be one of ggve, ggvi, uni, gv, not "ugv"/],
    [{ maxstates: 1 }, /unknown option `maxstates`; did you mean `maxStates`/],
    [{ maxStates: '1' }, /options\.maxStates should be a number/],
    [{ maxSteps: NaN }, /options\.maxSteps should be a number/],
    [{ without: 'pair-cast' }, /options\.without should be a list/],
    [{ rules: { txt: '' } }, /options\.rules has an unknown option `txt`; did you mean `text`/],
    ['ggvi', /options should be an object/],
  ])('%j is refused', (options, message) => {
    expect(problem(explore('1', options as never))).toMatchObject({
      kind: 'input',
      code: 'usage',
      message: expect.stringMatching(message),
    });
  });

  test('one object serves all functions, and what is left over is a warning', () => {
    const heard: string[] = [];
    const onWarning = ({ message }) => heard.push(message);
    const options = { maxStates: Infinity, seed: 3, lang: null, timeout: 5, onWarning };
    expect(ok(check('1', options as never)).type).toBe('int');
    expect(heard).toEqual(['options has an unknown option `timeout`, which is ignored']);
  });

  test('what the library returns goes back in without a warning', () => {
    const onWarning = jest.fn();
    const [derivation] = ok(library.derive('int * int <: int * int')).derivations;
    expect(ok(verify(derivation, { rules: ok(rules()), onWarning })).ok).toBe(true);
    ok(defineCalculus(gradualGV, [], { onWarning }));
    expect(onWarning).not.toHaveBeenCalled();
  });
});
