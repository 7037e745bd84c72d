export type Child = Node | string | false | undefined;

/** Builds an element. Text is always added as text, never as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/** A message, with what it has in backquotes set as code. */
export function prose(message: string): Child[] {
  return message
    .split(/`([^`]*)`/)
    .map((part, i) => (i % 2 === 1 ? element('code', {}, part) : part));
}

export function button(
  label: Child,
  onClick: () => void,
  attributes: Record<string, string> = {},
): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, label);
  made.addEventListener('click', onClick);
  return made;
}

export function menu(
  label: string,
  options: readonly (readonly [value: string, text: string])[],
  onChange: () => void,
): [HTMLLabelElement, HTMLSelectElement] {
  const select = element(
    'select',
    { 'aria-label': label },
    ...options.map(([value, text]) => element('option', { value }, text)),
  );
  select.addEventListener('change', onChange);
  return [element('label', {}, `${label} `, select), select];
}

export function checkbox(label: string, checked: boolean): [HTMLLabelElement, HTMLInputElement] {
  const input = element('input', { type: 'checkbox' });
  input.checked = checked;
  return [element('label', {}, input, ` ${label}`), input];
}

/** Lets the keyboard reach and press something that is no button, such as a part of a drawing. */
export function pressable(target: Element, label: string, action: () => void): void {
  for (const [name, value] of Object.entries({
    tabindex: '0',
    role: 'button',
    'aria-label': label,
  }))
    target.setAttribute(name, value);
  target.addEventListener('click', action);
  target.addEventListener('keydown', (event) => {
    if (!['Enter', ' '].includes((event as KeyboardEvent).key)) return;
    event.preventDefault();
    action();
  });
}

export function tabs(
  panels: readonly (readonly [title: string, panel: HTMLElement])[],
  onShow: (index: number) => void,
): { bar: HTMLElement; show: (index: number) => void } {
  const buttons = panels.map(([title], i) => button(title, () => show(i), { role: 'tab' }));
  const show = (index: number): void => {
    panels.forEach(([title, panel], i) => {
      panel.hidden = i !== index;
      panel.setAttribute('role', 'tabpanel');
      panel.setAttribute('aria-label', title);
      buttons[i].setAttribute('aria-selected', String(i === index));
      buttons[i].tabIndex = i === index ? 0 : -1;
    });
    onShow(index);
  };
  const bar = element('div', { role: 'tablist', class: 'tabs' }, ...buttons);
  bar.addEventListener('keydown', ({ key, target }) => {
    const move = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? panels.length - 1 : 0;
    const next = (buttons.indexOf(target as HTMLButtonElement) + move) % panels.length;
    if (move > 0) buttons[next].focus();
    if (move > 0) show(next);
  });
  return { bar, show };
}
