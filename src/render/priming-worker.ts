// The second thread of opening a large file. It follows the reader with a skeleton of the library, and makes the coverages.
import { parentPort, workerData } from 'node:worker_threads';
import { ReticleError } from '../foundation/error.js';
import type { Cell } from '../layout/cell.js';
import type { ChunkOrigin } from '../layout/chunk.js';
import { PLACEMENT } from '../layout/element-table.js';
import { chunkExtent } from '../layout/extent.js';
import { Library } from '../layout/library.js';
import { LibraryBuilder } from '../layout/library-builder.js';
import { latestCoverage } from './coverage-cache.js';
import { LARGE_CHUNK } from './coverage-size.js';
import { primeCoverage } from './painter.js';
import type { PrimedChunk } from './priming.js';
import { TableRing } from './table-ring.js';

/** Cells as small as vias are kept, since they are drawn from their shapes rather than from a coverage. */
const KEPT_ROWS = 8;

/** This thread cannot read the file. A chunk that would need another's shapes is left for the first picture to draw. */
const OUT_OF_REACH: ChunkOrigin = {
  decode() {
    throw new ReticleError('not available in this thread');
  },
};

const ring = new TableRing(workerData as SharedArrayBuffer);
const library = new Library();
const primed: PrimedChunk[] = [];
let sequence = 0;

const builder = new LibraryBuilder(library, (_, chunk, table) => {
  try {
    primeCoverage(library, chunk, table);
  } catch (error) {
    if (!(error instanceof ReticleError)) throw error;
  }
  const extent = chunkExtent(library, chunk);
  const coverage = extent.shapes >= LARGE_CHUNK ? latestCoverage(extent) : undefined;
  if (coverage)
    primed.push({
      sequence,
      columns: coverage.columns,
      rows: coverage.rows,
      layers: coverage.layers,
      levels: coverage.levels.slice(),
    });
});

function cellWithId(id: number): Cell {
  while (library.cellsById.length <= id) library.unlistedCell('');
  return library.cellsById[id];
}

let open: Cell | undefined;
let isWhole = true;
for (let delivery = ring.receive(); delivery; delivery = ring.receive(), sequence++) {
  const { cellId, layerCount, table } = delivery;
  while (library.layerTable.byId.length < layerCount) library.layerTable.idOf(library.layerTable.byId.length, 0);
  if (open?.id !== cellId) {
    if (open && isWhole) builder.endCell(open);
    builder.beginCell((open = cellWithId(cellId)));
    isWhole = true;
  }
  isWhole &&= table !== undefined;
  if (!table) continue;
  for (let index = 0; index < table.count; index++) if (table.kinds[index] === PLACEMENT) cellWithId(table.tags[index]);
  builder.addChunk(open, table, table.count > KEPT_ROWS ? OUT_OF_REACH : undefined);
}
parentPort?.postMessage(primed);
