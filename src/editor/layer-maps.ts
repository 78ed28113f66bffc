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

export function checkLayerMap(format: LayoutFormat, entries: readonly LayerMapEntry[]): void {
  for (const { layer, value } of entries) {
    if (format === 'cif' ? /^\w+$/.test(value) : parseLayer(value)) continue;
    throw new ReticleError(
      `layer ${layerText(layer)} is mapped to "${value}", which is not ${format === 'cif' ? 'a CIF layer name' : 'a number like "8;0"'}`,
    );
  }
}

export function readOptionsFor(maps: LayerMaps): ReadOptions {
  return { layersByName: new Map(maps.cif.map(({ layer, value }) => [value, layer])) };
}

/** Gives the layers of a library that was just read the numbers they have in the editor. */
export function renumberFromFile(library: Library, maps: LayerMaps): void {
  if (library.format !== 'gds' && library.format !== 'oasis') return;
  const shown = new Map(maps[library.format].map(({ layer, value }) => [layerText(parseLayer(value) ?? layer), layer]));
  if (shown.size > 0) library.layerTable.renumber((inFile) => shown.get(layerText(inFile)) ?? inFile);
}

export function outputOptionsFor(format: LayoutFormat, maps: LayerMaps): WriteOptions {
  const values = new Map(maps[format].map(({ layer, value }) => [layerText(layer), value]));
  if (values.size === 0) return {};
  if (format === 'cif') return readOptionsFor(maps);
  return { mapLayer: (layer) => parseLayer(values.get(layerText(layer)) ?? '') ?? layer };
}
