import { type Problem, problemOf } from '../language/input/problem';
import { FORMAT_VERSION } from '../language/input/version';
import { Items, Lines, type Reply } from './context';

/** Lines are written in batches of about this many characters. */
const BATCH = 1 << 16;

function* batches(lines: Iterable<string>): Generator<string> {
  let batch = '';
  try {
    for (const line of lines) {
      batch += `${line}\n`;
      if (batch.length < BATCH) continue;
      const full = batch;
      batch = '';
      yield full;
    }
  } catch (error) {
    yield batch;
    throw error;
  }
  yield batch;
}

/** One line for each field: indenting a deep tree would multiply its size. */
function* objectChunks(object: object, onProblem: (problem: Problem) => void): Generator<string> {
  const fields: [string, unknown][] = Object.entries({ ...object, version: FORMAT_VERSION });
  let separator = '{\n';
  let problem: Problem | undefined;
  for (const [key, value] of fields) {
    if (value === undefined || (problem && key !== 'version')) continue;
    yield `${separator}  ${JSON.stringify(key)}: `;
    separator = ',\n';
    if (!(value instanceof Items)) {
      yield JSON.stringify(value);
      continue;
    }
    let comma = '';
    yield '[';
    try {
      for (const item of value.items) {
        yield comma + JSON.stringify(item);
        comma = ',';
      }
    } catch (error) {
      // What has been written stays, and the object ends as any failure does.
      onProblem((problem = problemOf(error)));
    }
    yield problem ? `],\n  "ok": false,\n  "error": ${JSON.stringify(problem)}` : ']';
  }
  yield '\n}\n';
}

/** The text of a reply, a piece at a time. `onProblem` hears of one that JSON itself reports. */
export function chunksOf(
  output: NonNullable<Reply['output']>,
  onProblem: (problem: Problem) => void = () => undefined,
): Iterable<string> {
  if (typeof output === 'string') return [output.endsWith('\n') ? output : `${output}\n`];
  if (output instanceof Lines) return batches(output.lines);
  if (Array.isArray(output)) return [`${JSON.stringify(output, undefined, 2)}\n`];
  return objectChunks(output, onProblem);
}
