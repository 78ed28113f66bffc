import { ReticleError } from '../foundation/error.js';
import type { ReadOptions } from '../formats/format.js';
import type { WriteOptions } from '../formats/layout-file.js';
import { type Layer, layerText, parseLayer } from '../layout/layer.js';
import type { LayoutFormat, Library } from '../layout/library.js';

/** The number ("8;0") or CIF name that a layer has in files. */
export interface LayerMapEntry {
  readonly layer: Layer;
  readonly value: string;
}

export type LayerMaps = Record<LayoutFormat, readonly LayerMapEntry[]>;

export const NO_LAYER_MAPS: LayerMaps = { gds: [], oasis: [], cif: [] };

function mapProblem(format: LayoutFormat, value: string): string | undefined {
  if (format === 'cif') return /^\w+$/.test(value) ? undefined : 'is not a CIF layer name';
  const layer = parseLayer(value);
  if (!layer) return 'is not a number like "8;0"';
  return format === 'gds' && !fitsGds(layer) ? 'is past the 65535 of GDSII' : undefined;
}

export const fitsGds = ({ layer, datatype }: Layer): boolean => Math.max(layer, datatype) <= 0xffff;

export function checkLayerMap(format: LayoutFormat, entries: readonly LayerMapEntry[]): void {
  const cifNames = new Set<string>();
  for (const { layer, value } of entries) {
    const problem = cifNames.has(value) ? 'another layer is mapped to already' : mapProblem(format, value);
    if (problem) throw new ReticleError(`layer ${layerText(layer)} is mapped to "${value}", which ${problem}`);
    if (format === 'cif') cifNames.add(value);
  }
}

export function readOptionsFor(maps: LayerMaps): ReadOptions {
  return { layersByName: new Map(maps.cif.map(({ layer, value }) => [value, layer])) };
}

/** Gives the layers of a library that was just read the numbers they have in the editor. */
export function renumberFromFile(library: Library, maps: LayerMaps): void {
  if (library.format !== 'gds' && library.format !== 'oasis') return;
  const shown = new Map(maps[library.format].map(({ layer, value }) => [layerText(parseLayer(value) ?? layer), layer]));
  if (shown.size === 0) return;
  const sources = new Map<string, Layer>();
  library.layerTable.renumber((inFile) => {
    const layer = shown.get(layerText(inFile)) ?? inFile;
    const other = sources.get(layerText(layer));
    if (other)
      library.warnings.push(
        `the layer map joins layers ${layerText(other)} and ${layerText(inFile)} as ${layerText(layer)}`,
      );
    sources.set(layerText(layer), inFile);
    return layer;
  });
}

export function outputOptionsFor(format: LayoutFormat, maps: LayerMaps): WriteOptions {
  const values = new Map(maps[format].map(({ layer, value }) => [layerText(layer), value]));
  if (values.size === 0) return {};
  if (format === 'cif') return readOptionsFor(maps);
  return { mapLayer: (layer) => parseLayer(values.get(layerText(layer)) ?? '') ?? layer };
}
