import { endExtensions } from '../../geometry/path-outline.js';
import { addPoints, type Point, roundPoint, roundToGrid, scalePoint } from '../../geometry/point.js';
import { splitPath, splitPolygon } from '../../geometry/split.js';
import type { Pose } from '../../geometry/transform.js';
import {
  type Element,
  elementPoints,
  type PathElement,
  type PlacementElement,
  repeatedFrom,
  shapeOutline,
  type TextElement,
} from '../../layout/element.js';
import { CUSTOM_ENDS, ROUND_ENDS, SQUARE_ENDS } from '../../layout/element-table.js';
import { type Layer, layerText } from '../../layout/layer.js';
import { type GridRepetition, memberOffset, members } from '../../layout/repetition.js';
import type { RecordBuffer } from './record-buffer.js';
import { MIRROR_BIT, Rec } from './record-types.js';

/** The most that one XY record holds. */
const MAX_POINTS = 8191;
const MAX_ARRAY_SIDE = 32767;
const MAX_LAYER = 0xffff;

const fitsCoordinate = ({ x, y }: Point): boolean => (x | 0) === x && (y | 0) === y;

/** Writes element objects as records, in as many elements as GDSII needs for each. */
export class ElementEncoder {
  private readonly standIns = new Map<string, Layer>();

  constructor(
    private readonly records: RecordBuffer,
    private readonly note: (text: string) => void,
    private readonly layersInUse: readonly Layer[],
  ) {}

  /** Yields after each element written, since one repetition can stand for millions. */
  *write(element: Element): Generator<void> {
    const { repetition } = element;
    if (!repetition) {
      yield this.single(element);
    } else if (element.kind === 'placement' && !('offsets' in repetition)) {
      yield* this.array(element, repetition);
    } else {
      for (const { offset } of members(repetition)) yield this.single(repeatedFrom(element, offset));
    }
  }

  private single(element: Element): void {
    switch (element.kind) {
      case 'box':
      case 'polygon':
        return this.outline(element, elementPoints(element));
      case 'path':
        return this.path(element);
      case 'text':
        return this.text(element);
      case 'node':
        this.begin(Rec.NODE, element);
        this.layer(element.layer, Rec.NODETYPE);
        this.records.points(element.points);
        return this.end(element);
      case 'placement':
        this.beginPlacement(Rec.SREF, element);
        this.records.points([element.origin]);
        return this.end(element);
    }
  }

  private outline(element: Element & { layer: Layer }, points: readonly Point[]): void {
    const tooLong = points.length >= MAX_POINTS;
    if (tooLong) this.note(`a polygon of more than ${MAX_POINTS - 1} points was split to fit GDSII records`);
    const asBox = element.kind === 'box' && element.gds?.boxRecord;
    for (const piece of tooLong ? splitPolygon(points, MAX_POINTS - 1) : [points]) {
      this.begin(asBox ? Rec.BOX : Rec.BOUNDARY, element);
      this.layer(element.layer, asBox ? Rec.BOXTYPE : Rec.DATATYPE);
      this.records.points([...piece, piece[0]]);
      this.end(element);
    }
  }

  private path(path: PathElement): void {
    if (path.points.length > MAX_POINTS) return this.longPath(path);
    const { ends, points } = path;
    this.begin(Rec.PATH, path);
    this.layer(path.layer, Rec.DATATYPE);
    if (ends !== 'flush')
      this.records.int16(Rec.PATHTYPE, [ends === 'round' ? ROUND_ENDS : ends === 'square' ? SQUARE_ENDS : CUSTOM_ENDS]);
    this.records.int32(Rec.WIDTH, [path.width]);
    if (typeof ends === 'object') {
      this.records.int32(Rec.BGNEXTN, [ends.begin]);
      this.records.int32(Rec.ENDEXTN, [ends.end]);
    }
    this.records.points(points.length === 1 ? [points[0], points[0]] : points);
    this.end(path);
  }

  /** Only the outer ends keep their extensions. Round ends cannot be given to one end alone, so those need the outline. */
  private longPath(path: PathElement): void {
    if (path.ends === 'round') return this.outline(path, shapeOutline(path));
    this.note(`a wire of more than ${MAX_POINTS} points was split to fit GDSII records`);
    const { begin, end } = endExtensions(path.ends, path.width);
    const pieces = splitPath(path.points, MAX_POINTS);
    pieces.forEach((points, at) => {
      const ends = { begin: at === 0 ? roundToGrid(begin) : 0, end: at === pieces.length - 1 ? roundToGrid(end) : 0 };
      this.path({ ...path, points, ends: ends.begin || ends.end ? ends : 'flush' });
    });
  }

  private text(text: TextElement): void {
    const { presentation, textPathType, textWidth } = text.gds ?? {};
    this.begin(Rec.TEXT, text);
    this.layer(text.layer, Rec.TEXTTYPE);
    if (presentation !== undefined) this.records.int16(Rec.PRESENTATION, [presentation]);
    if (textPathType !== undefined) this.records.int16(Rec.PATHTYPE, [textPathType]);
    if (textWidth !== undefined) this.records.int32(Rec.WIDTH, [textWidth]);
    this.pose(text);
    this.records.points([text.origin]);
    this.records.string(Rec.STRING, text.text);
    this.end(text);
  }

  /** Halves an array until its counts fit COLROW and the points one step past its end fit XY. */
  private *array(placement: PlacementElement, grid: GridRepetition): Generator<void> {
    const { origin } = placement;
    const { columns, rows } = grid;
    const columnEnd = roundPoint(addPoints(origin, scalePoint(grid.columnStep, columns)));
    const rowEnd = roundPoint(addPoints(origin, scalePoint(grid.rowStep, rows)));
    const splitsColumns = columns > MAX_ARRAY_SIDE || (columns > 1 && !fitsCoordinate(columnEnd));
    if (splitsColumns || rows > MAX_ARRAY_SIDE || (rows > 1 && !fitsCoordinate(rowEnd))) {
      const [side, count, stride] = splitsColumns
        ? (['columns', columns, 1] as const)
        : (['rows', rows, columns] as const);
      const half = Math.floor(count / 2);
      yield* this.array(placement, { ...grid, [side]: half });
      yield* this.array(repeatedFrom(placement, memberOffset(grid, half * stride)), { ...grid, [side]: count - half });
      return;
    }
    this.beginPlacement(Rec.AREF, placement);
    this.records.int16(Rec.COLROW, [columns, rows]);
    this.records.points([origin, columnEnd, rowEnd].map((point) => (fitsCoordinate(point) ? point : origin)));
    yield this.end(placement);
  }

  private beginPlacement(type: Rec, placement: PlacementElement): void {
    this.begin(type, placement);
    this.records.string(Rec.SNAME, placement.cell);
    this.pose(placement);
  }

  private begin(type: Rec, { gds }: Element): void {
    this.records.empty(type);
    if (gds?.flags !== undefined) this.records.int16(Rec.ELFLAGS, [gds.flags]);
    if (gds?.plex !== undefined) this.records.int32(Rec.PLEX, [gds.plex]);
  }

  private pose({ mirror, angle = 0, magnification = 1, gds }: Element & Pose): void {
    const bits = (mirror ? MIRROR_BIT : 0) | (gds?.absoluteBits ?? 0);
    if (bits === 0 && angle === 0 && magnification === 1) return;
    this.records.int16(Rec.STRANS, [bits]);
    if (magnification !== 1) this.records.reals(Rec.MAG, [magnification]);
    if (angle !== 0) this.records.reals(Rec.ANGLE, [angle]);
  }

  private layer(wanted: Layer, typeRecord: Rec): void {
    const { layer, datatype } = wanted.layer > MAX_LAYER || wanted.datatype > MAX_LAYER ? this.standIn(wanted) : wanted;
    this.records.int16(Rec.LAYER, [layer]);
    this.records.int16(typeRecord, [datatype]);
  }

  /** The highest free layer, so that nothing merges with another. */
  private standIn(wanted: Layer): Layer {
    let layer = this.standIns.get(layerText(wanted));
    if (layer) return layer;
    const taken = new Set([...this.layersInUse, ...this.standIns.values()].map(layerText));
    let key = MAX_LAYER * 0x10000 + Math.min(wanted.datatype, MAX_LAYER);
    do {
      layer = { layer: Math.floor(key / 0x10000), datatype: key % 0x10000 };
      key = key >= 0x10000 ? key - 0x10000 : MAX_LAYER * 0x10000 + ((key + 1) & MAX_LAYER);
    } while (taken.has(layerText(layer)));
    this.standIns.set(layerText(wanted), layer);
    this.note(`layer ${layerText(wanted)} is too high for GDSII and was written as ${layerText(layer)}`);
    return layer;
  }

  private end({ properties = [] }: Element): void {
    for (const property of properties) {
      if ('attribute' in property) {
        this.records.int16(Rec.PROPATTR, [property.attribute]);
        this.records.string(Rec.PROPVALUE, property.value);
      } else {
        this.note(`GDSII has no named properties: "${property.name}" was left out`);
      }
    }
    this.records.empty(Rec.ENDEL);
  }
}
