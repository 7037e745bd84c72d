const times = (count, part, separator = '\n') =>
  Array.from({ length: count }, (_, i) => part(i + 1)).join(separator);

/** Five steps to a turn. */
export const loop = (steps) => `loop : int -> int
loop n = if n == 0 then 0 else loop (n - 1)
main = loop ${steps / 5}`;

export const recursion = (depth) => `sum : int -> int
sum n = if n == 0 then 0 else n + sum (n - 1)
main = sum ${depth}`;

export const lets = (count) => `let x0 = 0 in
${times(count, (i) => `let x${i} = (x${i - 1} : DYN) + 1 in`)}
x${count}`;

export const linear = (
  variables,
) => `${times(variables / 2, (i) => `let c${i},d${i} = new end! in`)}
fork (${times(variables / 2, (i) => `close c${i}`, '; ')});
${times(variables / 2, (i) => `wait d${i}`, '; ')}`;

/** The family of the pairs workloads. */
export const pairs = (count) => `${times(
  count,
  (i) => `let c${i},d${i} = new !int.end! in
fork ((\\_lin s${i}:DC. close (send ${i} s${i})) c${i});
fork (let x${i},e${i} = receive d${i} in wait e${i});`,
)}
()`;

const each = (count, part, separator = '') => times(count, (i) => part(i - 1), separator);
const ringOf = (thread) => (count) =>
  `${each(count, (i) => `(nu c${i}:end!, d${i})`)}(${each(count, (i) => thread(`c${i}`, `d${(i + 1) % count}`), ' | ')})`;

/** The two rings are in the internal language. */
export const ring = ringOf((c, d) => `<fork (close ${c}); wait ${d}>`);
export const deadlockedRing = ringOf((c, d) => `<wait ${d}; close ${c}>`);

export const choice = (labels) => `type S = &{${each(labels, (i) => `l${i}: !int.end!`, ', ')}}
main =
  let c,d = new S in
  fork (case c of {${each(labels, (i) => `l${i}: c. close (send ${i} c)`, ';\n    ')}});
  let x,d = receive (select l${labels - 1} d) in wait d; x`;

/** Every variable is used at the very end. */
export const longLets = (count) =>
  `${each(count, (i) => `let x${i} = ${i} in\n`)}${each(count, (i) => `x${i}`, ' + ')}`;

export const sum = (count) => each(count, String, ' + ');

export const definitions = (count) => `fun0 : int -> int
fun0 x = x
${each(count, (i) => `fun${i + 1} : int -> int\nfun${i + 1} x = fun${i} (x + 1)\n`)}main = fun${count} 0`;

/** Two protocols of `n` mutually recursive states each. The first is a subtype of the second, and they have a join. */
export function protocols(n) {
  const states = (name, step, last) =>
    Array.from({ length: n }, (_, i) => {
      const [next, far] = [i + 1, step * i + 1].map((k) => `${name}${k % n}`);
      return `type ${name}${i} = +{next: !int.${next}, far: ?int.${far}${last(i)}}`;
    });
  return [
    ...states('A', 3, (i) => `, stop: end!, a${i}: end!`),
    ...states('B', 7, (i) => (i === 0 ? ', stop: end!' : '')),
    'widen : A0 -> B0',
    'widen c = c',
    'main = \\a:unit -> A0. \\b:unit -> B1. let _ = if true then a else b in ()',
  ].join('\n');
}

/** These two are terms of peers/big-step.rules. */
export const deepSum = (depth) =>
  `(\\s. s s ${depth}) (\\s. \\k. ifz k then 0 else k + s s (k - 1))`;
export const endlessSum = '(\\s. s s 1) (\\s. \\k. k + s s (k + 1))';

/** Patches whose rules each break the precondition of a shortcut, as they stand. */
export const patches = {
  abort: `extends repaired
R-Abort
  blame p q X | P ⟶ blame p q X
`,
  callcc: `extends repaired
syntax
  e ::= ... | capture e  @dialects ggvi  @level 7
R-Capture
  ⟨E[capture v]⟩ ⟶ ⟨E[v (λ_un x. E[x])]⟩
  @fresh x
`,
  watcher: `extends repaired
syntax
  P ::= ... | killer  @dialects ggvi
R-Kill
  ⟨e⟩ | killer ⟶ killer
`,
};
