import { unescape } from './quote.js';
import type { Place, Source } from './source.js';

/** Faults are tokens too: they do not count in a skipped `#ifdef` branch or in a line still being typed. */
export type TokenKind =
  | 'word'
  | 'int'
  | 'real'
  | 'string'
  | 'symbol'
  | 'directive'
  | 'newline'
  | 'end'
  | 'open string'
  | 'open comment'
  | 'invalid';

export interface Token extends Place {
  readonly kind: TokenKind;
  /** As written, but for a string, where it is the value. */
  readonly text: string;
}

const BLANK = /[^\S\n]+|\\\n|\/\/[^\n]*/y;
const STRING_STOP = /["\n]|\\[^\n]/g;
const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ['real', /(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)(?![\w.])/iy],
  ['symbol', /\/\||\|\\|\\\||\|\/(?![/*])|\+\+|--|&&|\|\||(?:<<|>>|[-+*/%&|^<>=!])=?|[~?:;,.(){}[\]]/y],
  ['word', /[a-z_]\w*/iy],
  ['int', /(?:0x[\da-f]+|\d+)(?![\w.])/iy],
  ['newline', /\n/y],
  ['directive', /#[ \t]*\w*/y],
  ['invalid', /[\w.]+|./suy],
];

function endOfMatch(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** Where the string that opens at `offset` meets its closing quote, or else the end of its line. */
function endOfString(text: string, offset: number): number {
  STRING_STOP.lastIndex = offset + 1;
  for (let stop = STRING_STOP.exec(text); stop; stop = STRING_STOP.exec(text)) {
    if (stop[0].length === 1) return stop.index;
  }
  return text.length;
}

export function* tokenize(source: Source): Generator<Token, void> {
  const { text } = source;
  for (let offset = 0, end; offset < text.length; offset = end) {
    end = endOfMatch(BLANK, text, offset);
    if (end > offset) continue;
    if (text.startsWith('/*', offset)) {
      const close = text.indexOf('*/', offset + 2);
      end = close < 0 ? text.length : close + 2;
      if (close < 0) yield { kind: 'open comment', text: '/*', source, offset };
    } else if (text[offset] === '"') {
      const stop = endOfString(text, offset);
      const closed = text[stop] === '"';
      end = closed ? stop + 1 : stop;
      yield { kind: closed ? 'string' : 'open string', text: unescape(text.slice(offset + 1, stop)), source, offset };
    } else {
      for (const [kind, pattern] of PATTERNS) {
        end = endOfMatch(pattern, text, offset);
        if (end === offset) continue;
        yield { kind, text: text.slice(offset, end), source, offset };
        break;
      }
    }
  }
}
