import { button, element } from './dom';

const KEYS = new Map([
  ['ArrowLeft', [60, 0]],
  ['ArrowRight', [-60, 0]],
  ['ArrowUp', [0, 60]],
  ['ArrowDown', [0, -60]],
]);

/** A window on a drawing: drag or use the arrow keys to pan; the wheel, + and - zoom. It opens on `start`. */
export function panZoom(drawing: SVGSVGElement, start: Element): HTMLElement {
  const { width, height } = drawing.viewBox.baseVal;
  const sheet = element('div', { class: 'sheet' }, drawing);
  const viewport = element(
    'div',
    {
      class: 'viewport',
      tabindex: '0',
      role: 'group',
      'aria-label': 'State graph: arrow keys pan, plus and minus zoom',
    },
    sheet,
  );
  let [x, y, scale] = [0, 0, 1];
  const move = (right: number, down: number): void => {
    [x, y] = [x + right, y + down];
    sheet.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  };
  const zoom = (
    factor: number,
    atX = viewport.clientWidth / 2,
    atY = viewport.clientHeight / 2,
  ): void => {
    const change = Math.min(6, Math.max(0.02, scale * factor)) / scale;
    scale *= change;
    move((atX - x) * (1 - change), (atY - y) * (1 - change));
  };
  const fit = (least: number): void => {
    scale = Math.max(
      least,
      Math.min(1.5, viewport.clientWidth / width, viewport.clientHeight / height),
    );
    [x, y] = [(viewport.clientWidth - width * scale) / 2, 0];
    move(0, 0);
  };
  drawing.setAttribute('width', String(width));
  drawing.setAttribute('height', String(height));

  viewport.addEventListener('wheel', (event) => {
    const { left, top } = viewport.getBoundingClientRect();
    event.preventDefault();
    zoom(Math.exp(-event.deltaY / 400), event.clientX - left, event.clientY - top);
  });
  let dragged = 0;
  viewport.addEventListener('pointerdown', () => (dragged = 0));
  viewport.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
    if (buttons !== 1) return;
    dragged += Math.abs(movementX) + Math.abs(movementY);
    move(movementX, movementY);
  });
  // The end of a drag is no click.
  sheet.addEventListener('click', (event) => dragged > 4 && event.stopPropagation(), true);
  viewport.addEventListener('keydown', (event) => {
    const [right, down] = KEYS.get(event.key) ?? [];
    if (KEYS.has(event.key)) move(right, down);
    else if ('+=-'.includes(event.key)) zoom(event.key === '-' ? 0.8 : 1.25);
    else return;
    event.preventDefault();
  });
  sheet.addEventListener('focusin', ({ target }) => {
    const [part, frame] = [
      (target as Element).getBoundingClientRect(),
      viewport.getBoundingClientRect(),
    ];
    const outside =
      part.right < frame.left ||
      part.left > frame.right ||
      part.bottom < frame.top ||
      part.top > frame.bottom;
    if (outside)
      move(frame.left + frame.width / 2 - part.left, frame.top + frame.height / 2 - part.top);
  });
  requestAnimationFrame(() => {
    fit(0.75);
    const [part, frame] = [start.getBoundingClientRect(), viewport.getBoundingClientRect()];
    if (width * scale > frame.width)
      move((frame.left + frame.right - part.left - part.right) / 2, 0);
  });
  const tools = [
    button('+', () => zoom(1.25), { 'aria-label': 'Zoom in' }),
    button('−', () => zoom(0.8), { 'aria-label': 'Zoom out' }),
    button('Fit', () => fit(0)),
  ];
  return element(
    'div',
    { class: 'pan-zoom' },
    viewport,
    element('div', { class: 'tools' }, ...tools),
  );
}
