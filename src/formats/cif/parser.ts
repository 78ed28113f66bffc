import { printable } from '../../foundation/file-string.js';
import { ORIGIN, type Point, roundToGrid } from '../../geometry/point.js';
import { compose, IDENTITY, type Transform, transformPose, translation } from '../../geometry/transform.js';
import { MAX_COORDINATE, textDetails } from '../../layout/element-codec.js';
import { ElementTable, FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS } from '../../layout/element-table.js';
import { CifFault, type CifScanner } from './scanner.js';
import { CIF_UNIT } from './units.js';

const MAX_POINTS = 4_000_000;
const MAX_SHOWN_NAME = 200;
const WIRE_ENDS = [FLUSH_ENDS, ROUND_ENDS, SQUARE_ENDS];
const MIRRORS: Record<string, Transform | undefined> = { X: { ...IDENTITY, xx: -1 }, Y: { ...IDENTITY, yy: -1 } };

/** Names and layer numbers are settled only at the end of the file, so the tables' tags index the parser's lists. */
export interface CifSymbol {
  readonly index: number;
  readonly defaultName: string;
  name?: string;
  readonly tables: ElementTable[];
}

/** What holds from a DS to its DF, or outside all symbols. */
interface Scope {
  readonly symbol: CifSymbol;
  /** Database units are file units × times / per. */
  readonly times: number;
  readonly per: number;
  layer?: number;
  wireEnds: number;
  array?: { readonly columns: number; readonly rows: number; readonly step: Point };
}

/** Reads commands into symbols. */
export class CifParser {
  readonly symbols: CifSymbol[] = [];
  readonly defined = new Set<CifSymbol>();
  readonly layerIndexes = new Map<string, number>();
  /** The first line for each. */
  readonly warnings = new Map<string, number>();
  /** Holds the commands outside all symbols. */
  readonly top = this.newSymbol('CIF_TOP');
  topSetsLayer = false;
  private readonly byNumber = new Map<number, CifSymbol>();
  private readonly outerScopes: Scope[] = [];
  private readonly table = new ElementTable();
  private readonly unit: number;
  private scope: Scope;
  private xy = new Int32Array(64);

  constructor(
    private readonly scanner: CifScanner,
    dbu: number,
  ) {
    this.unit = Number((CIF_UNIT / dbu).toPrecision(14));
    this.scope = { symbol: this.top, times: this.unit, per: 1, wireEnds: SQUARE_ENDS };
  }

  /** Reads one command. False after the last. */
  advance(): boolean {
    const letter = this.scanner.letter();
    if (letter === 'E') {
      if (this.scope.symbol !== this.top) throw new CifFault('E stands where DF should be');
      return false;
    }
    this.command(letter);
    if (this.table.isFull) this.endTable();
    return true;
  }

  place(): string {
    const { symbol } = this.scope;
    const name = printable((symbol.name ?? symbol.defaultName).slice(0, MAX_SHOWN_NAME));
    return `at line ${this.scanner.line}${symbol === this.top ? '' : `, in cell "${name}"`}`;
  }

  endTable(): void {
    if (this.table.count > 0) this.scope.symbol.tables.push(this.table.copy());
    this.table.clear();
  }

  private command(letter: string): void {
    const { scanner, scope } = this;
    switch (letter) {
      case ';':
        return;
      case 'D':
        return this.definition(scanner.letter());
      case 'C':
        return this.call();
      case 'L':
        scope.layer = this.layerIndex(scanner.layerName());
        this.topSetsLayer ||= scope.symbol === this.top;
        return scanner.endCommand();
      case 'B':
      case 'P':
      case 'W':
      case 'R':
        if (scope.layer !== undefined) return this.shape(letter, scope.layer);
        this.warn('a shape before any layer was left out');
        break;
      case '9':
        this.extension(scanner.attachedDigit());
        break;
      default:
        this.warn(`the unknown ${/\d/.test(letter) ? 'extension' : 'command'} ${letter} was skipped`);
    }
    scanner.skipCommand();
  }

  private definition(letter: string): void {
    const { scanner } = this;
    if (letter === 'S') {
      const number = scanner.natural();
      const [a, b] = scanner.hasNumber() ? [scanner.natural(), scanner.natural()] : [1, 1];
      if (a === 0 || b === 0) throw new CifFault(`symbol ${number} has the scale ${a}/${b}`);
      const symbol = this.symbol(number);
      if (this.defined.has(symbol)) this.warn('a symbol is defined twice: its cell holds both definitions');
      this.defined.add(symbol);
      this.endTable();
      this.outerScopes.push(this.scope);
      this.scope = { symbol, times: a * this.unit, per: b, wireEnds: SQUARE_ENDS };
    } else if (letter === 'F') {
      const outer = this.outerScopes.pop();
      if (!outer) throw new CifFault('DF stands outside any symbol');
      this.endTable();
      this.scope = outer;
    } else if (letter === 'D') {
      // The cells stay, with their placements; only their numbers become free again.
      const first = scanner.natural();
      for (const [number, symbol] of this.byNumber)
        if (number >= first && this.defined.has(symbol)) this.byNumber.delete(number);
    } else {
      throw new CifFault('D is not followed by S, F or D');
    }
    scanner.endCommand();
  }

  private call(): void {
    const { scanner, scope, table } = this;
    const symbol = this.symbol(scanner.natural());
    let transform = IDENTITY;
    for (let letter = scanner.letter(); letter !== ';'; letter = scanner.letter())
      transform = compose(this.transformStep(letter), transform);
    const { origin, mirror, angle } = transformPose(transform);
    const [x, y] = [this.onGrid(origin.x), this.onGrid(origin.y)];
    const { columns = 1, rows = 1, step = ORIGIN } = scope.array ?? {};
    this.onGrid(x + (columns - 1) * step.x);
    this.onGrid(y + (rows - 1) * step.y);
    table.addPlacement(symbol.index, x, y, mirror, angle, 1);
    if (columns * rows > 1) table.repeatLastOnGrid(columns, rows, step.x, 0, 0, step.y);
    scope.array = undefined;
  }

  private transformStep(letter: string): Transform {
    const { scanner } = this;
    if (letter === 'T') return translation({ x: this.scaled(scanner.integer()), y: this.scaled(scanner.integer()) });
    if (letter === 'R') {
      const { x, y } = this.direction();
      return { ...IDENTITY, xx: x, xy: 0 - y, yx: y, yy: x };
    }
    const mirror = letter === 'M' ? MIRRORS[scanner.letter()] : undefined;
    if (!mirror) throw new CifFault('a call has something other than T, R, M X or M Y');
    return mirror;
  }

  private direction(): Point {
    const [x, y] = [this.scanner.integer(), this.scanner.integer()];
    const length = Math.hypot(x, y);
    return length === 0 ? { x: 1, y: 0 } : { x: x / length, y: y / length };
  }

  private shape(letter: string, layer: number): void {
    const { scanner, table } = this;
    if (letter === 'B') return this.box(layer);
    const width = letter === 'P' ? 0 : this.length(scanner.natural());
    let points = this.points();
    if (letter === 'R' && points !== 1) throw new CifFault('a round flash does not have exactly one point');
    const { xy } = this;
    if (letter === 'P' && points > 3 && xy[0] === xy[points * 2 - 2] && xy[1] === xy[points * 2 - 1]) points--;
    if (points < (letter === 'P' ? 3 : 1)) this.warn('a shape with too few points was left out');
    else if (letter === 'P') table.addPolygon(layer, xy, points);
    else table.addPath(layer, xy, points, width, letter === 'R' ? ROUND_ENDS : this.scope.wireEnds, 0, 0);
  }

  private box(layer: number): void {
    const { scanner, xy } = this;
    const [along, across] = [scanner.natural() / 2, scanner.natural() / 2];
    const [x, y] = [scanner.integer(), scanner.integer()];
    const heading = scanner.hasNumber() ? this.direction() : { x: 1, y: 0 };
    scanner.endCommand();
    for (let corner = 0; corner < 4; corner++) {
      const [u, v] = [corner === 1 || corner === 2 ? along : -along, corner < 2 ? -across : across];
      xy[corner * 2] = this.length(x + u * heading.x - v * heading.y);
      xy[corner * 2 + 1] = this.length(y + u * heading.y + v * heading.x);
    }
    this.table.addPolygon(layer, xy, 4);
  }

  /** Reads the rest of the command into `xy`. */
  private points(): number {
    const { scanner } = this;
    let words = 0;
    while (scanner.hasNumber()) {
      if (words === MAX_POINTS * 2) throw new CifFault(`a shape has more than ${MAX_POINTS} points`);
      if (words === this.xy.length) {
        const larger = new Int32Array(words * 2);
        larger.set(this.xy);
        this.xy = larger;
      }
      this.xy[words++] = this.length(scanner.integer());
      this.xy[words++] = this.length(scanner.integer());
    }
    scanner.endCommand();
    return words / 2;
  }

  private extension(digit: string): void {
    const { scanner, scope } = this;
    if (digit === '') {
      const name = scanner.word();
      if (name !== '' && scope.symbol !== this.top) scope.symbol.name = name;
    } else if (digit === '3') {
      const [columns, x, rows, y] = [scanner.natural(), scanner.integer(), scanner.natural(), scanner.integer()];
      if (Math.max(columns, rows) > MAX_COORDINATE) throw new CifFault('an array has too many columns or rows');
      scope.array = { columns: columns || 1, rows: rows || 1, step: { x: this.length(x), y: this.length(y) } };
    } else if (digit === '4' || digit === '5') {
      this.label(digit === '5');
    } else if (digit === '8') {
      scope.wireEnds = WIRE_ENDS[scanner.natural()] ?? SQUARE_ENDS;
    } else {
      this.warn(`the unknown extension 9${digit} was skipped`);
    }
  }

  /** "94 text x y [size] [layer]", or "95 text length width x y [layer]". */
  private label(hasBox: boolean): void {
    const { scanner, table } = this;
    const text = scanner.word();
    if (hasBox) for (let side = 0; side < 2; side++) scanner.integer();
    const [x, y] = [this.length(scanner.integer()), this.length(scanner.integer())];
    const next = scanner.word().replace(/^,/, '');
    const size = hasBox || next === '' ? NaN : Number(next);
    const layerName = Number.isFinite(size) ? scanner.word() : next;
    const layer = layerName === '' ? this.scope.layer : this.layerIndex(layerName);
    if (layer === undefined) return this.warn('a label before any layer was left out');
    table.addText(layer, x, y);
    table.describeLast(textDetails({ text, magnification: size > 0 && size < Infinity ? size : 1 }));
  }

  private scaled(value: number): number {
    return (value * this.scope.times) / this.scope.per;
  }

  private length(value: number): number {
    return this.onGrid(this.scaled(value));
  }

  private onGrid(value: number): number {
    const rounded = roundToGrid(value);
    if ((rounded | 0) !== rounded) throw new CifFault('a coordinate does not fit 32 bits of database units');
    if (Math.abs(rounded - value) > 0.01) this.warn('points were rounded to the database unit');
    return rounded;
  }

  private symbol(number: number): CifSymbol {
    let symbol = this.byNumber.get(number);
    if (!symbol) this.byNumber.set(number, (symbol = this.newSymbol(`C${number}`)));
    return symbol;
  }

  private newSymbol(defaultName: string): CifSymbol {
    const symbol = { index: this.symbols.length, defaultName, tables: [] };
    this.symbols.push(symbol);
    return symbol;
  }

  private layerIndex(name: string): number {
    let index = this.layerIndexes.get(name);
    if (index === undefined) this.layerIndexes.set(name, (index = this.layerIndexes.size));
    return index;
  }

  private warn(text: string): void {
    if (!this.warnings.has(text)) this.warnings.set(text, this.scanner.line);
  }
}
