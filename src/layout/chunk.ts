import { ElementTable } from './element-table.js';
import type { Extent } from './extent.js';
import { summarize, type Summary } from './summary.js';

/** Where a chunk lies in a file. Each format has its own kind. */
export interface ChunkOrigin {
  /** Appends the chunk's elements, the same ones every time. Returns whether it left any properties out. */
  decode(into: ElementTable, withProperties: boolean): boolean;
}

const TABLE_BUDGET_BYTES = 160 << 20;

/** Keeps the decoded tables that were used last, within a memory budget. */
export class TableCache {
  clock = 0;
  private readonly scratch = new ElementTable();
  private readonly spare = new ElementTable();
  private held: Chunk[] = [];
  private bytes = 0;

  constructor(private readonly budget = TABLE_BUDGET_BYTES) {}

  /** Without properties. The table is overwritten by the next call. */
  decodeBriefly(origin: ChunkOrigin): ElementTable {
    this.scratch.clear();
    origin.decode(this.scratch, false);
    return this.scratch;
  }

  /** A router may put a property on every wire, and drawing needs none, so they are decoded only when asked for. */
  decodeAndHold(chunk: Chunk, origin: ChunkOrigin): ElementTable {
    if (this.bytes > this.budget) this.dropOldest();
    this.spare.clear();
    const lacksProperties = origin.decode(this.spare, false);
    const table = this.spare.copy();
    if (lacksProperties) table.loadProperties = () => this.addProperties(chunk, origin, table);
    this.held.push(chunk);
    this.bytes += table.byteSize;
    return table;
  }

  dropAll(): void {
    for (const chunk of this.held.splice(0)) chunk.dropTable();
    this.bytes = 0;
  }

  private addProperties(chunk: Chunk, origin: ChunkOrigin, table: ElementTable): void {
    const before = table.byteSize;
    this.spare.clear();
    origin.decode(this.spare, true);
    table.details = this.spare.details;
    table.loadProperties = undefined;
    if (chunk.isDecoded) this.bytes += table.byteSize - before;
  }

  private dropOldest(): void {
    this.held.sort((a, b) => b.lastUse - a.lastUse);
    while (this.bytes > this.budget * 0.75) this.bytes -= this.held.pop()?.dropTable() ?? this.bytes;
  }
}

/**
 * A run of a cell's elements: the unit of decoding, culling and saving. A chunk from a file never gains elements, and
 * removing one only marks it, so ids stay valid and an undone edit leaves no trace.
 */
export class Chunk {
  /** 1 for each removed element. */
  removed: Uint8Array | undefined;
  removedCount = 0;
  extent: Extent | undefined;
  /** The library's revision when `extent` was last found to hold. */
  extentRevision = -1;
  lastUse = 0;

  /** Without an origin the chunk holds new elements and stays in memory. */
  constructor(
    private readonly cache: TableCache,
    readonly firstId: number,
    public count: number,
    readonly origin: ChunkOrigin | undefined,
    private knownSummary?: Summary,
    private held?: ElementTable,
  ) {}

  get summary(): Summary {
    return (this.knownSummary ??= summarize(this.table(), this.removed));
  }

  get isDecoded(): boolean {
    return this.held !== undefined;
  }

  table(): ElementTable {
    this.lastUse = ++this.cache.clock;
    return (this.held ??= this.origin ? this.cache.decodeAndHold(this, this.origin) : new ElementTable());
  }

  /** For a single pass that needs no properties: does not fill the cache, and is valid only until another chunk is decoded. */
  briefTable(): ElementTable {
    return this.held || !this.origin ? this.table() : this.cache.decodeBriefly(this.origin);
  }

  /** Returns the bytes freed. */
  dropTable(): number {
    const bytes = this.held?.byteSize ?? 0;
    this.held = undefined;
    return bytes;
  }

  isRemoved(index: number): boolean {
    return this.removed?.[index] === 1;
  }

  setRemoved(index: number, removed: boolean): void {
    if (this.isRemoved(index) === removed) return;
    this.removed ??= new Uint8Array(this.count);
    this.removed[index] = Number(removed);
    this.removedCount += removed ? 1 : -1;
    this.knownSummary = this.extent = undefined;
  }

  /** Takes note of a row appended to the table. */
  grow(): void {
    this.count++;
    if (this.removed && this.removed.length < this.count) {
      const removed = new Uint8Array(this.count * 2);
      removed.set(this.removed);
      this.removed = removed;
    }
    this.knownSummary = this.extent = undefined;
  }
}
