import { ReticleError } from '../foundation/error.js';
import { tidy } from '../foundation/numbers.js';

type Parameters = Readonly<Record<string, number>>;

export function requirePositive(parameters: Parameters): void {
  for (const [name, value] of Object.entries(parameters)) {
    if (!Number.isFinite(value) || value <= 0) throw new ReticleError(`${name} must be more than 0, not ${value}`);
  }
}

export function requireNotNegative(parameters: Parameters): void {
  for (const [name, value] of Object.entries(parameters)) {
    if (!Number.isFinite(value) || value < 0) throw new ReticleError(`${name} must be 0 or more, not ${value}`);
  }
}

export function requireLess(name: string, value: number, limitName: string, limit: number): void {
  if (value < limit) return;
  throw new ReticleError(`${name} must be less than ${limitName} (${tidy(limit)}), not ${value}`);
}
