import { ReticleError } from '../../foundation/error.js';
import {
  addPoints,
  type Point,
  roundPoint,
  roundToGrid,
  samePoint,
  scalePoint,
  subtractPoints,
} from '../../geometry/point.js';
import { normalAngle } from '../../geometry/transform.js';
import type { Camera } from '../camera.js';
import type { Stroke } from '../sketch.js';
import { Dialog, type Hint } from './dialog.js';

export interface Entered {
  readonly points: readonly Point[];
  readonly angle: number;
  readonly mirror: boolean;
}

export interface PointEntryOptions {
  /** The command's name. */
  readonly command: string;
  /** What each point is for. With `atLeast` the last name goes for all further points. */
  readonly names: readonly string[];
  /** For a list of any length, which ends with the same point twice. */
  readonly atLeast?: number;
  /** Whether keys turn and mirror the preview. */
  readonly posable?: boolean;
  /** Lines from one point to the next follow multiples of this angle. */
  readonly shapeAngle?: number;
  /** Gets the points so far, with the cursor as the last. */
  readonly preview?: (entered: Entered) => Stroke[];
  /** Throws to refuse the finished list, which can then still be corrected. */
  readonly check?: (points: readonly Point[]) => void;
}

/** Waits for points. Its keys come from the keymap, through the commands that call these methods. */
export class PointEntry extends Dialog<Entered> {
  readonly points: Point[] = [];
  angle = 0;
  mirror = false;
  /** What is being typed, once that is a point. */
  typed: Point | undefined;

  constructor(
    readonly options: PointEntryOptions,
    private readonly camera: Camera,
    private readonly step: number,
  ) {
    super();
  }

  get wanted(): string {
    const { names } = this.options;
    return names[Math.min(this.points.length, names.length - 1)];
  }

  /** The point that Enter would take: the typed one, or the cursor held to the allowed angles. */
  get candidate(): Point {
    if (this.typed) return this.typed;
    const { cursor } = this.camera;
    const last = this.points.at(-1);
    const { shapeAngle = 0 } = this.options;
    if (!last || shapeAngle === 0 || samePoint(last, cursor)) return cursor;
    const reach = subtractPoints(cursor, last);
    const allowed = (shapeAngle * Math.PI) / 180;
    const angle = Math.round(Math.atan2(reach.y, reach.x) / allowed) * allowed;
    const heading = { x: Math.cos(angle), y: Math.sin(angle) };
    const longer = Math.max(Math.abs(heading.x), Math.abs(heading.y));
    const along = (reach.x * heading.x + reach.y * heading.y) * longer;
    // Along an axis the cursor's own coordinate is kept. On a slant the longer side is a whole number of steps.
    const length = longer > 1 - 1e-12 ? along : roundToGrid(along / this.step) * this.step;
    return roundPoint(addPoints(last, scalePoint(heading, length / longer)));
  }

  strokes(): Stroke[] {
    const { angle, mirror, points, candidate } = this;
    const repeats =
      this.options.atLeast !== undefined && points.length > 0 && samePoint(candidate, points[points.length - 1]);
    return this.options.preview?.({ points: repeats ? points : [...points, candidate], angle, mirror }) ?? [];
  }

  take(point: Point = this.candidate): void {
    const { points, options } = this;
    const last = points.at(-1);
    this.camera.goTo(point);
    this.attempt(() => {
      const ends = options.atLeast !== undefined && last !== undefined && samePoint(last, point);
      const all = ends ? points : [...points, point];
      if (ends && points.length < (options.atLeast ?? 0))
        throw new ReticleError(`at least ${options.atLeast} points are needed`);
      if (!ends && (options.atLeast !== undefined || all.length < options.names.length)) return void points.push(point);
      options.check?.(all);
      this.answer({ points: all, angle: this.angle, mirror: this.mirror });
    });
  }

  takeBack(): void {
    const point = this.points.pop();
    this.problem = undefined;
    if (point) this.camera.goTo(point);
  }

  turn(degrees: number): void {
    this.angle = normalAngle(this.angle + degrees);
  }

  /** As seen on the screen, whatever the turn so far. */
  flip(swapsTopAndBottom: boolean): void {
    this.mirror = !this.mirror;
    this.angle = normalAngle((swapsTopAndBottom ? 0 : 180) - this.angle);
  }

  press(): void {
    this.problem = undefined;
  }

  hints(): Hint[] {
    return [[this.points.length > 0 ? 'x,y @dx,dy' : 'x,y', 'type']];
  }
}
