import type { Cell } from '../../layout/cell.js';
import type { Library } from '../../layout/library.js';
import { MAX_NAMES, overLimit, RecordFault } from './limits.js';
import type { RecordStream } from './record-stream.js';
import { Rec } from './record-types.js';

/** A string itself, or its number in a name table. */
export type NameReference = string | number;

export interface NameUse {
  readonly offset: number;
  readonly cell: Cell | undefined;
}

export class NameTable {
  readonly strings = new Map<number, string>();
  /** The first use of each number that has no string yet. */
  readonly awaited = new Map<number, NameUse>();
  /** 1 for numbers that are known to be in one of the maps, which are far slower to ask. */
  private used = new Uint8Array(64);
  private nextNumber = 0;

  constructor(readonly recordName: string) {}

  /** Returns the entry's number. */
  read(stream: RecordStream, numbered: boolean): number {
    const text = stream.string();
    const number = numbered ? stream.unsigned() : this.nextNumber++;
    if ((this.strings.get(number) ?? text) !== text)
      throw new RecordFault(`${this.recordName} number ${number} is given twice`);
    if (this.strings.size >= MAX_NAMES) throw overLimit(`there are more ${this.recordName} records`, MAX_NAMES);
    this.strings.set(number, text);
    this.awaited.delete(number);
    return number;
  }

  expect(number: number, stream: RecordStream, cell: Cell | undefined): void {
    if (number < this.used.length && this.used[number] === 1) return;
    if (number < MAX_NAMES) {
      if (number >= this.used.length) this.used = new Uint8Array(number * 2);
      this.used[number] = 1;
    }
    if (this.awaited.has(number) || this.strings.has(number)) return;
    if (this.awaited.size >= MAX_NAMES) throw overLimit(`there are more ${this.recordName} numbers`, MAX_NAMES);
    this.awaited.set(number, { offset: stream.fileOffset, cell });
  }

  /** Only in a damaged file can a number be without its string. */
  resolve(reference: NameReference): string {
    return typeof reference === 'string' ? reference : (this.strings.get(reference) ?? `#${reference}`);
  }
}

/** The four name tables of a file. */
export class Names {
  readonly cells = new NameTable('CELLNAME');
  readonly texts = new NameTable('TEXTSTRING');
  readonly propertyNames = new NameTable('PROPNAME');
  readonly propertyStrings = new NameTable('PROPSTRING');
  /** In the order of their records and of the file's table offsets. */
  readonly tables = [this.cells, this.texts, this.propertyNames, this.propertyStrings];
  /** The cell being read, to say where a number was used. */
  user: Cell | undefined;
  /** Whether a cell name or label stands anywhere in place of its number. */
  hasInline = false;

  static isEntry(type: Rec): boolean {
    return type >= Rec.CELLNAME && type <= Rec.PROPSTRING_NUMBERED;
  }

  /** Returns the entry's number. */
  readEntry(type: Rec, stream: RecordStream): number {
    return this.tables[(type - Rec.CELLNAME) >> 1].read(stream, (type & 1) === 0);
  }

  readNumber(table: NameTable, stream: RecordStream): number {
    const number = stream.unsigned();
    table.expect(number, stream, this.user);
    return number;
  }

  readInline(stream: RecordStream): string {
    this.hasInline = true;
    return stream.string();
  }
}

/** The cell that each name and number of the file stands for, whatever the cell is called by now. */
export class CellDirectory {
  readonly byNumber = new Map<number, Cell>();
  private readonly byName = new Map<string, Cell>();
  private readonly nameless = new Map<number, Cell>();

  /** `knownNames` may fill up while the file is read. */
  constructor(
    private readonly library: Library,
    private readonly names: Names,
    private readonly knownNames: ReadonlyMap<number, string>,
  ) {}

  read(stream: RecordStream, byNumber: boolean): Cell {
    if (this.library.cellsById.length > MAX_NAMES) throw overLimit('there are more cells', MAX_NAMES);
    if (!byNumber) return this.named(this.names.readInline(stream));
    const number = stream.unsigned();
    let cell = this.byNumber.get(number);
    if (cell) return cell;
    this.names.cells.expect(number, stream, this.names.user);
    const name = this.knownNames.get(number);
    if (name === undefined) this.nameless.set(number, (cell = this.library.unlistedCell(`#${number}`)));
    else cell = this.named(name);
    this.byNumber.set(number, cell);
    return cell;
  }

  /** The cell of a CELLNAME record, if the file uses it. */
  find(number: number): Cell | undefined {
    return this.byNumber.get(number) ?? this.byName.get(this.names.cells.resolve(number));
  }

  hasName(name: string): boolean {
    return this.byName.has(name);
  }

  keepsItsName(cell: Cell): boolean {
    return this.byName.get(cell.name) === cell;
  }

  /** Names the cells that were met before their names. False if two of them turn out to be one. */
  settle(): boolean {
    let distinct = true;
    for (const [number, cell] of this.nameless) {
      const known = this.knownNames.get(number);
      let name = known ?? cell.name;
      while (known === undefined && this.byName.has(name)) name += '#';
      distinct &&= !this.byName.has(name);
      this.library.setName(cell, name);
      this.byName.set(name, cell);
    }
    this.nameless.clear();
    return distinct;
  }

  private named(name: string): Cell {
    let cell = this.byName.get(name);
    if (!cell) this.byName.set(name, (cell = this.library.cellNamed(name)));
    return cell;
  }
}
