// A cell seen through a viewport, as character cells or as pixels.
import type { Task } from '../foundation/task.js';
import { compose, IDENTITY, type Transform, translation } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import { rasterToGrid } from './characters.js';
import type { Grid } from './grid.js';
import type { Image } from './image.js';
import type { Look, TextMode } from './layer-style.js';
import { paintCell } from './painter.js';
import { blankImage, blendLayer } from './pixels.js';
import { MARGIN } from './plane-reader.js';
import { Raster } from './raster.js';
import { dotTransform, type Viewport } from './viewport.js';

export interface Scene {
  readonly cell: Cell;
  /** Where the cell lies in the viewport's coordinates. */
  readonly transform?: Transform;
  readonly viewport: Viewport;
  /** Levels of placements to enter. */
  readonly depth: number;
  readonly look: Look;
}

/** Images are drawn in bands of about this many pixels, to bound the memory that their layers take. */
const BAND_PIXELS = 1 << 18;
const PART_INTERVAL_MS = 500;

/** A raster is megabytes, so finished pictures hand theirs on. */
let spareRaster: Raster | undefined;

function takeRaster(): Raster {
  const raster = spareRaster ?? new Raster();
  spareRaster = undefined;
  return raster;
}

function paintBand(
  raster: Raster,
  { cell, transform = IDENTITY, viewport, depth, look }: Scene,
  top: number,
  height: number,
): Task<void> {
  const visible = look.styles.map((style) => style.id);
  raster.reset(viewport.width + 2 * MARGIN, height + 2 * MARGIN, cell.library.layerTable.byId.length, visible);
  const toDots = compose(translation({ x: MARGIN, y: MARGIN - top }), compose(dotTransform(viewport), transform));
  return paintCell(raster, cell, toDots, depth);
}

/** While it takes long, `onPart` is shown what there is so far. */
export function* drawCharacters(scene: Scene, mode: TextMode, onPart?: (grid: Grid) => void): Task<Grid> {
  const raster = takeRaster();
  try {
    let due = performance.now() + PART_INTERVAL_MS;
    for (const progress of paintBand(raster, scene, 0, scene.viewport.height)) {
      yield progress;
      if (!onPart || performance.now() < due) continue;
      onPart(rasterToGrid(raster, mode, scene.look));
      due = performance.now() + PART_INTERVAL_MS;
    }
    return rasterToGrid(raster, mode, scene.look);
  } finally {
    spareRaster = raster;
  }
}

export function* drawImage(scene: Scene): Task<Image> {
  const { width, height } = scene.viewport;
  const image = blankImage(width, height, scene.look.background);
  const raster = takeRaster();
  const bandHeight = Math.ceil(BAND_PIXELS / width);
  try {
    for (let top = 0; top < height; top += bandHeight) {
      yield* paintBand(raster, scene, top, Math.min(bandHeight, height - top));
      for (const style of scene.look.styles) {
        blendLayer(image, top, raster, style, scene.look);
        yield { label: 'drawing', fraction: top / height };
      }
    }
    return image;
  } finally {
    spareRaster = raster;
  }
}
