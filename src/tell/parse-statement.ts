import type { Task } from '../foundation/task.js';
import type { Token } from './lexer.js';
import { parseExpression } from './parse-expression.js';
import { errorAt } from './source.js';
import type { Branch, Declarator, Expression, Statement, TypedName, TypeName } from './syntax.js';
import { isName, STATEMENT_WORDS, TokenReader } from './token-reader.js';

export function* parseScript(tokens: readonly Token[], typeNames: Iterable<string>): Task<Statement[]> {
  const reader = new TokenReader(tokens, new Set(typeNames));
  const script: Statement[] = [];
  while (reader.peek().kind !== 'end') {
    if (!reader.accept(';')) script.push(parseStatement(reader));
    yield;
  }
  return script;
}

function parseStatement(reader: TokenReader): Statement {
  return reader.nested(statement);
}

function statement(reader: TokenReader): Statement {
  const at = reader.peek();
  if (reader.accept(';')) return { kind: 'block', at, body: [] };
  if (reader.sees('{') && !seesLiteral(reader)) return { kind: 'block', at, body: block(reader) };
  if (reader.accept('if')) return conditional(reader, at);
  if (reader.accept('while')) {
    return { kind: 'for', at, start: [], test: bracketed(reader), steps: [], body: body(reader) };
  }
  if (reader.accept('for')) return forLoop(reader, at);
  if (reader.accept('foreach')) return foreachLoop(reader);
  if (reader.accept('repeat')) return repeatLoop(reader, at);
  if (reader.accept('struct')) return struct(reader);
  if (reader.accept('break')) return ended(reader, { kind: 'break', at });
  if (reader.accept('continue')) return ended(reader, { kind: 'continue', at });
  if (reader.accept('return')) {
    return ended(reader, { kind: 'return', at, value: reader.sees(';') ? undefined : parseExpression(reader) });
  }
  if (!seesDeclaration(reader)) return ended(reader, { kind: 'expression', at, value: parseExpression(reader) });
  const constant = reader.accept('const');
  const type = reader.typeName();
  return reader.sees('(', 1) ? definition(reader, type) : ended(reader, variables(reader, type, constant));
}

function ended(reader: TokenReader, parsed: Statement): Statement {
  const last = reader.peek(-1);
  if (reader.accept(';') || (reader.peek().kind === 'end' && last.source.lenient)) return parsed;
  const next = reader.peek();
  if (next.source === last.source && !last.source.text.slice(last.offset, next.offset).includes('\n')) {
    throw reader.expected("';'");
  }
  // The next token is on another line, which is not the one to mend.
  throw errorAt(last, `expected ';' after ${last.kind === 'string' ? 'this string' : `'${last.text}'`}`);
}

/** Braces that hold values but no statement, as in `{1,2} + {3,4}`. */
function seesLiteral(reader: TokenReader): boolean {
  let holdsValue = false;
  for (let ahead = 1, depth = 1; depth > 0; ahead++) {
    const { kind, text } = reader.peek(ahead);
    if (kind === 'end' || reader.sees(';', ahead) || (kind === 'word' && STATEMENT_WORDS.has(text))) return false;
    if (reader.sees('{', ahead)) depth++;
    else if (reader.sees('}', ahead)) depth--;
    else holdsValue = true;
  }
  return holdsValue;
}

function seesDeclaration(reader: TokenReader): boolean {
  return reader.sees('const') || (isName(reader.peek()) && isName(reader.peek(1)));
}

function block(reader: TokenReader): Statement[] {
  const opening = reader.peek();
  reader.expect('{');
  const statements: Statement[] = [];
  while (!reader.accept('}')) {
    if (reader.peek().kind === 'end') throw errorAt(opening, "this '{' is not closed");
    statements.push(parseStatement(reader));
  }
  return statements;
}

/** What a loop or a branch controls. Braces here are always a block. */
function body(reader: TokenReader): Statement {
  return reader.sees('{') ? { kind: 'block', at: reader.peek(), body: block(reader) } : parseStatement(reader);
}

function bracketed(reader: TokenReader): Expression {
  reader.expect('(');
  const value = parseExpression(reader);
  reader.expect(')');
  return value;
}

function acceptAfterSpareSemicolons(reader: TokenReader, word: string): boolean {
  while (reader.sees(';')) reader.next();
  return reader.accept(word);
}

function conditional(reader: TokenReader, at: Token): Statement {
  const branches: Branch[] = [];
  do {
    branches.push({ test: bracketed(reader), body: body(reader) });
    if (!acceptAfterSpareSemicolons(reader, 'else')) return { kind: 'if', at, branches };
  } while (reader.accept('if'));
  return { kind: 'if', at, branches, otherwise: body(reader) };
}

function repeatLoop(reader: TokenReader, at: Token): Statement {
  const repeated = body(reader);
  if (!acceptAfterSpareSemicolons(reader, 'until')) throw reader.expected("'until'");
  return { kind: 'repeat', at, body: repeated, until: bracketed(reader) };
}

function forLoop(reader: TokenReader, at: Token): Statement {
  reader.expect('(');
  const start = reader.listUntil<Statement>(';', () => {
    if (!seesDeclaration(reader)) return { kind: 'expression', at, value: parseExpression(reader) };
    const constant = reader.accept('const');
    return variables(reader, reader.typeName(), constant);
  });
  const test = reader.sees(';') ? undefined : parseExpression(reader);
  reader.expect(';');
  const steps = reader.listUntil(')', () => parseExpression(reader));
  return { kind: 'for', at, start, test, steps, body: body(reader) };
}

function foreachLoop(reader: TokenReader): Statement {
  reader.expect('(');
  const type = seesDeclaration(reader) ? reader.typeName() : undefined;
  const at = reader.name();
  reader.expect(';');
  const list = parseExpression(reader);
  reader.expect(')');
  return { kind: 'foreach', at, type, list, body: body(reader) };
}

function variables(reader: TokenReader, type: TypeName, constant: boolean): Statement {
  const names: Declarator[] = [];
  do names.push({ at: reader.name(), value: reader.accept('=') ? parseExpression(reader) : undefined });
  while (!(isName(reader.peek(1)) && isName(reader.peek(2))) && reader.accept(','));
  return { kind: 'variables', at: type.at, type, constant, names };
}

function struct(reader: TokenReader): Statement {
  const at = reader.name();
  reader.typeNames.add(at.text);
  reader.expect('{');
  const fields: TypedName[] = [];
  while (!acceptAfterSpareSemicolons(reader, '}')) {
    const type = reader.typeName();
    do fields.push({ type, at: reader.name() });
    while (reader.accept(','));
    if (!reader.sees('}')) reader.expect(';');
  }
  return { kind: 'struct', at, fields };
}

function definition(reader: TokenReader, result: TypeName): Statement {
  const at = reader.name();
  reader.expect('(');
  if (reader.sees(')', 1)) reader.accept('void');
  const parameters = reader.listUntil(')', () => ({ type: reader.typeName(), at: reader.name() }));
  // A prototype adds nothing, since a function may be called above its definition.
  if (reader.accept(';')) return { kind: 'block', at, body: [] };
  return { kind: 'function', at, result, parameters, body: block(reader) };
}
