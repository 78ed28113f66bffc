import { ReticleError } from '../../foundation/error.js';
import type { Task } from '../../foundation/task.js';
import type { Cell } from '../../layout/cell.js';
import { Library } from '../../layout/library.js';
import type { ByteSource } from '../byte-source.js';
import { DamagedFile, type ReadOptions } from '../format.js';
import { BlockStore } from './blocks.js';
import { readEnd, readStart, salvageNames, type Start } from './frame.js';
import { Indexer } from './indexer.js';
import { RecordFault } from './limits.js';
import type { Names } from './names.js';
import { OasisOrigin } from './origin.js';
import { RecordStream } from './record-stream.js';

/** One streaming pass that notes where each cell lies and what it holds. Elements are decoded again on demand. */
export function* readOasis(source: ByteSource, options: ReadOptions): Task<Library> {
  const store = new BlockStore(source);
  try {
    const library = yield* index(store, options);
    store.keepsRecent = true;
    return library;
  } catch (error) {
    store.release();
    throw error;
  }
}

function* index(store: BlockStore, options: ReadOptions, cellNames?: ReadonlyMap<number, string>): Task<Library> {
  const stream = new RecordStream(store);
  const start = readHeader(stream);
  const library = new Library({ dbu: start.dbu });
  library.modified = library.accessed = undefined;
  const file = (library.origin = new OasisOrigin(store, library, cellNames));
  const indexer = new Indexer(stream, file, library, options.onChunk);
  let fault: { text: string; inside: boolean } | undefined;
  try {
    yield* indexer.readToEnd();
    yield* readEnd(stream, start, store.source);
  } catch (error) {
    if (!(error instanceof RecordFault)) throw error;
    fault = { text: `${error.message} at ${stream.describePlace()}`, inside: indexer.open !== undefined };
    indexer.stop();
    yield* salvageNames(store, start, file.names);
  }
  // Rare: a cell was met both by its name and by a number that only a later record explains.
  if (!file.cells.settle()) return yield* index(store, { partial: options.partial }, file.names.cells.strings);

  const damage = fault ? fault.text + cellPhrase(fault.inside, indexer.lastCell) : missingName(file.names);
  if (damage !== undefined && !options.partial) throw new DamagedFile(damage);
  library.damage = damage;
  if (file.hasSkipped) library.warnings.push('extension records, or properties of names, were skipped');
  yield* indexer.applyNames();
  // What `onChunk` had decoded before the name tables at the end of the file were read has numbers for its labels.
  library.tables.dropAll();
  return indexer.builder.finish();
}

function readHeader(stream: RecordStream): Start {
  try {
    return readStart(stream);
  } catch (error) {
    if (!(error instanceof RecordFault)) throw error;
    throw new ReticleError(`${error.message} at ${stream.describePlace()}, in the header`);
  }
}

function cellPhrase(inside: boolean, cell: Cell | undefined): string {
  return cell ? `, ${inside ? 'in' : 'after'} cell "${cell.name}"` : '';
}

function missingName(names: Names): string | undefined {
  for (const { awaited, recordName } of names.tables) {
    for (const [number, { offset, cell }] of awaited)
      return `no ${recordName} record has the number ${number}, which is used at byte ${offset}${cellPhrase(true, cell)}`;
  }
  return undefined;
}
