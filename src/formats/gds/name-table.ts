import type { Cell } from '../../layout/cell.js';
import type { Library } from '../../layout/library.js';
import { readString } from './values.js';

/**
 * Finds the cell that an SNAME record names without making a string: a chip has millions of them. It goes by the names
 * in the file, so it still holds after a cell is renamed.
 */
export class NameTable {
  /** Open addressing; a slot holds where its entry starts in `entries`, or 0. */
  private slots = new Int32Array(1024);
  /** Per entry: hash, cell id, length in bytes, then the bytes as words. */
  private entries = new Int32Array(4096);
  private used = 1;
  private count = 0;
  private words = new Int32Array(0x4001);
  private readonly cellsByFileName = new Map<string, Cell>();

  constructor(private readonly library: Library) {}

  cellNamed(name: string): Cell {
    let cell = this.cellsByFileName.get(name);
    if (!cell) this.cellsByFileName.set(name, (cell = this.library.cellNamed(name)));
    return cell;
  }

  wasRenamed(cell: Cell): boolean {
    return this.cellsByFileName.get(cell.name) !== cell;
  }

  /** `length` is even, as every record's is. */
  idOf(bytes: Buffer, view: DataView, start: number, length: number): number {
    const { words, slots, entries } = this;
    let wordCount = 0;
    let hash = length;
    for (let at = 0; at < length; at += 4) {
      const word = at + 4 <= length ? view.getInt32(start + at, true) : view.getUint16(start + at, true);
      words[wordCount++] = word;
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 1;
    for (let slot = hash & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entries[entry] !== hash || entries[entry + 2] !== length) continue;
      let same = 0;
      while (same < wordCount && entries[entry + 3 + same] === words[same]) same++;
      if (same === wordCount) return entries[entry + 1];
    }
    return this.add(hash, this.cellNamed(readString(bytes, start, start + length)).id, length, wordCount);
  }

  private add(hash: number, id: number, length: number, wordCount: number): number {
    const entry = this.used;
    this.used += 3 + wordCount;
    if (this.used > this.entries.length) {
      const entries = new Int32Array(this.used * 2);
      entries.set(this.entries);
      this.entries = entries;
    }
    this.entries[entry] = hash;
    this.entries[entry + 1] = id;
    this.entries[entry + 2] = length;
    for (let word = 0; word < wordCount; word++) this.entries[entry + 3 + word] = this.words[word];
    if (++this.count * 2 > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(old.length * 4);
      for (const known of old) if (known !== 0) this.place(known);
    }
    this.place(entry);
    return id;
  }

  private place(entry: number): void {
    const mask = this.slots.length - 1;
    let slot = this.entries[entry] & mask;
    while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
    this.slots[slot] = entry;
  }
}
