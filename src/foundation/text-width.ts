import stringWidth from 'string-width';

/** The columns that printable text takes in a terminal, counted code point by code point as the screen grid holds it. */
export function textWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += stringWidth(character);
  return width;
}

function startWithin(characters: Iterable<string>, width: number): string[] {
  const kept: string[] = [];
  for (const character of characters) {
    if ((width -= textWidth(character)) < 0) break;
    kept.push(character);
  }
  return kept;
}

/** At most `width` columns, with an ellipsis where text is left out. Generated names differ at either end, so cut their middle. */
export function fitText(text: string, width: number, cut: 'start' | 'middle' | 'end' = 'end'): string {
  if (textWidth(text) <= width) return text;
  if (width < 1) return '';
  const start = startWithin(
    text,
    { start: 0, middle: Math.min(width - 1, Math.ceil(width / 2)), end: width - 1 }[cut],
  ).join('');
  const end = cut === 'end' ? [] : startWithin([...text].reverse(), width - 1 - textWidth(start)).reverse();
  return `${start}…${end.join('')}`;
}

/** Exactly `width` columns. */
export function padText(text: string, width: number): string {
  const fitted = fitText(text, width);
  return fitted + ' '.repeat(Math.max(0, width - textWidth(fitted)));
}

/** Breaks a line at spaces where it can. Following lines are indented like the first, or by `indent`. */
export function wrapText(text: string, width: number, indent = /^ */.exec(text)?.[0].length ?? 0): string[] {
  const lines: string[] = [];
  const margin = indent < width / 2 ? indent : 0;
  let rest = text;
  while (width > 1 && textWidth(rest) > width) {
    const start = startWithin(rest, width).join('');
    const space = rest.lastIndexOf(' ', start.length);
    const end = space > margin ? space : start.length;
    lines.push(rest.slice(0, end));
    rest = ' '.repeat(margin) + rest.slice(end).trimStart();
  }
  return [...lines, rest];
}
