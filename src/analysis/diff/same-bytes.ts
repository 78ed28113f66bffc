import { GdsChunkOrigin, GdsOrigin } from '../../formats/gds/origin.js';
import type { Task } from '../../foundation/task.js';
import type { Cell } from '../../layout/cell.js';
import type { Chunk } from '../../layout/chunk.js';
import type { CellPair } from './scope.js';

/** The chunks of each cell, without those that two GDSII files have byte for byte. Those need no decoding. */
export function* withoutSameBytes(pair: CellPair): Task<[old: Chunk[], new: Chunk[]]> {
  const same = new Set<number>();
  if (pair.old.library.dbu === pair.new.library.dbu) {
    for (const [at, chunk] of pair.old.chunks.entries()) {
      const twin = pair.new.chunks.at(at);
      const bytes = twin?.count === chunk.count ? bytesOf(pair.new, twin) : undefined;
      if (bytes && bytesOf(pair.old, chunk)?.equals(bytes)) same.add(at);
      yield;
    }
  }
  const rest = ({ chunks }: Cell): Chunk[] => chunks.filter((_, at) => !same.has(at));
  return [rest(pair.old), rest(pair.new)];
}

/** Undefined unless the bytes still say what the chunk holds: a placed cell may have been renamed since. */
function bytesOf({ library }: Cell, { origin, removedCount, summary }: Chunk): Buffer | undefined {
  const isEdited = removedCount > 0 || (library.hierarchyRevision > 0 && summary.placements.length > 0);
  if (isEdited || !(library.origin instanceof GdsOrigin && origin instanceof GdsChunkOrigin)) return undefined;
  return library.origin.bytes(origin.start, origin.end);
}
