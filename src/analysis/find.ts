import { readableString } from '../foundation/file-string.js';
import type { Task } from '../foundation/task.js';
import { type Box, boxAround, boxCorners } from '../geometry/box.js';
import { ORIGIN, type Point, roundPoint } from '../geometry/point.js';
import { compose, IDENTITY, type Transform, transformPoint, translation } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import type { Chunk } from '../layout/chunk.js';
import { TEXT } from '../layout/element-table.js';
import { placementCounts } from '../layout/hierarchy.js';
import type { Layer } from '../layout/layer.js';
import { placeholderBox } from '../layout/query.js';
import { members, type Repetition } from '../layout/repetition.js';
import { GROUP_SIZE, repetitionReach, TEXT_COUNT } from '../layout/summary.js';
import { compilePattern } from './pattern.js';
import { movedBy, placementsOf } from './placements.js';

/** Lengths are in the database units of the cell that was searched. Texts are as in the file. */
export interface FindHit {
  readonly kind: 'label' | 'cell';
  /** The label, or the name of the placed cell. */
  readonly text: string;
  readonly layer?: Layer;
  readonly position: Point;
  readonly box: Box;
  /** Cell names from the top cell to the one that holds the label or placement. */
  readonly path: string[];
}

export interface FindOptions {
  /** Hits past this many are only counted. */
  readonly limit: number;
  onHit(hit: FindHit): void;
}

interface Label {
  readonly text: string;
  readonly layer: Layer;
  readonly origin: Point;
  readonly repetition: Repetition | undefined;
}

/** What matches in a cell itself. No more labels are kept than can be listed. */
interface OwnMatches {
  count: number;
  readonly labels: Label[];
}

type Instance = readonly [cell: Cell, toTop: Transform];

const LABEL = 'Searching';

/** Finds labels and placements in and below `top`, shallow ones first. The total is as if it were flattened. */
export function* findMatches(top: Cell, pattern: string, options: FindOptions): Task<{ total: number }> {
  const test = compilePattern(pattern);
  const matches = (text: string): boolean => test(readableString(text));
  const counts = placementCounts([top]);
  const named = new Set([...counts.keys()].filter((cell) => matches(cell.name)));
  const own = new Map<Cell, OwnMatches>();
  let room = options.limit;

  function* list(levels: readonly ReadonlySet<Cell>[]): Task<void> {
    const path: string[] = [];
    const stack: Iterator<Instance>[] = [[[top, IDENTITY] as const].values()];
    while (stack.length > 0 && room > 0) {
      const step = stack[stack.length - 1].next();
      if (step.done) {
        stack.pop();
        continue;
      }
      const [cell, toTop] = step.value;
      path.splice(stack.length - 1, Infinity, cell.name);
      if (stack.length < levels.length) stack.push(instancesIn(cell, toTop, levels[stack.length]));
      else {
        for (const hit of hitsIn(cell, toTop, own.get(cell)?.labels ?? [], named)) {
          options.onHit({ ...hit, path: [...path] });
          if (--room <= 0) return;
          yield;
        }
      }
      yield;
    }
  }

  const levels = [new Set([top])];
  const chunks = [...counts.keys()].reduce((sum, cell) => sum + cell.chunks.length, 0);
  let [total, done] = [0, 0];
  for (const [cell, times] of counts) {
    const found: OwnMatches = { count: 0, labels: [] };
    for (const [child, count] of cell.children()) if (named.has(child)) found.count += count;
    for (const chunk of cell.chunks) {
      if (hasLabels(chunk)) matchLabels(cell, chunk, matches, found, room);
      yield { label: LABEL, fraction: ++done / chunks };
    }
    if (found.count > 0) own.set(cell, found);
    total += found.count * times;
    if (cell === top) yield* list(levels);
  }

  const leading = new Set(own.keys());
  for (const cell of leading) for (const parent of cell.parents()) leading.add(parent);
  while (room > 0) {
    const level = new Set<Cell>();
    for (const cell of levels[levels.length - 1]) {
      for (const child of cell.children().keys()) if (leading.has(child)) level.add(child);
      yield;
    }
    if (level.size === 0) break;
    levels.push(level);
    const holders = new Set([...level].filter((cell) => own.has(cell)));
    if (holders.size > 0) yield* list(routesTo(holders, levels));
  }
  return { total };
}

/** Of the cells at each depth, those from which one of the holders, at the last depth, is reached. */
function routesTo(holders: Set<Cell>, levels: readonly ReadonlySet<Cell>[]): Set<Cell>[] {
  const routes = [holders];
  for (let depth = levels.length - 2; depth >= 0; depth--) {
    const parents = [...routes[routes.length - 1]].flatMap((cell) => cell.parents());
    routes.push(new Set(parents.filter((parent) => levels[depth].has(parent))));
  }
  return routes.reverse();
}

function hasLabels({ summary: { layers } }: Chunk): boolean {
  for (let at = 0; at < layers.length; at += GROUP_SIZE) if (layers[at + TEXT_COUNT] > 0) return true;
  return false;
}

function matchLabels(
  cell: Cell,
  chunk: Chunk,
  matches: (text: string) => boolean,
  found: OwnMatches,
  room: number,
): void {
  const table = chunk.briefTable();
  for (const [index, { text = '' }] of table.details) {
    if (table.kinds[index] !== TEXT || chunk.isRemoved(index) || !matches(text)) continue;
    found.count += table.repetitionAt[index] ? repetitionReach(table, index).members : 1;
    if (found.labels.length >= room) continue;
    found.labels.push({
      text,
      layer: cell.library.layerTable.byId[table.tags[index]],
      origin: { x: table.boxes[index * 4], y: table.boxes[index * 4 + 1] },
      repetition: table.repetition(index),
    });
  }
}

function* instancesIn(cell: Cell, toTop: Transform, wanted: ReadonlySet<Cell>): Generator<Instance> {
  for (const { child, transform, repetition } of placementsOf(cell, (each) => wanted.has(each)))
    for (const { offset } of members(repetition)) yield [child, compose(toTop, movedBy(transform, offset))];
}

function* hitsIn(
  cell: Cell,
  toTop: Transform,
  labels: readonly Label[],
  named: ReadonlySet<Cell>,
): Generator<Omit<FindHit, 'path'>> {
  for (const { text, layer, origin, repetition } of labels) {
    for (const { offset } of members(repetition)) {
      const position = roundPoint(transformPoint(compose(toTop, translation(offset)), origin));
      yield { kind: 'label', text, layer, position, box: boxAround([position]) };
    }
  }
  for (const [child, transform] of instancesIn(cell, toTop, named)) {
    const place = (point: Point): Point => roundPoint(transformPoint(transform, point));
    const box = boxAround(boxCorners(placeholderBox(child)).map(place));
    yield { kind: 'cell', text: child.name, position: place(ORIGIN), box };
  }
}
