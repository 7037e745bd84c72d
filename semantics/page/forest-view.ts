import type { Session } from '../session';
import type { Derivation } from '../core/derivation';
import { declarationLines, forestJson } from '../render/forest';
import { forestLatex, latexDocument } from '../render/latex';
import type { Forest } from '../trees/forest';
import { button, checkbox, element } from './dom';
import { outlineView } from './outline-view';
import { treeView } from './tree-view';

/** The clipboard is closed to pages from files in some browsers, where a selection still copies. */
async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const area = document.body.appendChild(element('textarea', {}, text));
    area.select();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only way left
    document.execCommand('copy');
    area.remove();
  }
}

/** A drawing under its title, with buttons that copy the tree. */
function section(title: string, drawing: HTMLElement, forest: Forest): HTMLElement {
  const said = element('span', { class: 'quiet', role: 'status' });
  const copier = (format: string, text: () => string): HTMLElement =>
    button(`Copy as ${format}`, () => {
      Promise.resolve()
        .then(() => copy(text()))
        .then(
          () => (said.textContent = `${format} copied`),
          (error: unknown) => (said.textContent = String(error)),
        );
    });
  const bar = element(
    'div',
    { class: 'bar' },
    element('h3', {}, title),
    said,
    copier('LaTeX', () => latexDocument(forestLatex(forest), false)),
    copier('JSON', () => JSON.stringify(forestJson(forest)(forest.trees[0]))),
  );
  return element('section', { class: 'tree' }, bar, drawing);
}

/** Trees about a program, in brief until the reader asks for all. */
export function forestView(
  { program, calculus: { rules } }: Session,
  roots: readonly Derivation[],
  titles: readonly string[],
): HTMLElement {
  const [label, isBrief] = checkbox('Brief', true);
  const body = element('div');
  const draw = (): void => {
    if (!isBrief.checked)
      return body.replaceChildren(
        ...roots.map((root, i) => section(titles[i], treeView(root, rules), { trees: [root] })),
      );
    const brief = program.presenter.brief(roots);
    const declarations = declarationLines(brief, { ascii: false }).join('\n');
    body.replaceChildren(
      ...(declarations ? [element('pre', { class: 'declarations' }, declarations)] : []),
      ...brief.trees.map((tree, i) =>
        section(titles[i], outlineView(tree, rules), { ...brief, trees: [tree] }),
      ),
    );
  };
  isBrief.addEventListener('change', draw);
  draw();
  return element('div', { class: 'forest' }, label, body);
}
