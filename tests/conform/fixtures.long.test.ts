import { ggv } from '../support/helpers';

test('the command passes with every rule covered', () => {
  const { status, json } = ggv(['conform', '--json']);
  expect([status, json().failed, json().unusedRules]).toEqual([0, 0, []]);
});
