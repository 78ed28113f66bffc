import { messageOf, ReticleError } from '../foundation/error.js';
import { boxHoldsBox } from '../geometry/box.js';
import type { Cell } from '../layout/cell.js';
import type { Element } from '../layout/element.js';
import { checkElement, COORDINATE_RANGE } from '../layout/element-codec.js';
import { PLACEMENT } from '../layout/element-table.js';
import { bottomUp } from '../layout/hierarchy.js';
import { type Layer, sameLayer } from '../layout/layer.js';
import type { Library } from '../layout/library.js';
import { flatElements } from '../layout/query.js';
import type { Output, OutputCell } from './format.js';

/** About 130 GB of GDSII. */
const MAX_FLAT_ELEMENTS = 2e9;

export interface OutputOptions {
  /** Write only this cell and all below it. */
  readonly cell?: string;
  /** Resolve every placement and array of `cell`, or else of each top cell. */
  readonly flatten?: boolean;
  /** The layer that each layer is written as; undefined leaves it out. */
  readonly mapLayer?: (layer: Layer) => Layer | undefined;
  /** A layer's name for OASIS and CIF, instead of the one the library has. */
  readonly layerName?: (layer: Layer) => string | undefined;
}

/** Refuses before any work is done. */
export function checkFlatSize(cell: Cell, limit: number, layers: (layer: Layer) => boolean = () => true): void {
  const count = cell.layers().reduce((sum, layer) => sum + (layers(layer) ? layer.shapes + layer.texts : 0), 0);
  if (count <= limit) return;
  const [found, most] = [count, limit].map((number) => number.toLocaleString('en-US'));
  throw new ReticleError(`flattening "${cell.name}" would give ${found} elements; the limit is ${most}`);
}

/** Decides which cells a writer gets, and with which elements. */
export function planOutput(library: Library, options: OutputOptions): Omit<Output, 'note'> {
  const { flatten, mapLayer = (layer) => layer, layerName } = options;
  const chosen = options.cell === undefined ? undefined : library.requireCell(options.cell);
  const { layerTable } = library;
  const moved = layerTable.byId.map(
    (layer, id) => layerTable.isRenumbered(id) || !sameLayer(mapLayer(layer) ?? { layer: -1, datatype: -1 }, layer),
  );
  const kept = (layer: Layer): boolean => mapLayer(layer) !== undefined;

  function* mapped(elements: Iterable<Element>): Generator<Element> {
    for (const element of elements) {
      if (element.kind === 'placement') {
        yield element;
        continue;
      }
      const layer = mapLayer(element.layer);
      if (layer) yield layer === element.layer ? element : { ...element, layer };
    }
  }

  const flat = (cell: Cell): OutputCell => {
    checkFlatSize(cell, MAX_FLAT_ELEMENTS, kept);
    const elements = mapped(flatElements(cell, { layers: kept }));
    const bounds = cell.bounds();
    return { cell, elements: !bounds || boxHoldsBox(COORDINATE_RANGE, bounds) ? elements : checked(cell, elements) };
  };
  const hierarchical = (cell: Cell): OutputCell =>
    moved.includes(true) && usesLayers(cell, moved) ? { cell, elements: mapped(cell.elements()) } : { cell };

  const below = chosen && new Set(bottomUp([chosen]));
  const cells = flatten
    ? (chosen ? [chosen] : library.topCells()).map(flat)
    : library
        .cells()
        .filter((cell) => below?.has(cell) ?? true)
        .map(hierarchical);
  const layerNames = layerTable.byId.flatMap((source) => {
    const [layer, name] = [mapLayer(source), layerName?.(source) ?? layerTable.nameOf(source)];
    return layer && name !== undefined ? [{ layer, name }] : [];
  });
  return { library, cells, layerNames };
}

/** Placements can carry a shape past the coordinates that a file holds. */
function* checked(cell: Cell, elements: Iterable<Element>): Generator<Element> {
  for (const element of elements) {
    try {
      checkElement(element, cell.library.dbu);
    } catch (error) {
      throw new ReticleError(`cannot flatten "${cell.name}": ${messageOf(error)}`);
    }
    yield element;
  }
}

function usesLayers(cell: Cell, marked: readonly boolean[]): boolean {
  return cell.chunks.some((chunk) => {
    const { kinds, tags, count } = chunk.briefTable();
    return kinds.subarray(0, count).some((kind, index) => kind !== PLACEMENT && marked[tags[index]]);
  });
}
