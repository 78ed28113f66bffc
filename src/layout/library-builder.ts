import { ReticleError } from '../foundation/error.js';
import type { Cell } from './cell.js';
import { Chunk, type ChunkOrigin } from './chunk.js';
import type { ElementTable } from './element-table.js';
import { bottomUp } from './hierarchy.js';
import type { Library } from './library.js';
import { GROUP_SIZE, summarize } from './summary.js';

/**
 * Sees a chunk while a reader has it decoded anyway, which saves decoding it again for the first picture. Called only
 * when every cell below the chunk has been read. The table may lack details, and is reused afterwards.
 */
export type ChunkListener = (library: Library, chunk: Chunk, table: ElementTable, cell: Cell) => void;

/** What a reader fills a library through. */
export class LibraryBuilder {
  /** By cell id: read to its end, with all below it. */
  private readonly complete: boolean[] = [];
  private childrenComplete = true;

  constructor(
    readonly library: Library,
    private readonly onChunk?: ChunkListener,
  ) {}

  beginCell(cell: Cell): void {
    if (cell.defined) throw new ReticleError(`cell "${cell.name}" is defined twice`);
    this.library.define(cell);
    this.childrenComplete = true;
  }

  /** Notes the table's elements as the cell's next chunk, and clears it. Without an origin they stay in memory. */
  addChunk(cell: Cell, table: ElementTable, origin?: ChunkOrigin): void {
    if (table.count === 0) return;
    const summary = summarize(table, undefined);
    const chunk = new Chunk(
      this.library.tables,
      cell.nextId,
      table.count,
      origin,
      summary,
      origin ? undefined : table.copy(),
    );
    cell.chunks.push(chunk);
    let complete = true;
    for (let at = 0; at < summary.placements.length; at += GROUP_SIZE)
      complete &&= this.complete[summary.placements[at]] === true;
    if (complete) this.onChunk?.(this.library, chunk, table, cell);
    else this.childrenComplete = false;
    table.clear();
  }

  endCell(cell: Cell): void {
    while (this.complete.length <= cell.id) this.complete.push(false);
    this.complete[cell.id] = this.childrenComplete;
  }

  /** Throws if cells place each other. */
  finish(): Library {
    bottomUp(this.library.cellsById, (cell) => this.complete[cell.id] === true);
    return this.library;
  }
}
