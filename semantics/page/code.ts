import { type Term, textOf } from '../core/terms/term';
import { isBlameLabel } from '../gradual-gv/reading/labels';
import { positive } from '../language/notation/label-names';
import type { Locator } from '../render/style';
import { element } from './dom';
import { tokenClass } from './tokens';

interface Range {
  readonly start: number;
  readonly end: number;
  readonly attributes: Record<string, string>;
}

function attributesOf(term: Term, redexes: ReadonlySet<Term>): Record<string, string> | undefined {
  const label = isBlameLabel(term) ? term : term.op.name === 'cast' ? term.args[2] : undefined;
  const classes = [
    ...(redexes.has(term) ? ['redex'] : []),
    ...(label ? [label === term ? 'label' : 'cast'] : []),
  ];
  if (classes.length === 0) return undefined;
  return {
    class: classes.join(' '),
    ...(label && { 'data-label': positive(textOf(label)) }),
    ...(label === term && { tabindex: '0' }),
  };
}

function appendHighlighted(parent: HTMLElement, text: string, tokens: RegExp): void {
  let done = 0;
  for (const match of text.matchAll(new RegExp(tokens))) {
    parent.append(
      text.slice(done, match.index),
      element('span', { class: tokenClass(match) }, match[0]),
    );
    done = match.index + match[0].length;
  }
  parent.append(text.slice(done));
}

/** Printed terms in which redexes are marked, and casts and labels carry `data-label`. */
export function code(
  tokens: RegExp,
  write: (locate: Locator) => string,
  redexes: ReadonlySet<Term> = new Set(),
): HTMLElement {
  const ranges: Range[] = [];
  const text = write((term, start, end) => {
    const attributes = attributesOf(term, redexes);
    if (attributes) ranges.push({ start, end, attributes });
  });
  const root = element('pre', { class: 'code' });
  const open = [{ target: root as HTMLElement, end: text.length }];
  let done = 0;
  const writeUpTo = (position: number): void => {
    for (let top = open[open.length - 1]; ; top = open[open.length - 1]) {
      const stop = Math.min(position, top.end);
      appendHighlighted(top.target, text.slice(done, stop), tokens);
      done = stop;
      if (top.end > position || open.length === 1) return;
      open.pop();
    }
  };
  for (const { start, end, attributes } of ranges.sort(
    (a, b) => a.start - b.start || b.end - a.end,
  )) {
    writeUpTo(start);
    open.push({
      target: open[open.length - 1].target.appendChild(element('span', attributes)),
      end,
    });
  }
  writeUpTo(text.length);
  return root;
}
