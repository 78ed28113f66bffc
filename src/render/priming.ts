import { once } from 'node:events';
import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { packagePath } from '../foundation/package-path.js';
import { type Task, wait } from '../foundation/task.js';
import type { Chunk } from '../layout/chunk.js';
import { chunkExtent } from '../layout/extent.js';
import type { Library } from '../layout/library.js';
import type { ChunkListener } from '../layout/library-builder.js';
import { Coverage } from './coverage.js';
import { keep } from './coverage-cache.js';
import { primeCoverage } from './painter.js';
import { TableRing } from './table-ring.js';

/** A smaller file is read before a second thread has started. */
const TWO_THREAD_BYTES = 12 << 20;

/** A coverage from the second thread, for the chunk that was sent to it as number `sequence`. */
export interface PrimedChunk extends Pick<Coverage, 'columns' | 'rows' | 'layers' | 'levels'> {
  readonly sequence: number;
}

function isLarge(path: string): boolean {
  try {
    return statSync(path).size >= TWO_THREAD_BYTES;
  } catch {
    return false;
  }
}

/** Reads a file with `read`, and makes the coverages for its first picture on the way: for a large file, on a second core. */
export function withPriming<T>(path: string, read: (onChunk: ChunkListener) => Task<T>): Task<T> {
  return isLarge(path) && availableParallelism() > 1 ? primingInThread(read) : read(primeCoverage);
}

/** If the thread fails, nothing is lost but time: coverages are then made when they are first needed. */
export function* primingInThread<T>(read: (onChunk: ChunkListener) => Task<T>): Task<T> {
  const { Worker } = yield* wait(import('node:worker_threads'));
  const ring = new TableRing();
  const worker = new Worker(packagePath('dist', 'priming-worker.js'), {
    workerData: ring.memory,
    execArgv: [],
    env: {},
    resourceLimits: { maxYoungGenerationSizeMb: 12 },
  });
  const answer: Promise<PrimedChunk[][]> = once(worker, 'message').catch(() => [[]]);
  const sent: Chunk[] = [];
  let library: Library | undefined;
  let works = true;
  try {
    const result = yield* read((from, chunk, table, cell) => {
      library = from;
      works &&= ring.send(cell.id, from.layerTable.byId.length, table);
      sent.push(chunk);
    });
    const [primed] = works && ring.end() ? yield* wait(answer) : [[]];
    for (const { sequence, columns, rows, layers, levels } of primed) {
      const extent = library && chunkExtent(library, sent[sequence]);
      if (extent) keep(extent, new Coverage(extent, columns, rows, layers, levels, extent.height));
      if (sequence % 16 === 0) yield;
    }
    return result;
  } finally {
    void worker.terminate();
  }
}
