// Finds the texts and cell names worth showing. It enters only cells that are large on screen, so its cost follows the screen.
import type { Task } from '../foundation/task.js';
import {
  type Box,
  boxArea,
  boxCenter,
  boxesTouch,
  boxHeight,
  boxHoldsPoint,
  boxWidth,
  growBox,
  intersectBoxes,
  isEmptyBox,
} from '../geometry/box.js';
import { addPoints, type Point } from '../geometry/point.js';
import {
  compose,
  IDENTITY,
  invert,
  type Transform,
  transformBox,
  transformPoint,
  translation,
} from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { Chunk } from '../layout/chunk.js';
import { PLACEMENT, TEXT } from '../layout/element-table.js';
import { cellExtent, chunkExtent } from '../layout/extent.js';
import { placeholderBox, rowTransform } from '../layout/query.js';
import { members, offsetsReaching } from '../layout/repetition.js';
import { RowGroups } from '../layout/row-groups.js';
import { GROUP_SIZE, groupBox, POSE, TEXT_COUNT } from '../layout/summary.js';
import { CELL_BOXES } from './layer-style.js';
import type { Scene } from './picture.js';
import { viewportWindow } from './viewport.js';

/** Positions are in the viewport's database units. */
export interface Label {
  readonly text: string;
  readonly position: Point;
  /** The layer of a text; CELL_BOXES for a cell's name. */
  readonly layerId: number;
  /** The box that a cell's name must fit in. */
  readonly within?: Box;
}

export interface Labels {
  /** The most important first. */
  readonly labels: Label[];
  /** The boxes and origins of the placements in the drawn cell itself, where they are large enough to tell apart. */
  readonly placements: { box: Box; origin: Point }[];
}

/** All in dots of a character mode. A cell's texts are shown once its shorter side is this long. */
const TEXT_CELL_SIZE = 36;
const NAMED_CELL_SIZE = 6;
/** Texts closer than one in this many square dots are left out altogether. */
const DOTS_PER_TEXT = 40;
const MOST_LABELS = 1500;
const MOST_VISITS = 2000;

interface Visit {
  readonly cell: Cell;
  readonly transform: Transform;
  readonly depth: number;
}

/** `dotSize` is the length, in database units, that a braille dot would have. */
export function* findLabels(scene: Scene, dotSize: number, withPlacements = false): Task<Labels> {
  const finder = new LabelFinder(scene, dotSize, withPlacements);
  for (const visit of finder.visits) {
    for (const chunk of visit.cell.chunks) {
      if (finder.labels.length >= MOST_LABELS) break;
      if (finder.isWorthReading(chunk, visit)) finder.read(chunk, visit);
      yield;
    }
  }
  return { labels: finder.labels, placements: finder.placements };
}

class LabelFinder {
  readonly labels: Label[] = [];
  readonly placements: Labels['placements'] = [];
  /** Breadth first: grows while it is walked. */
  readonly visits: Visit[];
  private readonly window: Box;
  private readonly visible: Set<number>;

  constructor(
    scene: Scene,
    private readonly dotSize: number,
    private readonly withPlacements: boolean,
  ) {
    this.visits = [{ cell: scene.cell, transform: scene.transform ?? IDENTITY, depth: scene.depth }];
    this.window = viewportWindow(scene.viewport);
    this.visible = new Set(scene.look.styles.map((style) => style.id));
  }

  isWorthReading(chunk: Chunk, visit: Visit): boolean {
    const { library } = visit.cell;
    const { layers, placements, poses } = chunk.summary;
    const extent = chunkExtent(library, chunk);
    if (!extent.hasMissing && !boxesTouch(transformBox(visit.transform, extent), this.window)) return false;
    for (let at = 0; at < layers.length; at += GROUP_SIZE) if (this.showsTexts(layers, at, visit)) return true;
    for (let at = 0; at < placements.length; at += GROUP_SIZE) {
      if (this.wants(library.cellsById[placements[at]], compose(visit.transform, poses[placements[at + POSE]]), visit))
        return true;
    }
    return false;
  }

  read(chunk: Chunk, visit: Visit): void {
    const table = chunk.table();
    const { layers } = chunk.summary;
    const shown = new Set(layers.filter((_, at) => at % GROUP_SIZE === 0 && this.showsTexts(layers, at, visit)));
    const local = transformBox(invert(visit.transform), this.window);
    const unwanted = new Set<number>();
    const groups = new RowGroups(table, local);
    for (let index = 0, end = 0; this.labels.length < MOST_LABELS; index++) {
      if (index >= end) [index, end] = groups.nextRun(index);
      if (index === table.count) break;
      const tag = table.tags[index];
      if (chunk.isRemoved(index)) continue;
      if (table.kinds[index] === TEXT && shown.has(tag)) {
        const origin = { x: table.boxes[index * 4], y: table.boxes[index * 4 + 1] };
        if (table.repetitionAt[index] === 0 && !boxHoldsPoint(local, origin)) continue;
        const text = table.details.get(index)?.text ?? '';
        for (const { offset } of members(
          table.repetition(index),
          transformBox(translation({ x: -origin.x, y: -origin.y }), local),
        )) {
          if (
            this.labels.push({
              text,
              position: transformPoint(visit.transform, addPoints(origin, offset)),
              layerId: tag,
            }) >= MOST_LABELS
          )
            break;
        }
      } else if (table.kinds[index] === PLACEMENT && !unwanted.has(tag)) {
        const child = visit.cell.library.cellsById[tag];
        const placed = rowTransform(table, index);
        if (!this.wants(child, compose(visit.transform, placed), visit)) {
          if (!table.details.has(index)) unwanted.add(tag);
          continue;
        }
        for (const { offset } of members(
          table.repetition(index),
          offsetsReaching(transformBox(placed, placeholderBox(child)), local),
        )) {
          if (this.labels.length >= MOST_LABELS || this.visits.length + this.placements.length >= MOST_VISITS) break;
          this.notePlacement(child, compose(visit.transform, compose(translation(offset), placed)), visit);
        }
      }
    }
  }

  private showsTexts(layers: readonly number[], at: number, visit: Visit): boolean {
    const texts = layers[at + TEXT_COUNT];
    if (texts === 0 || !this.visible.has(layers[at])) return false;
    const box = transformBox(visit.transform, groupBox(layers, at));
    return (
      boxesTouch(box, this.window) &&
      boxArea(growBox(box, 20 * this.dotSize)) / this.dotSize ** 2 >= texts * DOTS_PER_TEXT
    );
  }

  private shorterSide(cell: Cell, transform: Transform): number {
    const box = transformBox(transform, cellExtent(cell));
    return isEmptyBox(box) ? 0 : Math.min(boxWidth(box), boxHeight(box)) / this.dotSize;
  }

  private wants(child: Cell, transform: Transform, visit: Visit): boolean {
    if (!child.defined) return true;
    const isOutlined = visit.depth === 0 || (this.withPlacements && visit === this.visits[0]);
    return isOutlined
      ? this.shorterSide(child, transform) >= NAMED_CELL_SIZE / 2
      : this.isWorthEntering(child, transform, visit.depth - 1);
  }

  private isWorthEntering(child: Cell, transform: Transform, depth: number): boolean {
    const { texts, height, hasMissing } = cellExtent(child);
    if (hasMissing) return true;
    return depth < height
      ? this.shorterSide(child, transform) >= NAMED_CELL_SIZE
      : texts > 0 && this.shorterSide(child, transform) >= TEXT_CELL_SIZE;
  }

  private notePlacement(child: Cell, transform: Transform, visit: Visit): void {
    const origin = { x: transform.dx, y: transform.dy };
    const box = transformBox(transform, placeholderBox(child));
    if (this.withPlacements && visit === this.visits[0]) this.placements.push({ box, origin });
    if (!child.defined) {
      this.labels.push({ text: `${child.name} (missing)`, position: origin, layerId: CELL_BOXES });
    } else if (visit.depth === 0) {
      const within = intersectBoxes(box, this.window);
      if (!isEmptyBox(within))
        this.labels.push({ text: child.name, position: boxCenter(within), layerId: CELL_BOXES, within });
    } else if (this.isWorthEntering(child, transform, visit.depth - 1)) {
      this.visits.push({ cell: child, transform, depth: visit.depth - 1 });
    }
  }
}
