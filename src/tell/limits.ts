import { ReticleError } from '../foundation/error.js';

export const LIMITS = {
  tokens: 4_000_000,
  includes: 10_000,
  /** Of includes, of macros, of types, and of scripts that commands start. */
  depth: 32,
  nesting: 200,
  operatorChain: 500,
  recordFields: 10_000,
  calls: 10_000,
  listItems: 5_000_000,
  stringLength: 1_000_000,
  /** Values that one operation may visit, since it cannot be interrupted. */
  operationSize: 20_000_000,
  heapShare: 0.6,
} as const;

export function overLimit(what: string, limit: number): string {
  return `${what} (the limit is ${limit.toLocaleString('en-US')})`;
}

export function checkStringLength(length: number): void {
  if (length > LIMITS.stringLength) throw new ReticleError(overLimit('the string is too long', LIMITS.stringLength));
}
