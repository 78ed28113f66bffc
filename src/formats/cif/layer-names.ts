// CIF names its layers. By KLayout's convention a name such as L8D0 or L8D0_Metal1 carries numbers.
import { type Layer, layerText, MAX_LAYER_NUMBER } from '../../layout/layer.js';
import type { LibraryOrigin } from '../../layout/library.js';
import type { Output } from '../format.js';

const NUMBERED = /^L?(\d+)(?:[D./](\d+))?(?:_(.+))?$/i;
const NOT_IN_NAME = /\W/g;

export class CifOrigin implements LibraryOrigin {
  readonly format = 'cif';

  /** The layers that the file knew by name alone, which are written that way again. */
  constructor(readonly layersByName: ReadonlyMap<string, Layer>) {}

  close(): void {
    // The whole layout is in memory.
  }
}

export interface NumberedLayer {
  readonly layer: Layer;
  readonly name?: string;
}

function numbersInName(name: string): NumberedLayer | undefined {
  const parts = NUMBERED.exec(name);
  if (!parts) return undefined;
  const layer = { layer: Number(parts[1]), datatype: Number(parts[2] ?? 0) };
  return Math.max(layer.layer, layer.datatype) <= MAX_LAYER_NUMBER ? { layer, name: parts[3] } : undefined;
}

/** A name that is neither given nor carries numbers gets the lowest free layer, in order of appearance. */
export function numberLayers(names: readonly string[], given: ReadonlyMap<string, Layer> = new Map()): NumberedLayer[] {
  const known = names.map((name) => {
    const layer = given.get(name);
    return layer ? { layer, name } : numbersInName(name);
  });
  const taken = new Set([...given.values(), ...known.map((each) => each?.layer)].map((layer) => layer?.layer));
  let free = 0;
  return known.map((numbered, at) => {
    if (numbered) return numbered;
    while (taken.has(++free));
    return { layer: { layer: free, datatype: 0 }, name: names[at] };
  });
}

/** Gives the name that each layer is written with. */
export function layerSpeller({ library, layerNames, layersByName, note }: Output): (layer: Layer) => string {
  const spell = (name: string): string => {
    const spelled = name.replace(NOT_IN_NAME, '_');
    if (spelled !== name) note('a layer name has characters that CIF does not allow: they were written as "_"');
    return spelled;
  };
  const names = new Map(layerNames.map(({ layer, name }) => [layerText(layer), name]));
  const asRead = library.origin instanceof CifOrigin ? [...library.origin.layersByName] : [];
  const bare = [...asRead.filter(([name, layer]) => names.get(layerText(layer)) === name), ...(layersByName ?? [])];
  const bareNames = new Map(bare.map(([name, layer]) => [layerText(layer), name]));
  const spellings = new Map<string, string>();
  return (layer) => {
    const key = layerText(layer);
    let spelling = spellings.get(key);
    if (spelling === undefined) {
      const [bareName, name] = [bareNames.get(key), names.get(key)];
      const usable = bareName !== undefined && /^[^\0- ;(),]+$/.test(bareName);
      spelling = usable ? bareName : `L${layer.layer}D${layer.datatype}${name ? `_${spell(name)}` : ''}`;
      spellings.set(key, spelling);
    }
    return spelling;
  };
}
