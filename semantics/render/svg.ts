import { escapeXml } from './escapes';

/** Text in the pictures is monospaced, so its width is known without a font. */
const FONT_SIZE = 13;
const CHARACTER_WIDTH = 7.85;
export const LINE_HEIGHT = 17;

export function textWidth(text: string): number {
  return Math.max(...text.split('\n').map((line) => [...line].length)) * CHARACTER_WIDTH;
}

/** `y` is the baseline of the first line. */
export function svgText(x: number, y: number, text: string, attributes = ''): string {
  return text
    .split('\n')
    .map(
      (line, i) =>
        `<text x="${x.toFixed(1)}" y="${y + i * LINE_HEIGHT}" xml:space="preserve"${attributes && ` ${attributes}`}>${escapeXml(line)}</text>`,
    )
    .join('\n');
}

export function svgLine(
  x1: number,
  y1: number,
  x2: number,
  y2: number,
  attributes = 'stroke="#222"',
): string {
  return `<line x1="${x1.toFixed(1)}" y1="${y1}" x2="${x2.toFixed(1)}" y2="${y2}" ${attributes}/>`;
}

export function svgDocument(
  width: number,
  height: number,
  title: string,
  body: readonly string[],
): string {
  const size = `width="${Math.ceil(width)}" height="${Math.ceil(height)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${Math.ceil(width)} ${Math.ceil(height)}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="${FONT_SIZE}" fill="#222">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect ${size} fill="#fff"/>`,
    ...body,
    '</svg>',
  ].join('\n');
}
