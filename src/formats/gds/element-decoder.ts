import type { GdsAttributes, Property } from '../../layout/element.js';
import { textDetails } from '../../layout/element-codec.js';
import { CUSTOM_ENDS, type ElementTable, FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS } from '../../layout/element-table.js';
import type { LayerTable } from '../../layout/layer.js';
import type { NameTable } from './name-table.js';
import { ABSOLUTE_BITS, MIRROR_BIT, Rec, RECORD_HEADER, recordName } from './record-types.js';
import { readReal, readString, viewOf } from './values.js';

/** A fault at a position within the bytes given to the decoder. */
export class RecordFault extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

/** The least data that each record must have to be read. */
const LEAST_DATA = new Uint8Array(256);
for (const type of [
  Rec.LAYER,
  Rec.DATATYPE,
  Rec.TEXTTYPE,
  Rec.BOXTYPE,
  Rec.NODETYPE,
  Rec.PATHTYPE,
  Rec.STRANS,
  Rec.PRESENTATION,
  Rec.ELFLAGS,
  Rec.PROPATTR,
  Rec.SNAME,
])
  LEAST_DATA[type] = 2;
for (const type of [Rec.WIDTH, Rec.BGNEXTN, Rec.ENDEXTN, Rec.COLROW, Rec.PLEX]) LEAST_DATA[type] = 4;
for (const type of [Rec.MAG, Rec.ANGLE]) LEAST_DATA[type] = 8;

const STARTS_ELEMENT = new Uint8Array(256);
for (const type of [Rec.BOUNDARY, Rec.PATH, Rec.SREF, Rec.AREF, Rec.TEXT, Rec.NODE, Rec.BOX, Rec.TEXTNODE])
  STARTS_ELEMENT[type] = 1;

export const startsElement = (type: number): boolean => STARTS_ELEMENT[type] === 1;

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
const NOTHING = -1;

/** Turns element records into table rows. Serves the indexing pass and later decoding alike. */
export class ElementDecoder {
  /** The end of the last whole element, also after a fault. */
  reached = 0;
  withProperties = false;
  skippedProperties = false;
  private bytes: Buffer = Buffer.alloc(0);
  private view = viewOf(this.bytes);
  private xy = new Int32Array(0x4000);
  private lastLayerKey = 0;
  private lastLayerId = -1;

  /** Without `withDetails` it skips strings and attributes, which the index does not need. */
  constructor(
    private readonly layers: LayerTable,
    private readonly names: NameTable,
    private readonly withDetails: boolean,
  ) {}

  use(bytes: Buffer): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Decodes until the table is full or no whole element follows. */
  decode(start: number, table: ElementTable): void {
    const { view } = this;
    const end = this.bytes.length;
    let at = (this.reached = start);
    while (at + RECORD_HEADER <= end && !table.isFull) {
      const header = view.getInt32(at);
      let next = NOTHING;
      if (header === BOUNDARY_HEADER) next = this.plainBox(at, end, table);
      else if (header === SREF_HEADER) next = this.plainPlacement(at, end, table);
      else if (header === PATH_HEADER) next = this.plainPath(at, end, table);
      if (next === NOTHING && STARTS_ELEMENT[(header >> 8) & 255] === 1) next = this.anyElement(at, end, table);
      if (next === NOTHING) break;
      this.reached = at = next;
    }
  }

  private layerId(layer: number, datatype: number): number {
    const key = (layer << 16) | datatype;
    if (key !== this.lastLayerKey || this.lastLayerId < 0) {
      this.lastLayerId = this.layers.idOf(layer, datatype);
      this.lastLayerKey = key;
    }
    return this.lastLayerId;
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

  /** Most of a chip is rectangles, upright placements and straight wires, so these are matched whole. */
  private plainBox(at: number, end: number, table: ElementTable): number {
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
      this.layerId(view.getUint16(at + 8), view.getUint16(at + 14)),
      Math.min(x0, x2),
      Math.min(y0, y2),
      Math.max(x0, x2),
      Math.max(y0, y2),
    );
    return next;
  }

  private plainPlacement(at: number, end: number, table: ElementTable): number {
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

  private plainPath(at: number, end: number, table: ElementTable): number {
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
    const layerId = this.layerId(view.getUint16(at + 8), view.getUint16(at + 14));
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

  private anyElement(start: number, end: number, table: ElementTable): number {
    const { view, bytes, withDetails } = this;
    const kind = bytes[start + 2];
    let layer = -1;
    let datatype = 0;
    let cellId = -1;
    let words = 0;
    let width = 0;
    let pathType = 0;
    let begin = 0;
    let finish = 0;
    let strans = 0;
    let angle = 0;
    let magnification = 1;
    let columns = 1;
    let rows = 1;
    let attribute = 0;
    let text = '';
    let properties: Property[] | undefined;
    let gds: GdsAttributes | undefined;
    let at = start;
    for (let type = -1; type !== Rec.ENDEL;) {
      if (at + RECORD_HEADER > end) return NOTHING;
      const length = view.getUint16(at);
      const data = at + RECORD_HEADER;
      type = bytes[at + 2];
      if (length < RECORD_HEADER + LEAST_DATA[type] || (length & 1) !== 0)
        throw new RecordFault(`${recordName(type)} has the impossible length ${length}`, at);
      if (at + length > end) return NOTHING;
      switch (type) {
        case Rec.LAYER:
          layer = view.getUint16(data);
          break;
        case Rec.DATATYPE:
        case Rec.TEXTTYPE:
        case Rec.BOXTYPE:
        case Rec.NODETYPE:
          datatype = view.getUint16(data);
          break;
        case Rec.XY:
          words = this.appendPoints(words, data, (length - RECORD_HEADER) >> 3);
          break;
        case Rec.SNAME:
          cellId = this.names.idOf(bytes, view, data, length - RECORD_HEADER);
          break;
        case Rec.WIDTH:
          width = view.getInt32(data);
          break;
        case Rec.PATHTYPE:
          pathType = view.getInt16(data);
          break;
        case Rec.BGNEXTN:
          begin = view.getInt32(data);
          break;
        case Rec.ENDEXTN:
          finish = view.getInt32(data);
          break;
        case Rec.STRANS:
          strans = view.getUint16(data);
          break;
        case Rec.MAG:
          if (withDetails || kind !== Rec.TEXT) magnification = readReal(view, data);
          break;
        case Rec.ANGLE:
          if (withDetails || kind !== Rec.TEXT) angle = readReal(view, data);
          break;
        case Rec.COLROW:
          columns = Math.max(1, view.getUint16(data));
          rows = Math.max(1, view.getUint16(data + 2));
          break;
        case Rec.STRING:
          if (withDetails) text = readString(bytes, data, at + length);
          break;
        case Rec.PROPATTR:
          attribute = view.getUint16(data);
          break;
        case Rec.PROPVALUE:
          if (this.withProperties) (properties ??= []).push({ attribute, value: readString(bytes, data, at + length) });
          else this.skippedProperties = true;
          break;
        case Rec.PRESENTATION:
          if (withDetails) gds = { ...gds, presentation: view.getUint16(data) };
          break;
        case Rec.ELFLAGS:
          if (withDetails) gds = { ...gds, flags: view.getUint16(data) };
          break;
        case Rec.PLEX:
          if (withDetails) gds = { ...gds, plex: view.getInt32(data) };
          break;
        default:
          if (at !== start && (STARTS_ELEMENT[type] === 1 || type <= Rec.ENDSTR || type > Rec.LIBSECUR)) {
            throw new RecordFault(`${recordName(type)} stands inside a ${recordName(kind)} element`, at);
          }
      }
      at += length;
    }

    const mirror = (strans & MIRROR_BIT) !== 0;
    const isPlacement = kind === Rec.SREF || kind === Rec.AREF;
    if (isPlacement ? cellId < 0 : layer < 0 && kind !== Rec.TEXTNODE)
      throw new RecordFault(`${recordName(kind)} has no ${isPlacement ? 'SNAME' : 'LAYER'}`, start);
    if (words < (kind === Rec.AREF ? 6 : kind === Rec.SREF || kind === Rec.TEXT ? 2 : 0))
      throw new RecordFault(`${recordName(kind)} has too few points`, start);
    if (isPlacement) {
      if (!(magnification > 0))
        throw new RecordFault(`${recordName(kind)} has the magnification ${magnification}`, start);
      table.addPlacement(cellId, this.xy[0], this.xy[1], mirror, angle, magnification);
      if (kind === Rec.AREF) this.repeatAsArray(table, columns, rows);
    } else if (kind === Rec.TEXT) {
      table.addText(this.layerId(layer, datatype), this.xy[0], this.xy[1]);
      if (withDetails) table.describeLast(textDetails({ text, angle, mirror, magnification }));
      if (withDetails && pathType !== 0) gds = { ...gds, textPathType: pathType };
      if (withDetails && width !== 0) gds = { ...gds, textWidth: width };
    } else if (kind === Rec.PATH && words > 0) {
      const ends =
        pathType === ROUND_ENDS || pathType === SQUARE_ENDS || pathType === CUSTOM_ENDS ? pathType : FLUSH_ENDS;
      table.addPath(this.layerId(layer, datatype), this.xy, words >> 1, width, ends, begin, finish);
    } else {
      this.addOutline(
        table,
        this.layerId(Math.max(layer, 0), datatype),
        words,
        kind === Rec.BOUNDARY || kind === Rec.BOX,
      );
      if (withDetails && kind === Rec.BOX) gds = { ...gds, boxRecord: true };
    }
    if (withDetails) {
      if (strans & ABSOLUTE_BITS) gds = { ...gds, absoluteBits: strans & ABSOLUTE_BITS };
      if (gds) table.describeLast({ gds });
      if (properties) table.describeLast({ properties });
    }
    return at;
  }

  /** A long polygon may come in several XY records. */
  private appendPoints(words: number, data: number, points: number): number {
    const total = words + points * 2;
    if (total > this.xy.length) {
      const larger = new Int32Array(total * 2);
      larger.set(this.xy);
      this.xy = larger;
    }
    const { xy, view } = this;
    for (let word = words, at = data; word < total; word++, at += 4) xy[word] = view.getInt32(at);
    return total;
  }

  /** An outline with too few points to enclose anything is kept like a node: saved, but not drawn or counted. */
  private addOutline(table: ElementTable, layerId: number, words: number, filled: boolean): void {
    const { xy } = this;
    const closed = words > 2 && xy[0] === xy[words - 2] && xy[1] === xy[words - 1];
    const corners = (words >> 1) - (closed ? 1 : 0);
    if (filled && corners >= 3) table.addPolygon(layerId, xy, corners);
    else table.addNode(layerId, xy, words >> 1);
  }

  /** Columns or rows with no distance between them count as one, as in KLayout. */
  private repeatAsArray(table: ElementTable, columns: number, rows: number): void {
    const { xy } = this;
    const [columnX, columnY, rowX, rowY] = [xy[2] - xy[0], xy[3] - xy[1], xy[4] - xy[0], xy[5] - xy[1]];
    table.repeatLastOnGrid(
      columnX || columnY ? columns : 1,
      rowX || rowY ? rows : 1,
      columnX / columns,
      columnY / columns,
      rowX / rows,
      rowY / rows,
    );
  }
}
