// Where each part of a library lies in its OASIS file, for decoding on demand and for saving by copying.
import type { ChunkOrigin } from '../../layout/chunk.js';
import type { Property } from '../../layout/element.js';
import type { ElementTable } from '../../layout/element-table.js';
import type { Library, LibraryOrigin } from '../../layout/library.js';
import type { Block, BlockStore } from './blocks.js';
import { type DecoderState, ElementDecoder, isElement, isExtension, isProperty } from './element-decoder.js';
import { CellDirectory, Names } from './names.js';
import { RecordStream } from './record-stream.js';
import { Rec } from './record-types.js';

export class OasisOrigin implements LibraryOrigin {
  readonly format = 'oasis';
  readonly names = new Names();
  readonly cells: CellDirectory;
  /** Whether the file holds extension records, or properties of something that is not kept. */
  hasSkipped = false;
  private readonly stream: RecordStream;
  private readonly decoder: ElementDecoder;

  constructor(
    readonly store: BlockStore,
    library: Library,
    cellNames?: ReadonlyMap<number, string>,
  ) {
    this.cells = new CellDirectory(library, this.names, cellNames ?? this.names.cells.strings);
    this.stream = new RecordStream(store);
    this.decoder = new ElementDecoder(this.stream, library.layerTable, this.names, this.cells);
  }

  decode(chunk: OasisChunkOrigin, table: ElementTable, withProperties: boolean): boolean {
    const { stream, decoder, names } = this;
    decoder.restore(chunk.state);
    stream.seek(chunk.block, chunk.offset);
    let afterElement = false;
    let leftOut = false;
    let properties: Property[] | undefined;
    for (let left = chunk.records; left > 0; left--) {
      const type = stream.nextRecord();
      if (isElement(type)) {
        decoder.element(type, table);
        if (type === Rec.TEXT) table.describeLast({ text: names.texts.resolve(decoder.modal.text ?? '') });
        afterElement = true;
        properties = undefined;
      } else if (isProperty(type)) {
        const property = decoder.property(type);
        leftOut ||= afterElement && !withProperties;
        if (!afterElement || !withProperties) continue;
        if (!properties) table.describeLast({ properties: (properties = []) });
        properties.push(property.resolve(names));
      } else if (isExtension(type)) {
        decoder.extension(type);
        afterElement = false;
      } else if (type === Rec.CBLOCK) {
        stream.seek(stream.blockHeader(), 0);
      } else if (type !== Rec.PAD) {
        decoder.modal.relative = type === Rec.XYRELATIVE;
      }
    }
    return leftOut;
  }

  close(): void {
    this.store.release();
    this.store.source.close();
  }
}

/** A number of records of one cell. */
export class OasisChunkOrigin implements ChunkOrigin {
  records = 0;

  /** The first chunk of a cell needs no state. */
  constructor(
    private readonly file: OasisOrigin,
    readonly block: Block | undefined,
    readonly offset: number,
    readonly state?: DecoderState,
  ) {}

  decode(into: ElementTable, withProperties: boolean): boolean {
    return this.file.decode(this, into, withProperties);
  }
}

/** The records after a CELL record, where they hold only elements and share no CBLOCK with anything else. */
export class OasisCellOrigin {
  constructor(
    readonly start: number,
    readonly end: number,
    readonly hasBlocks: boolean,
  ) {}
}
