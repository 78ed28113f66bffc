import { ReticleError } from '../foundation/error.js';
import { declarations, type Overload } from './command.js';
import { checkStringLength } from './limits.js';
import type { List } from './lists.js';
import type { Machine } from './machine.js';
import { checkedInt, checkedReal, divisor } from './numbers.js';
import { parseSignature, type Signature } from './signature.js';
import type { RecordValue, Type } from './types.js';
import type { TellBox, TellPoint } from './value.js';

export interface Operator extends Signature {
  readonly run: (machine: Machine, left: unknown, right?: unknown) => unknown;
}

type Forms = Overload<Machine>[];

const { overload } = declarations<Machine>();
const MAX_SHIFT = 63;
const CHARACTERS_PER_STEP = 64;

function point(x: number, y: number): TellPoint {
  return { x: checkedReal(x), y: checkedReal(y) };
}

/** Moves the sides of a box outward, and keeps the order of its corners. */
function grown({ p1, p2 }: TellBox, west: number, south: number, east: number, north: number): TellBox {
  const [x1, x2] = p1.x <= p2.x ? [-west, east] : [east, -west];
  const [y1, y2] = p1.y <= p2.y ? [-south, north] : [north, -south];
  return { p1: point(p1.x + x1, p1.y + y1), p2: point(p2.x + x2, p2.y + y2) };
}

function additive(sign: number): Forms {
  const moved = (p: TellPoint, by: TellPoint): TellPoint => point(p.x + sign * by.x, p.y + sign * by.y);
  return [
    overload('int (int a, int b)', (_, a, b) => checkedInt(a + sign * b)),
    overload('real (real a, real b)', (_, a, b) => checkedReal(a + sign * b)),
    overload('point (point a, point b)', (_, a, b) => moved(a, b)),
    overload('point (point a, real b)', (_, a, b) => moved(a, { x: b, y: b })),
    overload('box (box a, point b)', (_, a, b) => ({ p1: moved(a.p1, b), p2: moved(a.p2, b) })),
    overload('box (box a, real b)', (_, a, b) => grown(a, sign * b, sign * b, sign * b, sign * b)),
  ];
}

function scaling(scale: (value: number, by: number) => number): Forms {
  const scaled = (p: TellPoint, by: number): TellPoint => point(scale(p.x, by), scale(p.y, by));
  return [
    overload('int (int a, int b)', (_, a, b) => checkedInt(Math.trunc(scale(a, b)))),
    overload('real (real a, real b)', (_, a, b) => checkedReal(scale(a, b))),
    overload('point (point a, real b)', (_, a, b) => scaled(a, b)),
    overload('box (box a, real b)', (_, a, b) => ({ p1: scaled(a.p1, b), p2: scaled(a.p2, b) })),
  ];
}

function diagonal(signX: number, signY: number): Forms {
  const moved = (p: TellPoint, x: number, y: number): TellPoint => point(p.x + signX * x, p.y + signY * y);
  const pushed = (box: TellBox, x: number, y: number): TellBox =>
    grown(box, signX < 0 ? x : 0, signY < 0 ? y : 0, signX > 0 ? x : 0, signY > 0 ? y : 0);
  return [
    overload('point (point a, real b)', (_, a, b) => moved(a, b, b)),
    overload('point (point a, point b)', (_, a, b) => moved(a, b.x, b.y)),
    overload('box (box a, real b)', (_, a, b) => pushed(a, b, b)),
    overload('box (box a, point b)', (_, a, b) => pushed(a, b.x, b.y)),
  ];
}

function ordering(holds: <T>(a: T, b: T) => boolean): Forms {
  return [
    overload('bool (real a, real b)', (_, a, b) => holds(a, b)),
    overload('bool (string a, string b)', (_, a, b) => holds(a, b)),
  ];
}

/** BigInt, because JavaScript's own bit operators cut numbers to 32 bits. */
function onBits(operate: (a: bigint, b: bigint) => bigint): Overload<Machine> {
  return overload('int (int a, int b)', (_, a, b) => checkedInt(Number(operate(BigInt(a), BigInt(b)))));
}

function shiftCount(count: bigint): bigint {
  if (count < 0 || count > MAX_SHIFT) throw new ReticleError(`cannot shift by ${count}: use 0 to ${MAX_SHIFT}`);
  return count;
}

function joined(machine: Machine, a: string, b: string): string {
  checkStringLength(a.length + b.length);
  machine.spend(Math.floor((a.length + b.length) / CHARACTERS_PER_STEP));
  return a + b;
}

const FORMS: Record<string, Forms> = {
  '+': [
    ...additive(1),
    overload('string (string a, string b)', joined),
    overload('int (int a)', (_, a) => a),
    overload('real (real a)', (_, a) => a),
    overload('point (point a)', (_, a) => a),
  ],
  '-': [
    ...additive(-1),
    overload('int (int a)', (_, a) => 0 - a),
    overload('real (real a)', (_, a) => 0 - a),
    overload('point (point a)', (_, a) => point(-a.x, -a.y)),
  ],
  '*': [...scaling((a, b) => a * b), overload('point (real a, point b)', (_, a, b) => point(a * b.x, a * b.y))],
  '/': scaling((a, b) => a / divisor(b)),
  '%': [
    overload('int (int a, int b)', (_, a, b) => checkedInt(a % divisor(b))),
    overload('real (real a, real b)', (_, a, b) => checkedReal(a % divisor(b))),
  ],
  '/|': diagonal(1, 1),
  '|\\': diagonal(-1, 1),
  '\\|': diagonal(1, -1),
  '|/': diagonal(-1, -1),
  '<': ordering((a, b) => a < b),
  '<=': ordering((a, b) => a <= b),
  '>': ordering((a, b) => a > b),
  '>=': ordering((a, b) => a >= b),
  '&': [onBits((a, b) => a & b), overload('bool (bool a, bool b)', (_, a, b) => a && b)],
  '|': [onBits((a, b) => a | b), overload('bool (bool a, bool b)', (_, a, b) => a || b)],
  '^': [onBits((a, b) => a ^ b), overload('bool (bool a, bool b)', (_, a, b) => a !== b)],
  '<<': [onBits((a, b) => a << shiftCount(b))],
  '>>': [onBits((a, b) => a >> shiftCount(b))],
  '~': [overload('int (int a)', (_, a) => checkedInt(-a - 1))],
  '!': [overload('bool (bool a)', (_, a) => !a), overload('bool (real a)', (_, a) => a === 0)],
};

/** Every operator but `==`, `!=`, `&&` and `||`, with its unary and binary forms together. */
export const OPERATORS: Readonly<Record<string, readonly Operator[]>> = Object.fromEntries(
  Object.entries(FORMS).map(([symbol, forms]) => [
    symbol,
    forms.map(({ signature, run }) => ({ ...parseSignature(signature), run: run as Operator['run'] })),
  ]),
);

export function areEqual(a: unknown, b: unknown, { item, fields }: Type, machine: Machine): boolean {
  if (a === b) return true;
  if (item) {
    const [left, right] = [a as List, b as List];
    if (left.length !== right.length) return false;
    machine.spend(left.length * item.size);
    return left.every((each, at) => areEqual(each, right[at], item, machine));
  }
  const [left, right] = [a as RecordValue, b as RecordValue];
  return fields?.every(({ name, type }) => areEqual(left[name], right[name], type, machine)) ?? false;
}
