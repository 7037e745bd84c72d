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
