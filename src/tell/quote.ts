const NEEDS_ESCAPE = /["\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu;
const ESCAPE = /\\(?:x([\da-fA-F]{2})|u\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\}|([ntr"'\\]))/g;
const LETTERS: Record<string, string | undefined> = { n: '\n', t: '\t', r: '\r' };
const ESCAPES: Record<string, string | undefined> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '"': '\\"', '\\': '\\\\' };

/** A string literal that is safe to show and that reads back as `text`. */
export function quote(text: string): string {
  const escape = (character: string): string => ESCAPES[character] ?? `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return `"${text.replace(NEEDS_ESCAPE, escape)}"`;
}

/** The text between a literal's quotes. A backslash that starts no escape stands for itself. */
export function unescape(body: string): string {
  return body.replace(ESCAPE, (_, byte: string | undefined, code: string | undefined, letter: string) => {
    const digits = byte ?? code;
    return digits === undefined ? (LETTERS[letter] ?? letter) : String.fromCodePoint(parseInt(digits, 16));
  });
}
