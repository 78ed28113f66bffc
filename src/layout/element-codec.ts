// Between the element objects of the API and the rows of an ElementTable.
import { ReticleError } from '../foundation/error.js';
import { tidy } from '../foundation/numbers.js';
import { boxAround, boxHoldsBox, sweepBox } from '../geometry/box.js';
import type { Point } from '../geometry/point.js';
import { type Element, elementPoints } from './element.js';
import {
  BOX,
  CUSTOM_ENDS,
  type Details,
  type ElementTable,
  FLUSH_ENDS,
  NODE,
  PLACEMENT,
  POLYGON,
  ROUND_ENDS,
  SQUARE_ENDS,
  TEXT,
} from './element-table.js';
import { MAX_LAYER_NUMBER } from './layer.js';
import type { Library } from './library.js';
import { offsetBounds } from './repetition.js';

export const MAX_COORDINATE = 0x7fffffff;
export const COORDINATE_RANGE = {
  left: -MAX_COORDINATE - 1,
  bottom: -MAX_COORDINATE - 1,
  right: MAX_COORDINATE,
  top: MAX_COORDINATE,
};
const END_TYPES = { flush: FLUSH_ENDS, round: ROUND_ENDS, square: SQUARE_ENDS };
const LEAST_POINTS = { box: 4, polygon: 3, path: 1, text: 1, node: 0, placement: 1 };

export function readElement(library: Library, table: ElementTable, index: number): Element {
  const element = readGeometry(library, table, index);
  table.loadProperties?.();
  const details = table.details.get(index);
  const repetition = table.repetition(index);
  return details || repetition ? { ...element, ...details, ...(repetition && { repetition }) } : element;
}

function readGeometry(library: Library, table: ElementTable, index: number): Element {
  const kind = table.kinds[index];
  if (kind === PLACEMENT)
    return { kind: 'placement', cell: library.cellsById[table.tags[index]].name, ...table.placementPose(index) };
  const layer = library.layerTable.byId[table.tags[index]];
  const { boxes } = table;
  const at = index * 4;
  switch (kind) {
    case BOX:
      return {
        kind: 'box',
        layer,
        box: { left: boxes[at], bottom: boxes[at + 1], right: boxes[at + 2], top: boxes[at + 3] },
      };
    case TEXT:
      return { kind: 'text', layer, text: '', origin: { x: boxes[at], y: boxes[at + 1] } };
    case POLYGON:
    case NODE:
      return { kind: kind === NODE ? 'node' : 'polygon', layer, points: table.points(index) };
    default:
      return {
        kind: 'path',
        layer,
        points: table.points(index),
        width: table.pathWidth(index),
        ends: table.pathEnds(index),
      };
  }
}

/** Refuses what the columns would wrap or round. */
export function checkElement(element: Element, dbu: number): void {
  const checkLength = (value: number, what: string): void => {
    if (!(value >= -MAX_COORDINATE - 1 && value <= MAX_COORDINATE)) {
      const inMicrons = (units: number): number => tidy(units * dbu);
      throw new ReticleError(
        `${what} ${inMicrons(value)} um does not fit the file format (at most ${inMicrons(MAX_COORDINATE)} um either way)`,
      );
    }
    if (!Number.isInteger(value)) throw new ReticleError(`${what} ${value} is not a whole number of database units`);
  };
  const checkPoint = ({ x, y }: Point): void => {
    checkLength(x, 'coordinate');
    checkLength(y, 'coordinate');
  };
  const points = elementPoints(element);
  if (points.length < LEAST_POINTS[element.kind])
    throw new ReticleError(`a ${element.kind} needs at least ${LEAST_POINTS[element.kind]} points`);
  points.forEach(checkPoint);
  if (element.kind !== 'placement') {
    for (const number of [element.layer.layer, element.layer.datatype]) {
      if (!Number.isInteger(number) || number < 0 || number > MAX_LAYER_NUMBER)
        throw new ReticleError(`${number} is not a layer or datatype number`);
    }
  }
  if (element.kind === 'path') {
    checkLength(element.width, 'width');
    if (typeof element.ends === 'object')
      for (const length of [element.ends.begin, element.ends.end]) checkLength(length, 'extension');
  }
  if ('origin' in element) {
    const { angle = 0, magnification = 1 } = element;
    if (!Number.isFinite(angle)) throw new ReticleError(`${angle} is not an angle`);
    const usable = Number.isFinite(magnification) && (magnification > 0 || element.kind === 'text');
    if (!usable) throw new ReticleError(`magnification must be above 0, not ${magnification}`);
  }
  const { repetition } = element;
  if (!repetition) return;
  if ('offsets' in repetition) {
    repetition.offsets.forEach(checkPoint);
    if (repetition.offsets[0]?.x !== 0 || repetition.offsets[0].y !== 0)
      throw new ReticleError('the first offset of a repetition must be 0,0');
  } else if (
    ![repetition.columns, repetition.rows].every(
      (count) => Number.isInteger(count) && count >= 1 && count <= MAX_COORDINATE,
    )
  ) {
    throw new ReticleError(
      `an array needs at least one column and row, not ${repetition.columns} by ${repetition.rows}`,
    );
  }
  const steps = 'offsets' in repetition ? [] : [repetition.columnStep, repetition.rowStep];
  if (
    !steps.every(({ x, y }) => Number.isFinite(x + y)) ||
    !boxHoldsBox(COORDINATE_RANGE, sweepBox(boxAround(points), offsetBounds(repetition)))
  ) {
    throw new ReticleError('the array reaches past the coordinates that the file format holds');
  }
}

let packed = new Int32Array(64);

function pack(points: readonly Point[]): Int32Array {
  if (packed.length < points.length * 2) packed = new Int32Array(points.length * 4);
  points.forEach(({ x, y }, at) => {
    packed[at * 2] = x;
    packed[at * 2 + 1] = y;
  });
  return packed;
}

export function writeElement(library: Library, table: ElementTable, element: Element): void {
  const tag =
    element.kind === 'placement' ? library.cellNamed(element.cell).id : library.layerTable.idOfShown(element.layer);
  switch (element.kind) {
    case 'box':
    case 'polygon': {
      const points = elementPoints(element);
      table.addPolygon(tag, pack(points), points.length);
      break;
    }
    case 'node':
      table.addNode(tag, pack(element.points), element.points.length);
      break;
    case 'path': {
      const { points, width, ends } = element;
      if (typeof ends === 'object')
        table.addPath(tag, pack(points), points.length, width, CUSTOM_ENDS, ends.begin, ends.end);
      else table.addPath(tag, pack(points), points.length, width, END_TYPES[ends], 0, 0);
      break;
    }
    case 'text':
      table.addText(tag, element.origin.x, element.origin.y);
      table.describeLast(textDetails(element));
      break;
    case 'placement':
      table.addPlacement(
        tag,
        element.origin.x,
        element.origin.y,
        element.mirror ?? false,
        element.angle ?? 0,
        element.magnification ?? 1,
      );
  }
  const { properties, gds, repetition } = element;
  if (properties?.length) table.describeLast({ properties });
  if (gds) table.describeLast({ gds });
  if (!repetition) return;
  if ('offsets' in repetition) return table.repeatLastAt(pack(repetition.offsets), repetition.offsets.length);
  const { columns, rows, columnStep, rowStep } = repetition;
  table.repeatLastOnGrid(columns, rows, columnStep.x, columnStep.y, rowStep.x, rowStep.y);
}

/** A text's details name only what differs from the plain pose, so that equal texts compare equal. */
export function textDetails({ text, angle = 0, mirror = false, magnification = 1 }: Details): Details {
  const details: Details = { text };
  if (angle !== 0) details.angle = angle;
  if (mirror) details.mirror = mirror;
  if (magnification !== 1) details.magnification = magnification;
  return details;
}
