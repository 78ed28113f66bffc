import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { ReadOptions } from '../../src/formats/format.js';
import { readLayout, writeLayout, type WriteOptions } from '../../src/formats/layout-file.js';
import { runTask } from '../../src/foundation/task.js';
import type { Element } from '../../src/layout/element.js';
import type { Library } from '../../src/layout/library.js';
import { scratchFile, scratchFolder } from '../foundation/scratch-folder.js';

export async function openPath(path: string, options?: ReadOptions): Promise<Library> {
  const library = await runTask(readLayout(path, options));
  onTestFinished(() => library.close());
  return library;
}

export function openContent(content: string | Uint8Array, options?: ReadOptions): Promise<Library> {
  return openPath(scratchFile('layout', content), options);
}

export async function save(
  library: Library,
  name: string,
  options?: WriteOptions,
): Promise<{ path: string; notes: string[] }> {
  const path = join(scratchFolder(), name);
  return { path, notes: await runTask(writeLayout(library, path, options)) };
}

export const elementsOf = (library: Library, cell: string): Element[] => [...library.requireCell(cell).elements()];
export const cellNames = (cells: readonly { name: string }[]): string[] => cells.map(({ name }) => name);
