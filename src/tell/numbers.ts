import { ReticleError } from '../foundation/error.js';
import { tidy } from '../foundation/numbers.js';

// Adding 0 turns -0 into 0, which scripts and files should never see.

export function checkedInt(value: number): number {
  if (Number.isSafeInteger(value)) return value + 0;
  throw new ReticleError('the number is too large for an int (the limit is 2^53 - 1)');
}

export function checkedReal(value: number): number {
  if (Number.isFinite(value)) return value + 0;
  throw new ReticleError('the number is too large for a real');
}

export function divisor(value: number): number {
  if (value === 0) throw new ReticleError('division by zero');
  return value;
}

/** Twelve digits hide the rounding that sums of decimal fractions gather. */
export function numberText(value: number): string {
  return String(tidy(value));
}
