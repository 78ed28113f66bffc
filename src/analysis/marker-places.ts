import type { Marker, MarkerFile, MarkerShape } from '../formats/markers/marker.js';
import { printable } from '../foundation/file-string.js';
import type { Task } from '../foundation/task.js';
import { type Box, boxAround } from '../geometry/box.js';
import { roundPoint, scalePoint } from '../geometry/point.js';
import { compose, IDENTITY, invert, type Transform, transformPoint } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import { placementCounts } from '../layout/hierarchy.js';
import type { Library } from '../layout/library.js';
import { firstPlacements } from './placements.js';

/** One marker of the file, at the first placement of its cell, in the top cell's database units. */
export interface PlacedMarker {
  readonly shapes: MarkerShape[];
  /** Undefined for a marker that is only a note, or whose cell cannot be found. */
  readonly box: Box | undefined;
  readonly cell: string;
  readonly note: string;
  /** How often it appears in the top cell; 0 if its cell cannot be found. */
  readonly placements: number;
}

export interface PlacedRule {
  readonly name: string;
  readonly description: string;
  readonly count: number;
  readonly markers: PlacedMarker[];
}

export interface PlacedMarkers {
  readonly rules: PlacedRule[];
  /** Safe to print. */
  readonly warnings: string[];
}

interface Site {
  readonly toTop: Transform;
  readonly placements: number;
}

const ONCE: Site = { toTop: IDENTITY, placements: 1 };
const MISSING_CELLS_NAMED = 10;

export function* placeMarkers(file: MarkerFile, library: Library, top: Cell): Task<PlacedMarkers> {
  const names = new Set([file.topCell ?? '']);
  for (const rule of file.rules) for (const { cell } of rule.markers) names.add(cell);
  const first = yield* firstPlacements(
    top,
    [...names].flatMap((name) => library.cell(name) ?? []),
  );
  const counts = placementCounts([top]);
  const inLayout = (name: string): Site | undefined => {
    const cell = library.cell(name);
    const toTop = cell && first.get(cell);
    return toTop && { toTop, placements: counts.get(cell) ?? 0 };
  };

  const warnings: string[] = [];
  const checked = file.topCell === undefined ? top : library.cell(file.topCell);
  if (!checked) {
    const [theirs, ours] = [file.topCell ?? '', top.name].map(printable);
    warnings.push(`the markers are for cell "${theirs}", which is not in the layout; they are shown on "${ours}"`);
  }
  const below = checked ? inLayout(checked.name) : ONCE;
  const around = checked && !below ? (yield* firstPlacements(checked, [top])).get(top) : undefined;
  const frame = below ?? (around && { toTop: invert(around), placements: 1 });

  const siteOf = ({ cell, placements }: Marker): Site | undefined => {
    if (cell === '' || cell === file.topCell) return frame;
    const [inFile] = placements ?? [];
    // Seen from inside the checked cell, the file's first placement may be one that lies elsewhere.
    const known = inFile && below ? undefined : inLayout(cell);
    if (known || !placements?.length || !frame) return known;
    const inUnits = { ...inFile, dx: inFile.dx / library.dbu, dy: inFile.dy / library.dbu };
    return { toTop: compose(frame.toTop, inUnits), placements: frame.placements * placements.length };
  };

  const missing = new Map<string, number>();
  const rules: PlacedRule[] = [];
  for (const { name, description, markers } of file.rules) {
    const placed: PlacedMarker[] = [];
    for (const marker of markers) {
      const site = siteOf(marker);
      if (!site) missing.set(marker.cell, (missing.get(marker.cell) ?? 0) + 1);
      if (placed.push(placeMarker(marker, site, library.dbu)) % 256 === 0) yield { label: 'Placing markers' };
    }
    rules.push({ name, description, count: placed.length, markers: placed });
  }
  for (const [cell, count] of [...missing].slice(0, MISSING_CELLS_NAMED)) {
    const lost = count === 1 ? '1 marker has' : `${count} markers have`;
    warnings.push(`cell "${printable(cell)}" is not placed in "${printable(top.name)}": ${lost} no position`);
  }
  if (missing.size > MISSING_CELLS_NAMED) warnings.push(`and ${missing.size - MISSING_CELLS_NAMED} more such cells`);
  return { rules, warnings };
}

function placeMarker({ shapes, cell, note }: Marker, site: Site | undefined, dbu: number): PlacedMarker {
  if (!site) return { shapes: [], box: undefined, cell, note, placements: 0 };
  const placed = shapes.map(({ points, closed }) => ({
    points: points.map((point) => roundPoint(transformPoint(site.toTop, scalePoint(point, 1 / dbu)))),
    closed,
  }));
  const points = placed.flatMap((shape) => shape.points);
  const box = points.length > 0 ? boxAround(points) : undefined;
  return { shapes: placed, box, cell, note, placements: site.placements };
}
