import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** Tells one state of a file from another. Null for a file that is not there. */
export type FileStamp = { readonly size: number; readonly modified: number } | null;

export function stampOf(path: string): FileStamp {
  try {
    const { size, mtimeMs } = statSync(path);
    return { size, modified: mtimeMs };
  } catch {
    return null;
  }
}

export function sameStamp(a: FileStamp, b: FileStamp): boolean {
  return a?.size === b?.size && a?.modified === b?.modified;
}

/** One name for a file however it is reached, also before it exists. */
export function canonicalPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    const folder = dirname(resolve(path));
    return folder === resolve(path) ? folder : join(canonicalPath(folder), basename(path));
  }
}
