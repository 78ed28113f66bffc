import { ReticleError } from '../../foundation/error.js';
import { tidy } from '../../foundation/numbers.js';
import type { Task } from '../../foundation/task.js';
import type { Cell } from '../../layout/cell.js';
import { ElementTable } from '../../layout/element-table.js';
import { Library } from '../../layout/library.js';
import { LibraryBuilder } from '../../layout/library-builder.js';
import { type ByteSource, ReadBuffer } from '../byte-source.js';
import { DamagedFile, type ReadOptions } from '../format.js';
import { ElementDecoder, RecordFault, startsElement } from './element-decoder.js';
import { GdsCellOrigin, GdsChunkOrigin, GdsOrigin } from './origin.js';
import { Rec, RECORD_HEADER, recordName } from './record-types.js';
import { readDate, readReal, readString, viewOf } from './values.js';

const CONTEXT_CELL = '$$$CONTEXT_INFO$$$';
const WINDOW_BYTES = 1 << 20;
/** 32 million points. */
const MAX_ELEMENT_BYTES = 256 << 20;

/** A window on the file that moves forward record by record. */
class RecordCursor {
  bytes: Buffer = Buffer.alloc(0);
  view = viewOf(this.bytes);
  /** The window's place in the file, and the cursor's place in the window. */
  base = 0;
  at = 0;
  length = 0;
  private readonly buffer = new ReadBuffer();

  constructor(private readonly source: ByteSource) {}

  get position(): number {
    return this.base + this.at;
  }

  /** Moves the window to the cursor and takes in more bytes. */
  refill(): void {
    const held = this.bytes.length - this.at;
    if (held >= MAX_ELEMENT_BYTES)
      throw new RecordFault(`an element is longer than ${MAX_ELEMENT_BYTES >> 20} MB`, this.at);
    if (this.base + this.bytes.length >= this.source.size)
      throw new RecordFault('the file is cut off', this.bytes.length);
    this.base = this.position;
    this.at = 0;
    this.bytes = this.source.read(this.base, Math.max(WINDOW_BYTES, held * 2), this.buffer);
    this.view = viewOf(this.bytes);
  }

  /** The type of the record at the cursor, which is then wholly in the window. */
  peek(): number {
    while (this.at + RECORD_HEADER > this.bytes.length) this.refill();
    this.length = this.view.getUint16(this.at);
    const type = this.bytes[this.at + 2];
    if (type > Rec.LIBSECUR) throw new RecordFault(`there is a ${recordName(type)}`, this.at);
    if (this.length < RECORD_HEADER || this.length & 1)
      throw new RecordFault(`${recordName(type)} has the impossible length ${this.length}`, this.at);
    while (this.at + this.length > this.bytes.length) this.refill();
    return type;
  }

  skip(): void {
    this.at += this.length;
  }

  string(): string {
    return readString(this.bytes, this.at + RECORD_HEADER, this.at + this.length);
  }

  unexpected(where: string): RecordFault {
    return new RecordFault(`${recordName(this.peek())} stands ${where}`, this.at);
  }
}

/** One streaming pass that notes where each cell lies and what it holds. Elements are decoded again on demand. */
export function* readGds(source: ByteSource, options: ReadOptions): Task<Library> {
  const cursor = new RecordCursor(source);
  let indexer: Indexer | undefined;
  try {
    indexer = new Indexer(cursor, source, readHeader(cursor), options);
    while (indexer.advance()) yield { label: 'reading', fraction: cursor.position / source.size };
  } catch (error) {
    if (!(error instanceof RecordFault)) throw error;
    const damage = `${error.message} at byte ${cursor.base + error.at}${indexer?.place() ?? ', in the header'}`;
    if (!indexer) throw new ReticleError(damage);
    if (!options.partial) throw new DamagedFile(damage);
    indexer.stop(damage);
  }
  return indexer.builder.finish();
}

function readHeader(cursor: RecordCursor): Library {
  let name = '';
  let dbu: number | undefined;
  let dates: (Date | undefined)[] = [];
  for (let type = cursor.peek(); type !== Rec.BGNSTR && type !== Rec.ENDLIB; cursor.skip(), type = cursor.peek()) {
    const data = cursor.at + RECORD_HEADER;
    if (type === Rec.LIBNAME) name = cursor.string();
    else if (type === Rec.BGNLIB && cursor.length >= 28)
      dates = [readDate(cursor.view, data), readDate(cursor.view, data + 12)];
    else if (type === Rec.UNITS && cursor.length >= 20) dbu = tidy(readReal(cursor.view, data + 8) * 1e6);
    else if (startsElement(type) || type === Rec.STRNAME) throw cursor.unexpected('outside any cell');
  }
  if (dbu === undefined || !(dbu > 0)) throw new RecordFault('there is no usable UNITS record', cursor.at);
  const library = new Library({ name, dbu });
  [library.modified, library.accessed] = dates;
  return library;
}

class Indexer {
  readonly builder: LibraryBuilder;
  private readonly file: GdsOrigin;
  private readonly decoder: ElementDecoder;
  private readonly table = new ElementTable();
  private open: { cell: Cell; origin: GdsCellOrigin } | undefined;
  private lastCell: Cell | undefined;
  private chunkStart = 0;

  constructor(
    private readonly cursor: RecordCursor,
    source: ByteSource,
    private readonly library: Library,
    options: ReadOptions,
  ) {
    library.origin = this.file = new GdsOrigin(source, library);
    this.file.headerEnd = cursor.position;
    this.builder = new LibraryBuilder(library, options.onChunk);
    this.decoder = new ElementDecoder(library.layerTable, this.file.names, false);
  }

  /** Reads about one window. False at the end of the library. */
  advance(): boolean {
    const { cursor } = this;
    for (const pause = cursor.position + WINDOW_BYTES; cursor.position < pause;) {
      const type = cursor.peek();
      if (this.open) {
        this.readBody(type, this.open.cell, this.open.origin);
      } else if (type === Rec.BGNSTR) {
        this.beginCell();
      } else if (type === Rec.ENDLIB) {
        this.file.trailerStart = cursor.position;
        return false;
      } else {
        throw cursor.unexpected('outside any cell');
      }
    }
    return true;
  }

  place(): string {
    if (this.open) return `, in cell "${this.open.cell.name}"`;
    return this.lastCell ? `, after cell "${this.lastCell.name}"` : '';
  }

  /** Keeps the whole elements read so far. */
  stop(damage: string): void {
    this.library.damage = damage;
    if (this.open) this.endCell(this.open.cell, this.open.origin);
  }

  private beginCell(): void {
    const { cursor, library } = this;
    const start = cursor.position;
    cursor.skip();
    if (cursor.peek() !== Rec.STRNAME) throw cursor.unexpected('where a cell name should be');
    const [name, nameStart] = [cursor.string(), cursor.position];
    const cell =
      name === CONTEXT_CELL ? (library.contextCell ??= library.unlistedCell(name)) : this.file.names.cellNamed(name);
    if (cell.origin instanceof GdsCellOrigin)
      throw new ReticleError(`cell "${name}" is defined twice, at bytes ${cell.origin.start} and ${start}`);
    cursor.skip();
    this.builder.beginCell(cell);
    this.open = { cell, origin: new GdsCellOrigin(start, nameStart, cursor.position) };
    cell.origin = this.open.origin;
    this.chunkStart = cursor.position;
  }

  private readBody(type: number, cell: Cell, origin: GdsCellOrigin): void {
    const { cursor, decoder, table } = this;
    if (startsElement(type)) {
      const before = cursor.at;
      decoder.use(cursor.bytes);
      try {
        decoder.decode(before, table);
      } finally {
        cursor.at = decoder.reached;
      }
      if (table.isFull) this.endChunk(cell);
      else if (cursor.at === before) cursor.refill();
    } else if (type === Rec.ENDSTR) {
      this.endCell(cell, origin);
      cursor.skip();
    } else if (type === Rec.STRCLASS || type === Rec.STRTYPE || type === Rec.PROPATTR || type === Rec.PROPVALUE) {
      this.endChunk(cell);
      cursor.skip();
      this.chunkStart = cursor.position;
    } else {
      throw cursor.unexpected('where an element or ENDSTR should be');
    }
  }

  private endChunk(cell: Cell): void {
    this.builder.addChunk(cell, this.table, new GdsChunkOrigin(this.file, this.chunkStart, this.cursor.position));
    this.chunkStart = this.cursor.position;
  }

  private endCell(cell: Cell, origin: GdsCellOrigin): void {
    this.endChunk(cell);
    origin.bodyEnd = this.cursor.position;
    this.builder.endCell(cell);
    this.lastCell = cell;
    this.open = undefined;
  }
}
