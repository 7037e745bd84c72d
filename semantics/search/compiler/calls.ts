// Calls a procedure in each of its three forms (procedures.ts).
//
// The deep form keeps its open goals on the heap. It finds a goal that needs itself by Brent's method:
// each goal is compared with the one that is open at the last depth that is a power of two.
import { limits } from '../../core/errors';
import { equal } from '../../core/terms/equality';
import type { Term } from '../../core/terms/term';
import type { Prover } from '../../engine/prover';
import type { Executor } from './executor';
import { Found } from './found';
import { DEEPEST_CALL, type Procedure, type Request, type Waiting } from './procedures';
import { Tail, TailCall } from './tail-calls';

export const COMES_BACK = 'leads back to a goal that is still open';
const NO_TERMS: readonly Term[] = [];

export function callDirect(
  procedure: Procedure,
  run: Executor,
  depth: number,
  inputs: readonly Term[],
): Found | null {
  // Spreading the inputs would take a fifth of a small step.
  if (inputs.length === 1) return procedure.direct(run, depth, inputs[0]);
  if (inputs.length === 2) return procedure.direct(run, depth, inputs[0], inputs[1]);
  if (inputs.length === 3) return procedure.direct(run, depth, inputs[0], inputs[1], inputs[2]);
  return procedure.direct(run, depth, ...inputs);
}

export function callTraced(
  procedure: Procedure,
  run: Executor,
  depth: number,
  inputs: readonly Term[],
): Found | null {
  return procedure.traced(run, depth, ...inputs);
}

function isSameRequest(a: Request, b: Request): boolean {
  if (a[1] !== b[1]) return false;
  for (let i = 2; i < a.length; i++) if (!equal(a[i] as Term, b[i] as Term)) return false;
  return true;
}

export function callOnHeap(
  run: Executor,
  prover: Prover,
  root: Procedure,
  inputs: readonly Term[],
): Found | null {
  const waiting: (Waiting | Tail)[] = [];
  const landmarks: Request[] = [];
  let next = root.deep(run, DEEPEST_CALL, ...inputs);
  for (;;) {
    let answers: Found | null = null;
    if (next === null || next instanceof Found) answers = next;
    else waiting.push(next);
    if (waiting.length === 0) return answers;
    const top = waiting[waiting.length - 1];
    const step =
      top instanceof Tail ? top.concluded(run, DEEPEST_CALL, answers) : top.next(answers).value;
    if (step === null || step instanceof Found) {
      waiting.pop();
      next = step;
      continue;
    }
    if (step instanceof TailCall) waiting[waiting.length - 1] = step.tail;
    const request = step instanceof TailCall ? step.request : step;
    const depth = waiting.length;
    const level = 31 - Math.clz32(depth);
    if (depth === 1 << level) landmarks[level] = request;
    else if (isSameRequest(request, landmarks[level]))
      run.giveUp({ rule: request[0], why: COMES_BACK });
    if (depth > limits.compiledDepth) throw prover.tooDeep(limits.compiledDepth, request[0]);
    run.countDeepGoal();
    next = request[1].deep(
      run,
      DEEPEST_CALL,
      request[2],
      request[3],
      ...(request.length > 4 ? (request.slice(4) as Term[]) : NO_TERMS),
    );
  }
}
