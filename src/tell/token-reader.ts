import type { ReticleError } from '../foundation/error.js';
import type { Token } from './lexer.js';
import { LIMITS, overLimit } from './limits.js';
import { watchMemory } from './memory.js';
import { errorAt } from './source.js';
import type { TypeName } from './syntax.js';

export const STATEMENT_WORDS = new Set(
  'if else while repeat until for foreach break continue return struct const'.split(' '),
);

export function isName({ kind, text }: Token): boolean {
  return kind === 'word' && !STATEMENT_WORDS.has(text) && text !== 'true' && text !== 'false';
}

/** The parser's position in the tokens. */
export class TokenReader {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    /** Tells a cast from a bracketed name. */
    readonly typeNames: Set<string>,
  ) {}

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.position + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && token.kind !== 'string';
  }

  accept(text: string): boolean {
    const seen = this.sees(text);
    if (seen) this.position++;
    return seen;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`'${text}'`);
  }

  expected(what: string): ReticleError {
    const token = this.peek();
    const found = token.kind === 'end' ? 'the end' : token.kind === 'string' ? 'a string' : `'${token.text}'`;
    return errorAt(token, `expected ${what}, found ${found}`);
  }

  name(): Token {
    if (!isName(this.peek())) throw this.expected('a name');
    return this.next();
  }

  typeName(): TypeName {
    const at = this.name();
    let lists = 0;
    while (this.accept('list')) lists++;
    return { at, lists };
  }

  /** Items with commas between them, and the closing symbol. */
  listUntil<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      if (items.length > 0 && !this.accept(',')) throw this.expected(`',' or '${close}'`);
      if (close === '}' && items.length > 0 && this.accept(close)) break;
      items.push(item());
    }
    return items;
  }

  nested<T>(parse: (reader: TokenReader) => T): T {
    if (++this.depth > LIMITS.nesting) throw errorAt(this.peek(), overLimit('nested too deeply', LIMITS.nesting));
    watchMemory(this.peek());
    const result = parse(this);
    this.depth--;
    return result;
  }
}
