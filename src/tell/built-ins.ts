import { ReticleError } from '../foundation/error.js';
import { declarations, type Command } from './command.js';
import { checkedInt, checkedReal, divisor, numberText } from './numbers.js';
import { formatted } from './printf.js';
import type { TypedValue } from './types.js';

export interface Output {
  readonly print: (text: string) => void;
  readonly show: (value: TypedValue) => string;
}

const { overload } = declarations<Output>();
const DEGREE = Math.PI / 180;

function defined(name: string, args: readonly number[], result: number): number {
  if (Number.isFinite(result)) return result + 0;
  throw new ReticleError(`${name}(${args.map(numberText).join(', ')}) has no finite value`);
}

function ofReal(name: string, help: string, compute: (x: number) => number): Command<Output> {
  return { name, help, overloads: [overload('real (real x)', (_, x) => defined(name, [x], compute(x)))] };
}

function rounding(name: string, help: string, round: (x: number) => number): Command<Output> {
  return { name, help, overloads: [overload('int (real x)', (_, x) => checkedInt(round(x)))] };
}

/** Exact wherever the sine is 0, 1/2 or 1, so that points at such angles land on the grid. */
function sine(degrees: number): number {
  const value = Math.sin((degrees % 360) * DEGREE);
  const halves = Math.round(value * 2) / 2;
  return degrees % 30 === 0 && Math.abs(value - halves) < 1e-9 ? halves : value;
}

function cosine(degrees: number): number {
  return sine((degrees % 360) + 90);
}

function tangent(degrees: number): number {
  const value = sine(degrees) / cosine(degrees);
  return degrees % 45 === 0 ? Math.round(value) : value;
}

/** The functions that belong to the language. */
export const BUILT_INS: readonly Command<Output>[] = [
  {
    name: 'echo',
    help: 'Print a value of any type',
    overloads: [overload('void (any value)', ({ print, show }, value) => print(show(value)))],
  },
  {
    name: 'printf',
    help: 'Print a line, formatted as in C',
    overloads: [
      overload('void (string format, any... values)', ({ print, show }, format, ...values) =>
        print(formatted(format, values, show).replace(/\n$/, '')),
      ),
    ],
  },
  {
    name: 'sprintf',
    help: 'Make a string, formatted as in C',
    overloads: [
      overload('string (string format, any... values)', ({ show }, format, ...values) =>
        formatted(format, values, show),
      ),
    ],
  },
  {
    name: 'length',
    help: 'The number of items in a list, or of characters in a string',
    overloads: [
      overload('int (any list items)', (_, items) => items.length),
      overload('int (string text)', (_, text) => [...text].length),
    ],
  },
  {
    name: 'abs',
    help: 'A number without its sign',
    overloads: [overload('int (int x)', (_, x) => Math.abs(x)), overload('real (real x)', (_, x) => Math.abs(x))],
  },
  rounding('ceil', 'Round up', Math.ceil),
  rounding('floor', 'Round down', Math.floor),
  rounding(
    'round',
    'Round to the nearest integer, halves away from zero',
    (x) => Math.sign(x) * Math.round(Math.abs(x)),
  ),
  {
    name: 'fmod',
    help: 'The remainder of x / y, with the sign of x',
    overloads: [overload('real (real x, real y)', (_, x, y) => checkedReal(x % divisor(y)))],
  },
  {
    name: 'pow',
    help: 'x to the power of y',
    overloads: [overload('real (real x, real y)', (_, x, y) => defined('pow', [x, y], x ** y))],
  },
  ofReal('sqrt', 'Square root', Math.sqrt),
  ofReal('exp', 'e to the power of x', Math.exp),
  ofReal('log', 'Natural logarithm', Math.log),
  ofReal('log10', 'Logarithm to base 10', Math.log10),
  ofReal('sin', 'Sine of an angle in degrees', sine),
  ofReal('cos', 'Cosine of an angle in degrees', cosine),
  ofReal('tan', 'Tangent of an angle in degrees', tangent),
  ofReal('asin', 'Arc sine, in degrees', (x) => Math.asin(x) / DEGREE),
  ofReal('acos', 'Arc cosine, in degrees', (x) => Math.acos(x) / DEGREE),
  ofReal('atan', 'Arc tangent, in degrees', (x) => Math.atan(x) / DEGREE),
  {
    name: 'atan2',
    help: 'The direction of the point {x,y}, in degrees from -180 to 180',
    overloads: [overload('real (real y, real x)', (_, y, x) => Math.atan2(y, x) / DEGREE)],
  },
  ofReal('sinh', 'Hyperbolic sine', Math.sinh),
  ofReal('cosh', 'Hyperbolic cosine', Math.cosh),
  ofReal('tanh', 'Hyperbolic tangent', Math.tanh),
  ofReal('asinh', 'Inverse hyperbolic sine', Math.asinh),
  ofReal('acosh', 'Inverse hyperbolic cosine', Math.acosh),
  ofReal('atanh', 'Inverse hyperbolic tangent', Math.atanh),
];
