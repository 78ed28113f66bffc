import { decodeFileString } from '../foundation/file-string.js';

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** The quoted string that `text` starts with, as KLayout writes them, and what follows it. */
export function leadingQuoted(text: string): { value: string; rest: string } | undefined {
  const quote = text[0];
  if (quote !== "'" && quote !== '"') return undefined;
  let end = 1;
  while (end < text.length && text[end] !== quote) end += text[end] === '\\' ? 2 : 1;
  if (end >= text.length) return undefined;
  return { value: unescape(text.slice(1, end)), rest: text.slice(end + 1) };
}

/** Octal escapes stand for the bytes of UTF-8. */
function unescape(text: string): string {
  if (!text.includes('\\')) return text;
  const bytes = Buffer.from(text)
    .toString('latin1')
    .replace(/\\([0-7]{1,3}|.)/gs, (_, code: string) =>
      /^[0-7]/.test(code) ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    );
  return decodeFileString(Buffer.from(bytes, 'latin1'));
}
