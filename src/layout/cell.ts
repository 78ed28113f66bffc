import { ReticleError } from '../foundation/error.js';
import { type Box, isEmptyBox } from '../geometry/box.js';
import { roundToGrid } from '../geometry/point.js';
import { Chunk } from './chunk.js';
import type { Element, Property } from './element.js';
import { checkElement, readElement, writeElement } from './element-codec.js';
import { PLACEMENT } from './element-table.js';
import { cellExtent, type Extent } from './extent.js';
import { bottomUp, countLayers, type LayerCount, placementCounts } from './hierarchy.js';
import type { Library } from './library.js';
import { COUNT, GROUP_SIZE } from './summary.js';

/** A named set of elements. Each has an id within its cell, which stays valid while the library is open. */
export class Cell {
  /** @internal */ readonly chunks: Chunk[] = [];
  /** @internal */ extent: Extent | undefined;
  /** @internal What its format's writer needs to copy it unchanged. */ origin: unknown;
  /** @internal Its position among the library's cells, from when it was first defined. */ order = -1;
  /** @internal OASIS allows properties on a cell. */ properties: Property[] | undefined;
  /** @internal */ currentName: string;
  /** @internal */ isDefined = false;
  /** @internal */ readonly id: number;
  readonly library: Library;

  /** @internal */
  constructor(library: Library, id: number, name: string) {
    this.library = library;
    this.id = id;
    this.currentName = name;
  }

  get name(): string {
    return this.currentName;
  }

  /** False for a cell that is placed but that the file does not hold. */
  get defined(): boolean {
    return this.isDefined;
  }

  /** The box around everything in and below the cell, label origins included; null if there is nothing. */
  bounds(): Box | null {
    const extent = cellExtent(this);
    if (isEmptyBox(extent)) return null;
    return {
      left: roundToGrid(extent.left),
      bottom: roundToGrid(extent.bottom),
      right: roundToGrid(extent.right),
      top: roundToGrid(extent.top),
    };
  }

  /** The cells placed directly in this one, and how often; an array counts each member. */
  children(): Map<Cell, number> {
    const counts = new Map<Cell, number>();
    for (const { summary } of this.chunks) {
      for (let at = 0; at < summary.placements.length; at += GROUP_SIZE) {
        const child = this.library.cellsById[summary.placements[at]];
        counts.set(child, (counts.get(child) ?? 0) + summary.placements[at + COUNT]);
      }
    }
    return counts;
  }

  /** The cells that place this one directly. */
  parents(): readonly Cell[] {
    return this.library.parentsById()[this.id] ?? [];
  }

  /** Every cell below this one, each after the cells it places. */
  dependencies(): Cell[] {
    return bottomUp([this]).slice(0, -1);
  }

  /** The layers in use in and below the cell, counted as if it were flattened. */
  layers(): LayerCount[] {
    return countLayers(placementCounts([this]));
  }

  /** The cell's own elements with their ids, in file order. Those added meanwhile are not visited. */
  *entries(): Generator<[id: number, element: Element]> {
    for (const [chunk, count] of this.chunks.map((each) => [each, each.count] as const)) {
      const table = chunk.table();
      for (let index = 0; index < count; index++) {
        if (!chunk.isRemoved(index)) yield [chunk.firstId + index, readElement(this.library, table, index)];
      }
    }
  }

  *elements(): Generator<Element> {
    for (const [, element] of this.entries()) yield element;
  }

  has(id: number): boolean {
    if (!Number.isInteger(id) || id < 0 || id >= this.nextId) return false;
    const chunk = this.chunkOf(id);
    return !chunk.isRemoved(id - chunk.firstId);
  }

  get(id: number): Element {
    this.mustHave(id);
    return this.row(id);
  }

  /** Returns the new element's id. Refuses a placement of an unknown cell, a cycle, and coordinates past 32 bits. */
  add(element: Element): number {
    if (element.kind === 'placement' && !this.library.cell(element.cell))
      throw new ReticleError(`there is no cell "${element.cell}" to place`);
    return this.insert(element);
  }

  remove(id: number): void {
    this.mustHave(id);
    this.library.apply({ kind: 'remove', cell: this, ids: [id] });
  }

  /** @internal Like `add`, but the placed cell may be missing, as when such a placement is moved. */
  insert(element: Element): number {
    const { library } = this;
    if (!this.defined) throw new ReticleError(`cell "${this.name}" is not defined in this layout`);
    checkElement(element, library.dbu);
    if (element.kind === 'placement') this.refuseCycle(library.cellNamed(element.cell));
    const id = this.nextId;
    let chunk = this.chunks.at(-1);
    if (!chunk || chunk.origin || chunk.table().isFull)
      this.chunks.push((chunk = new Chunk(library.tables, id, 0, undefined)));
    writeElement(library, chunk.table(), element);
    chunk.grow();
    library.apply({ kind: 'add', cell: this, ids: [id] });
    return id;
  }

  /** @internal The element with this id, removed or not. */
  row(id: number): Element {
    const chunk = this.chunkOf(id);
    return readElement(this.library, chunk.table(), id - chunk.firstId);
  }

  /** @internal Returns whether the element is a placement. */
  setRemoved(id: number, removed: boolean): boolean {
    const chunk = this.chunkOf(id);
    const index = id - chunk.firstId;
    const { kinds, tags } = chunk.table();
    chunk.setRemoved(index, removed);
    if (kinds[index] !== PLACEMENT) return false;
    // While a missing cell was not placed, another may have taken its name for a time.
    const child = this.library.cellsById[tags[index]];
    if (!removed && !child.defined) this.library.setName(child, child.name);
    return true;
  }

  /** @internal */
  get nextId(): number {
    const last = this.chunks.at(-1);
    return last ? last.firstId + last.count : 0;
  }

  private chunkOf(id: number): Chunk {
    let [low, high] = [0, this.chunks.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.chunks[middle].firstId <= id) low = middle;
      else high = middle - 1;
    }
    return this.chunks[low];
  }

  private mustHave(id: number): void {
    if (!this.has(id)) throw new ReticleError(`cell "${this.name}" has no element ${id}`);
  }

  private refuseCycle(child: Cell): void {
    // Sizing the child sizes all below it, and only a taller cell can hold this one. So most placements need no search.
    const { height } = cellExtent(child);
    const mayHold = this.extent !== undefined && height > this.extent.height;
    if (child === this || (mayHold && child.dependencies().includes(this))) {
      throw new ReticleError(`placing "${child.name}" in "${this.name}" would make a cycle`);
    }
  }
}
