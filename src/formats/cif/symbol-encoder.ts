import { encodeFileString } from '../../foundation/file-string.js';
import { boxCenter, boxHeight, boxWidth } from '../../geometry/box.js';
import { ORIGIN, type Point } from '../../geometry/point.js';
import { poseTransform } from '../../geometry/transform.js';
import {
  type BoxElement,
  type Element,
  type PathElement,
  type PlacementElement,
  repeatedFrom,
  type Shape,
  shapeOutline,
  type TextElement,
} from '../../layout/element.js';
import { type Layer, sameLayer } from '../../layout/layer.js';
import { members } from '../../layout/repetition.js';
import { asFraction, MAX_CIF_NUMBER } from './units.js';

const WIRE_ENDS = { flush: 0, round: 1, square: 2 };
const POINTS_PER_LINE = 8;

export interface SymbolContext {
  note(text: string): void;
  layerName(layer: Layer): string;
  symbolNumber(placement: PlacementElement): number;
}

/** One character for each byte of the file. */
const asBytes = (text: string): string => encodeFileString(text).toString('latin1');

const pointText = ({ x, y }: Point): string => `${x},${y}`;

const pointsText = (points: readonly Point[]): string =>
  points.map((point, at) => (at > 0 && at % POINTS_PER_LINE === 0 ? '\n ' : ' ') + pointText(point)).join('');

/** Spells one symbol's elements as commands, with one character for each byte. */
export class SymbolEncoder {
  private layer: Layer | undefined;
  private wireEnds: number | undefined;

  constructor(private readonly context: SymbolContext) {}

  name(name: string): string {
    return `9 ${this.word(name)};\n`;
  }

  /** Gives each member of a repetition separately, since one can stand for millions. */
  *commands(element: Element): Generator<string> {
    const { note } = this.context;
    if (element.kind === 'node') return note('CIF has no nodes: they were left out');
    this.noteLosses(element);
    if (element.kind !== 'placement' && !(this.layer && sameLayer(this.layer, element.layer))) {
      this.layer = element.layer;
      yield `L ${asBytes(this.context.layerName(element.layer))};\n`;
    }
    if (!element.repetition) return yield this.single(element);
    for (const { offset } of members(element.repetition)) yield this.single(repeatedFrom(element, offset));
  }

  private noteLosses(element: Element): void {
    const { note } = this.context;
    if (element.properties?.length) note('CIF has no properties: they were left out');
    if (element.gds) note('CIF has no label alignment, BOX records or GDSII flags: they were left out');
    if (element.repetition) note('CIF has no arrays: their members were written one by one');
    if (element.kind === 'text' && (element.angle || element.mirror))
      note('CIF cannot turn or mirror a label: it was written upright');
    if (element.kind === 'path' && typeof element.ends === 'object')
      note('CIF has no custom wire ends: the wire was written as a polygon');
    if (element.kind === 'path' && element.width < 0)
      note('CIF has no absolute wire width: it was written as a plain one');
  }

  private single(element: Shape | TextElement | PlacementElement): string {
    switch (element.kind) {
      case 'box':
        return this.box(element);
      case 'polygon':
        return this.polygon(element);
      case 'path':
        return this.wire(element);
      case 'text':
        return this.label(element);
      case 'placement':
        return this.call(element);
    }
  }

  /** B needs a centre on the grid. */
  private box(element: BoxElement): string {
    const [width, height] = [boxWidth(element.box), boxHeight(element.box)];
    if (width % 2 !== 0 || height % 2 !== 0 || Math.max(width, height) > MAX_CIF_NUMBER) return this.polygon(element);
    return `B ${width} ${height} ${pointText(boxCenter(element.box))};\n`;
  }

  private polygon(shape: Shape): string {
    return `P${pointsText(shapeOutline(shape))};\n`;
  }

  /** Readers disagree on the default ends, so every symbol states its own. */
  private wire(path: PathElement): string {
    const { ends, points } = path;
    const width = Math.abs(path.width);
    if (typeof ends === 'object') return this.polygon(path);
    if (ends === 'round' && points.length === 1) return `R ${width}${pointsText(points)};\n`;
    const change = this.wireEnds === WIRE_ENDS[ends] ? '' : `98 ${WIRE_ENDS[ends]};\n`;
    this.wireEnds = WIRE_ENDS[ends];
    return `${change}W ${width}${pointsText(points)};\n`;
  }

  private label({ text, origin, magnification = 1 }: TextElement): string {
    return `94 ${this.word(text)} ${pointText(origin)}${magnification > 0 && magnification !== 1 ? ` ${magnification}` : ''};\n`;
  }

  private call(placement: PlacementElement): string {
    const { origin, mirror, angle } = placement;
    const turn = angle ? ` R ${pointText(direction(angle))}` : '';
    return `C ${this.context.symbolNumber(placement)}${mirror ? ' M Y' : ''}${turn} T ${pointText(origin)};\n`;
  }

  private word(text: string): string {
    if (/^[^\0- ;'"]+$/.test(text)) return asBytes(text);
    this.context.note(
      'a name or label with spaces, quotes or semicolons was written in quotes, which not every tool reads',
    );
    return `"${asBytes(text.replaceAll('\0', '')).replace(/["\\]/g, '\\$&')}"`;
  }
}

/** The shortest whole vector at the angle. */
function direction(angle: number): Point {
  const { xx, yx } = poseTransform({ origin: ORIGIN, angle });
  const [across, along] = asFraction(Math.min(Math.abs(yx / xx), Math.abs(xx / yx)));
  const [x, y] = Math.abs(xx) >= Math.abs(yx) ? [along, across] : [across, along];
  return { x: x * Math.sign(xx), y: y * Math.sign(yx) };
}
