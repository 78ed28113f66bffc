import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

const FOLDERS = {
  settings: ['XDG_CONFIG_HOME', '.config'],
  state: ['XDG_STATE_HOME', '.local/state'],
  cache: ['XDG_CACHE_HOME', '.cache'],
} as const;

export type UserFolder = keyof typeof FOLDERS;

/** A relative XDG path is ignored, as the XDG specification asks. */
export function userFolder(kind: UserFolder): string {
  const [variable, fallback] = FOLDERS[kind];
  const base = process.env[variable];
  return join(base && isAbsolute(base) ? base : join(homedir(), fallback), 'reticle');
}

/** Creates the folder, readable by its owner only. */
export function ensureUserFolder(kind: UserFolder): string {
  const folder = userFolder(kind);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}
