import { CUSTOM_ENDS, type ElementTable, FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS } from '../../layout/element-table.js';
import { type LayerTable, MAX_LAYER_NUMBER } from '../../layout/layer.js';
import { fitsCoordinates, RecordFault, tooFar } from './limits.js';
import type { ModalProperty } from './modal-property.js';
import { type LayerChoice, ModalState, notGiven, type Position } from './modal-state.js';
import type { CellDirectory, Names } from './names.js';
import { type OffsetList, PointList, RepetitionList } from './offset-lists.js';
import type { Place, RecordStream } from './record-stream.js';
import { Extension, Has, Placed, Rec } from './record-types.js';
import { compactHeight, compactWidth, Trapezoid } from './trapezoids.js';

/** All that is needed to go on decoding from the middle of a cell. */
export interface DecoderState {
  readonly modal: ModalState;
  readonly lists: readonly (Place | undefined)[];
}

export const isElement = (type: Rec): boolean => type >= Rec.PLACEMENT && type <= Rec.CIRCLE;
export const isProperty = (type: Rec): boolean => type === Rec.PROPERTY || type === Rec.PROPERTY_AGAIN;
export const isExtension = (type: Rec): boolean => type === Rec.XELEMENT || type === Rec.XGEOMETRY;

/** Turns the records of a cell into table rows, without labels and properties. A faulty record adds no row. */
export class ElementDecoder {
  modal = new ModalState();
  /** The points, members and property values handled so far. */
  listEntries = 0;
  private readonly polygonPoints = new PointList(true);
  private readonly pathPoints = new PointList(false);
  private readonly repetition = new RepetitionList();
  private readonly lists = [this.polygonPoints, this.pathPoints, this.repetition];
  private readonly trapezoid = new Trapezoid();
  private placed = new Int32Array(64);

  constructor(
    private readonly stream: RecordStream,
    private readonly layers: LayerTable,
    private readonly names: Names,
    private readonly cells: CellDirectory,
  ) {}

  /** To be called when the table has been cleared. */
  startChunk(): DecoderState {
    this.repetition.heldBy = -1;
    return { modal: this.modal.copy(), lists: this.lists.map((list) => list.place) };
  }

  /** Without a state, as at the start of a cell. With one, this moves the stream. */
  restore(state?: DecoderState): void {
    this.modal = state?.modal.copy() ?? new ModalState();
    for (let at = 0; at < this.lists.length; at++) this.lists[at].restore(this.stream, state?.lists[at]);
  }

  element(type: Rec, table: ElementTable): void {
    let info = this.stream.byte();
    if (type === Rec.RECTANGLE) this.rectangle(info, table);
    else if (type === Rec.PATH) this.path(info, table);
    else if (type === Rec.POLYGON) this.polygon(info, table);
    else if (type === Rec.TEXT) this.text(info, table);
    else if (type === Rec.CIRCLE) this.circle(info, table);
    else if (type >= Rec.TRAPEZOID) this.anyTrapezoid(type, info, table);
    else {
      this.placement(type, info, table);
      info >>= 1;
    }
    if (info & Has.REPETITION) this.repeatLast(table);
  }

  /** The result is overwritten by the next. */
  property(type: Rec): ModalProperty {
    const { property } = this.modal;
    property.read(type, this.stream, this.names);
    this.listEntries += property.count;
    return property;
  }

  /** Passes over a record that only its own tool understands. XGEOMETRY still sets modal variables. */
  extension(type: Rec): void {
    const { stream, modal } = this;
    const info = type === Rec.XGEOMETRY ? stream.byte() : 0;
    stream.unsigned();
    this.readLayer(info, modal.shapeLayer);
    stream.skipString();
    this.locate(info, modal.shapeAt, 0, 0, 0, 0);
  }

  private placement(type: Rec, info: number, table: ElementTable): void {
    const { stream, modal } = this;
    if (info & Placed.CELL) modal.cellId = this.cells.read(stream, (info & Placed.BY_NUMBER) !== 0).id;
    if (modal.cellId < 0) throw notGiven('cell');
    let magnification = 1;
    let angle = ((info >> 1) & 3) * 90;
    if (type === Rec.PLACEMENT_FREE) {
      if (info & Placed.MAGNIFICATION) magnification = stream.real();
      angle = info & Placed.ANGLE ? stream.real() : 0;
      if (!(magnification > 0 && Number.isFinite(magnification + angle)))
        throw new RecordFault(`a placement has the magnification ${magnification} and the angle ${angle}`);
    }
    const at = modal.placementAt;
    this.locate(info >> 1, at, 0, 0, 0, 0);
    table.addPlacement(modal.cellId, at.x, at.y, (info & Placed.MIRROR) !== 0, angle, magnification);
  }

  private text(info: number, table: ElementTable): void {
    const { stream, modal, names } = this;
    if (info & Has.TEXT)
      modal.text = info & Has.TEXT_NUMBER ? names.readNumber(names.texts, stream) : names.readInline(stream);
    if (modal.text === undefined) throw notGiven('text');
    const layerId = this.layerId(info, modal.textLayer);
    this.locate(info, modal.textAt, 0, 0, 0, 0);
    table.addText(layerId, modal.textAt.x, modal.textAt.y);
  }

  private rectangle(info: number, table: ElementTable): void {
    const { stream, modal } = this;
    const layerId = this.layerId(info, modal.shapeLayer);
    if (info & Has.WIDTH) modal.width = stream.unsigned();
    if (info & Has.SQUARE) modal.height = modal.width;
    else if (info & Has.HEIGHT) modal.height = stream.unsigned();
    const { width, height, shapeAt: at } = modal;
    if (width < 0 || height < 0) throw notGiven('size');
    this.locate(info, at, 0, 0, width, height);
    table.addBox(layerId, at.x, at.y, at.x + width, at.y + height);
  }

  private polygon(info: number, table: ElementTable): void {
    const layerId = this.layerId(info, this.modal.shapeLayer);
    const points = this.polygonPoints;
    this.placeList(info, points);
    this.addOutline(table, layerId, points.count);
  }

  private path(info: number, table: ElementTable): void {
    const { stream, modal, pathPoints } = this;
    const layerId = this.layerId(info, modal.shapeLayer);
    if (info & Has.WIDTH) modal.halfWidth = stream.unsigned();
    const half = modal.halfWidth;
    if (half < 0) throw notGiven('width');
    if (info & Has.EXTENSIONS) {
      const scheme = stream.unsigned();
      modal.beginExtension = this.pathExtension((scheme >> 2) & 3, modal.beginExtension);
      modal.endExtension = this.pathExtension(scheme & 3, modal.endExtension);
    }
    const { beginExtension: begin, endExtension: end } = modal;
    if (begin === undefined || end === undefined) throw notGiven('path extension');
    if (half > 0x3fffffff || !fitsCoordinates(begin, end, begin, end)) throw tooFar();
    this.placeList(info, pathPoints);
    const ends = begin !== end ? CUSTOM_ENDS : begin === 0 ? FLUSH_ENDS : begin === half ? SQUARE_ENDS : CUSTOM_ENDS;
    table.addPath(layerId, this.placed, pathPoints.count, 2 * half, ends, begin, end);
  }

  private pathExtension(scheme: Extension, last: number | undefined): number | undefined {
    if (scheme === Extension.SAME) return last;
    if (scheme === Extension.GIVEN) return this.stream.signed();
    return scheme === Extension.FLUSH ? 0 : this.modal.halfWidth;
  }

  private circle(info: number, table: ElementTable): void {
    const { modal, placed } = this;
    const layerId = this.layerId(info, modal.shapeLayer);
    if (info & Has.RADIUS) modal.radius = this.stream.unsigned();
    if (modal.radius < 0) throw notGiven('radius');
    if (modal.radius > 0x3fffffff) throw tooFar();
    this.locate(info, modal.shapeAt, 0, 0, 0, 0);
    placed[0] = modal.shapeAt.x;
    placed[1] = modal.shapeAt.y;
    if (modal.radius === 0) this.addOutline(table, layerId, 1);
    else table.addPath(layerId, placed, 1, 2 * modal.radius, ROUND_ENDS, 0, 0);
  }

  private anyTrapezoid(type: Rec, info: number, table: ElementTable): void {
    const { stream, modal, trapezoid } = this;
    const layerId = this.layerId(info, modal.shapeLayer);
    const compact = type === Rec.CTRAPEZOID;
    if (compact && info & Has.TRAPEZOID_TYPE) modal.trapezoidType = stream.unsigned();
    if (info & Has.WIDTH) modal.width = stream.unsigned();
    if (info & Has.HEIGHT) modal.height = stream.unsigned();
    if (compact) {
      if (modal.trapezoidType < 0) throw notGiven('trapezoid type');
      modal.width = compactWidth(modal.trapezoidType, modal.width, modal.height);
      modal.height = compactHeight(modal.trapezoidType, modal.width, modal.height);
    }
    const { width, height } = modal;
    if (width < 0 || height < 0) throw notGiven('size');
    if (compact) {
      trapezoid.setCompact(modal.trapezoidType, width, height);
    } else {
      const a = type === Rec.TRAPEZOID_B ? 0 : stream.signed();
      const b = type === Rec.TRAPEZOID_A ? 0 : stream.signed();
      trapezoid.set(width, height, (info & Has.VERTICAL) !== 0, a, b);
    }
    this.place(info, trapezoid);
    this.addOutline(table, layerId, trapezoid.count);
  }

  /** As in GDSII, an outline with too few points to enclose anything, or a circle of no size, is kept like a node. */
  private addOutline(table: ElementTable, layerId: number, count: number): void {
    if (count >= 3) table.addPolygon(layerId, this.placed, count);
    else table.addNode(layerId, this.placed, count);
  }

  private placeList(info: number, points: PointList): void {
    if (info & Has.POINTS) points.read(this.stream);
    if (points.count === 0) throw notGiven('point list');
    this.place(info, points);
  }

  private place(info: number, { xy: offsets, count, left, bottom, right, top }: OffsetList): void {
    this.locate(info, this.modal.shapeAt, left, bottom, right, top);
    if (this.placed.length < count * 2) this.placed = new Int32Array(count * 4);
    const { placed } = this;
    const { x, y } = this.modal.shapeAt;
    for (let at = 0; at < count * 2; at += 2) {
      placed[at] = x + offsets[at];
      placed[at + 1] = y + offsets[at + 1];
    }
    this.listEntries += count;
  }

  private readLayer(info: number, choice: LayerChoice): void {
    if (info & Has.LAYER) choice.layer = this.stream.unsigned();
    if (info & Has.DATATYPE) choice.datatype = this.stream.unsigned();
    if (info & (Has.LAYER | Has.DATATYPE)) choice.id = -1;
  }

  private layerId(info: number, choice: LayerChoice): number {
    this.readLayer(info, choice);
    if (choice.id >= 0) return choice.id;
    const { layer, datatype } = choice;
    if (layer < 0 || datatype < 0) throw notGiven(layer < 0 ? 'layer' : 'datatype');
    if (Math.max(layer, datatype) > MAX_LAYER_NUMBER)
      throw new RecordFault(`layer ${layer}/${datatype} does not fit in 32 bits`);
    return (choice.id = this.layers.idOf(layer, datatype));
  }

  /** Reads the position and repetition that end each record, and checks that a box so placed stays in range. */
  private locate(info: number, at: Position, left: number, bottom: number, right: number, top: number): void {
    const { stream, repetition } = this;
    const { relative } = this.modal;
    if (info & Has.X) at.x = stream.signed() + (relative ? at.x : 0);
    if (info & Has.Y) at.y = stream.signed() + (relative ? at.y : 0);
    if (info & Has.REPETITION) {
      repetition.read(stream);
      left += repetition.left;
      bottom += repetition.bottom;
      right += repetition.right;
      top += repetition.top;
    }
    if (!fitsCoordinates(at.x + left, at.y + bottom, at.x + right, at.y + top)) throw tooFar();
  }

  private repeatLast(table: ElementTable): void {
    const { repetition } = this;
    if (repetition.count === 1) return;
    this.listEntries += repetition.count;
    if (repetition.heldBy >= 0) return table.repeatLastLike(repetition.heldBy);
    repetition.heldBy = table.count - 1;
    if (repetition.columns === 0) return table.repeatLastAt(repetition.xy, repetition.count);
    const { columns, rows, columnX, columnY, rowX, rowY } = repetition;
    table.repeatLastOnGrid(columns, rows, columnX, columnY, rowX, rowY);
  }
}
