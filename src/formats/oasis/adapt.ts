// Turns any element into those that OASIS can hold, and notes what that changes.
import { ReticleError } from '../../foundation/error.js';
import { ORIGIN, type Point, samePoint, subtractPoints } from '../../geometry/point.js';
import {
  type Element,
  type GdsAttributes,
  type NodeElement,
  type PathElement,
  repeatedFrom,
} from '../../layout/element.js';
import {
  type GridRepetition,
  memberCount,
  memberOffset,
  offsetBounds,
  type Repetition,
} from '../../layout/repetition.js';
import { fitsCoordinates, MAX_GRID_MEMBERS, MAX_LISTED_MEMBERS } from './limits.js';

/** Widths are even, only a single point has round ends, and a repetition has whole steps and two members or more. */
export type Writable = Exclude<Element, NodeElement>;

type Note = (text: string) => void;

const MEMBERS_PER_LIST = 1 << 14;
const MAX_SPELLED_OUT_MEMBERS = 1e9;
const MAX_WIDTH = 0x7ffffffe;

export function* adapt(element: Element, note: Note): Generator<Writable> {
  if (element.kind === 'node') return note('OASIS has no nodes or outlines without area: they were left out');
  if (element.gds) noteGdsAttributes(element.gds, note);
  if (element.kind === 'text' && (element.angle || element.mirror || (element.magnification ?? 1) !== 1))
    note('OASIS labels have no rotation, mirroring or size: only their text and position were kept');
  for (const part of element.kind === 'path' ? pathParts(element, note) : [element]) {
    if (part.repetition) yield* repetitionParts(part, note);
    else yield part;
  }
}

function noteGdsAttributes(gds: GdsAttributes, note: Note): void {
  if (gds.boxRecord) note('OASIS has no BOX records: they were written as rectangles');
  if (gds.flags || gds.plex || gds.absoluteBits)
    note('OASIS has no element flags, plex numbers or absolute transforms: they were left out');
  if (gds.presentation || gds.textPathType || gds.textWidth)
    note('OASIS labels have no font, alignment or stroke: only their text and position were kept');
}

function pathParts(path: PathElement, note: Note): PathElement[] {
  const { points } = path;
  if (path.width < 0) note('OASIS has no absolute widths: they were written as ordinary widths');
  if (path.width & 1) note('OASIS has no odd widths: those wires were made one database unit wider');
  const width = Math.min(Math.abs(path.width) + (path.width & 1), MAX_WIDTH);
  if (path.ends !== 'round' || width === 0) {
    const ends = path.ends === 'round' ? 'flush' : path.ends;
    // Other readers refuse a path of one point.
    if (points.length === 1) return [{ ...path, width, ends, points: [points[0], points[0]] }];
    return [width === path.width && ends === path.ends ? path : { ...path, width, ends }];
  }
  const circleAt = (centre: Point): PathElement => ({ ...path, width, points: [centre] });
  if (points.every((point) => samePoint(point, points[0]))) return [circleAt(points[0])];
  note('OASIS has no round ends: those wires were written with flush ends and a circle on each');
  return [{ ...path, width, ends: 'flush' }, circleAt(points[0]), circleAt(points[points.length - 1])];
}

function usedSteps({ columns, rows, columnStep, rowStep }: GridRepetition): Point[] {
  return [...(columns > 1 ? [columnStep] : []), ...(rows > 1 ? [rowStep] : [])];
}

/** Readers drop a member that lies on the one before it. */
function fitsOneRecord(repetition: Repetition, note: Note): boolean {
  if ('offsets' in repetition) {
    const { offsets } = repetition;
    return (
      offsets.length <= MAX_LISTED_MEMBERS && offsets.every((at, index) => !index || !samePoint(at, offsets[index - 1]))
    );
  }
  const steps = usedSteps(repetition);
  if (!steps.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y))) {
    note('OASIS arrays have whole steps: others were written as lists of positions on the grid');
    return false;
  }
  const { left, bottom, right, top } = offsetBounds(repetition);
  const inRange = fitsCoordinates(left, bottom, right, top) && memberCount(repetition) <= MAX_GRID_MEMBERS;
  return inRange && !steps.some((step) => samePoint(step, ORIGIN));
}

function* repetitionParts(element: Writable, note: Note): Generator<Writable> {
  const { repetition } = element;
  const count = memberCount(repetition);
  if (!repetition || count === 1) return yield { ...element, repetition: undefined };
  if (fitsOneRecord(repetition, note)) return yield element;
  if (count > MAX_SPELLED_OUT_MEMBERS)
    throw new ReticleError(`an array of ${count.toLocaleString('en-US')} members is too large to write one by one`);
  for (let index = 0; index < count;) {
    const first = memberOffset(repetition, index);
    const offsets: Point[] = [];
    for (; index < count && offsets.length < MEMBERS_PER_LIST; index++) {
      const offset = subtractPoints(memberOffset(repetition, index), first);
      if (!fitsCoordinates(offset.x, offset.y, offset.x, offset.y)) break;
      if (offsets.length > 0 && samePoint(offset, offsets[offsets.length - 1])) break;
      offsets.push(offset);
    }
    yield repeatedFrom(element, first, offsets.length > 1 ? { offsets } : undefined);
  }
}
