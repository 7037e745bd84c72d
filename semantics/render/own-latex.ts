// The LaTeX that a rule file gives with `@latex` or `symbol` ends up in a document that TeX runs.
// So it is used only if all its commands are known to do nothing but set mathematics, unless the
// user says to trust the file. Otherwise the notation is typeset as if it had none.
import { memoize } from '../core/memoize';
import { warn } from '../language/input/warnings';
import { usualSpellings } from '../language/rule-text/conventions';
import { MATH_SIGNS } from './latex-signs';

const MORE = `mathsf mathrm mathit mathbf mathtt mathcal mathbb mathfrak text textsf textrm textit textbf texttt textsc
  operatorname boldsymbol mathrel mathbin mathop mathord mathopen mathclose mathpunct overline underline bar hat widehat
  tilde widetilde vec dot ddot overrightarrow stackrel overset underset xrightarrow xleftarrow frac sqrt not left right
  big Big bigl bigr Bigl Bigr quad qquad allowbreak lvert rvert lVert rVert vert lbrace rbrace lbrack rbrack backslash prime
  rightarrow leadsto le ge ne lnot land lor colon dots varnothing varepsilon Box zeta eta iota xi upsilon chi varsigma`;

const COMMAND = /\\([A-Za-z]+|.?)/gs;

const KNOWN = new Set([
  ...MORE.split(/\s+/),
  ...'{}|,;:! #$%&_',
  ...Array.from(
    [...MATH_SIGNS.values(), ...usualSpellings.map(({ latex }) => latex)]
      .join(' ')
      .matchAll(COMMAND),
    ([, name]) => name,
  ),
]);

let isTrusted = false;

export function trustOwnLatex(): void {
  isTrusted = true;
}

function objectionTo(latex: string): string | undefined {
  const unknown = [...latex.matchAll(COMMAND)].find(([, name]) => !KNOWN.has(name))?.[0];
  const rest = latex.replace(COMMAND, ' ');
  let depth = 0;
  const closesEarly = [...rest].some(
    (each) => (depth += Number(each === '{') - Number(each === '}')) < 0,
  );
  const special = unknown ?? /[%$&#~]|\^\^|[^ -~]/.exec(rest)?.[0];
  return special ? `\`${special}\`` : closesEarly || depth > 0 ? 'an unmatched brace' : undefined;
}

const objections = new Map<string, string | undefined>();

/** Whether it may be used. `slots` matches what stands for the parts of a form. */
export function isHarmless(latex: string, slots?: RegExp): boolean {
  const objection = isTrusted
    ? undefined
    : memoize(objections, latex, () => objectionTo(slots ? latex.replace(slots, ' ') : latex));
  if (objection)
    warn(
      `the LaTeX \`${latex}\` is not used, since ${objection} is not known to be plain mathematics; --trust-latex uses it`,
    );
  return objection === undefined;
}
