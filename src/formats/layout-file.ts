// Opening and saving layouts in any format. A format's code is loaded when it is first needed.
import { writeAtomically } from '../foundation/atomic-file.js';
import { Cancelled, ReticleError } from '../foundation/error.js';
import { type Task, wait } from '../foundation/task.js';
import type { LayoutFormat, Library } from '../layout/library.js';
import { type ByteSource, openByteSource } from './byte-source.js';
import { detectFormat, formatOfSuffix } from './detect.js';
import { DamagedFile, type LayoutReader, type LayoutWriter, type ReadOptions } from './format.js';
import { type OutputOptions, planOutput } from './output-plan.js';

const READERS: Record<LayoutFormat, () => Promise<LayoutReader>> = {
  gds: async () => (await import('./gds/reader.js')).readGds,
  oasis: async () => (await import('./oasis/reader.js')).readOasis,
  cif: async () => (await import('./cif/reader.js')).readCif,
};

const WRITERS: Record<LayoutFormat, () => Promise<LayoutWriter>> = {
  gds: async () => (await import('./gds/writer.js')).writeGds,
  oasis: async () => (await import('./oasis/writer.js')).writeOasis,
  cif: async () => (await import('./cif/writer.js')).writeCif,
};

/** Puts the file's name before an error's message. */
export function errorInFile(path: string, error: unknown): unknown {
  if (!(error instanceof ReticleError) || error instanceof Cancelled || error.message.startsWith(`${path}:`))
    return error;
  error.message = `${path}: ${error.message}`;
  return error;
}

export function* readLayout(path: string, options: ReadOptions = {}): Task<Library> {
  let source: ByteSource | undefined;
  try {
    source = yield* openByteSource(path, detectFormat);
    if (source.damage && (!options.partial || source.size === 0)) throw new DamagedFile(source.damage);
    const read = yield* wait(READERS[detectFormat(source)]());
    const library = yield* read(source, options);
    library.damage ??= source.damage;
    return library;
  } catch (error) {
    source?.close();
    throw errorInFile(path, error);
  }
}

export interface WriteOptions extends OutputOptions, Pick<ReadOptions, 'layersByName'> {
  /** By default the suffix tells. */
  readonly format?: LayoutFormat;
}

/** Replaces the file atomically. Returns a line for each kind of thing that the format could not hold as it was. */
export function* writeLayout(library: Library, path: string, options: WriteOptions = {}): Task<string[]> {
  const notes = new Map<string, number>();
  try {
    const format = options.format ?? formatOfSuffix(path);
    if (!format) throw new ReticleError('the name must end in .gds, .oas or .cif, with or without .gz');
    const output = {
      ...planOutput(library, options),
      layersByName: options.layersByName,
      note: (text: string) => void notes.set(text, (notes.get(text) ?? 0) + 1),
    };
    const write = yield* wait(WRITERS[format]());
    yield* writeAtomically(path, (sink) => write(output, sink));
  } catch (error) {
    throw errorInFile(path, error);
  }
  return [...notes].map(([text, count]) => (count > 1 ? `${text} (${count} times)` : text));
}
