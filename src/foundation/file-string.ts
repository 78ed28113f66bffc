import { isUtf8 } from 'node:buffer';

// Layout files do not say how their names and labels are encoded. UTF-8 is read as such; in any other string each
// byte above 127 becomes the lone surrogate U+DC00 + byte, so that writing it back gives the same bytes.
const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/gu;
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu;

export function decodeFileString(bytes: Buffer, start = 0, end = bytes.length): string {
  const latin1 = bytes.toString('latin1', start, end);
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  if (isUtf8(bytes.subarray(start, end))) return bytes.toString('utf8', start, end);
  return latin1.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE_BASE + byte.charCodeAt(0)));
}

export function encodeFileString(text: string): Buffer {
  const readable = readableString(text);
  return readable === text ? Buffer.from(text, 'utf8') : Buffer.from(readable, 'latin1');
}

/** The string with bytes that were not UTF-8 read as Latin-1. */
export function readableString(text: string): string {
  return text.replace(ESCAPED_BYTE, (escaped) => String.fromCharCode(escaped.charCodeAt(0) - ESCAPE_BASE));
}

/** Text from a file, safe for a terminal or an SVG: control and invisible characters are spelled out. */
export function printable(text: string): string {
  return readableString(text).replace(UNSAFE, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u{${code.toString(16)}}`;
  });
}

/** A message of several lines, safe for a terminal. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}
