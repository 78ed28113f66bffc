import { compileCall, compileOperator, operatorMisfit } from './compile-call.js';
import {
  compileAssignment,
  compileIncrement,
  compileInsertion,
  compileRemoval,
  compileUpdate,
  itemType,
  type Target,
} from './compile-change.js';
import type { Token } from './lexer.js';
import { checkStringLength, LIMITS, overLimit } from './limits.js';
import { watchMemory } from './memory.js';
import { checkIndex, type List } from './lists.js';
import type { Code } from './machine.js';
import { checkedInt, checkedReal } from './numbers.js';
import {
  asCondition,
  asList,
  braceLiteral,
  commonType,
  converted,
  followedBy,
  kept,
  settled,
  shapeText,
  stored,
  type Operand,
} from './operand.js';
import { areEqual } from './operators.js';
import type { Scope } from './scope.js';
import { errorAt, located } from './source.js';
import type { Expression, ExpressionOf, ListEdit } from './syntax.js';
import { BOOL, INT, isNumeric, REAL, STRING, type RecordValue, type Type } from './types.js';

function constant(at: Token, type: Type, value: unknown): Operand {
  return { at, type, emit: (code) => code.push(at, value), fractional: type === REAL && !Number.isInteger(value) };
}

function literal(at: Token): Operand {
  try {
    if (at.kind === 'int') return constant(at, INT, checkedInt(Number(at.text)));
    if (at.kind === 'real') return constant(at, REAL, checkedReal(Number(at.text)));
    checkStringLength(at.text.length);
  } catch (error) {
    throw located(at, error);
  }
  return at.kind === 'string' ? constant(at, STRING, at.text) : constant(at, BOOL, at.text === 'true');
}

function fieldType(name: Token, record: Type): Type {
  const field = record.fields?.find((each) => each.name === name.text);
  if (field) return field.type;
  const known = record.fields ? `; it has ${record.fields.map((each) => each.name).join(', ')}` : '';
  throw errorAt(name, `${record.name} has no field '${name.text}'${known}`);
}

function cast(value: Operand, type: Type): Operand {
  if (type === BOOL) return asCondition(value);
  return value.type === BOOL && isNumeric(type) ? followedBy(value, value.at, type, Number) : stored(value, type);
}

function branching(at: Token, test: Operand, yes: Operand, no: Operand): Operand {
  const emit = (code: Code): void => {
    const [otherwise, end] = [code.label(), code.label()];
    test.emit(code);
    code.jumpUnless(at, otherwise);
    yes.emit(code);
    code.jump(at, end);
    code.moveHere(otherwise);
    no.emit(code);
    code.moveHere(end);
  };
  return { at, type: yes.type, emit };
}

function equality(at: Token, left: Operand, right: Operand): Operand {
  const type = commonType([left, right]);
  if (!type) throw operatorMisfit(at, [left, right]);
  const sides = [kept(converted(left, type)), converted(right, type)];
  const wanted = at.text === '==';
  const emit = (code: Code): void => {
    for (const side of sides) side.emit(code);
    code.combine(at, (a, b, machine) => areEqual(a, b, type, machine) === wanted);
  };
  return { at, type: BOOL, emit };
}

function binary(at: Token, left: Operand, right: Operand): Operand {
  if (at.text === '&&') return branching(at, asCondition(left), asCondition(right), constant(at, BOOL, false));
  if (at.text === '||') return branching(at, asCondition(left), constant(at, BOOL, true), asCondition(right));
  return at.text === '==' || at.text === '!=' ? equality(at, left, right) : compileOperator(at, [left, right]);
}

function choice(at: Token, test: Operand, yes: Operand, no: Operand): Operand {
  const type = commonType([yes, no]);
  if (!type) throw errorAt(at, `the two results differ in type: ${shapeText(yes)} and ${shapeText(no)}`);
  return branching(at, asCondition(test), kept(converted(yes, type)), kept(converted(no, type)));
}

/** Checks the names and types in expressions. */
export class ExpressionCompiler {
  private depth = 0;

  constructor(private readonly scope: Scope) {}

  compile(node: Expression): Operand {
    this.descend(node);
    const operand = this.operand(node);
    this.depth--;
    return operand;
  }

  /** `a + b + c + ...` is flat to the parser but a deep tree here. */
  private descend({ at }: Expression): void {
    watchMemory(at);
    if (++this.depth <= LIMITS.operatorChain) return;
    throw errorAt(at, overLimit('too many operators in a row', LIMITS.operatorChain));
  }

  private operand(node: Expression): Operand {
    const { at } = node;
    switch (node.kind) {
      case 'literal':
        return literal(at);
      case 'name':
        return this.name(at);
      case 'braces':
        return braceLiteral(
          at,
          node.items.map((item) => this.compile(item)),
        );
      case 'call':
        return compileCall(
          at,
          node.args.map((arg) => this.compile(arg)),
          this.scope,
        );
      case 'cast':
        return cast(this.compile(node.value), this.scope.globals.valueType(node.type));
      case 'field':
        return this.field(node);
      case 'index':
        return this.item(node);
      case 'unary':
        return compileOperator(at, [this.compile(node.value)]);
      case 'binary':
        return binary(at, this.compile(node.left), this.compile(node.right));
      case 'choice':
        return choice(at, this.compile(node.test), this.compile(node.yes), this.compile(node.no));
      case 'assignment':
        return this.assignment(node);
      case 'increment':
        return compileIncrement(at, this.target(node.target), node.postfix);
      case 'removal':
        return compileRemoval(node, this.target(node.list), this.editIndex(node));
      case 'insertion':
        throw errorAt(at, "an insertion needs a value, as in 'items[:+] = 1'");
    }
  }

  private name(at: Token): Operand {
    const { scope } = this;
    if (at.source.lenient && !scope.find(at.text) && scope.hasFunction(at.text)) return compileCall(at, [], scope);
    const { type, get } = scope.variable(at);
    return { at, type, borrowed: true, emit: (code) => code.add(at, (machine) => machine.stack.push(get(machine))) };
  }

  private field({ at, record }: ExpressionOf<'field'>): Operand {
    const value = settled(this.compile(record));
    const read = (fields: unknown): unknown => (fields as RecordValue)[at.text];
    return { ...followedBy(value, at, fieldType(at, value.type), read), borrowed: true };
  }

  private item(node: ExpressionOf<'index'>): Operand {
    const { at } = node;
    const { list, item } = asList(this.compile(node.list));
    const index = this.index(node.index);
    const emit = (code: Code): void => {
      list.emit(code);
      index.emit(code);
      code.combine(at, (items: List, position: number) => items[checkIndex(items, position)]);
    };
    return { at, type: item, emit, borrowed: true };
  }

  private index(node: Expression): Operand {
    return converted(this.compile(node), INT);
  }

  private editIndex({ index }: ListEdit): Operand | undefined {
    return index && this.index(index);
  }

  private assignment({ at, target, value }: ExpressionOf<'assignment'>): Operand {
    if (at.text !== '=') return compileUpdate(at, this.target(target), this.compile(value));
    if (target.kind !== 'insertion') return compileAssignment(at, this.target(target), this.compile(value));
    return compileInsertion(target, this.target(target.list), this.editIndex(target), this.compile(value));
  }

  private target(node: Expression): Target {
    const { at } = node;
    if (node.kind === 'name') {
      const variable = this.scope.variable(at);
      if (variable.constant) throw errorAt(at, `'${at.text}' is constant`);
      return { variable, path: [], type: variable.type };
    }
    if (node.kind !== 'field' && node.kind !== 'index') {
      throw errorAt(at, 'only a variable, or a field or an item of one, can be changed');
    }
    this.descend(node);
    const { variable, path, type } = this.target(node.kind === 'field' ? node.record : node.list);
    this.depth--;
    if (node.kind === 'field') return { variable, path: [...path, at.text], type: fieldType(at, type) };
    return { variable, path: [...path, this.index(node.index)], type: itemType(at, type) };
  }
}
