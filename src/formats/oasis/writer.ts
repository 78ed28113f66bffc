import type { ByteSink } from '../../foundation/atomic-file.js';
import type { Progress, Task } from '../../foundation/task.js';
import type { Cell } from '../../layout/cell.js';
import type { Element } from '../../layout/element.js';
import { ReadBuffer } from '../byte-source.js';
import type { Output, OutputCell } from '../format.js';
import { adapt, type Writable } from './adapt.js';
import { ElementEncoder } from './element-encoder.js';
import { OasisCellOrigin, OasisOrigin } from './origin.js';
import { OutputNames } from './output-names.js';
import { BLOCK_BYTES, type RecordBuffer, RecordOutput } from './record-buffer.js';
import { END_RECORD_BYTES, Interval, MAGIC, Rec, Validation } from './record-types.js';
import { Regrouper } from './regroup.js';

const ELEMENTS_PER_PAUSE = 500;
const COPY_BYTES = 1 << 20;
const OFFSETS_AT_END = 1;
const SIGNATURE_BYTES = 4;

/** Copies the untouched cells of the OASIS file that the library came from, and encodes the rest. */
export function* writeOasis(output: Output, sink: ByteSink): Task<void> {
  yield* new OasisWriter(output, new RecordOutput(sink)).write();
}

class OasisWriter {
  private readonly file: OasisOrigin | undefined;
  /** Copied cells need the old name tables whole, which would give away the labels of cells that were not asked for. */
  private readonly copiedFrom: OasisOrigin | undefined;
  private readonly names: OutputNames;
  private readonly records: RecordBuffer;
  private readonly regrouper = new Regrouper();
  private readonly room = new ReadBuffer();
  private readonly total: number;
  private done = 0;
  private steps = 0;

  constructor(
    private readonly output: Output,
    private readonly out: RecordOutput,
  ) {
    const { library, cells } = output;
    this.file = library.origin instanceof OasisOrigin ? library.origin : undefined;
    const isWhole = cells.length === library.cells().length && cells.every(({ elements }) => !elements);
    const copies = isWhole && !library.damage && cells.some(({ cell }) => this.untouchedBody(cell));
    this.copiedFrom = copies ? this.file : undefined;
    this.names = new OutputNames(output, this.file, copies);
    this.records = out.records;
    this.total = cells.reduce((sum, { cell }) => sum + cell.nextId, 1);
  }

  *write(): Task<void> {
    const { names, copiedFrom } = this;
    this.noteLosses();
    this.start();
    const propertyNames = yield* this.table(Rec.PROPNAME, copiedFrom?.names.propertyNames.strings);
    const propertyStrings = yield* this.table(Rec.PROPSTRING, copiedFrom?.names.propertyStrings.strings);
    const layerNames = this.layerNames();
    for (const cell of this.output.cells) yield* this.cell(cell);
    const strict = copiedFrom?.names.hasInline ? 0 : 1;
    this.end([
      [strict, yield* this.table(Rec.CELLNAME, names.cells.strings)],
      [strict, yield* this.table(Rec.TEXTSTRING, names.texts.strings)],
      [0, propertyNames],
      [0, propertyStrings],
      [1, layerNames],
      [1, 0],
    ]);
  }

  private noteLosses(): void {
    const { library, note } = this.output;
    if (library.format === 'gds') note('OASIS has no library name or dates: they were left out');
    if (library.contextCell) note("KLayout's record of its parametric cells was left out: they became ordinary cells");
    if (this.file?.hasSkipped) note('extension records, or properties of names, were left out');
  }

  private start(): void {
    const { records } = this;
    const { dbu, properties } = this.output.library;
    const rounded = Number((1 / dbu).toPrecision(14));
    records.raw(Buffer.from(MAGIC));
    records.byte(Rec.START);
    records.string('1.0');
    records.real(Number.isInteger(rounded) ? rounded : 1 / dbu);
    records.byte(OFFSETS_AT_END);
    this.out.sendPlain();
    new ElementEncoder(records, this.names).properties(properties);
    this.out.sendPacked();
  }

  /** Returns the table's offset, or 0 if it is empty. */
  private *table(type: Rec, strings: ReadonlyMap<number, string> | undefined): Task<number> {
    const { records, out } = this;
    if (!strings?.size) return 0;
    const offset = out.position;
    const entries = [...strings].sort((a, b) => a[0] - b[0]);
    const numbered = entries[entries.length - 1][0] !== entries.length - 1;
    for (const [number, text] of entries) {
      records.byte(numbered ? type + 1 : type);
      records.string(text);
      if (numbered) records.unsigned(number);
      if (out.sendIfFull()) yield this.progress();
    }
    out.sendPacked();
    return offset;
  }

  private layerNames(): number {
    const { records, out } = this;
    const offset = this.output.layerNames.length > 0 ? out.position : 0;
    for (const { layer, name } of this.output.layerNames) {
      const legal = this.names.legalName(name);
      for (const type of [Rec.LAYERNAME, Rec.LAYERNAME_TEXT]) {
        records.byte(type);
        records.string(legal);
        for (const field of [Interval.EXACTLY, layer.layer, Interval.EXACTLY, layer.datatype]) records.unsigned(field);
      }
    }
    out.sendPacked();
    return offset;
  }

  private *cell({ cell, elements }: OutputCell): Task<void> {
    const { records, out } = this;
    const doneAfter = this.done + cell.nextId;
    records.byte(Rec.CELL_BY_NUMBER);
    records.unsigned(this.names.cellNumber(cell.name));
    out.sendPlain();
    const encoder = new ElementEncoder(records, this.names);
    encoder.properties(cell.properties ?? []);
    const body = this.copiedFrom && this.untouchedBody(cell);
    if (body) yield* this.copy(body, this.copiedFrom);
    // The edit journal finds elements by value, so those of an OASIS file must read back as they are.
    else yield* this.encode(elements ?? cell.elements(), encoder, !this.file || elements !== undefined, doneAfter);
    out.sendPacked();
    this.done = doneAfter;
    yield this.progress();
  }

  private untouchedBody(cell: Cell): OasisCellOrigin | undefined {
    const { file } = this;
    if (!file || !(cell.origin instanceof OasisCellOrigin)) return undefined;
    if (cell.chunks.some((chunk) => chunk.removedCount !== (chunk.origin ? 0 : chunk.count))) return undefined;
    const spellsOldName =
      file.names.hasInline && ![...cell.children().keys()].every((child) => file.cells.keepsItsName(child));
    return spellsOldName ? undefined : cell.origin;
  }

  private *copy({ start, end, hasBlocks }: OasisCellOrigin, { store }: OasisOrigin): Task<void> {
    if (!hasBlocks && end - start <= 4 * BLOCK_BYTES)
      return this.records.raw(store.source.read(start, end - start, this.room));
    this.out.sendPacked();
    for (let at = start; at < end; at += COPY_BYTES) {
      this.out.send(store.source.read(at, Math.min(COPY_BYTES, end - at), this.room));
      yield this.progress();
    }
  }

  private *encode(
    elements: Iterable<Element>,
    encoder: ElementEncoder,
    regroups: boolean,
    doneAfter: number,
  ): Task<void> {
    const { regrouper } = this;
    for (const element of elements) {
      if (this.done < doneAfter) this.done++;
      for (const part of adapt(element, this.output.note)) {
        if (!(regroups && regrouper.accept(part))) encoder.write(part);
        if (this.needsPause()) yield this.progress();
      }
      if (regrouper.isFull) yield* this.writeAll(regrouper.drain(), encoder);
    }
    yield* this.writeAll(regrouper.drain(), encoder);
  }

  private *writeAll(elements: Iterable<Writable>, encoder: ElementEncoder): Task<void> {
    for (const element of elements) {
      encoder.write(element);
      if (this.needsPause()) yield this.progress();
    }
  }

  private needsPause(): boolean {
    return this.out.sendIfFull() || ++this.steps % ELEMENTS_PER_PAUSE === 0;
  }

  private end(tables: [strict: number, offset: number][]): void {
    const { records, out } = this;
    records.byte(Rec.END);
    for (const field of tables.flat()) records.unsigned(field);
    // The padding's length takes two bytes, and the validation scheme one.
    records.string('\0'.repeat(END_RECORD_BYTES - records.length - 3 - SIGNATURE_BYTES));
    records.byte(Validation.CRC);
    out.sendPlain();
    const signature = Buffer.alloc(SIGNATURE_BYTES);
    signature.writeUInt32LE(out.crc);
    out.send(signature);
  }

  private progress(): Progress {
    return { label: 'writing', fraction: this.done / this.total };
  }
}
