import type { Extent } from '../layout/extent.js';
import { Coverage } from './coverage.js';
import { Raster } from './raster.js';

/** By extent, which any change to a chunk or below it replaces: so nothing here is ever stale. */
const coverages = new WeakMap<Extent, Coverage[]>();
const spareRasters: Raster[] = [];

/** A cleared raster for building a coverage. Hand it to `keepCoverage`. */
export function borrowRaster(columns: number, rows: number, layerCount: number): Raster {
  const raster = spareRasters.pop() ?? new Raster();
  raster.outlines = false;
  return raster.reset(columns, rows, layerCount);
}

export function keepCoverage(extent: Extent, raster: Raster, depth: number): void {
  keep(extent, Coverage.of(extent, raster, depth));
  if (spareRasters.length < 16) spareRasters.push(raster);
}

export function keep(extent: Extent, coverage: Coverage): Coverage {
  if (!coverages.get(extent)?.push(coverage)) coverages.set(extent, [coverage]);
  return coverage;
}

/** The coverage of exactly this size, made from a finer one if need be. */
export function cachedCoverage(extent: Extent, depth: number, columns: number, rows: number): Coverage | undefined {
  let nearest: Coverage | undefined;
  for (const known of coverages.get(extent) ?? []) {
    const fineEnough = known.depth === depth && known.columns >= columns && known.rows >= rows;
    if (fineEnough && (!nearest || known.columns * known.rows < nearest.columns * nearest.rows)) nearest = known;
  }
  if (!nearest || (nearest.columns === columns && nearest.rows === rows)) return nearest;
  return keep(extent, nearest.coarser(columns, rows));
}

export function latestCoverage(extent: Extent): Coverage | undefined {
  return coverages.get(extent)?.at(-1);
}
