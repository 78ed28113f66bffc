// Where each part of a library lies in its GDSII file, for decoding on demand and for saving by copying.
import type { ChunkOrigin } from '../../layout/chunk.js';
import type { ElementTable } from '../../layout/element-table.js';
import type { Library, LibraryOrigin } from '../../layout/library.js';
import { type ByteSource, ReadBuffer } from '../byte-source.js';
import { ElementDecoder } from './element-decoder.js';
import { NameTable } from './name-table.js';

export class GdsOrigin implements LibraryOrigin {
  readonly format = 'gds';
  readonly names: NameTable;
  /** The records before the first cell end here. */
  headerEnd = 0;
  /** ENDLIB and any padding start here. Undefined in a file that is cut off. */
  trailerStart: number | undefined;
  /** As read; a header that still agrees with the library is copied. */
  readonly header: Pick<Library, 'name' | 'modified' | 'accessed'>;
  private readonly decoder: ElementDecoder;
  private readonly buffer = new ReadBuffer();

  constructor(
    readonly source: ByteSource,
    library: Library,
  ) {
    this.names = new NameTable(library);
    this.decoder = new ElementDecoder(library.layerTable, this.names, true);
    this.header = { name: library.name, modified: library.modified, accessed: library.accessed };
  }

  /** Valid until the next call. */
  bytes(start: number, end: number): Buffer {
    return this.source.read(start, end - start, this.buffer);
  }

  decode(start: number, end: number, into: ElementTable, withProperties: boolean): boolean {
    const { decoder } = this;
    decoder.use(this.bytes(start, end));
    [decoder.withProperties, decoder.skippedProperties] = [withProperties, false];
    decoder.decode(0, into);
    return decoder.skippedProperties;
  }

  close(): void {
    this.source.close();
  }
}

/** Whole elements, one after another. */
export class GdsChunkOrigin implements ChunkOrigin {
  constructor(
    private readonly file: GdsOrigin,
    readonly start: number,
    readonly end: number,
  ) {}

  decode(into: ElementTable, withProperties: boolean): boolean {
    return this.file.decode(this.start, this.end, into, withProperties);
  }
}

export class GdsCellOrigin {
  /** Where ENDSTR is, or where the readable part ends. */
  bodyEnd: number;

  constructor(
    readonly start: number,
    readonly nameStart: number,
    readonly bodyStart: number,
  ) {
    this.bodyEnd = bodyStart;
  }
}
