import { derive, rules, run, verify } from '../../semantics';
import { ok, problem } from './helpers';

export const quietly = (text: string) => ({ rules: { text }, onWarning: () => undefined });

export function warningsOf(text: string) {
  const heard: string[] = [];
  ok(rules({ rules: { text }, onWarning: ({ message }) => heard.push(message) }));
  return heard;
}

export const refusalOf = (text: string) => problem(rules(quietly(text)));

/** How a run ends, as `kind term`. Both searches must agree, and the kernel must accept the run. */
export function endOf(text: string, program: string) {
  const options = quietly(text);
  const [fast, plain] = [false, true].map((plain) => {
    const { outcome, certificate } = ok(run(program, { ...options, plain, certificate: true }));
    expect(ok(verify(certificate!, options)).ok).toBe(true);
    return `${outcome!.kind} ${outcome!.values[0] ?? outcome!.state}`;
  });
  expect(fast).toBe(plain);
  return fast;
}

/** Both searches must agree, and the kernel must accept a derivation. */
export function holds(text: string, judgment: string) {
  const options = quietly(text);
  const [fast, plain] = [false, true].map((plain) => {
    const result = ok(derive(judgment, { ...options, plain, certificate: true }));
    if (result.holds) expect(ok(verify(result.certificate!, options)).ok).toBe(true);
    return result.holds;
  });
  expect(fast).toBe(plain);
  return fast;
}
