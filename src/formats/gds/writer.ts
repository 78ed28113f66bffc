import type { ByteSink } from '../../foundation/atomic-file.js';
import { ReticleError } from '../../foundation/error.js';
import type { Task } from '../../foundation/task.js';
import type { Cell } from '../../layout/cell.js';
import type { Chunk } from '../../layout/chunk.js';
import type { Element } from '../../layout/element.js';
import { PLACEMENT } from '../../layout/element-table.js';
import { GROUP_SIZE } from '../../layout/summary.js';
import type { Output, OutputCell } from '../format.js';
import { ElementEncoder } from './element-encoder.js';
import { GdsCellOrigin, GdsChunkOrigin, GdsOrigin } from './origin.js';
import { RecordBuffer } from './record-buffer.js';
import { Rec, RECORD_HEADER } from './record-types.js';
import { dateFields } from './values.js';

const STREAM_VERSION = 600;
const COPY_BYTES = 1 << 20;
const ELEMENTS_PER_PAUSE = 2000;
/** About 130 GB. An OASIS file of a few bytes can repeat a shape far more often. */
const MAX_SHAPES = 2e9;

/** Copies whatever is untouched from the GDSII file that the library came from, and encodes the rest. */
export function* writeGds(output: Output, sink: ByteSink): Task<void> {
  yield* new GdsWriter(output, new RecordBuffer(sink)).write();
}

class GdsWriter {
  private readonly file: GdsOrigin | undefined;
  private readonly encoder: ElementEncoder;
  /** Neighbouring ranges of the old file are gathered and copied as one. */
  private copyStart = 0;
  private copyEnd = 0;
  private fraction = 0;
  private encoded = 0;

  constructor(
    private readonly output: Output,
    private readonly records: RecordBuffer,
  ) {
    const { library } = output;
    this.file = library.origin instanceof GdsOrigin ? library.origin : undefined;
    this.encoder = new ElementEncoder(records, output.note, library.layerTable.byId);
  }

  *write(): Task<void> {
    const { library, cells } = this.output;
    this.checkAndNoteLosses();
    yield* this.header();
    const context = cells.some(({ elements }) => elements) ? undefined : library.contextCell;
    const all = context ? [...cells, { cell: context }].sort((a, b) => a.cell.order - b.cell.order) : cells;
    const total = all.reduce((sum, { cell }) => sum + cell.nextId + 1, 0);
    for (const outputCell of all) yield* this.cell(outputCell, 1 / total);
    if (this.file?.trailerStart === undefined) (yield* this.encode()).empty(Rec.ENDLIB);
    else yield* this.copy(this.file.trailerStart, this.file.source.size);
    (yield* this.encode()).flush();
  }

  private checkAndNoteLosses(): void {
    const { library, cells, layerNames, note } = this.output;
    if (layerNames.length > 0) note('GDSII has no layer names: they were left out');
    if (library.properties.length > 0 || cells.some(({ cell }) => cell.properties?.length))
      note('GDSII has no file or cell properties: they were left out');
    const shapes = this.file ? 0 : library.layers().reduce((sum, layer) => sum + layer.shapes + layer.texts, 0);
    if (shapes > MAX_SHAPES)
      throw new ReticleError(
        `GDSII cannot repeat shapes, and writing all ${shapes.toLocaleString('en-US')} is past the limit of ${MAX_SHAPES.toLocaleString('en-US')}`,
      );
  }

  private *header(): Task<void> {
    const { file, records } = this;
    const { name, modified, accessed, dbu } = this.output.library;
    if (file && file.header.name === name && file.header.modified === modified && file.header.accessed === accessed)
      return yield* this.copy(0, file.headerEnd);
    records.int16(Rec.HEADER, [STREAM_VERSION]);
    records.int16(Rec.BGNLIB, [...dateFields(modified), ...dateFields(accessed)]);
    records.string(Rec.LIBNAME, name || 'LIB');
    records.reals(Rec.UNITS, [dbu, dbu / 1e6]);
  }

  private *cell({ cell, elements }: OutputCell, sharePerElement: number): Task<void> {
    const { library } = this.output;
    const origin = cell.origin instanceof GdsCellOrigin ? cell.origin : undefined;
    if (origin) yield* this.copy(origin.start, origin.nameStart);
    else (yield* this.encode()).int16(Rec.BGNSTR, [...dateFields(library.modified), ...dateFields(library.modified)]);
    if (origin && (cell === library.contextCell || !this.file?.names.wasRenamed(cell)))
      yield* this.copy(origin.nameStart, origin.bodyStart);
    else (yield* this.encode()).string(Rec.STRNAME, cell.name);

    let copiedTo = origin?.bodyStart ?? 0;
    for (const chunk of elements ? [] : cell.chunks) {
      if (chunk.origin instanceof GdsChunkOrigin) {
        yield* this.copy(copiedTo, chunk.origin.start);
        yield* this.fileChunk(cell, chunk, chunk.origin);
        copiedTo = chunk.origin.end;
      } else {
        yield* this.elements(liveElements(cell, chunk));
      }
      this.fraction += chunk.count * sharePerElement;
    }
    if (elements) {
      yield* this.elements(elements);
      this.fraction += cell.nextId * sharePerElement;
    } else if (origin) {
      yield* this.copy(copiedTo, origin.bodyEnd);
    }
    if (origin && !library.damage) yield* this.copy(origin.bodyEnd, origin.bodyEnd + RECORD_HEADER);
    else (yield* this.encode()).empty(Rec.ENDSTR);
  }

  private *fileChunk(cell: Cell, chunk: Chunk, { start, end }: GdsChunkOrigin): Task<void> {
    const { file } = this;
    const { cellsById, contextCell } = this.output.library;
    // KLayout would bring back a cell that its context still names.
    const written = cell === contextCell ? new Set(this.output.cells.map((each) => each.cell)) : undefined;
    const isDropped = (child: Cell): boolean => written !== undefined && child.order >= 0 && !written.has(child);
    const isStale = (child: Cell): boolean => isDropped(child) || file?.names.wasRenamed(child) === true;
    const touched =
      chunk.removedCount > 0 ||
      chunk.summary.placements.some((id, at) => at % GROUP_SIZE === 0 && isStale(cellsById[id]));
    if (!touched || !file) return yield* this.copy(start, end);

    const records = yield* this.encode();
    const { kinds, tags } = chunk.table();
    const bytes = file.bytes(start, end);
    for (let at = 0, index = 0; at < bytes.length;) {
      const [type, next] = [bytes[at + 2], at + bytes.readUInt16BE(at)];
      const child = kinds[index] === PLACEMENT ? cellsById[tags[index]] : undefined;
      if (!chunk.isRemoved(index) && !(child && isDropped(child))) {
        if (type === Rec.SNAME && child && isStale(child)) records.string(Rec.SNAME, child.name);
        else records.raw(bytes.subarray(at, next));
      }
      if (type === Rec.ENDEL) index++;
      at = next;
    }
    yield this.progress();
  }

  private *elements(elements: Iterable<Element>): Task<void> {
    yield* this.encode();
    for (const element of elements) {
      const pieces = this.encoder.write(element);
      while (!pieces.next().done) if (++this.encoded % ELEMENTS_PER_PAUSE === 0) yield this.progress();
    }
  }

  private *copy(start: number, end: number): Task<void> {
    if (start !== this.copyEnd) {
      yield* this.encode();
      this.copyStart = start;
    }
    this.copyEnd = end;
    if (end - this.copyStart >= COPY_BYTES) yield* this.encode();
  }

  /** Finishes the pending copy, so that records can follow it. */
  private *encode(): Task<RecordBuffer> {
    while (this.file && this.copyStart < this.copyEnd) {
      const end = Math.min(this.copyEnd, this.copyStart + 2 * COPY_BYTES);
      this.records.raw(this.file.bytes(this.copyStart, end));
      this.copyStart = end;
      yield this.progress();
    }
    return this.records;
  }

  private progress(): { label: string; fraction: number } {
    return { label: 'writing', fraction: this.fraction };
  }
}

function* liveElements(cell: Cell, chunk: Chunk): Generator<Element> {
  for (let index = 0; index < chunk.count; index++) if (!chunk.isRemoved(index)) yield cell.row(chunk.firstId + index);
}
