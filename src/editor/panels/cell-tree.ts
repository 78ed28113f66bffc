import type { Cell } from '../../layout/cell.js';
import type { Library } from '../../layout/library.js';
import { nameFilter } from '../list-cursor.js';
import { Panel } from './panel.js';

/** One place in the tree. The same cell has a node under each parent. */
export interface CellNode {
  readonly cell: Cell;
  readonly parent: CellNode | undefined;
  readonly level: number;
  /** Placements in its parent; 0 for a top cell. */
  count: number;
  open: boolean;
  children?: Map<Cell, CellNode>;
}

const byName = (a: Cell, b: Cell): number => (a.name < b.name ? -1 : 1);

export const hasChildren = (cell: Cell): boolean => cell.chunks.some((chunk) => chunk.summary.placements.length > 0);

/** The hierarchy as a foldable list; with a filter, the matching cells as a flat one. */
export class CellTree extends Panel<CellNode> {
  private roots = new Map<Cell, CellNode>();
  private folds = 0;

  constructor(private readonly library: () => Library) {
    super();
  }

  /** Folding a closed row goes to its parent; unfolding an open one goes to its first child. */
  fold(folded: boolean): void {
    const node = this.chosen;
    if (!node || this.filter) return;
    const isOpen = node.open && hasChildren(node.cell);
    if (folded && !isOpen && node.parent) this.cursor.at = this.rows.indexOf(node.parent);
    else if (!folded && isOpen) this.move(1);
    else node.open = !folded && hasChildren(node.cell);
    this.folds++;
  }

  /** Unfolds down to a cell, along `trail` as far as that goes, and chooses it. */
  reveal(cell: Cell, trail: readonly Cell[] = []): void {
    if (this.filter || (this.chosen?.cell === cell && trail.length === 0 && this.folds > 0)) return;
    const path = [...trail, cell];
    for (let parent = path[0].parents().at(0); parent; parent = parent.parents().at(0)) path.unshift(parent);
    let node = this.rootNodes().get(path[0]);
    for (const next of path.slice(1)) {
      if (node) node.open = true;
      node = node && this.childNodes(node).get(next);
    }
    if (node && path.length === 1) node.open = true;
    this.folds++;
    if (node) this.cursor.at = this.rows.indexOf(node);
  }

  protected isSame(a: CellNode, b: CellNode): boolean {
    return a.cell === b.cell;
  }

  protected dependencies(): readonly unknown[] {
    return [this.library(), this.library().hierarchyRevision, this.folds];
  }

  protected makeRows(): CellNode[] {
    if (this.filter) return this.matches();
    const rows: CellNode[] = [];
    const waiting = [...this.rootNodes().values()].reverse();
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      rows.push(node);
      if (node.open) for (const child of [...this.childNodes(node).values()].reverse()) waiting.push(child);
    }
    return rows;
  }

  private matches(): CellNode[] {
    const matches = nameFilter(this.filter);
    const cells = this.library().cellsById.filter(
      (cell) => matches(cell.name) && (cell.defined ? cell !== cell.library.contextCell : cell.parents().length > 0),
    );
    const inexact = (cell: Cell): number => Number(cell.name !== this.filter);
    return cells
      .sort((a, b) => inexact(a) - inexact(b) || byName(a, b))
      .map((cell) => ({ cell, parent: undefined, level: 0, count: 0, open: false }));
  }

  private rootNodes(): Map<Cell, CellNode> {
    return (this.roots = renewed(
      this.roots,
      new Map(
        this.library()
          .topCells()
          .map((cell) => [cell, 0]),
      ),
      undefined,
    ));
  }

  private childNodes(node: CellNode): Map<Cell, CellNode> {
    return (node.children = renewed(node.children, node.cell.children(), node));
  }
}

/** Nodes for the cells, sorted, reusing those there were so that they stay folded as they are. */
function renewed(
  known: Map<Cell, CellNode> | undefined,
  counts: Map<Cell, number>,
  parent: CellNode | undefined,
): Map<Cell, CellNode> {
  const nodes = new Map<Cell, CellNode>();
  for (const cell of [...counts.keys()].sort(byName)) {
    const node = known?.get(cell) ?? { cell, parent, level: parent ? parent.level + 1 : 0, count: 0, open: false };
    node.count = counts.get(cell) ?? 0;
    nodes.set(cell, node);
  }
  return nodes;
}
