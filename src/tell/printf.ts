import { ReticleError } from '../foundation/error.js';
import { checkStringLength, overLimit } from './limits.js';
import { quote } from './quote.js';
import { BOOL, isNumeric, type TypedValue } from './types.js';

const FIELD = /%([-+ 0#]{0,5})(\d*)(?:\.(\d*))?l{0,2}(.?)/gsu;
const DEFAULT_PRECISION = 6;
const MAX_PRECISION = 90;
const RADIX: Record<string, number | undefined> = { d: 10, i: 10, u: 10, x: 16, o: 8 };

function exponential(size: number, precision: number): string {
  return size.toExponential(precision).replace(/(?<=e[+-])\d$/, '0$&');
}

function fixed(size: number, precision: number): string {
  // toFixed turns to exponents from 1e21 on.
  return size < 1e21 ? size.toFixed(precision) : `${BigInt(size)}${(0).toFixed(precision).slice(1)}`;
}

function general(size: number, digits: number): string {
  const exponent = Number(size.toExponential(digits - 1).split('e')[1]);
  const text = exponent < -4 || exponent >= digits ? exponential(size, digits - 1) : fixed(size, digits - 1 - exponent);
  return text.includes('.') ? text.replace(/\.?0*(?=e|$)/, '') : text;
}

function digitsOf(size: number, letter: string, precision?: number): string {
  const radix = RADIX[letter];
  if (radix)
    return BigInt(Math.trunc(size))
      .toString(radix)
      .padStart(precision ?? 0, '0');
  const digits = precision ?? DEFAULT_PRECISION;
  if (letter === 'g') return general(size, Math.max(1, digits));
  return letter === 'e' ? exponential(size, digits) : fixed(size, digits);
}

function numberField(value: number, flags: string, width: number, letter: string, precision?: number): string {
  if (precision && precision > MAX_PRECISION) throw new ReticleError(overLimit('too many digits', MAX_PRECISION));
  const lower = letter.toLowerCase();
  const negative = (RADIX[lower] ? Math.trunc(value) : value) < 0;
  const sign = negative ? '-' : (['+', ' '].find((flag) => flags.includes(flag)) ?? '');
  const prefix = sign + (flags.includes('#') && lower === 'x' ? '0x' : '');
  const padded = flags.includes('0') && !flags.includes('-') ? width - prefix.length : 0;
  const text = prefix + digitsOf(Math.abs(value), lower, precision).padStart(padded, '0');
  return letter === lower ? text : text.toUpperCase();
}

/** C's `sprintf`. `%s` takes any value, and shows it with `show`. */
export function formatted(format: string, values: readonly TypedValue[], show: (value: TypedValue) => string): string {
  let used = 0;
  let length = format.length;
  const fill = (field: string, flags: string, digits: string, decimals: string | undefined, letter: string): string => {
    if (field === '%%') return '%';
    if (!/^[diuxXofFeEgGs]$/.test(letter)) throw new ReticleError(`unknown format ${quote(field)}`);
    const value = values.at(used++);
    if (!value) throw new ReticleError(`no value is left for ${field} in the format`);
    if (letter !== 's' && !isNumeric(value.type) && value.type !== BOOL) {
      throw new ReticleError(`${field} needs a number, found ${value.type.name}`);
    }
    const width = Number(digits);
    const precision = decimals === undefined ? undefined : Number(decimals);
    checkStringLength(width);
    const text =
      letter === 's'
        ? show(value).slice(0, precision)
        : numberField(Number(value.value), flags, width, letter, precision);
    length += Math.max(width, text.length) - field.length;
    checkStringLength(length);
    return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
  };
  const text = format.replace(FIELD, fill);
  if (used < values.length) throw new ReticleError(`the format uses ${used} of the ${values.length} values`);
  return text;
}
