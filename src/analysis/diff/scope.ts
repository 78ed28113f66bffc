import { ReticleError } from '../../foundation/error.js';
import { printable } from '../../foundation/file-string.js';
import type { Cell } from '../../layout/cell.js';
import { bottomUp } from '../../layout/hierarchy.js';
import type { Library } from '../../layout/library.js';

export interface CellPair {
  readonly old: Cell;
  readonly new: Cell;
}

/** Which cells are compared with which. */
export interface Scope {
  /** The cells whose flattened geometry is compared. */
  readonly tops: CellPair[];
  /** Each after the cells that the old one places. Either may be a missing cell. */
  readonly pairs: CellPair[];
  readonly added: string[];
  readonly removed: string[];
}

export function chooseScope(a: Library, b: Library, name: string | undefined): Scope {
  const tops =
    name === undefined ? matchTops(a, b) : [{ old: namedCell(a, name, 'old'), new: namedCell(b, name, 'new') }];
  const [oldCells, newCells] = [
    bottomUp(name === undefined ? a.cells() : [tops[0].old]),
    bottomUp(name === undefined ? b.cells() : [tops[0].new]),
  ];
  const byName = new Map(newCells.map((cell) => [cell.name, cell]));
  const renamed = tops.filter((top) => top.old.name !== top.new.name);
  const pairs = oldCells.flatMap((old) => {
    const same = byName.get(old.name);
    return same ? { old, new: same } : [];
  });
  const definedOnlyIn = (cells: Cell[], others: Cell[]): string[] => {
    const names = new Set(others.filter((cell) => cell.defined).map((cell) => cell.name));
    return cells.flatMap((cell) => (cell.defined && !names.has(cell.name) ? cell.name : [])).sort();
  };
  return {
    tops,
    pairs: [...pairs, ...renamed],
    added: definedOnlyIn(newCells, oldCells),
    removed: definedOnlyIn(oldCells, newCells),
  };
}

function namedCell(library: Library, name: string, version: string): Cell {
  const cell = library.cell(name);
  if (!cell) throw new ReticleError(`there is no cell "${printable(name)}" in the ${version} layout`);
  return cell;
}

/** Cells of one name that nothing else in both layouts holds. If each layout has just one more top cell, those too. */
function matchTops(a: Library, b: Library): CellPair[] {
  const [gone, come] = [
    a.topCells().filter(({ name }) => !b.cell(name)),
    b.topCells().filter(({ name }) => !a.cell(name)),
  ];
  const renamed = gone.length === 1 && come.length === 1 ? [{ old: gone[0], new: come[0] }] : [];
  const shared = a.cells().flatMap((old) => {
    const same = b.cell(old.name);
    return same ? { old, new: same } : [];
  });
  const held = new Set<Cell>();
  for (const pair of [...shared, ...renamed])
    for (const cell of [pair.old, pair.new]) for (const child of cell.children().keys()) held.add(child);
  for (const cell of held) for (const child of cell.children().keys()) held.add(child);
  return [...shared.filter((pair) => !held.has(pair.old) && !held.has(pair.new)), ...renamed];
}
