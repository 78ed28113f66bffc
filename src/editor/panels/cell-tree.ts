import type { Cell } from '../../layout/cell.js';
import type { Library } from '../../layout/library.js';
import { nameFilter } from '../list-cursor.js';
import { sortedByName } from './natural-order.js';
import { Panel } from './panel.js';

/** One place in the tree. The same cell has a node under each parent. */
export interface CellNode {
  readonly cell: Cell;
  readonly parent: CellNode | undefined;
  readonly level: number;
  /** Placements in its parent; 0 for a top cell. */
  count: number;
  open: boolean;
  children?: Siblings;
}

/** Nodes in the order of their names, as of one state of the hierarchy. */
interface Siblings {
  readonly library: Library;
  readonly revision: number;
  readonly nodes: readonly CellNode[];
}

export const hasChildren = (cell: Cell): boolean => cell.chunks.some((chunk) => chunk.summary.placements.length > 0);

/** The hierarchy as a foldable list; with a filter, the matching cells as a flat one. */
export class CellTree extends Panel<CellNode> {
  private roots: Siblings | undefined;
  private everyCell: Siblings | undefined;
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
    let node = this.rootNodes().find((root) => root.cell === path[0]);
    for (const next of path.slice(1)) {
      if (node) node.open = true;
      node = node && this.childNodes(node).find((child) => child.cell === next);
    }
    if (node && path.length === 1) node.open = true;
    this.folds++;
    if (node) this.cursor.at = this.rows.indexOf(node);
  }

  /** What a filter chooses from. Asking ahead of time spares its first key the sorting. */
  flatNodes(): readonly CellNode[] {
    const library = this.library();
    const isListed = (cell: Cell): boolean => (cell.defined ? cell !== library.contextCell : cell.parents().length > 0);
    this.everyCell = this.renewed(this.everyCell, () => library.cellsById.filter(isListed));
    return this.everyCell.nodes;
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
    const waiting = this.rootNodes().toReversed();
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      rows.push(node);
      if (node.open) for (const child of this.childNodes(node).toReversed()) waiting.push(child);
    }
    return rows;
  }

  private matches(): CellNode[] {
    const matches = nameFilter(this.filter);
    const rows = this.flatNodes().filter(({ cell }) => matches(cell.name));
    const exact = rows.findIndex(({ cell }) => cell.name === this.filter);
    if (exact > 0) rows.unshift(...rows.splice(exact, 1));
    return rows;
  }

  private rootNodes(): readonly CellNode[] {
    this.roots = this.renewed(this.roots, () => this.library().topCells());
    return this.roots.nodes;
  }

  private childNodes(node: CellNode): readonly CellNode[] {
    node.children = this.renewed(node.children, () => node.cell.children(), node);
    return node.children.nodes;
  }

  /** Sorts only after the hierarchy has changed, and reuses the nodes there were so that they stay folded as they are. */
  private renewed(known: Siblings | undefined, find: () => Cell[] | Map<Cell, number>, parent?: CellNode): Siblings {
    const library = this.library();
    if (known?.library === library && known.revision === library.hierarchyRevision) return known;
    const found = find();
    const before = new Map(known?.nodes.map((node) => [node.cell, node]));
    const nodes = sortedByName(found instanceof Map ? [...found.keys()] : found).map((cell) => {
      const node = before.get(cell) ?? { cell, parent, level: parent ? parent.level + 1 : 0, count: 0, open: false };
      if (found instanceof Map) node.count = found.get(cell) ?? 0;
      return node;
    });
    return { library, revision: library.hierarchyRevision, nodes };
  }
}
