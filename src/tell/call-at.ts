import { tokenize, type Token } from './lexer.js';
import { isName } from './token-reader.js';

export interface CallSite {
  /** The innermost call that is open at the cursor; `#include` for that directive's file name. */
  readonly name: string | undefined;
  /** Counted from 0. */
  readonly argument: number;
  /** The word, or the value of the string, that is being typed. */
  readonly partial: string;
  readonly inString: boolean;
  /** Where the word or the string's opening quote is; the cursor if neither is being typed. */
  readonly start: number;
}

/** What is being typed at the cursor. Any text will do, however incomplete. */
export function callAt(line: string, cursor: number): CallSite {
  const text = line.slice(0, cursor);
  const brackets: { name?: string; argument: number }[] = [];
  let last: Token | undefined;
  let beforeLast: Token | undefined;
  for (const token of tokenize({ file: '', text, lenient: true })) {
    const symbol = token.kind === 'symbol' ? token.text : '';
    if (symbol === '(') brackets.push({ name: last && isName(last) ? last.text : undefined, argument: 0 });
    else if (symbol === '{' || symbol === '[') brackets.push({ argument: 0 });
    else if (symbol === ')' || symbol === '}' || symbol === ']') brackets.pop();
    else if (symbol === ',' && brackets.length > 0) brackets[brackets.length - 1].argument++;
    [beforeLast, last] = [last, token];
  }
  const inString = last?.kind === 'open string';
  const inWord =
    (last?.kind === 'word' || last?.kind === 'directive') && last.offset + last.text.length === text.length;
  const typed = inString || inWord ? last : undefined;
  const including = inString && beforeLast?.kind === 'directive' && beforeLast.text.endsWith('include');
  const call = including ? { name: '#include', argument: 0 } : brackets.findLast(({ name }) => name !== undefined);
  return {
    name: call?.name,
    argument: call?.argument ?? 0,
    partial: typed?.text ?? '',
    inString,
    start: typed?.offset ?? text.length,
  };
}
