import { homedir } from 'node:os';
import { ReticleError } from './error.js';

/** Expands a leading `~` and `$NAME` or `${NAME}`, as a shell would have. */
export function expandPath(path: string): string {
  if (path === '' || path.includes('\0')) throw new ReticleError(`"${path}" is not a file name`);
  return path
    .replace(/^~(?=\/|$)/, homedir)
    .replace(/\$(?:([A-Za-z_]\w*)|\{(\w+)\})/g, (_, plain: string | undefined, braced: string) => {
      const value = process.env[plain ?? braced];
      if (value === undefined)
        throw new ReticleError(`${path}: the environment variable ${plain ?? braced} is not set`);
      return value;
    });
}
