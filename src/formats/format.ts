// What every layout format offers: a reader into the database and a writer out of it.
import type { ByteSink } from '../foundation/atomic-file.js';
import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import type { Cell } from '../layout/cell.js';
import type { Element } from '../layout/element.js';
import type { Layer } from '../layout/layer.js';
import type { Library } from '../layout/library.js';
import type { ChunkListener } from '../layout/library-builder.js';
import type { ByteSource } from './byte-source.js';

/** Damage partway through a file: what comes before it can be opened with `partial`. */
export class DamagedFile extends ReticleError {}

export interface ReadOptions {
  readonly onChunk?: ChunkListener;
  /** Keep what comes before any damage, and note the damage in the library instead of throwing. */
  readonly partial?: boolean;
  /** The layers that CIF layer names stand for, where the user has said so. */
  readonly layersByName?: ReadonlyMap<string, Layer>;
}

/** Errors name cause and place; the caller adds the file. The library takes over the source. */
export type LayoutReader = (source: ByteSource, options: ReadOptions) => Task<Library>;

export interface OutputCell {
  readonly cell: Cell;
  /** Written instead of the cell's own elements. May be a stream too long to hold, so it is read only once. */
  readonly elements?: Iterable<Element>;
}

export interface Output {
  readonly library: Library;
  readonly cells: readonly OutputCell[];
  /** The layers that have a name, numbered as they are written. */
  readonly layerNames: readonly { readonly layer: Layer; readonly name: string }[];
  /** The layers that CIF is to know by name alone, where the user has said so. */
  readonly layersByName?: ReadonlyMap<string, Layer>;
  /** Reports something that the format cannot hold as it is. The same text is shown once, with a count. */
  note(text: string): void;
}

export type LayoutWriter = (output: Output, sink: ByteSink) => Task<void>;
