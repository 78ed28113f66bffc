import { ReticleError } from '../foundation/error.js';
import { chooseOperator, operatorMisfit } from './compile-call.js';
import { conversion, storingConversion } from './conversion.js';
import type { Variable } from './globals.js';
import type { Token } from './lexer.js';
import { checkIndex, insertItems, removeItem, writable, type List } from './lists.js';
import type { Machine } from './machine.js';
import { converted, costAs, followedBy, kept, stored, type Operand } from './operand.js';
import { errorAt } from './source.js';
import type { ListEdit } from './syntax.js';
import { INT, isNumeric, VOID, type RecordValue, type Type } from './types.js';

/** A variable, or a field or an item somewhere inside it. */
export interface Target {
  readonly variable: Variable;
  /** Field names and list indexes, from the variable inward. */
  readonly path: readonly (string | Operand)[];
  readonly type: Type;
}

/** Gives the target's new value, and pushes the value of the expression. */
type Change = (old: unknown, values: readonly unknown[], machine: Machine) => unknown;

/** Evaluates `values`, then the target's indexes, and only then touches the variable. */
function changing(
  at: Token,
  { variable, path }: Target,
  type: Type,
  values: readonly Operand[],
  change: Change,
): Operand {
  const operands = [...values, ...path.filter((step) => typeof step !== 'string')];
  let nextIndex = values.length;
  const keys = path.map((step) => (typeof step === 'string' ? step : nextIndex++));
  const update = (old: unknown, depth: number, taken: readonly unknown[], machine: Machine): unknown => {
    if (depth === keys.length) return change(old, taken, machine);
    const key = keys[depth];
    if (typeof key === 'string') {
      const record = old as RecordValue;
      return { ...record, [key]: update(record[key], depth + 1, taken, machine) };
    }
    const list = writable(old as List, machine);
    const index = checkIndex(list, taken[key] as number);
    list[index] = update(list[index], depth + 1, taken, machine);
    return list;
  };
  const count = operands.length;
  return {
    at,
    type,
    emit: (code) => {
      for (const operand of operands) operand.emit(code);
      code.add(at, (machine) => variable.set(machine, update(variable.get(machine), 0, machine.take(count), machine)));
    },
  };
}

export function compileAssignment(at: Token, target: Target, value: Operand): Operand {
  return changing(at, target, target.type, [stored(value, target.type)], (_, [next], { stack }) => {
    stack.push(next);
    return next;
  });
}

/** `+=` and its kin. With `givesOld`, as for `i++`, the expression has the value from before. */
export function compileUpdate(at: Token, target: Target, value: Operand, givesOld = false): Operand {
  const { type } = target;
  const operands = [{ at, type, emit: () => undefined }, value];
  const { run, parameters, result } = chooseOperator(at, at.text.slice(0, -1), operands);
  const before = conversion(type, parameters[0])?.apply;
  const after = storingConversion(result, type);
  if (!after) throw operatorMisfit(at, operands);
  return changing(at, target, type, [converted(value, parameters[1])], (old, [operand], machine) => {
    const computed = run(machine, before ? before(old, machine) : old, operand);
    const next = after.apply ? after.apply(computed, machine) : computed;
    machine.stack.push(givesOld ? old : next);
    return next;
  });
}

export function compileIncrement(at: Token, target: Target, postfix: boolean): Operand {
  if (!isNumeric(target.type)) throw errorAt(at, `cannot apply '${at.text}' to ${target.type.name}`);
  return compileUpdate(at, target, { at, type: INT, emit: (code) => code.push(at, 1) }, postfix);
}

export function itemType(at: Token, { item, name }: Type): Type {
  if (!item) throw errorAt(at, `expected a list before '[', found ${name}`);
  return item;
}

export function compileInsertion(
  { at, side }: ListEdit,
  target: Target,
  index: Operand | undefined,
  value: Operand,
): Operand {
  const item = itemType(at, target.type);
  const items =
    costAs(value, target.type) < costAs(value, item)
      ? kept(converted(value, target.type))
      : followedBy(stored(value, item), value.at, target.type, (single) => [single]);
  const position = (list: List, given?: number): number => {
    if (given === undefined) return side === 'before' ? 0 : list.length;
    if (side === 'after') return checkIndex(list, given) + 1;
    return given === list.length ? given : checkIndex(list, given);
  };
  return changing(at, target, VOID, index ? [items, index] : [items], (old, [added, given], machine) => {
    const list = writable(old as List, machine);
    insertItems(list, position(list, index && (given as number)), added as List, machine);
    machine.stack.push(undefined);
    return list;
  });
}

export function compileRemoval({ at, side }: ListEdit, target: Target, index: Operand | undefined): Operand {
  const removal = changing(at, target, itemType(at, target.type), index ? [index] : [], (old, [given], machine) => {
    const list = writable(old as List, machine);
    if (list.length === 0) throw new ReticleError('cannot remove an item: the list is empty');
    const end = side === 'before' ? 0 : list.length - 1;
    machine.stack.push(removeItem(list, index ? (given as number) : end, machine));
    return list;
  });
  // The item may hold lists that are still marked as one variable's.
  return { ...removal, borrowed: true };
}
