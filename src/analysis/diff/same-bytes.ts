// Between two GDSII files, equal bytes are equal elements, and comparing them is much quicker than decoding them.
import { GdsChunkOrigin, GdsOrigin } from '../../formats/gds/origin.js';
import { Rec, RECORD_HEADER } from '../../formats/gds/record-types.js';
import { viewOf } from '../../formats/gds/values.js';
import type { Task } from '../../foundation/task.js';
import type { Cell } from '../../layout/cell.js';
import type { Chunk } from '../../layout/chunk.js';
import { Hash } from './hash.js';
import type { CellPair } from './scope.js';

/** The chunks of each cell that have to be decoded. */
export function* withoutSameBytes(pair: CellPair): Task<[old: Chunk[], new: Chunk[]]> {
  const isAsRead = (cell: Cell): boolean => cell.library.origin instanceof GdsOrigin && cell.library.revision === 0;
  if (!isAsRead(pair.old) || !isAsRead(pair.new) || pair.old.library.dbu !== pair.new.library.dbu)
    return [pair.old.chunks, pair.new.chunks];
  const mayBeReordered = pair.old.nextId === pair.new.nextId;
  const rest: [Chunk[], Chunk[]] = [[], []];
  const balance = new Int32Array(2);
  for (let at = 0; at < Math.max(pair.old.chunks.length, pair.new.chunks.length); at++) {
    const bytes = [bytesOf(pair.old, at), bytesOf(pair.new, at)];
    const isSame = bytes[0] && bytes[1]?.equals(bytes[0]);
    for (const [side, { chunks }] of [pair.old, pair.new].entries()) {
      const own = bytes[side];
      if (isSame || !own) continue;
      rest[side].push(chunks[at]);
      if (mayBeReordered) sumElements(own, balance, side === 0 ? 1 : -1);
    }
    yield;
  }
  return mayBeReordered && balance.every((word) => word === 0) ? [[], []] : rest;
}

function bytesOf({ library, chunks }: Cell, at: number): Buffer | undefined {
  const origin = chunks.at(at)?.origin;
  if (!(library.origin instanceof GdsOrigin && origin instanceof GdsChunkOrigin)) return undefined;
  return library.origin.bytes(origin.start, origin.end);
}

/** Adds a hash of each element's bytes to the balance, so that their order does not count. */
function sumElements(bytes: Buffer, balance: Int32Array, sign: number): void {
  const view = viewOf(bytes);
  const hash = new Hash();
  for (let at = 0, end = 0; end + RECORD_HEADER <= bytes.length;) {
    const type = bytes[end + 2];
    end += Math.max(RECORD_HEADER, view.getUint16(end));
    if (type !== Rec.ENDEL) continue;
    hash.start(end - at);
    // What does not fill a word is the end of ENDEL.
    for (; at + 4 <= end; at += 4) hash.add(view.getInt32(at, true));
    at = end;
    balance[0] += Math.imul(hash.low, sign);
    balance[1] += Math.imul(hash.high, sign);
  }
}
