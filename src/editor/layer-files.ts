import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Task, wait } from '../foundation/task.js';
import { userFolder } from '../foundation/user-folders.js';
import type { LayerSettings } from './layer-settings.js';

export const isScript = (path: string): boolean => /\.tll$/i.test(path);

/** The user's start-up script, if there is one. Never one from the current folder, which may be anyone's. */
export function startUpScript(): string | undefined {
  return [join(userFolder('settings'), 'init.tll')].find(existsSync);
}

/** A .lyp with the layout's name beside it, or else the file that RETICLE_LAYERS names. */
export function layerFileFor(layout: string | undefined): string | undefined {
  const beside = layout === undefined ? [] : [`${layout.replace(/(\.[^./]+)?(\.gz)?$/i, '')}.lyp`, `${layout}.lyp`];
  return beside.find(existsSync) ?? (process.env.RETICLE_LAYERS || undefined);
}

export function* loadLyp(layers: LayerSettings, path: string): Task<void> {
  const { readLyp } = yield* wait(import('../formats/lyp/read-lyp.js'));
  layers.useRules(resolve(path), readLyp(path));
}
