import { endExtensions } from '../../geometry/path-outline.js';
import { ORIGIN, type Point } from '../../geometry/point.js';
import { normalAngle } from '../../geometry/transform.js';
import type {
  BoxElement,
  PathElement,
  PlacementElement,
  PolygonElement,
  Property,
  Shape,
  TextElement,
} from '../../layout/element.js';
import { MAX_COORDINATE } from '../../layout/element-codec.js';
import type { Layer } from '../../layout/layer.js';
import type { Repetition } from '../../layout/repetition.js';
import type { Writable } from './adapt.js';
import { sameOutline, sameRepetition, writePoints, writeRepetition } from './list-encoder.js';
import type { OutputNames } from './output-names.js';
import type { RecordBuffer } from './record-buffer.js';
import { Extension, GDS_PROPERTY, Has, MANY_VALUES, Placed, PropertyBit, Rec, Repeat, Value } from './record-types.js';
import { anchorOf } from './regroup.js';

const NO_LAYER: Layer = { layer: -1, datatype: -1 };

/** Writes the elements of one cell, leaving out whatever is as in the record before. */
export class ElementEncoder {
  private readonly positions = { placement: ORIGIN, text: ORIGIN, shape: ORIGIN };
  private readonly layers = { text: NO_LAYER, shape: NO_LAYER };
  private relative = false;
  private cell: string | undefined;
  private text: string | undefined;
  private width = -1;
  private height = -1;
  private halfWidth = -1;
  private radius = -1;
  private extensions = { begin: NaN, end: NaN };
  private polygonPoints: readonly Point[] | undefined;
  private pathPoints: readonly Point[] | undefined;
  private repetition: Repetition | undefined;
  private propertyName: string | undefined;
  private propertyValues: readonly (string | number)[] | undefined;

  constructor(
    private readonly records: RecordBuffer,
    private readonly names: OutputNames,
  ) {}

  write(element: Writable): void {
    this.chooseMode(element);
    if (element.kind === 'box') this.box(element);
    else if (element.kind === 'polygon') this.polygon(element);
    else if (element.kind === 'text') this.label(element);
    else if (element.kind === 'placement') this.placement(element);
    else if (element.ends === 'round') this.circle(element);
    else this.path(element);
    if (element.properties) this.properties(element.properties);
  }

  /** Names and values stand in the record itself: not every reader resolves their numbers from a later table. */
  properties(properties: readonly Property[]): void {
    const { records } = this;
    for (const property of properties) {
      const isGds = 'attribute' in property;
      const { name, values, standard } = isGds
        ? { name: GDS_PROPERTY, values: [property.attribute, property.value], standard: true }
        : property;
      const last = this.propertyValues;
      const sameValues = values.length === last?.length && values.every((value, at) => value === last[at]);
      const valueBits = sameValues ? PropertyBit.SAME_VALUES : Math.min(values.length, MANY_VALUES) << 4;
      records.byte(Rec.PROPERTY);
      records.byte(
        valueBits | (name === this.propertyName ? 0 : PropertyBit.NAME) | (standard ? PropertyBit.STANDARD : 0),
      );
      if (name !== this.propertyName) records.string(this.names.legalName(name));
      if (!sameValues) {
        if (values.length >= MANY_VALUES) records.unsigned(values.length);
        for (const value of values) this.propertyValue(value, isGds);
      }
      [this.propertyName, this.propertyValues] = [name, values];
    }
  }

  /** Other readers refuse a step past 32 bits, so a position that far from the last is given whole. */
  private chooseMode(element: Writable): void {
    const last = this.positions[element.kind === 'placement' || element.kind === 'text' ? element.kind : 'shape'];
    const at = anchorOf(element);
    const relative = Math.max(Math.abs(at.x - last.x), Math.abs(at.y - last.y)) <= MAX_COORDINATE;
    if (relative !== this.relative) this.records.byte(relative ? Rec.XYRELATIVE : Rec.XYABSOLUTE);
    this.relative = relative;
  }

  private propertyValue(value: string | number, binary: boolean): void {
    const { records } = this;
    if (typeof value === 'string') {
      records.byte(binary || /[^ -~]/.test(value) ? Value.BINARY : Value.TEXT);
      records.string(value);
    } else if (Number.isInteger(value) && value >= 0 && value < 2 ** 64) {
      records.byte(Value.UNSIGNED);
      records.unsigned(value);
    } else if (Number.isInteger(value) && Math.abs(value) < 2 ** 52) {
      records.byte(Value.SIGNED);
      records.signed(value);
    } else {
      records.real(value);
    }
  }

  private box(element: BoxElement): void {
    const { left, bottom, right, top } = element.box;
    const [width, height, at] = [right - left, top - bottom, { x: left, y: bottom }];
    const heightBit = width === height ? Has.SQUARE : height === this.height ? 0 : Has.HEIGHT;
    const info = this.beginShape(Rec.RECTANGLE, element, at, heightBit | (width === this.width ? 0 : Has.WIDTH));
    if (info & Has.WIDTH) this.records.unsigned(width);
    if (info & Has.HEIGHT) this.records.unsigned(height);
    this.width = width;
    this.height = height;
    this.finish('shape', at, element.repetition);
  }

  private polygon(element: PolygonElement): void {
    const { points } = element;
    const info = this.beginShape(
      Rec.POLYGON,
      element,
      points[0],
      sameOutline(points, this.polygonPoints) ? 0 : Has.POINTS,
    );
    if (info & Has.POINTS) writePoints(this.records, (this.polygonPoints = points), true);
    this.finish('shape', points[0], element.repetition);
  }

  private path(element: PathElement): void {
    const { records } = this;
    const { points, width } = element;
    const half = width / 2;
    const extensions = endExtensions(element.ends, width);
    const [begin, end] = (['begin', 'end'] as const).map((side) => {
      const length = extensions[side];
      if (length === this.extensions[side]) return Extension.SAME;
      return length === 0 ? Extension.FLUSH : length === half ? Extension.HALF_WIDTH : Extension.GIVEN;
    });
    const scheme = (begin << 2) | end;
    const info = this.beginShape(
      Rec.PATH,
      element,
      points[0],
      (half === this.halfWidth ? 0 : Has.WIDTH) |
        (scheme ? Has.EXTENSIONS : 0) |
        (sameOutline(points, this.pathPoints) ? 0 : Has.POINTS),
    );
    if (info & Has.WIDTH) records.unsigned((this.halfWidth = half));
    if (scheme) records.byte(scheme);
    if (begin === Extension.GIVEN) records.signed(extensions.begin);
    if (end === Extension.GIVEN) records.signed(extensions.end);
    this.extensions = extensions;
    if (info & Has.POINTS) writePoints(records, (this.pathPoints = points), false);
    this.finish('shape', points[0], element.repetition);
  }

  private circle(element: PathElement): void {
    const [[centre], radius] = [element.points, element.width / 2];
    const info = this.beginShape(Rec.CIRCLE, element, centre, radius === this.radius ? 0 : Has.RADIUS);
    if (info & Has.RADIUS) this.records.unsigned((this.radius = radius));
    this.finish('shape', centre, element.repetition);
  }

  private label({ text, layer, origin, repetition }: TextElement): void {
    const { records } = this;
    const textBits = text === this.text ? 0 : Has.TEXT | Has.TEXT_NUMBER;
    records.byte(Rec.TEXT);
    records.byte(textBits | this.layerBits('text', layer) | this.placeBits('text', origin, repetition));
    if (textBits) records.unsigned(this.names.textNumber((this.text = text)));
    this.writeLayer('text', layer);
    this.finish('text', origin, repetition);
  }

  private placement({ cell, origin, repetition, mirror, angle = 0, magnification = 1 }: PlacementElement): void {
    const { records } = this;
    const quarters = normalAngle(angle) / 90;
    const upright = magnification === 1 && Number.isInteger(quarters);
    const freeBits = (angle === 0 ? 0 : Placed.ANGLE) | (magnification === 1 ? 0 : Placed.MAGNIFICATION);
    const cellBits = cell === this.cell ? 0 : Placed.CELL | Placed.BY_NUMBER;
    const poseBits = (upright ? quarters << 1 : freeBits) | (mirror ? Placed.MIRROR : 0);
    records.byte(upright ? Rec.PLACEMENT : Rec.PLACEMENT_FREE);
    records.byte(cellBits | poseBits | (this.placeBits('placement', origin, repetition) << 1));
    if (cellBits) records.unsigned(this.names.cellNumber((this.cell = cell)));
    if (magnification !== 1) records.real(magnification);
    if (!upright && angle !== 0) records.real(angle);
    this.finish('placement', origin, repetition);
  }

  /** Returns the info byte. */
  private beginShape(type: Rec, { layer, repetition }: Shape, at: Point, ownBits: number): number {
    const info = ownBits | this.layerBits('shape', layer) | this.placeBits('shape', at, repetition);
    this.records.byte(type);
    this.records.byte(info);
    this.writeLayer('shape', layer);
    return info;
  }

  private layerBits(family: keyof typeof this.layers, { layer, datatype }: Layer): number {
    const last = this.layers[family];
    return (layer === last.layer ? 0 : Has.LAYER) | (datatype === last.datatype ? 0 : Has.DATATYPE);
  }

  private writeLayer(family: keyof typeof this.layers, layer: Layer): void {
    const bits = this.layerBits(family, layer);
    if (bits & Has.LAYER) this.records.unsigned(layer.layer);
    if (bits & Has.DATATYPE) this.records.unsigned(layer.datatype);
    this.layers[family] = layer;
  }

  private placeBits(family: keyof typeof this.positions, { x, y }: Point, repetition: Repetition | undefined): number {
    const last = this.positions[family];
    return (x === last.x ? 0 : Has.X) | (y === last.y ? 0 : Has.Y) | (repetition ? Has.REPETITION : 0);
  }

  private finish(family: keyof typeof this.positions, at: Point, repetition: Repetition | undefined): void {
    const { records } = this;
    const last = this.positions[family];
    const from = this.relative ? last : ORIGIN;
    if (at.x !== last.x) records.signed(at.x - from.x);
    if (at.y !== last.y) records.signed(at.y - from.y);
    this.positions[family] = at;
    if (!repetition) return;
    if (sameRepetition(repetition, this.repetition)) records.byte(Repeat.AGAIN);
    else writeRepetition(records, (this.repetition = repetition));
  }
}
