// Compares cells bottom-up, each once. What differs gives windows, which are handed up through the placements; only
// within the windows that reach a top cell is anything flattened.
import { printable } from '../../foundation/file-string.js';
import type { Task } from '../../foundation/task.js';
import { isEmptyBox, uniteBoxes } from '../../geometry/box.js';
import type { Cell } from '../../layout/cell.js';
import { cellExtent } from '../../layout/extent.js';
import type { Library } from '../../layout/library.js';
import { COUNT, GROUP_SIZE } from '../../layout/summary.js';
import { describeDifferences, DifferenceList } from './element-differences.js';
import type { Source } from './flat-shapes.js';
import { groupByLayer, groupByPlace } from './places.js';
import { withoutRecut } from './recut.js';
import { withoutRespelled } from './respelled-labels.js';
import type { ChangedCell, LayoutDiff, TopXor } from './result.js';
import { type CellPair, chooseScope } from './scope.js';
import { alignLibraries, scaledBox, type Side, type Sides } from './sides.js';
import { ElementMatcher, type UnmatchedList } from './unmatched.js';
import { ALL_LAYERS, inheritedWindows, onePerLayer, type Window, windowAround } from './windows.js';
import { type Allowance, xorInWindows } from './xor.js';

export interface DiffOptions {
  /** Compare only this cell and those below it. */
  readonly cell?: string;
  /** The XOR stops when its polygons have this many corners. */
  readonly maxCorners?: number;
}

const MAX_CORNERS = 400_000;
/** Enough of a cell's own XOR to serve as its windows. */
const MAX_OWN_CORNERS = 20_000;
/** Flattening may take this much work, and more for each shape that the files hold. */
const BASE_WORK = 20_000_000;
const WORK_PER_SHAPE = 8;
const MAX_CELL_WINDOWS = 200_000;
const MAX_WINDOWS = 1_000_000;
const PLACE_GAP_MICRONS = 0.5;

export function* diffLayouts(a: Library, b: Library, options: DiffOptions = {}): Task<LayoutDiff> {
  const sides = alignLibraries(a, b);
  const { tops, pairs, added, removed } = chooseScope(a, b, options.cell);
  const rows = ({ old, new: current }: CellPair): number => old.nextId + current.nextId;
  const allRows = pairs.reduce((sum, pair) => sum + rows(pair), 1);
  const work = BASE_WORK + WORK_PER_SHAPE * allRows;
  const comparison = new Comparison(sides, work);
  let done = 0;
  for (const pair of pairs) {
    yield { label: 'Comparing cells', fraction: done / allRows };
    yield* comparison.compare(pair);
    done += rows(pair);
  }
  const allowance = { work, corners: options.maxCorners ?? MAX_CORNERS };
  const xor: TopXor[] = [];
  for (const top of tops) xor.push(yield* comparison.flatXor(top, allowance));

  const { changed, labels, placements, undecided } = comparison;
  const cut = [
    ...(labels.complete ? [] : ['More labels differ than are listed.']),
    ...(placements.complete ? [] : ['More placements differ than are listed.']),
    ...undecided.map((name) => `The shapes of cell "${printable(name)}" are too many to compare; they may differ.`),
    ...xor.flatMap(({ top, complete }) =>
      complete ? [] : `The XOR of "${printable(top.new)}" is too large to finish; its areas are lower bounds.`,
    ),
  ];
  return {
    dbu: sides.dbu,
    isSame: [added, removed, changed, cut, ...xor.map(({ layers }) => layers)].every(({ length }) => length === 0),
    cellsAdded: added,
    cellsRemoved: removed,
    cellsChanged: changed.sort((first, second) => (first.name < second.name ? -1 : 1)),
    ...(yield* describeDifferences(labels, placements, tops, sides)),
    xor,
    cut,
  };
}

class Comparison {
  readonly changed: ChangedCell[] = [];
  readonly undecided: string[] = [];
  readonly labels = new DifferenceList();
  readonly placements = new DifferenceList();
  /** By old cell. */
  private readonly windows = new Map<Cell, readonly Window[]>();
  private windowRoom = MAX_WINDOWS;
  private readonly matcher: ElementMatcher;

  constructor(
    private readonly sides: Sides,
    private ownWork: number,
  ) {
    this.matcher = new ElementMatcher(sides);
  }

  *compare(pair: CellPair): Task<void> {
    if (!pair.old.defined || !pair.new.defined) return this.keep(pair, this.wholeCell(pair, [ALL_LAYERS]));
    const unmatched = yield* this.matcher.unmatched(pair);
    const own = yield* this.compareShapes(pair, yield* withoutRecut(unmatched.shapes), unmatched.layers);
    const unmatchedLabels = withoutRespelled(unmatched.labels);
    const [labels, placements] = [unmatchedLabels.items.length > 0, unmatched.placements.items.length > 0];
    if (own.differs || labels || placements)
      this.changed.push({ name: pair.new.name, shapes: own.differs, labels, placements });
    this.labels.add(pair, unmatchedLabels);
    this.placements.add(pair, unmatched.placements);

    if (!unmatched.placements.complete) return this.keep(pair, this.wholeCell(pair, [ALL_LAYERS]));
    const moved = unmatched.placements.items.map(({ box, side }) => windowAround(box, ALL_LAYERS, side.scale));
    const windowsOf = (child: Cell): readonly Window[] => this.windows.get(child) ?? [];
    const limit = Math.min(MAX_CELL_WINDOWS, this.windowRoom);
    this.keep(pair, own.windows.concat(moved, yield* inheritedWindows(pair.old, this.sides.old, windowsOf, limit)));
  }

  *flatXor(pair: CellPair, allowance: Allowance): Task<TopXor> {
    const windows = this.windows.get(pair.old) ?? [];
    const wanted = new Set(windows.map(({ layer }) => layer));
    const source = (side: Side): Source => {
      const cell = pair[side.version];
      const holders = new Set<Cell>();
      const isWanted = (id: number): boolean => wanted.has(ALL_LAYERS) || wanted.has(side.layerKeys[id]);
      for (const below of windows.length > 0 ? cell.dependencies() : []) {
        if (hasShapesOn(below, isWanted) || [...below.children().keys()].some((child) => holders.has(child)))
          holders.add(below);
      }
      return { side, cell, enters: (child) => holders.has(child) };
    };
    const { old, new: current, layers, dbu } = this.sides;
    const { pieces, complete } = yield* xorInWindows(
      [source(old), source(current)],
      windows,
      allowance,
      'Computing the XOR',
    );
    return {
      top: { old: pair.old.name, new: pair.new.name },
      layers: groupByLayer(pieces, layers),
      places: yield* groupByPlace(pieces, layers, PLACE_GAP_MICRONS / dbu),
      complete,
    };
  }

  /** Unmatched shapes may still cover the same area. */
  private *compareShapes(
    pair: CellPair,
    shapes: UnmatchedList,
    layers: readonly number[],
  ): Task<{ differs: boolean; windows: Window[] }> {
    if (shapes.complete && shapes.items.length === 0) return { differs: false, windows: [] };
    const windows = shapes.complete
      ? shapes.items.map(({ box, tag, side }) => windowAround(box, tag, side.scale))
      : this.wholeCell(pair, layers);
    const source = (side: Side): Source => ({ side, cell: pair[side.version], enters: () => false });
    const allowance = { work: this.ownWork, corners: MAX_OWN_CORNERS };
    const sources = [source(this.sides.old), source(this.sides.new)] as const;
    const { pieces, complete } = yield* xorInWindows(sources, windows, allowance, 'Comparing shapes');
    this.ownWork = allowance.work;
    if (!complete && pieces.length === 0) this.undecided.push(pair.new.name);
    return {
      differs: pieces.length > 0,
      windows: complete ? pieces.map(({ box, layer }) => windowAround(box, layer)) : windows,
    };
  }

  private wholeCell(pair: CellPair, layers: readonly number[]): Window[] {
    const { old, new: current } = this.sides;
    const box = uniteBoxes(scaledBox(cellExtent(pair.old), old), scaledBox(cellExtent(pair.new), current));
    return isEmptyBox(box) ? [] : layers.map((layer) => windowAround(box, layer, Math.max(old.scale, current.scale)));
  }

  private keep(pair: CellPair, windows: Window[]): void {
    const kept = windows.length > this.windowRoom ? onePerLayer(windows) : windows;
    this.windowRoom = Math.max(0, this.windowRoom - kept.length);
    this.windows.set(pair.old, kept);
  }
}

function hasShapesOn(cell: Cell, isWanted: (layerId: number) => boolean): boolean {
  return cell.chunks.some(({ summary: { layers } }) => {
    for (let at = 0; at < layers.length; at += GROUP_SIZE)
      if (layers[at + COUNT] > 0 && isWanted(layers[at])) return true;
    return false;
  });
}
