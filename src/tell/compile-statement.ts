import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { ExpressionCompiler } from './compile-expression.js';
import type { UserFunction, Variable } from './globals.js';
import type { Token } from './lexer.js';
import type { List } from './lists.js';
import { Code, type Label } from './machine.js';
import { asCondition, asList, converted, kept, settled, stored, type Operand } from './operand.js';
import type { Scope } from './scope.js';
import { errorAt } from './source.js';
import type { Expression, Statement, StatementOf } from './syntax.js';
import { INT, listOf, VOID, type Type } from './types.js';

interface Loop {
  readonly break: Label;
  readonly continue: Label;
}

/** Writes the code of one function, or of a script outside its functions. */
class StatementCompiler {
  readonly code = new Code();
  private readonly expressions: ExpressionCompiler;
  private readonly loops: Loop[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly result?: Type,
  ) {
    this.expressions = new ExpressionCompiler(scope);
  }

  compile(node: Statement): void {
    switch (node.kind) {
      case 'expression':
        return this.discard(node.value);
      case 'block':
        return this.scope.inBlock(() => node.body.forEach((statement) => this.compile(statement)));
      case 'variables':
        return this.variables(node);
      case 'struct':
        return this.scope.globals.declareStruct(node);
      case 'function':
        throw errorAt(node.at, 'a function cannot be defined inside a block');
      case 'if':
        return this.conditional(node);
      case 'for':
        return this.scope.inBlock(() => this.forLoop(node));
      case 'repeat':
        return this.repeatLoop(node);
      case 'foreach':
        return this.scope.inBlock(() => this.foreachLoop(node));
      case 'return':
        return this.returnStatement(node);
      case 'break':
      case 'continue': {
        const loop = this.loops.at(-1);
        if (!loop) throw errorAt(node.at, `'${node.kind}' outside a loop`);
        return this.code.jump(node.at, loop[node.kind]);
      }
    }
  }

  /** Leaves with the value of the expression, and gives its type. */
  leaveWith(node: Expression): Type {
    const value = settled(this.expressions.compile(node));
    this.leave(node.at, value);
    return value.type;
  }

  leave(at: Token, value?: Operand): void {
    if (value) value.emit(this.code);
    else this.code.push(at, undefined);
    this.code.add(at, (machine) => machine.leave());
  }

  private discard(node: Expression): void {
    this.expressions.compile(node).emit(this.code);
    this.code.add(node.at, ({ stack }) => stack.pop());
  }

  private popInto(at: Token, { set }: Variable): void {
    this.code.add(at, (machine) => set(machine, machine.stack.pop()));
  }

  private jumpUnless(test: Expression, label: Label): void {
    asCondition(this.expressions.compile(test)).emit(this.code);
    this.code.jumpUnless(test.at, label);
  }

  private body(node: Statement): void {
    this.scope.inBlock(() => this.compile(node));
  }

  private variables({ type: typeName, constant, names }: StatementOf<'variables'>): void {
    const type = this.scope.globals.valueType(typeName);
    for (const { at, value } of names) {
      if (value) stored(this.expressions.compile(value), type).emit(this.code);
      else if (constant) throw errorAt(at, `the constant '${at.text}' needs a value`);
      else this.code.push(at, type.initial);
      this.popInto(at, this.scope.declare(at, type, constant));
    }
  }

  private conditional({ at, branches, otherwise }: StatementOf<'if'>): void {
    const end = this.code.label();
    for (const { test, body } of branches) {
      const next = this.code.label();
      this.jumpUnless(test, next);
      this.body(body);
      this.code.jump(at, end);
      this.code.moveHere(next);
    }
    if (otherwise) this.body(otherwise);
    this.code.moveHere(end);
  }

  /** `head` may jump out; `tail` is where `continue` goes, and jumps back. */
  private loop(body: Statement, head: (end: Label) => void, tail: (top: Label) => void): void {
    const top = this.code.label();
    const loop = { break: this.code.label(), continue: this.code.label() };
    head(loop.break);
    this.loops.push(loop);
    this.body(body);
    this.loops.pop();
    this.code.moveHere(loop.continue);
    tail(top);
    this.code.moveHere(loop.break);
  }

  private forLoop({ at, start, test, steps, body }: StatementOf<'for'>): void {
    for (const statement of start) this.compile(statement);
    const tail = (top: Label): void => {
      for (const step of steps) this.discard(step);
      this.code.jump(at, top);
    };
    this.loop(body, (end) => test && this.jumpUnless(test, end), tail);
  }

  private repeatLoop({ body, until }: StatementOf<'repeat'>): void {
    this.loop(
      body,
      () => undefined,
      (top) => this.jumpUnless(until, top),
    );
  }

  private foreachLoop(node: StatementOf<'foreach'>): void {
    const { at } = node;
    const { code, scope } = this;
    const declared = node.type && scope.globals.valueType(node.type);
    const given = this.expressions.compile(node.list);
    const { list, item } = asList(declared && given.items ? converted(given, listOf(declared)) : given);
    const [items, position] = [scope.temporary(list.type), scope.temporary(INT)];
    kept(list).emit(code);
    this.popInto(at, items);
    code.add(at, (machine) => position.set(machine, 0));
    const head = (end: Label): void => {
      const fetch = (): void =>
        code.add(at, (machine) => {
          const [values, index] = [items.get(machine) as List, position.get(machine) as number];
          position.set(machine, index + 1);
          if (index < values.length) machine.stack.push(values[index]);
          else machine.position = end.position;
        });
      stored({ at, type: item, emit: fetch }, declared ?? item).emit(code);
      this.popInto(at, scope.declare(at, declared ?? item));
    };
    this.loop(node.body, head, (top) => code.jump(at, top));
  }

  private returnStatement({ at, value }: StatementOf<'return'>): void {
    const { result } = this;
    if (!result) throw errorAt(at, "'return' outside a function");
    if (value && result === VOID) throw errorAt(at, 'a void function cannot return a value');
    if (!value && result !== VOID) throw errorAt(at, `this function must return ${result.name}`);
    this.leave(at, value && stored(this.expressions.compile(value), result));
  }
}

function compileFunction(node: StatementOf<'function'>, { parameters, result }: UserFunction, scope: Scope): Code {
  const compiler = new StatementCompiler(scope, result);
  scope.inBlock(() => {
    node.parameters.forEach(({ at }, index) => scope.declare(at, parameters[index]));
    for (const statement of node.body) compiler.compile(statement);
  });
  if (result === VOID) compiler.leave(node.at);
  else {
    compiler.code.add(node.at, () => {
      throw new ReticleError(`'${node.at.text}' ended without returning a value`);
    });
  }
  return compiler.code;
}

/** Declares what the script declares in `scope`. The code leaves a value of the type `result`. */
export function* compileScript(
  script: readonly Statement[],
  end: Token,
  scope: Scope,
): Task<{ code: Code; result: Type }> {
  const functions = new Map<Statement, UserFunction>();
  for (const node of script) {
    if (node.kind === 'struct') scope.globals.declareStruct(node);
    if (node.kind === 'function') functions.set(node, scope.globals.declareFunction(node));
  }
  const compiler = new StatementCompiler(scope);
  const bodies = new Map<UserFunction, Code>();
  let result = VOID;
  for (const node of script) {
    const declared = functions.get(node);
    if (node.kind === 'function' && declared)
      bodies.set(declared, compileFunction(node, declared, scope.forFunction()));
    else if (node.kind === 'expression' && node === script.at(-1)) result = compiler.leaveWith(node.value);
    else if (node.kind !== 'struct') compiler.compile(node);
    yield;
  }
  compiler.leave(end);
  // Last, so that a script with a mistake replaces no function.
  for (const [{ body }, code] of bodies) body.code = code;
  return { code: compiler.code, result };
}
