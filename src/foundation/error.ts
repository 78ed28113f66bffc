import { getSystemErrorMap } from 'node:util';

/** A fault in the input or the request. Its message is complete and is shown without a stack trace. */
export class ReticleError extends Error {
  override name = 'ReticleError';
}

/** Thrown into work that the user stopped. */
export class Cancelled extends ReticleError {
  constructor() {
    super('cancelled');
  }
}

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Rewords a failed system call as "a.gds: cannot read: permission denied". Other errors pass unchanged. */
export function fileError(path: string, action: string, error: unknown): unknown {
  if (!(error instanceof Error) || !('syscall' in error) || !('errno' in error)) return error;
  const cause = systemCode(error) === 'EISDIR' ? 'it is a folder' : getSystemErrorMap().get(Number(error.errno))?.[1];
  return new ReticleError(`${path}: cannot ${action}: ${cause ?? error.message}`, { cause: error });
}

/** The message for the user. Anything but a ReticleError is a fault of ours, and says so. */
export function messageOf(error: unknown): string {
  if (error instanceof ReticleError) return error.message;
  return `internal error: ${error instanceof Error ? error.message : String(error)}`;
}
