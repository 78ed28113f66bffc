import { ReticleError } from '../foundation/error.js';
import { printable } from '../foundation/file-string.js';

const MAX_CAUSE_LENGTH = 200;

/** A fault at a line of a text file. The cause may quote the file. */
export function lineError(path: string, line: number, cause: string): ReticleError {
  const short = cause.length > MAX_CAUSE_LENGTH ? `${cause.slice(0, MAX_CAUSE_LENGTH)}...` : cause;
  return new ReticleError(`${path}:${line}: ${printable(short)}`);
}
