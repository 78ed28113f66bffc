import { dirname, isAbsolute, join, resolve } from 'node:path';
import { printable } from '../foundation/file-string.js';
import type { Task } from '../foundation/task.js';
import { tokenize, type Token } from './lexer.js';
import { LIMITS, overLimit } from './limits.js';
import { watchMemory } from './memory.js';
import { errorAt, located, sourceOf, type Source } from './source.js';

export type Defines = Map<string, readonly Token[]>;

interface Condition {
  readonly opening: Token;
  /** Whether the text around it is in use. */
  readonly reached: boolean;
  readonly holds: boolean;
  readonly hasElse: boolean;
}

type Tokens = Generator<Token, void>;

const TOKENS_PER_PAUSE = 4096;

function inUse(conditions: readonly Condition[]): boolean {
  const innermost = conditions.at(-1);
  return !innermost || (innermost.reached && innermost.holds);
}

function operand(directive: Token, tokens: Tokens, kind: 'word' | 'string'): Token {
  const { value } = tokens.next();
  if (value && value.kind === kind) return value;
  throw errorAt(directive, `${directive.text} needs ${kind === 'word' ? 'a name' : 'a file name in double quotes'}`);
}

function wellFormed(token: Token): Token {
  if (token.kind === 'open string') throw errorAt(token, 'this string is not closed on its line');
  if (token.kind === 'open comment') throw errorAt(token, 'this comment is not closed');
  if (token.kind === 'invalid') throw errorAt(token, `unexpected '${printable(token.text)}'`);
  return token;
}

class Preprocessor {
  readonly output: Token[] = [];
  private tokensRead = 0;
  private includes = 0;

  constructor(
    private readonly defines: Defines,
    private readonly readFile: (path: string) => string,
  ) {}

  *read(source: Source, includers: readonly string[]): Task<void> {
    const tokens = tokenize(source);
    const conditions: Condition[] = [];
    for (const token of tokens) {
      if (token.kind === 'newline') continue;
      if (this.count(token) % TOKENS_PER_PAUSE === 0) yield;
      if (token.kind === 'directive') yield* this.directive(token, tokens, conditions, includers);
      else if (inUse(conditions) || token.kind === 'open comment') this.expand(wellFormed(token), token, []);
    }
    const open = conditions.pop();
    if (open) throw errorAt(open.opening, `${open.opening.text} has no #endif`);
  }

  private count(place: Token): number {
    if (++this.tokensRead > LIMITS.tokens) throw errorAt(place, overLimit('too many tokens', LIMITS.tokens));
    watchMemory(place);
    return this.tokensRead;
  }

  private *directive(token: Token, tokens: Tokens, conditions: Condition[], includers: readonly string[]): Task<void> {
    const name = token.text.slice(1).trim();
    const reached = inUse(conditions);
    if (name === 'ifdef' || name === 'ifndef') {
      const holds = this.defines.has(operand(token, tokens, 'word').text) === (name === 'ifdef');
      conditions.push({ opening: token, reached, holds, hasElse: false });
    } else if (name === 'else' || name === 'endif') {
      const condition = conditions.pop();
      if (!condition) throw errorAt(token, `#${name} without #ifdef or #ifndef`);
      if (name === 'endif') return;
      if (condition.hasElse) throw errorAt(token, 'a second #else');
      conditions.push({ ...condition, holds: !condition.holds, hasElse: true });
    } else if (!reached) return;
    else if (name === 'define') this.define(operand(token, tokens, 'word'), tokens);
    else if (name === 'undef') this.defines.delete(operand(token, tokens, 'word').text);
    else if (name === 'include') yield* this.include(operand(token, tokens, 'string'), includers);
    else throw errorAt(token, `unknown directive #${name}`);
  }

  private define(name: Token, tokens: Tokens): void {
    if (name.source.text[name.offset + name.text.length] === '(') {
      throw errorAt(name, '#define takes no parameters; write a function');
    }
    const body: Token[] = [];
    for (let next = tokens.next(); !next.done && next.value.kind !== 'newline'; next = tokens.next()) {
      this.count(name);
      body.push(wellFormed(next.value));
    }
    this.defines.set(name.text, body);
  }

  private *include(name: Token, includers: readonly string[]): Task<void> {
    const path = isAbsolute(name.text) ? name.text : join(dirname(name.source.file), name.text);
    const chain = [...includers, name.source.file];
    const repeats = chain.map((file) => resolve(file) === resolve(path));
    // A file may be entered a second time, because an #ifndef guard can end the circle there.
    if (repeats.filter(Boolean).length > 1) {
      const circle = [...chain.slice(repeats.lastIndexOf(true)), path];
      throw errorAt(name, `circular #include: ${printable(circle.join(' -> '))}`);
    }
    if (chain.length > LIMITS.depth) throw errorAt(name, overLimit('#include nests too deeply', LIMITS.depth));
    if (++this.includes > LIMITS.includes) throw errorAt(name, overLimit('too many includes', LIMITS.includes));
    let text: string;
    try {
      text = this.readFile(path);
    } catch (error) {
      throw located(name, error);
    }
    yield* this.read(sourceOf(path, text, false), chain);
  }

  /** What a macro expands to is placed where the macro is used. */
  private expand(token: Token, use: Token, macros: readonly string[]): void {
    const body = token.kind === 'word' ? this.defines.get(token.text) : undefined;
    if (!body) {
      this.output.push(token === use ? token : { ...token, source: use.source, offset: use.offset });
      return;
    }
    const chain = [...macros, token.text];
    if (macros.includes(token.text)) throw errorAt(use, `recursive #define: ${chain.join(' -> ')}`);
    if (chain.length > LIMITS.depth) throw errorAt(use, overLimit('#define nests too deeply', LIMITS.depth));
    for (const part of body) {
      this.count(use);
      this.expand(part, use, chain);
    }
  }
}

/** The tokens of a script and of all it includes, closed by an `end` token. Updates `defines`. */
export function* preprocess(source: Source, defines: Defines, readFile: (path: string) => string): Task<Token[]> {
  const preprocessor = new Preprocessor(defines, readFile);
  yield* preprocessor.read(source, []);
  preprocessor.output.push({ kind: 'end', text: '', source, offset: source.text.trimEnd().length });
  return preprocessor.output;
}
