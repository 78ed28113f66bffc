import type { GdsAttributes, Property } from '../../layout/element.js';
import { textDetails } from '../../layout/element-codec.js';
import { CUSTOM_ENDS, type ElementTable, FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS } from '../../layout/element-table.js';
import type { LayerTable } from '../../layout/layer.js';
import { CommonElements, NOTHING } from './common-elements.js';
import type { NameTable } from './name-table.js';
import { ABSOLUTE_BITS, MIRROR_BIT, Rec, RECORD_HEADER, recordName } from './record-types.js';
import { readReal, readString } from './values.js';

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

/** Turns element records into table rows. Serves the indexing pass and later decoding alike. */
export class ElementDecoder extends CommonElements {
  /** The end of the last whole element, also after a fault. */
  reached = 0;

  /** Without `withDetails` it skips strings and attributes, which the index does not need. */
  constructor(
    layers: LayerTable,
    names: NameTable,
    private readonly withDetails: boolean,
  ) {
    super(layers, names);
  }

  /** Decodes until the table is full or no whole element follows. */
  decode(start: number, table: ElementTable): void {
    const { bytes } = this;
    const end = bytes.length;
    let at = (this.reached = start);
    while (at + RECORD_HEADER <= end && !table.isFull) {
      let next = this.commonElement(at, end, table);
      if (next === NOTHING && STARTS_ELEMENT[bytes[at + 2]] === 1) next = this.anyElement(at, end, table);
      if (next === NOTHING) break;
      this.reached = at = next;
    }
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
      table.addText(this.layers.idOf(layer, datatype), this.xy[0], this.xy[1]);
      if (withDetails) table.describeLast(textDetails({ text, angle, mirror, magnification }));
      if (withDetails && pathType !== 0) gds = { ...gds, textPathType: pathType };
      if (withDetails && width !== 0) gds = { ...gds, textWidth: width };
    } else if (kind === Rec.PATH && words > 0) {
      const ends =
        pathType === ROUND_ENDS || pathType === SQUARE_ENDS || pathType === CUSTOM_ENDS ? pathType : FLUSH_ENDS;
      table.addPath(this.layers.idOf(layer, datatype), this.xy, words >> 1, width, ends, begin, finish);
    } else {
      this.addOutline(
        table,
        this.layers.idOf(Math.max(layer, 0), datatype),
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
