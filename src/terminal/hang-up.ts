import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/**
 * On its way out Node resets the terminals it started on, and aborts if one has hung up. It skips closed descriptors,
 * so the returned exit listener closes the dead ones.
 */
export function hangUpGuard(): () => void {
  const terminals = [0, 1, 2].filter((fd) => isatty(fd));
  return () => terminals.filter((fd) => !isatty(fd)).forEach((fd) => closeSync(fd));
}
