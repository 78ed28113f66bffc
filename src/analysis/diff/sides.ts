// Brings two libraries onto one grid and one list of layers.
import { CifOrigin } from '../../formats/cif/layer-names.js';
import { tidy } from '../../foundation/numbers.js';
import type { Box } from '../../geometry/box.js';
import type { Transform } from '../../geometry/transform.js';
import { layerText } from '../../layout/layer.js';
import type { Library } from '../../layout/library.js';
import type { NamedLayer, Version } from './result.js';

export interface Side {
  readonly version: Version;
  readonly library: Library;
  /** Common units to one of the library's. */
  readonly scale: number;
  /** By the library's layer id, the position in the common list. */
  readonly layerKeys: readonly number[];
}

export interface Sides {
  readonly old: Side;
  readonly new: Side;
  readonly dbu: number;
  readonly layers: readonly NamedLayer[];
}

/** Units with no common divisor down to this part of the finer one are compared on the finer one, with rounding. */
const MAX_DIVISIONS = 100;

export function alignLibraries(a: Library, b: Library): Sides {
  const dbu = commonUnit(a.dbu, b.dbu);
  const scaleOf = ({ dbu: own }: Library): number => (isWhole(own / dbu) ? Math.round(own / dbu) : own / dbu);
  const { layers, newKeys } = matchLayers(a, b);
  return {
    old: { version: 'old', library: a, scale: scaleOf(a), layerKeys: a.layerTable.byId.map((_, id) => id) },
    new: { version: 'new', library: b, scale: scaleOf(b), layerKeys: newKeys },
    dbu,
    layers,
  };
}

const isWhole = (ratio: number): boolean => Math.abs(ratio / Math.round(ratio) - 1) < 1e-7;

function commonUnit(a: number, b: number): number {
  const finer = Math.min(a, b);
  for (let parts = 1; parts <= MAX_DIVISIONS; parts++)
    if (isWhole((Math.max(a, b) / finer) * parts)) return tidy(finer / parts);
  return finer;
}

function namedLayers({ layerTable }: Library): NamedLayer[] {
  return layerTable.byId.map((layer) => {
    const name = layerTable.nameOf(layer);
    return name === undefined ? layer : { ...layer, name };
  });
}

/** CIF has only names. Unless one spells out numbers, as L8D0 does, the file does not say which layer is meant. */
function isOnlyNamed({ origin }: Library, { name }: NamedLayer): boolean {
  return origin instanceof CifOrigin && name !== undefined && origin.layersByName.has(name);
}

function matchLayers(a: Library, b: Library): { layers: NamedLayer[]; newKeys: number[] } {
  const [layers, newLayers] = [namedLayers(a), namedLayers(b)];
  const byName = new Map(layers.map(({ name }, key) => [name, key]));
  const byNumber = new Map(layers.map((layer, key) => [layerText(layer), key]));
  const taken = new Set<number>();
  const sameNames = newLayers.map((layer) => {
    const key = layer.name === undefined ? undefined : byName.get(layer.name);
    if (key === undefined || taken.has(key) || !(isOnlyNamed(b, layer) || isOnlyNamed(a, layers[key])))
      return undefined;
    taken.add(key);
    return key;
  });
  const newKeys = newLayers.map((layer, id) => {
    const named = sameNames[id];
    if (named !== undefined) return named;
    const key = byNumber.get(layerText(layer));
    if (key === undefined || taken.has(key) || (isOnlyNamed(b, layer) && isOnlyNamed(a, layers[key])))
      return layers.push(layer) - 1;
    layers[key] = { ...layer, ...layers[key] };
    return key;
  });
  return { layers, newKeys };
}

export function scaledBox({ left, bottom, right, top }: Box, { scale }: Side): Box {
  return { left: left * scale, bottom: bottom * scale, right: right * scale, top: top * scale };
}

/** The same placement between coordinates in common units. */
export function scaledTransform(transform: Transform, { scale }: Side): Transform {
  return scale === 1 ? transform : { ...transform, dx: transform.dx * scale, dy: transform.dy * scale };
}
