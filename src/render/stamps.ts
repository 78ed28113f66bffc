import type { Box } from '../geometry/box.js';
import { compose, poseTransform, type Transform, transformBox } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import { type ElementTable, FREE_POSE } from '../layout/element-table.js';
import { cellExtent } from '../layout/extent.js';
import type { Library } from '../layout/library.js';
import { ORIENTATIONS } from '../layout/summary.js';
import type { Sprite } from './sprite.js';

/** How a cell is drawn in one pose. */
export interface Stamp {
  readonly cell: Cell;
  readonly turn: Transform;
  /** Its box in dots, from its origin. */
  readonly box: Box;
  /** One per chunk, once it is known that all have a coverage. */
  sprites: Sprite[] | undefined;
  pixels: number;
}

/** The stamps of one table's placements under one transform. */
export class Stamps {
  private readonly known = new Map<number, Stamp>();
  private lastKey = -1;
  private last: Stamp | undefined;

  constructor(
    private readonly library: Library,
    readonly transform: Transform,
  ) {}

  of(table: ElementTable, index: number): Stamp {
    const orientation = table.boxes[index * 4 + 2];
    const key = orientation === FREE_POSE ? -2 - index : table.tags[index] * FREE_POSE + orientation;
    if (key === this.lastKey && this.last) return this.last;
    let stamp = this.known.get(key);
    if (!stamp) {
      const cell = this.library.cellsById[table.tags[index]];
      const { xx, xy, yx, yy } = compose(
        this.transform,
        ORIENTATIONS[orientation] ?? poseTransform(table.placementPose(index)),
      );
      const turn = { xx, xy, yx, yy, dx: 0, dy: 0 };
      stamp = { cell, turn, box: transformBox(turn, cellExtent(cell)), sprites: undefined, pixels: 0 };
      this.known.set(key, stamp);
    }
    this.lastKey = key;
    return (this.last = stamp);
  }
}
