import type { ReticleError } from '../../foundation/error.js';
import type { Point } from '../../geometry/point.js';
import { IDENTITY, invert, type Transform, transformPoint } from '../../geometry/transform.js';
import { lineError } from '../line-error.js';
import type { Marker, MarkerFile, MarkerRule, MarkerShape } from './marker.js';

const HEADER = /^(\S+)\s+([\d.e+-]+)$/i;
/** Results in the file, results found, and lines of description. A date follows. */
const COUNTS = /^(\d+)\s+\d+\s+(\d+)(?:\s|$)/;
/** Polygon or edges, its number, and how many lines of coordinates. */
const RESULT = /^([pe])\s*\d+\s+(\d+)(?:\s|$)/i;
const PROPERTY = /^[a-z_]/i;
const WAIVER = /^WE(\d+)\s*(.*)/;

/** What a CN record says. It holds until the next one, or the end of the rule. */
interface Site extends Pick<Marker, 'cell' | 'placements'> {
  /** Given where the coordinates are those of the top cell. */
  readonly fromTop?: Transform;
  readonly note?: string;
}

/** Reads Calibre ASCII results. Undefined if the text is something else. */
export function parseCalibre(path: string, text: string): MarkerFile | undefined {
  const lines = new Lines(path, text);
  const header = HEADER.exec(lines.peek() ?? '');
  const precision = Number(header?.[2]);
  if (!header || !(precision >= 1e-3 && precision <= 1e9)) return undefined;
  lines.take();
  const reader = new RuleReader(lines, header[1], precision);
  const rules: MarkerRule[] = [];
  while (lines.peek() !== undefined) rules.push(reader.readRule());
  return { topCell: header[1], rules };
}

class Lines {
  private at = 0;
  private taken = 0;

  constructor(
    private readonly path: string,
    private readonly text: string,
  ) {}

  /** The next line that is not blank or a comment. */
  peek(): string | undefined {
    while (this.at < this.text.length) {
      const line = this.text.slice(this.at, this.lineEnd()).trim();
      if (line && !line.startsWith('//')) return line;
      this.takeAny();
    }
    return undefined;
  }

  take(): string {
    this.peek();
    return this.takeAny();
  }

  takeAny(): string {
    if (this.at >= this.text.length) throw this.error('the file is cut off');
    const start = this.at;
    this.at = this.lineEnd() + 1;
    this.taken++;
    return this.text.slice(start, this.at).trim();
  }

  /** About the line last taken. */
  error(cause: string): ReticleError {
    return lineError(this.path, this.taken, cause);
  }

  private lineEnd(): number {
    const end = this.text.indexOf('\n', this.at);
    return end < 0 ? this.text.length : end;
  }
}

class RuleReader {
  private readonly top: Site;
  private site: Site;

  constructor(
    private readonly lines: Lines,
    topCell: string,
    /** Units to the micrometre. */
    private readonly precision: number,
  ) {
    this.site = this.top = { cell: topCell, placements: [IDENTITY] };
  }

  readRule(): MarkerRule {
    const { lines } = this;
    const name = lines.take().replace(/\.$/, '');
    const counts = COUNTS.exec(lines.take());
    if (!counts) throw lines.error(`expected the three counts of rule "${name}"`);
    const description: string[] = [];
    const waivers = new Map<number, string[]>();
    for (let left = Number(counts[2]); left > 0; left--) {
      const line = lines.takeAny();
      const waiver = WAIVER.exec(line);
      if (!waiver) description.push(line);
      // A waiver's first line is its author and date.
      else if (!waivers.get(Number(waiver[1]))?.push(waiver[2])) waivers.set(Number(waiver[1]), ['waived']);
    }
    this.site = this.top;
    const markers: Marker[] = [];
    // Converters write counts that are off, so the results themselves decide.
    for (let result; (result = RESULT.exec(lines.peek() ?? ''));) {
      lines.take();
      markers.push(this.readMarker(/p/i.test(result[1]), Number(result[2]), waivers.get(markers.length) ?? []));
    }
    if (markers.length < Number(counts[1]) && lines.peek() === undefined) {
      throw lines.error(`the file is cut off after ${markers.length} of ${counts[1]} results of rule "${name}"`);
    }
    return { name, description: description.join('\n'), markers };
  }

  private readMarker(isPolygon: boolean, count: number, notes: string[]): Marker {
    while (count > 0 && PROPERTY.test(this.lines.peek() ?? '')) {
      const line = this.lines.take();
      if (/^CN\s/.test(line)) this.site = this.readSite(line);
      else notes.push(line);
    }
    const rows: Point[][] = [];
    while (rows.length < count) rows.push(this.readPoints(isPolygon ? 1 : 2));
    const contours = isPolygon && count > 0 ? [rows.flat()] : rows;
    const shapes = contours.map((points): MarkerShape => ({ points, closed: isPolygon }));
    const { cell, placements, note } = this.site;
    return { cell, placements, shapes, note: (note ? [note, ...notes] : notes).join('; ') };
  }

  private readPoints(count: number): Point[] {
    const line = this.lines.take();
    const numbers = parseNumbers(line.split(/\s+/), 2 * count);
    if (!numbers) throw this.lines.error(`expected ${2 * count} coordinates, found "${line}"`);
    const points: Point[] = [];
    for (let at = 0; at < numbers.length; at += 2) {
      const point = { x: numbers[at] / this.precision, y: numbers[at + 1] / this.precision };
      points.push(this.site.fromTop ? transformPoint(this.site.fromTop, point) : point);
    }
    return points;
  }

  /**
   * "CN CELL [c] [xx yx xy yy dx dy]". With "c", coordinates are the cell's and the matrix leads to the top cell.
   * Without it, they are the top cell's and the matrix leads into the cell.
   */
  private readSite(line: string): Site {
    const [, cell, ...fields] = line.split(/\s+/);
    const inCell = /^c$/i.test(fields[0] ?? '');
    if (inCell) fields.shift();
    if (fields.length === 0) {
      if (cell === this.top.cell) return this.top;
      return inCell ? { cell, placements: undefined } : { ...this.top, note: `in cell ${cell}` };
    }
    const [xx = 0, yx = 0, xy = 0, yy = 0, x = 0, y = 0] = parseNumbers(fields.slice(0, 6), 6) ?? [];
    if (Math.abs(xx * yy - xy * yx) < 1e-12) throw this.lines.error(`bad transformation in "${line}"`);
    const matrix = { xx, xy, yx, yy, dx: x / this.precision, dy: y / this.precision };
    return inCell ? { cell, placements: [matrix] } : { cell, placements: [invert(matrix)], fromTop: matrix };
  }
}

function parseNumbers(fields: readonly string[], count: number): number[] | undefined {
  const numbers = fields.map(Number);
  return numbers.length === count && numbers.every((number) => Math.abs(number) < 1e15) ? numbers : undefined;
}
