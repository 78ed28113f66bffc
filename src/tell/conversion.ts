import { ReticleError } from '../foundation/error.js';
import type { List } from './lists.js';
import type { Machine } from './machine.js';
import { checkedInt } from './numbers.js';
import { quote } from './quote.js';
import { ANY, INT, isNumeric, LAYER, LAYOUT, REAL, STRING, UNSIGNED, type Type } from './types.js';

/** The overload whose arguments cost least in all is chosen. */
export const COST = {
  exact: 0,
  toSigned: 1,
  toUnsigned: 2,
  toReal: 3,
  layerLiteral: 4,
  toLayer: 10,
  toWhole: 30,
  listLiteral: 100,
  toAny: 5_000,
  loneLayout: 100_000,
} as const;

export interface Conversion {
  readonly cost: number;
  /** Absent where the value stays as it is. */
  readonly apply?: (value: unknown, machine: Machine) => unknown;
}

function whole(value: unknown): number {
  if (!Number.isInteger(value)) throw new ReticleError(`expected a whole number, found ${value as number}`);
  return checkedInt(value as number);
}

function unsigned(value: unknown): number {
  if (whole(value) < 0) throw new ReticleError(`expected a number that is not negative, found ${value as number}`);
  return value as number;
}

function namedLayer(name: unknown, machine: Machine): unknown {
  const layer = machine.layerNamed(name as string);
  if (!layer) throw new ReticleError(`no layer is named ${quote(name as string)}`);
  return layer;
}

function listConversion(from: Type, to: Type): Conversion | undefined {
  if (to === ANY) return { cost: COST.exact };
  const each = conversion(from, to);
  if (!each?.apply) return each;
  const { cost, apply } = each;
  return {
    cost,
    apply: (list, machine) => {
      machine.spend((list as List).length);
      return (list as List).map((item) => apply(item, machine));
    },
  };
}

/** How a value of one type is used as another without a cast, if it can be. */
export function conversion(from: Type, to: Type): Conversion | undefined {
  if (from === to) return { cost: COST.exact };
  if (to === ANY) return { cost: COST.toAny, apply: (value) => ({ type: from, value }) };
  if (isNumeric(from)) {
    const narrowing = from === REAL ? COST.toWhole : 0;
    if (to === REAL) return { cost: COST.toReal };
    if (to === INT) return from === REAL ? { cost: narrowing, apply: whole } : { cost: COST.toSigned };
    if (to === UNSIGNED) return { cost: COST.toUnsigned + narrowing, apply: unsigned };
    if (to === LAYER) return { cost: COST.toLayer + narrowing, apply: (num) => ({ num: unsigned(num), typ: 0 }) };
  }
  if (from === STRING && to === LAYER) return { cost: COST.toLayer, apply: namedLayer };
  if (from === LAYOUT && to.item === LAYOUT) return { cost: COST.loneLayout, apply: (handle) => [handle] };
  return from.item && to.item && listConversion(from.item, to.item);
}

/** As `conversion`, but a real loses its fraction on the way to an integer, as in C. */
export function storingConversion(from: Type, to: Type): Conversion | undefined {
  if (from !== REAL || (to !== INT && to !== UNSIGNED)) return conversion(from, to);
  const check = to === INT ? whole : unsigned;
  return { cost: COST.toWhole, apply: (value) => check(Math.trunc(value as number) + 0) };
}
