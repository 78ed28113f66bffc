// A folder with a small layout, and settings and journals of its own.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { GroupChecksum, type JournalHeader } from '../../src/editor/journal-format.js';
import { readLayout, writeLayout } from '../../src/formats/layout-file.js';
import { runTask } from '../../src/foundation/task.js';
import { boxAround } from '../../src/geometry/box.js';
import { type Element, elementPoints } from '../../src/layout/element.js';
import { Library } from '../../src/layout/library.js';
import { layoutContent } from '../formats/random-layout.js';
import { scratchFolder } from '../foundation/scratch-folder.js';

/** Becomes the current folder and the home of everything Reticle writes. */
export function enterWorkspace(): string {
  const [folder, before] = [scratchFolder(), process.cwd()];
  for (const name of ['CONFIG', 'STATE', 'CACHE']) vi.stubEnv(`XDG_${name}_HOME`, join(folder, name.toLowerCase()));
  vi.stubEnv('HOME', folder);
  vi.stubEnv('RETICLE_LAYERS', '');
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    vi.unstubAllEnvs();
  });
  return folder;
}

export const at = (x: number, y: number) => ({ x: x * 1000, y: y * 1000 });
export const onLayer = (layer: number) => ({ layer, datatype: 0 });

/** In micrometres. */
export function box(left: number, bottom: number, right: number, top: number, layer = 1): Element {
  return { kind: 'box', layer: onLayer(layer), box: boxAround([at(left, bottom), at(right, top)]) };
}

/** TOP is 20 by 10 um: two stacked boxes in the middle, a wire, a label, an `inv`, and three `via` in a row. */
export function smallChip(): Library {
  const library = new Library({ name: 'chip' });
  library.addCell('via').add(box(0, 0, 1, 1, 3));
  const inv = library.addCell('inv');
  inv.add(box(0, 0, 4, 3, 2));
  inv.add({ kind: 'text', layer: onLayer(2), text: 'clk_in', origin: at(1, 1) });
  const top = library.addCell('TOP');
  top.add(box(8, 3, 12, 7));
  top.add(box(9, 4, 11, 6, 2));
  top.add({ kind: 'path', layer: onLayer(1), points: [at(0, 9.5), at(20, 9.5)], width: 1000, ends: 'flush' });
  top.add({ kind: 'text', layer: onLayer(1), text: 'clk', origin: at(15, 7) });
  top.add({ kind: 'placement', cell: 'inv', origin: at(0, 0) });
  const repetition = { columns: 3, rows: 1, columnStep: at(2, 0), rowStep: at(0, 2) };
  top.add({ kind: 'placement', cell: 'via', origin: at(15, 0), repetition });
  return library;
}

export async function writeChip(path = 'chip.gds', library = smallChip()): Promise<string> {
  await runTask(writeLayout(library, path));
  return path;
}

/** An outline is the same whether it is called a box or a polygon, and wherever it starts. */
function plainOutline(element: Element): Element {
  if (element.kind !== 'box' && element.kind !== 'polygon') return element;
  const points = elementPoints(element).toSorted((a, b) => a.x - b.x || a.y - b.y);
  return { kind: 'polygon', layer: element.layer, points, properties: element.properties };
}

export const contentOf = (library: Library) => layoutContent(library, plainOutline);

export async function contentOfFile(path: string) {
  return contentOf(await runTask(readLayout(path)));
}

export function journalPaths(): string[] {
  const folder = join(process.env.XDG_STATE_HOME!, 'reticle', 'journals');
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** The text with every group's checksum made right. */
export function withChecksums(text: string): string {
  const checksum = new GroupChecksum();
  return text.replace(/[^\n]*\n/g, (line) => {
    if (line.startsWith('["end"')) return checksum.finish();
    checksum.add(line);
    return line;
  });
}

/** Makes the journals that this process wrote look like another's; by default like those of one that has died. */
export function disownJournals(owner: Partial<JournalHeader> = { processStart: 'long ago' }): void {
  for (const path of journalPaths()) {
    const text = readFileSync(path, 'utf8').replace(/^.*/, (line) => JSON.stringify({ ...JSON.parse(line), ...owner }));
    writeFileSync(path, withChecksums(text));
  }
}
