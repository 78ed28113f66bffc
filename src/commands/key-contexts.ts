import { PointEntry } from '../editor/dialogs/point-entry.js';
import type { Editor } from '../editor/editor.js';
import type { KeyContext, Keymap } from '../editor/keymap.js';

/** The contexts in which a key is looked up now, in order. */
export function activeContexts({ dialogs, focus }: Editor): KeyContext[] {
  const { top } = dialogs;
  if (top instanceof PointEntry) return top.options.posable ? ['place', 'point', 'canvas'] : ['point', 'canvas'];
  if (top) return [];
  return focus === 'view' ? ['browse', 'canvas', 'global'] : [focus, 'list', 'global', 'canvas'];
}

export function boundLine(keymap: Keymap, contexts: readonly KeyContext[], key: string): string | undefined {
  return contexts.map((context) => keymap[context].get(key)).find((line) => line !== undefined);
}
