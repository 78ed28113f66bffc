import { type Box, boxCenter, boxHeight, boxHoldsPoint, boxWidth, growBox, isEmptyBox } from '../geometry/box.js';
import { addPoints, ORIGIN, type Point, roundToGrid, scalePoint, subtractPoints } from '../geometry/point.js';
import { characterAt, DOTS_ACROSS, DOTS_DOWN, fitViewport, type Viewport, viewportWindow } from '../render/viewport.js';

const CLOSEST_UNITS_PER_DOT = 1 / 32;
const FARTHEST_UNITS_PER_DOT = 2 ** 40;
const FIT_MARGIN = 1.03;

export interface View {
  readonly center: Point;
  readonly unitsPerDot: number;
  readonly cursor: Point;
  /** The box it was fitted to, for as long as it has not been moved: a resize then fits it again. */
  readonly fitted?: Box;
}

const MOVES: readonly ((camera: Camera) => void)[] = [
  (camera) => camera.zoom(2),
  (camera) => camera.pan(1, 0),
  (camera) => camera.pan(-1, 0),
  (camera) => camera.pan(0, 1),
  (camera) => camera.pan(0, -1),
  (camera) => camera.zoom(0.5),
];

/** The window on the viewed cell, and the cursor in it. Everything is in that cell's database units. */
export class Camera {
  view: View = { center: ORIGIN, unitsPerDot: 100, cursor: ORIGIN };
  columns = 100;
  rows = 40;
  private lastMove = MOVES[0];

  constructor(private readonly step: () => number) {}

  get cursor(): Point {
    return this.view.cursor;
  }

  get viewport(): Viewport {
    return {
      center: this.view.center,
      unitsPerDot: this.view.unitsPerDot,
      width: this.columns * DOTS_ACROSS,
      height: this.rows * DOTS_DOWN,
    };
  }

  get window(): Box {
    return viewportWindow(this.viewport);
  }

  /** How far from the cursor something may be and still count as under it: half a character's height. */
  get reach(): number {
    return this.view.unitsPerDot * DOTS_ACROSS;
  }

  resize(columns: number, rows: number): void {
    if (columns === this.columns && rows === this.rows) return;
    [this.columns, this.rows] = [columns, rows];
    const { fitted, cursor } = this.view;
    if (fitted) this.fit(fitted);
    this.goTo(cursor);
  }

  fit(box: Box): void {
    const { center, unitsPerDot } = fitViewport(box, this.columns * DOTS_ACROSS, this.rows * DOTS_DOWN);
    this.view = { center, unitsPerDot: limited(unitsPerDot * FIT_MARGIN), cursor: this.snapped(center), fitted: box };
  }

  /** Shows a box with room around it; at least `leastSize` of the layout stays in view. */
  frame(box: Box, leastSize: number): void {
    if (isEmptyBox(box)) return;
    this.fit(growBox(box, Math.max(boxWidth(box) * 0.6, boxHeight(box) * 0.6, leastSize / 2)));
    const { x, y } = boxCenter(box);
    this.view = { ...this.view, cursor: { x: roundToGrid(x), y: roundToGrid(y) } };
  }

  /** The cursor keeps its place on the screen. */
  zoom(factor: number): void {
    this.lastMove = (camera) => camera.zoom(factor);
    const { center, cursor, unitsPerDot: before } = this.view;
    const unitsPerDot = limited(before / factor);
    this.view = {
      cursor,
      unitsPerDot,
      center: addPoints(cursor, scalePoint(subtractPoints(center, cursor), unitsPerDot / before)),
    };
  }

  /** By halves of the screen. The cursor goes along. */
  pan(across: number, up: number): void {
    this.lastMove = (camera) => camera.pan(across, up);
    const shift = this.characters(across * Math.floor(this.columns / 2), up * Math.floor(this.rows / 2));
    this.view = {
      unitsPerDot: this.view.unitsPerDot,
      center: addPoints(this.view.center, shift),
      cursor: this.movedCursor(shift),
    };
  }

  /** Where the zoom and pan keys would lead, the last one used first. */
  nextViewports(): Viewport[] {
    const { view, lastMove } = this;
    const viewports = [lastMove, ...MOVES].map((move) => {
      move(this);
      const { viewport } = this;
      this.view = view;
      return viewport;
    });
    this.lastMove = lastMove;
    return viewports;
  }

  /** By characters, but at least one step. */
  moveCursor(across: number, up: number, follow: boolean): void {
    const { x, y } = this.characters(across, up);
    const atLeastStep = (length: number): number => Math.sign(length) * Math.max(Math.abs(length), this.step());
    this.nudgeTo(this.movedCursor({ x: atLeastStep(x), y: atLeastStep(y) }), follow);
  }

  stepCursor(across: number, up: number, follow: boolean): void {
    this.nudgeTo(addPoints(this.cursor, { x: across * this.step(), y: up * this.step() }), follow);
  }

  /** Exactly there. The view is centred on it only if it is out of sight, or on request. */
  goTo(cursor: Point, centers = !this.shows(cursor)): void {
    this.view = centers ? { unitsPerDot: this.view.unitsPerDot, center: cursor, cursor } : { ...this.view, cursor };
  }

  private shows(point: Point): boolean {
    const { column, row } = characterAt(this.viewport, point);
    return column >= 0 && row >= 0 && column < this.columns && row < this.rows;
  }

  /** At the edge the view jumps by a quarter, so that not every further move redraws it. */
  private nudgeTo(cursor: Point, follow: boolean): void {
    if (this.shows(cursor)) return this.goTo(cursor);
    if (!follow) return;
    const { column, row } = characterAt(this.viewport, cursor);
    const beyond = (at: number, size: number): number =>
      at < 0 ? -Math.ceil(size / 4) : at >= size ? Math.ceil(size / 4) : 0;
    const center = addPoints(this.view.center, this.characters(beyond(column, this.columns), -beyond(row, this.rows)));
    this.view = { unitsPerDot: this.view.unitsPerDot, center, cursor };
    this.goTo(cursor, !boxHoldsPoint(this.window, cursor));
  }

  private characters(across: number, up: number): Point {
    return scalePoint({ x: across * DOTS_ACROSS, y: up * DOTS_DOWN }, this.view.unitsPerDot);
  }

  /** An axis that does not move keeps its exact value, so that a line from a typed point stays straight. */
  private movedCursor(shift: Point): Point {
    const moved = this.snapped(addPoints(this.cursor, shift));
    return { x: shift.x === 0 ? this.cursor.x : moved.x, y: shift.y === 0 ? this.cursor.y : moved.y };
  }

  private snapped({ x, y }: Point): Point {
    const step = this.step();
    return { x: roundToGrid(x / step) * step, y: roundToGrid(y / step) * step };
  }
}

function limited(unitsPerDot: number): number {
  return Math.min(FARTHEST_UNITS_PER_DOT, Math.max(CLOSEST_UNITS_PER_DOT, unitsPerDot));
}
