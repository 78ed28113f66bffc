import { CUSTOM_ENDS, type ElementTable, FLUSH_ENDS, SQUARE_ENDS } from '../../layout/element-table.js';
import type { LayerTable } from '../../layout/layer.js';
import type { NameTable } from './name-table.js';
import { MIRROR_BIT, RECORD_HEADER } from './record-types.js';
import { viewOf } from './values.js';

/** Record headers as one word each: length, type, data type. */
const BOUNDARY_HEADER = 0x00040800;
const SREF_HEADER = 0x00040a00;
const LAYER_HEADER = 0x00060d02;
const DATATYPE_HEADER = 0x00060e02;
const ONE_POINT_HEADER = 0x000c1003;
const FIVE_POINTS_HEADER = 0x002c1003;
const ENDEL_HEADER = 0x00041100;
const PROPATTR_HEADER = 0x00062b02;
const PROPVALUE_TYPE = 0x2c06;
const SNAME_TYPE = 0x1206;
const PATH_HEADER = 0x00040900;
const PATHTYPE_HEADER = 0x00062102;
const WIDTH_HEADER = 0x00080f03;
const BGNEXTN_HEADER = 0x00083003;
const ENDEXTN_HEADER = 0x00083103;
const TWO_POINTS_HEADER = 0x00141003;
const STRANS_HEADER = 0x00061a01;
const ANGLE_HEADER = 0x000c1c05;
/** The first words of these reals; their second is 0. */
const REAL_90 = 0x425a0000;
const REAL_180 = 0x42b40000;
const REAL_270 = 0x4310e000;
const PLAIN_BOX_BYTES = 64;
const LONGEST_PLAIN_PATH = 70;
/** STRANS, ANGLE, XY and ENDEL. */
const LONGEST_POSE = 34;

/** Nothing was decoded: the bytes end within the element, or it is not of the expected form. */
export const NOTHING = -1;

/** Most of a chip is rectangles, upright placements and straight wires. These are matched whole, not record by record. */
export class CommonElements {
  withProperties = false;
  skippedProperties = false;
  protected bytes: Buffer = Buffer.alloc(0);
  protected view = viewOf(this.bytes);
  protected xy = new Int32Array(0x4000);

  constructor(
    protected readonly layers: LayerTable,
    protected readonly names: NameTable,
  ) {}

  use(bytes: Buffer): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Returns where the next element starts. */
  protected commonElement(at: number, end: number, table: ElementTable): number {
    const header = this.view.getInt32(at);
    if (header === BOUNDARY_HEADER) return this.box(at, end, table);
    if (header === SREF_HEADER) return this.placement(at, end, table);
    return header === PATH_HEADER ? this.path(at, end, table) : NOTHING;
  }

  /** Past an ENDEL at `at`, or past one property and then ENDEL if properties are not wanted. */
  private elementEnd(at: number, end: number): number {
    const { view } = this;
    const header = view.getInt32(at);
    if (header === ENDEL_HEADER) return at + RECORD_HEADER;
    if (header !== PROPATTR_HEADER || this.withProperties || at + 10 > end || view.getUint16(at + 8) !== PROPVALUE_TYPE)
      return NOTHING;
    const length = view.getUint16(at + 6);
    const last = at + 6 + length;
    if (
      length < RECORD_HEADER ||
      (length & 1) !== 0 ||
      last + RECORD_HEADER > end ||
      view.getInt32(last) !== ENDEL_HEADER
    )
      return NOTHING;
    this.skippedProperties = true;
    return last + RECORD_HEADER;
  }

  private box(at: number, end: number, table: ElementTable): number {
    const { view } = this;
    if (
      at + PLAIN_BOX_BYTES > end ||
      view.getInt32(at + 16) !== FIVE_POINTS_HEADER ||
      view.getInt32(at + 4) !== LAYER_HEADER ||
      view.getInt32(at + 10) !== DATATYPE_HEADER
    )
      return NOTHING;
    const x0 = view.getInt32(at + 20);
    const y0 = view.getInt32(at + 24);
    const x1 = view.getInt32(at + 28);
    const y1 = view.getInt32(at + 32);
    const x2 = view.getInt32(at + 36);
    const y2 = view.getInt32(at + 40);
    const x3 = view.getInt32(at + 44);
    const y3 = view.getInt32(at + 48);
    const upright =
      (x0 === x1 && y1 === y2 && x2 === x3 && y3 === y0) || (y0 === y1 && x1 === x2 && y2 === y3 && x3 === x0);
    const next = this.elementEnd(at + 60, end);
    if (next === NOTHING || !upright || view.getInt32(at + 52) !== x0 || view.getInt32(at + 56) !== y0) return NOTHING;
    table.addBox(
      this.layers.idOf(view.getUint16(at + 8), view.getUint16(at + 14)),
      Math.min(x0, x2),
      Math.min(y0, y2),
      Math.max(x0, x2),
      Math.max(y0, y2),
    );
    return next;
  }

  private placement(at: number, end: number, table: ElementTable): number {
    const { view } = this;
    if (at + 8 > end || view.getUint16(at + 6) !== SNAME_TYPE) return NOTHING;
    const nameLength = view.getUint16(at + 4) - RECORD_HEADER;
    let next = at + 8 + nameLength;
    if (nameLength <= 0 || (nameLength & 1) !== 0 || next + LONGEST_POSE > end) return NOTHING;
    let strans = 0;
    let angle = 0;
    if (view.getInt32(next) === STRANS_HEADER) {
      strans = view.getUint16(next + 4);
      next += 6;
      if (view.getInt32(next) === ANGLE_HEADER && view.getInt32(next + 8) === 0) {
        const real = view.getInt32(next + 4);
        angle = real === REAL_90 ? 90 : real === REAL_180 ? 180 : real === REAL_270 ? 270 : real === 0 ? 0 : NOTHING;
        next += 12;
      }
    }
    if (angle === NOTHING || (strans & ~MIRROR_BIT) !== 0 || view.getInt32(next) !== ONE_POINT_HEADER) return NOTHING;
    const after = this.elementEnd(next + 12, end);
    if (after === NOTHING) return NOTHING;
    const cellId = this.names.idOf(this.bytes, view, at + 8, nameLength);
    table.addPlacement(cellId, view.getInt32(next + 4), view.getInt32(next + 8), strans !== 0, angle, 1);
    return after;
  }

  private path(at: number, end: number, table: ElementTable): number {
    const { view, xy } = this;
    if (
      at + LONGEST_PLAIN_PATH > end ||
      view.getInt32(at + 4) !== LAYER_HEADER ||
      view.getInt32(at + 10) !== DATATYPE_HEADER
    )
      return NOTHING;
    const typed = view.getInt32(at + 16) === PATHTYPE_HEADER;
    const ends = typed ? view.getInt16(at + 20) : FLUSH_ENDS;
    const width = typed ? at + 22 : at + 16;
    const extended = view.getInt32(width + 8) === BGNEXTN_HEADER && view.getInt32(width + 16) === ENDEXTN_HEADER;
    const points = width + (extended ? 24 : 8);
    const known = ends === FLUSH_ENDS || ends === SQUARE_ENDS || ends === CUSTOM_ENDS;
    if (!known || view.getInt32(width) !== WIDTH_HEADER || view.getInt32(points) !== TWO_POINTS_HEADER) return NOTHING;
    const next = this.elementEnd(points + 20, end);
    if (next === NOTHING) return NOTHING;
    for (let word = 0; word < 4; word++) xy[word] = view.getInt32(points + 4 + word * 4);
    const layerId = this.layers.idOf(view.getUint16(at + 8), view.getUint16(at + 14));
    table.addPath(
      layerId,
      xy,
      2,
      view.getInt32(width + 4),
      ends,
      extended ? view.getInt32(width + 12) : 0,
      extended ? view.getInt32(width + 20) : 0,
    );
    return next;
  }
}
