import { ReticleError } from '../foundation/error.js';
import { boxArea } from '../geometry/box.js';
import { Cell } from './cell.js';
import type { Change } from './change.js';
import { TableCache } from './chunk.js';
import type { Property } from './element.js';
import { cellExtent } from './extent.js';
import { countLayers, type LayerCount } from './hierarchy.js';
import { type Layer, LayerTable } from './layer.js';
import { GROUP_SIZE } from './summary.js';

export type LayoutFormat = 'gds' | 'oasis' | 'cif';

/** @internal The file behind a library. Each format has its own kind, which its writer recognises. */
export interface LibraryOrigin {
  readonly format: LayoutFormat;
  close(): void;
}

export interface LibraryOptions {
  readonly name?: string;
  /** The database unit in micrometres; 0.001 unless given. */
  readonly dbu?: number;
}

/** A whole layout: its cells, unit and dates. */
export class Library {
  name: string;
  /** The database unit in micrometres. */
  readonly dbu: number;
  /** Undefined where the file gives no valid date. */
  modified: Date | undefined;
  accessed: Date | undefined;

  /** @internal Every cell there has been, missing and deleted ones too. */ readonly cellsById: Cell[] = [];
  /** @internal */ readonly layerTable = new LayerTable();
  /** @internal */ readonly tables = new TableCache();
  /** @internal */ origin: LibraryOrigin | undefined;
  /** @internal KLayout's record of its parametric cells: saved again, but neither shown nor counted. */ contextCell:
    Cell | undefined;
  /** @internal OASIS allows properties on the file. */ properties: Property[] = [];
  /** @internal What the reader had to say about the file. */ readonly warnings: string[] = [];
  /** Why only the first part of the file could be read, if it was opened with `partial`. */
  damage: string | undefined;
  /** @internal Counts changes; `hierarchyRevision` only those to cells and placements. */ revision = 0;
  /** @internal */ hierarchyRevision = 0;
  /** @internal Sees each change before it is applied, and may refuse it by throwing. */ onChange:
    ((change: Change) => void) | undefined;

  private readonly cellsByName = new Map<string, Cell>();
  private parentLists: (Cell[] | undefined)[] | undefined;
  private definedCount = 0;

  constructor({ name = 'LIB', dbu = 0.001 }: LibraryOptions = {}) {
    if (!(dbu > 0 && Number.isFinite(dbu))) throw new ReticleError(`${dbu} um is not a database unit`);
    this.name = name;
    this.dbu = dbu;
    this.modified = this.accessed = new Date();
  }

  /** The format of the file it was opened from. */
  get format(): LayoutFormat | undefined {
    return this.origin?.format;
  }

  /** The defined cell of that name. */
  cell(name: string): Cell | undefined {
    const cell = this.cellsByName.get(name);
    return cell?.defined ? cell : undefined;
  }

  /** The defined cells, in file order. */
  cells(): Cell[] {
    return this.cellsById.filter((cell) => cell.defined && cell !== this.contextCell).sort((a, b) => a.order - b.order);
  }

  topCells(): Cell[] {
    return this.cells().filter((cell) => cell.parents().length === 0);
  }

  /** Cells that are placed but not defined. */
  missingCells(): Cell[] {
    return this.cellsById.filter((cell) => !cell.defined && cell.parents().length > 0);
  }

  /** The top cell with the largest box. */
  mainCell(): Cell | undefined {
    let [main, largest]: [Cell | undefined, number] = [undefined, -1];
    for (const cell of this.topCells()) {
      const size = boxArea(cellExtent(cell));
      if (size > largest) [main, largest] = [cell, size];
    }
    return main;
  }

  /** The layers in use in any cell, counting each cell once. */
  layers(): LayerCount[] {
    return countLayers(this.cells().map((cell) => [cell, 1]));
  }

  /** OASIS and CIF store layer names; GDSII does not. */
  nameLayer(layer: Layer, name: string): void {
    this.layerTable.setName(layer, name);
  }

  addCell(name: string): Cell {
    checkCellName(name);
    if (this.cell(name)) throw new ReticleError(`there is already a cell "${name}"`);
    const cell = this.cellNamed(name);
    this.apply({ kind: 'create', cell });
    return cell;
  }

  /** Refused while the cell is placed. */
  removeCell(name: string): void {
    const cell = this.requireCell(name);
    const [parent] = cell.parents();
    if (parent) throw new ReticleError(`cell "${name}" is still placed in "${parent.name}"`);
    this.apply({ kind: 'delete', cell });
  }

  /** Placements follow the new name. */
  renameCell(from: string, to: string): void {
    const cell = this.requireCell(from);
    checkCellName(to);
    if (this.isNameTaken(to)) throw new ReticleError(`there is already a cell "${to}"`);
    this.apply({ kind: 'rename', cell, from, to });
  }

  /** Lets go of the file. Cells that were not decoded can no longer be read. */
  close(): void {
    this.origin?.close();
  }

  /** @internal */
  requireCell(name: string): Cell {
    const cell = this.cell(name);
    if (!cell) throw new ReticleError(`there is no cell "${name}"`);
    return cell;
  }

  /** @internal By a defined cell, or by a missing one that is placed. */
  isNameTaken(name: string): boolean {
    const cell = this.cellsByName.get(name);
    return cell !== undefined && (cell.defined || cell.parents().length > 0);
  }

  /** @internal The cell of that name, which counts as missing until it is defined. */
  cellNamed(name: string): Cell {
    let cell = this.cellsByName.get(name);
    if (!cell) this.cellsByName.set(name, (cell = this.unlistedCell(name)));
    return cell;
  }

  /** @internal A cell that cannot be found by name. */
  unlistedCell(name: string): Cell {
    const cell = new Cell(this, this.cellsById.length, name);
    this.cellsById.push(cell);
    return cell;
  }

  /** @internal */
  setName(cell: Cell, name: string): void {
    if (this.cellsByName.get(cell.name) === cell) this.cellsByName.delete(cell.name);
    this.cellsByName.set((cell.currentName = name), cell);
  }

  /** @internal */
  define(cell: Cell): void {
    cell.isDefined = true;
    if (cell.order < 0) cell.order = this.definedCount++;
    this.parentLists = undefined;
  }

  /** @internal */
  parentsById(): readonly (readonly Cell[] | undefined)[] {
    if (this.parentLists) return this.parentLists;
    const lists = new Array<Cell[] | undefined>(this.cellsById.length).fill(undefined);
    for (const cell of this.cellsById) {
      if (!cell.defined || cell === this.contextCell) continue;
      for (const { summary } of cell.chunks) {
        for (let at = 0; at < summary.placements.length; at += GROUP_SIZE) {
          const parents = lists[summary.placements[at]];
          if (!parents) lists[summary.placements[at]] = [cell];
          else if (parents[parents.length - 1] !== cell) parents.push(cell);
        }
      }
    }
    return (this.parentLists = lists);
  }

  /** @internal */
  apply(change: Change): void {
    const { cell } = change;
    this.onChange?.(change);
    this.revision++;
    this.forgetExtents(cell);
    let altersHierarchy = true;
    switch (change.kind) {
      case 'add':
      case 'remove':
        altersHierarchy = false;
        for (const id of change.ids) altersHierarchy = cell.setRemoved(id, change.kind === 'remove') || altersHierarchy;
        break;
      case 'create':
        this.setName(cell, cell.name);
        this.define(cell);
        break;
      case 'delete':
        // A placed cell goes back to being missing. Any other frees its name for a new, empty cell.
        if (cell.parents().length === 0) this.cellsByName.delete(cell.name);
        cell.isDefined = false;
        break;
      case 'rename':
        this.setName(cell, change.to);
    }
    if (altersHierarchy) {
      this.hierarchyRevision++;
      this.parentLists = undefined;
    }
  }

  /** A cell without an extent has no parent with one, so the walk up stops there. */
  private forgetExtents(changed: Cell): void {
    const stale = [changed];
    for (let cell = stale.pop(); cell; cell = stale.pop()) {
      if (!cell.extent) continue;
      cell.extent = undefined;
      for (const parent of cell.parents()) stale.push(parent);
    }
  }
}

const MAX_NAME_BYTES = 32_000;

function checkCellName(name: string): void {
  if (name === '' || name.includes('\0')) throw new ReticleError('a cell name cannot be empty or hold a NUL character');
  if (Buffer.byteLength(name) > MAX_NAME_BYTES)
    throw new ReticleError(`a cell name cannot be longer than ${MAX_NAME_BYTES} bytes`);
}
