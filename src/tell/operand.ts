import { conversion, COST, storingConversion, type Conversion } from './conversion.js';
import { share } from './lists.js';
import type { Code } from './machine.js';
import type { Signature } from './signature.js';
import { errorAt, type Place } from './source.js';
import {
  ANY,
  BIND,
  BOOL,
  BOX,
  BRACES,
  INT,
  isNumeric,
  LAYER,
  listOf,
  LMAP,
  POINT,
  REAL,
  STRMAP,
  VOID,
} from './types.js';
import type { Field, Type } from './types.js';

/** An expression that has been checked. Its code is written only once its use is known. */
export interface Operand {
  readonly at: Place;
  readonly type: Type;
  /** Writes code that leaves the value on the stack. */
  readonly emit: (code: Code) => void;
  /** Set for a brace literal. */
  readonly items?: readonly Operand[];
  /** A literal such as 0.5, which no integer or layer can take. */
  readonly fractional?: boolean;
  /** The value is, or is part of, a variable's. */
  readonly borrowed?: boolean;
}

const SHOWN_ITEMS = 4;

/** `point`, or for a literal `{int, real}`. */
export function shapeText({ type, items }: Operand): string {
  if (!items) return type.name;
  const shown = items.slice(0, SHOWN_ITEMS).map(shapeText);
  return `{${shown.join(', ')}${items.length > SHOWN_ITEMS ? ', ...' : ''}}`;
}

export function braceLiteral(at: Place, items: readonly Operand[]): Operand {
  const operand: Operand = { at, type: BRACES, items, emit: (code) => settled(operand).emit(code) };
  return operand;
}

function dearest(items: readonly Operand[], typeAt: (index: number) => Type): number {
  let cost = 0;
  for (let at = 0; at < items.length && cost < Infinity; at++) cost = Math.max(cost, costAs(items[at], typeAt(at)));
  return cost;
}

/** Infinity where the operand does not fit. */
export function costAs(operand: Operand, type: Type): number {
  const { items } = operand;
  const { item, fields } = type;
  if (operand.type === VOID) return Infinity;
  if (operand.fractional && type !== REAL && type !== ANY) return Infinity;
  if (!items) return conversion(operand.type, type)?.cost ?? Infinity;
  if (type === ANY) return COST.toAny;
  if (item) return COST.listLiteral + dearest(items, () => item);
  if (fields?.length !== items.length) return Infinity;
  return (type === LAYER ? COST.layerLiteral : 0) + dearest(items, (at) => fields[at].type);
}

function cheapest<T>(candidates: Iterable<T>, costOf: (candidate: T) => number): T | undefined {
  let best: T | undefined;
  let lowest = Infinity;
  for (const candidate of candidates) {
    const cost = costOf(candidate);
    if (cost < lowest) [best, lowest] = [candidate, cost];
  }
  return best;
}

export function bestOverload<T extends Signature>(overloads: readonly T[], args: readonly Operand[]): T | undefined {
  return cheapest(overloads, ({ parameters, variadic }) =>
    args.length === parameters.length || (variadic && args.length > parameters.length)
      ? args.reduce((sum, arg, at) => sum + costAs(arg, parameters[at] ?? ANY), 0)
      : Infinity,
  );
}

/** The type that all the operands fit best. */
export function commonType(operands: readonly Operand[]): Type | undefined {
  const typed = operands.filter(({ items }) => !items);
  const candidates = typed.length > 0 ? new Set(typed.map(({ type }) => type)) : literalTypes(operands);
  return cheapest(candidates, (type) => dearest(operands, () => type));
}

function literalTypes(literals: readonly Operand[]): Type[] {
  const contents = literals.flatMap(({ items }) => items ?? []);
  const item = contents.length === 0 ? INT : commonType(contents);
  return [POINT, BOX, BIND, ...(item ? [listOf(item)] : [LMAP, STRMAP])];
}

/** Gives a brace literal the type that it has where nothing asks for one. */
export function settled(operand: Operand): Operand {
  if (!operand.items) return operand;
  const type = commonType([operand]);
  if (!type) throw errorAt(operand.at, `${shapeText(operand)} has no evident type; give it one with a cast`);
  return converted(operand, type);
}

/** The operand as a list, and the type of its items. */
export function asList(operand: Operand): { list: Operand; item: Type } {
  const { items } = operand;
  const item = items ? (items.length === 0 ? INT : commonType(items)) : operand.type.item;
  if (!item) throw errorAt(operand.at, `expected a list, found ${shapeText(operand)}`);
  return { list: converted(operand, listOf(item)), item };
}

/** The operand as a value that may be kept. */
export function kept(operand: Operand): Operand {
  const { at, type } = operand;
  if (!operand.borrowed || !type.holdsList) return operand;
  return followedBy(operand, at, type, (value) => {
    share(value, type);
    return value;
  });
}

export function followedBy(operand: Operand, at: Place, type: Type, change: Conversion['apply']): Operand {
  return {
    at,
    type,
    emit: (code) => {
      operand.emit(code);
      if (change) code.map(at, change);
    },
  };
}

function recordOf(fields: readonly Field[], values: readonly unknown[]): unknown {
  const record: Record<string, unknown> = {};
  for (let at = 0; at < fields.length; at++) record[fields[at].name] = values[at];
  return record;
}

function mismatch(operand: Operand, type: Type): Error {
  const found = operand.fractional ? 'a fraction' : operand.type === VOID ? 'no value' : shapeText(operand);
  return errorAt(operand.at, `expected ${type.name}, found ${found}`);
}

function built(literal: Operand, items: readonly Operand[], type: Type): Operand {
  const { item, fields = [] } = type;
  if (!item && (!type.fields || fields.length !== items.length)) throw mismatch(literal, type);
  const parts = items.map((part, index) => kept(converted(part, item ?? fields[index].type)));
  const { at } = literal;
  const count = parts.length;
  const emit = (code: Code): void => {
    for (const part of parts) part.emit(code);
    if (type === POINT) code.combine(at, (x, y) => ({ x, y }));
    else if (item) code.add(at, (machine) => machine.stack.push(machine.take(count)));
    else code.add(at, (machine) => machine.stack.push(recordOf(fields, machine.take(count))));
  };
  return { at, type, emit };
}

/** The operand as an argument of the type. */
export function converted(operand: Operand, type: Type): Operand {
  if (operand.items) {
    if (type === ANY) return converted(settled(operand), type);
    return type.item === ANY ? asList(operand).list : built(operand, operand.items, type);
  }
  if (costAs(operand, type) === Infinity) throw mismatch(operand, type);
  if (operand.type === type) return operand;
  const apply = conversion(operand.type, type)?.apply;
  return apply ? followedBy(kept(operand), operand.at, type, apply) : { ...operand, type };
}

/** The operand as the new value of a variable of the type. */
export function stored(operand: Operand, type: Type): Operand {
  if (operand.type !== REAL || !isNumeric(type)) return kept(converted(operand, type));
  return followedBy(operand, operand.at, type, storingConversion(REAL, type)?.apply);
}

/** As in C, a number is true unless it is zero. */
export function asCondition(operand: Operand): Operand {
  return isNumeric(operand.type) ? followedBy(operand, operand.at, BOOL, Boolean) : converted(operand, BOOL);
}
