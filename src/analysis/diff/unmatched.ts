// Cancels the equal elements of two cells. A first pass sums hashes in buckets; only if some do not balance does a
// second pass look at what fell into those. So memory follows the differences, not the size of the cell.
import type { Task } from '../../foundation/task.js';
import { type Box, boxCorners, sweepBox } from '../../geometry/box.js';
import type { Point } from '../../geometry/point.js';
import { type Pose, transformBox } from '../../geometry/transform.js';
import type { Chunk } from '../../layout/chunk.js';
import { PATH, PLACEMENT, POLYGON, TEXT } from '../../layout/element-table.js';
import { placeholderBox, rowBox, rowTransform } from '../../layout/query.js';
import { COUNT, GROUP_SIZE, repetitionReach, TEXT_COUNT } from '../../layout/summary.js';
import { ElementHasher, type Item } from './element-hashes.js';
import type { Hash } from './hash.js';
import { withoutSameBytes } from './same-bytes.js';
import type { CellPair } from './scope.js';
import { scaledBox, type Side, type Sides } from './sides.js';

/** An element or member that only one side has. Lengths are in common units. */
export interface Unmatched {
  readonly side: Side;
  /** The layer's key; for a placement, the cell's id. */
  readonly tag: number;
  readonly position: Point;
  readonly box: Box;
  readonly text: string | undefined;
  readonly pose: Required<Pose> | undefined;
  readonly count: number;
  /** Of a single box or polygon, as x and y in turn, while there is room to keep them. */
  readonly corners: Float64Array | undefined;
}

export interface UnmatchedList {
  readonly items: Unmatched[];
  /** If false, there were too many and these are some of them. */
  readonly complete: boolean;
}

export interface UnmatchedElements {
  readonly shapes: UnmatchedList;
  readonly labels: UnmatchedList;
  readonly placements: UnmatchedList;
  /** The keys of all layers with unmatched shapes, listed or not. */
  readonly layers: number[];
}

const MAX_BUCKETS = 1 << 20;
const MAX_CANDIDATES = 400_000;
/** How many members of unmatched large arrays are compared one by one in a cell. */
const MAX_EXPANDED = 20_000_000;
const MAX_KEPT_COORDINATES = 16_000_000;
const BUCKET_SIZE = 3;

/** Keeps the balance of one sort of element: the old side adds, the new side takes away. */
class Ledger {
  complete = true;
  /** Per bucket, two words of the sum and the number of entries. */
  private readonly buckets: Int32Array;
  private readonly mask: number;
  private coordinateRoom = MAX_KEPT_COORDINATES;
  private opened: Uint8Array | undefined;
  private readonly candidates = new Map<number, Unmatched>();
  private readonly matched = new Set<number>();

  constructor(entries: number) {
    const size = Math.min(MAX_BUCKETS, 2 ** Math.ceil(Math.log2(entries / 2 + 1)));
    this.buckets = new Int32Array(size * BUCKET_SIZE);
    this.mask = size - 1;
  }

  enter({ low, high }: Hash, sign: number): void {
    const at = ((low ^ high) & this.mask) * BUCKET_SIZE;
    this.buckets[at] += Math.imul(low, sign);
    this.buckets[at + 1] += Math.imul(high, sign);
    this.buckets[at + 2]++;
  }

  /** Picks as many unbalanced buckets as can be looked into. Returns whether there are any. */
  open(): boolean {
    const { buckets } = this;
    let room = MAX_CANDIDATES;
    for (let at = 0; at < buckets.length; at += BUCKET_SIZE) {
      if (buckets[at] === 0 && buckets[at + 1] === 0) continue;
      this.opened ??= new Uint8Array(this.mask + 1);
      if (room > 0) this.opened[at / BUCKET_SIZE] = 1;
      else this.complete = false;
      room -= buckets[at + 2];
    }
    return this.opened !== undefined;
  }

  /** Copies on one spot count as one element, since conversions drop them. */
  match(item: Item, side: Side): void {
    const { hash } = item;
    if (this.opened?.[(hash.low ^ hash.high) & this.mask] !== 1 || this.matched.has(hash.key)) return;
    const known = this.candidates.get(hash.key);
    if (!known) {
      const corners = this.coordinateRoom > 0 ? cornersOf(item, side) : undefined;
      this.coordinateRoom -= corners?.length ?? 0;
      this.candidates.set(hash.key, describe(item, side, corners));
    } else if (known.side !== side) {
      this.coordinateRoom += known.corners?.length ?? 0;
      this.candidates.delete(hash.key);
      this.matched.add(hash.key);
    }
  }

  list(): UnmatchedList {
    return { items: [...this.candidates.values()], complete: this.complete };
  }
}

function cornersOf({ table, index, x, y, isWholeArray }: Item, { scale }: Side): Float64Array | undefined {
  const kind = table.kinds[index];
  if (isWholeArray || kind === PATH || kind > POLYGON) return undefined;
  const start = table.pointsAt[index] + 1;
  const corners = new Float64Array(
    kind === POLYGON
      ? table.data.subarray(start, start + table.data[start - 1] * 2)
      : boxCorners(rowBox(table, index)).flatMap((corner) => [corner.x, corner.y]),
  );
  for (let at = 0; at < corners.length; at++) corners[at] = Math.round((corners[at] + (at & 1 ? y : x)) * scale) + 0;
  return corners;
}

function describe({ table, index, x, y, isWholeArray }: Item, side: Side, corners: Unmatched['corners']): Unmatched {
  const isPlacement = table.kinds[index] === PLACEMENT;
  const tag = table.tags[index];
  const own = rowBox(table, index);
  const first = isPlacement
    ? transformBox(rowTransform(table, index), placeholderBox(side.library.cellsById[tag]))
    : own;
  const array = isWholeArray ? repetitionReach(table, index) : undefined;
  return {
    side,
    tag: isPlacement ? tag : side.layerKeys[tag],
    position: { x: Math.round((own.left + x) * side.scale), y: Math.round((own.bottom + y) * side.scale) },
    box: scaledBox(sweepBox(first, array?.offsets ?? { left: x, bottom: y, right: x, top: y }), side),
    text: table.details.get(index)?.text,
    pose: isPlacement ? table.placementPose(index) : undefined,
    count: array?.members ?? 1,
    corners,
  };
}

/** Roughly how many shapes, labels and placements are entered for the chunks. */
function countEntries(chunks: readonly Chunk[]): number[] {
  const counts = [0, 0, 0];
  for (const { summary, count } of chunks) {
    const add = (sort: number, groups: readonly number[], field: number): void => {
      for (let at = 0; at < groups.length; at += GROUP_SIZE) counts[sort] += Math.min(groups[at + field], count * 4096);
    };
    add(0, summary.layers, COUNT);
    add(1, summary.layers, TEXT_COUNT);
    add(2, summary.placements, COUNT);
  }
  return counts;
}

const sortOf = ({ table, index }: Item): number =>
  table.kinds[index] === PLACEMENT ? 2 : table.kinds[index] === TEXT ? 1 : 0;

export class ElementMatcher {
  private readonly hashers: readonly ElementHasher[];

  constructor(private readonly sides: Sides) {
    this.hashers = [new ElementHasher(sides.old), new ElementHasher(sides.new)];
  }

  *unmatched(pair: CellPair): Task<UnmatchedElements> {
    const chunks = yield* withoutSameBytes(pair);
    const arrays = new Map<number, { members: number; balance: number }>();
    const whole = yield* this.cancel(chunks, new Set(), ({ hash, table, index }, sign) => {
      const balance = (arrays.get(hash.key)?.balance ?? 0) + sign;
      arrays.set(hash.key, { members: repetitionReach(table, index).members, balance });
    });
    // A large array with no equal may still be there, as single elements or in parts.
    const expanded = new Set<number>();
    let room = MAX_EXPANDED;
    for (const [key, { members, balance }] of arrays) {
      if (balance === 0 || members > room) continue;
      room -= members;
      expanded.add(key);
    }
    if (expanded.size === 0) return whole;
    const apart = yield* this.cancel(chunks, expanded);
    const size = ({ items, complete }: UnmatchedList): number =>
      complete ? items.reduce((sum, { count }) => sum + count, 0) : Infinity;
    const better = (sort: 'shapes' | 'labels' | 'placements'): UnmatchedList =>
      size(apart[sort]) < size(whole[sort]) ? apart[sort] : whole[sort];
    return {
      shapes: better('shapes'),
      labels: better('labels'),
      placements: better('placements'),
      layers: apart.layers,
    };
  }

  private *cancel(
    chunks: readonly (readonly Chunk[])[],
    expanded: ReadonlySet<number>,
    onArray?: (item: Item, sign: number) => void,
  ): Task<UnmatchedElements> {
    const ledgers = countEntries(chunks.flat()).map((entries) => new Ledger(entries));
    const layerSums = new Int32Array(this.sides.layers.length);
    for (const [at, hasher] of this.hashers.entries()) {
      const sign = at === 0 ? 1 : -1;
      const { layerKeys } = hasher.side;
      yield* hasher.visit(chunks[at], expanded, (item) => {
        const sort = sortOf(item);
        ledgers[sort].enter(item.hash, sign);
        if (sort === 0) layerSums[layerKeys[item.table.tags[item.index]]] += Math.imul(item.hash.low, sign);
        if (item.isWholeArray) onArray?.(item, sign);
      });
    }
    if (ledgers.filter((ledger) => ledger.open()).length > 0) {
      for (const [at, hasher] of this.hashers.entries()) {
        yield* hasher.visit(chunks[at], expanded, (item) => ledgers[sortOf(item)].match(item, hasher.side));
      }
    }
    const [shapes, labels, placements] = ledgers.map((ledger) => ledger.list());
    return { shapes, labels, placements, layers: [...layerSums.keys()].filter((key) => layerSums[key] !== 0) };
  }
}
