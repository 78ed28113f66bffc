import type { Token } from './lexer.js';
import type { Expression } from './syntax.js';
import { isName, type TokenReader } from './token-reader.js';

const LOOSEST_FIRST = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ - /| |\\ \\| |/', '* / %'];
const PRECEDENCE = new Map(LOOSEST_FIRST.flatMap((symbols, level) => symbols.split(' ').map((each) => [each, level])));
const ASSIGNMENTS = new Set('= += -= *= /= %= &= |= ^= <<= >>='.split(' '));
const PREFIXES = new Set('+ - ! ~'.split(' '));

function symbolAhead(reader: TokenReader): string {
  const { kind, text } = reader.peek();
  return kind === 'symbol' ? text : '';
}

export function parseExpression(reader: TokenReader): Expression {
  return reader.nested(assignment);
}

function assignment(reader: TokenReader): Expression {
  const left = binary(reader, 0);
  if (ASSIGNMENTS.has(symbolAhead(reader))) {
    return { kind: 'assignment', at: reader.next(), target: left, value: parseExpression(reader) };
  }
  if (!reader.sees('?')) return left;
  const at = reader.next();
  const yes = parseExpression(reader);
  reader.expect(':');
  return { kind: 'choice', at, test: left, yes, no: parseExpression(reader) };
}

function binary(reader: TokenReader, loosest: number): Expression {
  let left = unary(reader);
  for (;;) {
    const level = PRECEDENCE.get(symbolAhead(reader));
    if (level === undefined || level < loosest) return left;
    left = { kind: 'binary', at: reader.next(), left, right: reader.nested(() => binary(reader, level + 1)) };
  }
}

function seesCast(reader: TokenReader): boolean {
  if (!reader.sees('(') || !isName(reader.peek(1))) return false;
  return reader.sees('list', 2) || (reader.typeNames.has(reader.peek(1).text) && reader.sees(')', 2));
}

function unary(reader: TokenReader): Expression {
  const symbol = symbolAhead(reader);
  if (PREFIXES.has(symbol)) return { kind: 'unary', at: reader.next(), value: reader.nested(unary) };
  if (symbol === '++' || symbol === '--') {
    return { kind: 'increment', at: reader.next(), target: reader.nested(unary), postfix: false };
  }
  if (!seesCast(reader)) return postfix(reader);
  const at = reader.next();
  const type = reader.typeName();
  reader.expect(')');
  return { kind: 'cast', at, type, value: reader.nested(unary) };
}

function postfix(reader: TokenReader): Expression {
  let value = primary(reader);
  for (;;) {
    if (reader.accept('.')) value = { kind: 'field', at: reader.name(), record: value };
    else if (reader.sees('[')) {
      value = subscript(reader, reader.next(), value);
      reader.expect(']');
    } else if (reader.sees('++') || reader.sees('--')) {
      value = { kind: 'increment', at: reader.next(), target: value, postfix: true };
    } else return value;
  }
}

function editKind(reader: TokenReader): 'insertion' | 'removal' {
  if (reader.accept('+')) return 'insertion';
  if (reader.accept('-')) return 'removal';
  throw reader.expected("'+' or '-'");
}

function subscript(reader: TokenReader, at: Token, list: Expression): Expression {
  if (reader.accept(':')) return { kind: editKind(reader), at, list, side: 'after' };
  if ((reader.sees('+') || reader.sees('-')) && reader.sees(':', 1)) {
    const kind = editKind(reader);
    reader.next();
    return { kind, at, list, side: 'before', index: reader.sees(']') ? undefined : parseExpression(reader) };
  }
  const index = parseExpression(reader);
  if (reader.accept(':')) return { kind: editKind(reader), at, list, side: 'after', index };
  return { kind: 'index', at, list, index };
}

function primary(reader: TokenReader): Expression {
  const at = reader.peek();
  if (at.kind === 'int' || at.kind === 'real' || at.kind === 'string' || reader.sees('true') || reader.sees('false')) {
    return { kind: 'literal', at: reader.next() };
  }
  if (reader.accept('{')) return { kind: 'braces', at, items: reader.listUntil('}', () => parseExpression(reader)) };
  if (reader.accept('(')) {
    const value = parseExpression(reader);
    reader.expect(')');
    return value;
  }
  if (!isName(at)) throw reader.expected('a value');
  reader.next();
  if (!reader.accept('(')) return { kind: 'name', at };
  return { kind: 'call', at, args: reader.listUntil(')', () => parseExpression(reader)) };
}
