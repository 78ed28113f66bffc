import type { Task } from '../../foundation/task.js';
import type { Cell } from '../../layout/cell.js';
import { ElementTable } from '../../layout/element-table.js';
import type { Library } from '../../layout/library.js';
import { type ChunkListener, LibraryBuilder } from '../../layout/library-builder.js';
import { type Block, isLargeBlock } from './blocks.js';
import { ElementDecoder, isElement, isExtension, isProperty } from './element-decoder.js';
import { LayerNames } from './layer-names.js';
import {
  MAX_HELD_VALUES,
  MAX_ELEMENT_VALUES,
  maxListEntries,
  maxUnpackedBytes,
  overLimit,
  RecordFault,
} from './limits.js';
import type { ModalProperty } from './modal-property.js';
import { Names } from './names.js';
import { OasisCellOrigin, OasisChunkOrigin, type OasisOrigin } from './origin.js';
import type { RecordStream } from './record-stream.js';
import { Rec } from './record-types.js';

const RECORDS_PER_PAUSE = 20_000;
/** Reusing a long list takes a record of two bytes, so counting records alone does not bound the time. */
const ENTRIES_PER_CHUNK = 1 << 20;

/** What a PROPERTY record would belong to; a number is that of a CELLNAME. */
type Owner = Cell | number | 'file' | 'element' | 'skipped';

interface OpenCell {
  readonly cell: Cell;
  readonly start: number;
  chunk: OasisChunkOrigin;
  copyable: boolean;
  hasBlocks: boolean;
}

/** Walks the records between START and END once, noting where each cell's chunks lie and what they hold. */
export class Indexer {
  readonly builder: LibraryBuilder;
  /** The cell being read, or the last one. */
  lastCell: Cell | undefined;
  open: OpenCell | undefined;
  private readonly decoder: ElementDecoder;
  private readonly table = new ElementTable();
  private readonly layerNames: LayerNames;
  private readonly held: [Owner, ModalProperty][] = [];
  private readonly fileSize: number;
  private owner: Owner = 'file';
  private heldValues = 0;
  private elementValues = 0;
  private unpackedBytes = 0;
  private chunkFullAt = ENTRIES_PER_CHUNK;

  constructor(
    private readonly stream: RecordStream,
    private readonly file: OasisOrigin,
    private readonly library: Library,
    onChunk: ChunkListener | undefined,
  ) {
    this.builder = new LibraryBuilder(library, onChunk);
    this.decoder = new ElementDecoder(stream, library.layerTable, file.names, file.cells);
    this.layerNames = new LayerNames(library.layerTable);
    this.fileSize = file.store.source.size;
  }

  /** Stops in the END record, after its type. */
  *readToEnd(): Task<void> {
    const { stream } = this;
    for (let stop = this.advance(); stop !== Rec.END; stop = this.advance()) {
      if (stop === Rec.CBLOCK) {
        const block = this.checkedBlock();
        if (isLargeBlock(block)) yield* this.file.store.spill(block);
        stream.seek(block, 0);
        if (this.open) {
          this.open.chunk.records++;
          this.open.hasBlocks = true;
        }
      }
      const { block, offset } = stream;
      const position = block ? block.start + (block.end - block.start) * (offset / (block.size || 1)) : offset;
      yield { label: 'reading', fraction: Math.min(1, position / this.fileSize) };
    }
  }

  /** Keeps the whole records read so far. */
  stop(): void {
    if (this.open) this.open.copyable = false;
    this.endCell();
  }

  /** For when all names are known. */
  *applyNames(): Task<void> {
    const { names, cells } = this.file;
    for (const [owner, property] of this.held) {
      if (property.isDerived(names)) continue;
      const target = owner === 'file' ? this.library : typeof owner === 'number' ? cells.find(owner) : owner;
      if (typeof target === 'object') (target.properties ??= []).push(property.resolve(names));
      yield;
    }
    yield* this.layerNames.applyRanges();
  }

  /** Returns at END, at a CBLOCK, or with PAD for a pause. */
  private advance(): Rec {
    const { stream, decoder, table } = this;
    const pauseAt = decoder.listEntries + ENTRIES_PER_CHUNK;
    if (decoder.listEntries > maxListEntries(this.fileSize))
      throw overLimit('for a file of its size, the lists have more entries', maxListEntries(this.fileSize));
    for (let left = RECORDS_PER_PAUSE; left > 0 && decoder.listEntries < pauseAt; left--) {
      const type = stream.nextRecord();
      const { open } = this;
      if (open && isElement(type)) {
        if (table.isFull || decoder.listEntries > this.chunkFullAt) this.nextChunk(open);
        decoder.element(type, table);
        open.chunk.records++;
        this.owner = 'element';
        this.elementValues = 0;
      } else if (type === Rec.CBLOCK) {
        return type;
      } else if (this.modifier(type)) {
        if (open) open.chunk.records++;
      } else {
        this.endCell();
        if (type === Rec.END) return type;
        this.definition(type);
      }
    }
    return Rec.PAD;
  }

  /** Reads a record that may stand among a cell's elements. False for any other. */
  private modifier(type: Rec): boolean {
    if (isProperty(type)) this.attach(this.decoder.property(type));
    else if (type === Rec.XYABSOLUTE || type === Rec.XYRELATIVE) this.decoder.modal.relative = type === Rec.XYRELATIVE;
    else if (isExtension(type)) {
      this.decoder.extension(type);
      this.owner = 'skipped';
      this.noteSkipped();
    } else if (type > Rec.CBLOCK) throw new RecordFault(`there is a record of the unknown type ${type}`);
    else if (type === Rec.START) throw new RecordFault('there is a second START record');
    else return type === Rec.PAD;
    return true;
  }

  private definition(type: Rec): void {
    const { stream, file } = this;
    this.decoder.restore();
    this.owner = 'skipped';
    if (type === Rec.CELL_BY_NUMBER || type === Rec.CELL_BY_NAME) {
      this.beginCell(file.cells.read(stream, type === Rec.CELL_BY_NUMBER));
    } else if (Names.isEntry(type)) {
      const number = file.names.readEntry(type, stream);
      if (type <= Rec.CELLNAME_NUMBERED) this.owner = number;
    } else if (type === Rec.LAYERNAME || type === Rec.LAYERNAME_TEXT) {
      this.layerNames.read(stream);
    } else if (type === Rec.XNAME || type === Rec.XNAME_NUMBERED) {
      stream.unsigned();
      stream.skipString();
      if (type === Rec.XNAME_NUMBERED) stream.unsigned();
      this.noteSkipped();
    } else {
      throw new RecordFault('an element stands outside any cell');
    }
  }

  private attach(property: ModalProperty): void {
    const { owner } = this;
    if (owner === 'skipped') return this.noteSkipped();
    if (owner === 'element') {
      if ((this.elementValues += 1 + property.count) > MAX_ELEMENT_VALUES)
        throw overLimit('an element has more property values', MAX_ELEMENT_VALUES);
      return;
    }
    if (this.open) this.open.copyable = false;
    if (property.isDerived(this.file.names)) return;
    if ((this.heldValues += 1 + property.count) > MAX_HELD_VALUES)
      throw overLimit('the file and its cells have more property values', MAX_HELD_VALUES);
    this.held.push([owner, property.copy()]);
  }

  private noteSkipped(): void {
    this.file.hasSkipped = true;
    if (this.open) this.open.copyable = false;
  }

  private checkedBlock(): Block {
    const block = this.stream.blockHeader();
    const limit = maxUnpackedBytes(this.fileSize);
    if ((this.unpackedBytes += block.size) > limit)
      throw overLimit('for a file of its size, the CBLOCKs unpack to more bytes', limit);
    return block;
  }

  private beginCell(cell: Cell): void {
    const { block, offset } = this.stream;
    this.lastCell = cell;
    if (cell.defined) throw new RecordFault('a cell is defined a second time');
    this.builder.beginCell(cell);
    const chunk = new OasisChunkOrigin(this.file, block, offset);
    this.open = { cell, start: offset, chunk, copyable: !block, hasBlocks: false };
    this.owner = this.file.names.user = cell;
    this.chunkFullAt = this.decoder.listEntries + ENTRIES_PER_CHUNK;
  }

  private nextChunk(open: OpenCell): void {
    const { stream, decoder } = this;
    this.builder.addChunk(open.cell, this.table, open.chunk);
    open.chunk = new OasisChunkOrigin(this.file, stream.block, stream.recordOffset, decoder.startChunk());
    this.chunkFullAt = decoder.listEntries + ENTRIES_PER_CHUNK;
  }

  private endCell(): void {
    const { open, stream } = this;
    if (!open) return;
    this.builder.addChunk(open.cell, this.table, open.chunk);
    this.builder.endCell(open.cell);
    if (open.copyable && (!stream.block || stream.recordOffset === 0))
      open.cell.origin = new OasisCellOrigin(open.start, stream.fileOffset, open.hasBlocks);
    this.open = this.file.names.user = undefined;
  }
}
