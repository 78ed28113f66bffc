// A CIF call cannot magnify, but a symbol has a scale. So a cell is written once for each size at which it appears.
import { ReticleError } from '../../foundation/error.js';
import { tidy } from '../../foundation/numbers.js';
import type { Cell } from '../../layout/cell.js';
import { FREE_POSE } from '../../layout/element-table.js';
import { bottomUp, countLayers } from '../../layout/hierarchy.js';
import type { Output, OutputCell } from '../format.js';
import { UniqueNames } from './unique-names.js';

const MAX_SCALED_SYMBOLS = 100_000;
/** About 12 GB. */
const MAX_COMMANDS = 5e8;

export interface PlannedSymbol {
  readonly number: number;
  readonly name: string;
  readonly scale: number;
}

const combine = (scale: number, magnification: number): number =>
  magnification === 1 ? scale : tidy(scale * magnification);

export class SymbolPlan {
  /** Each after the cells it places. */
  readonly cells: OutputCell[];
  readonly topCells: Cell[] = [];
  /** Those called so far. A flattened cell calls none of its own. */
  readonly missing = new Map<Cell, PlannedSymbol>();
  private readonly symbols = new Map<Cell, Map<number, PlannedSymbol>>();
  private lastNumber = 0;

  constructor({ cells, note }: Output) {
    const written = new Map(cells.map((each) => [each.cell, each]));
    this.cells = bottomUp(written.keys(), (cell) => !written.has(cell)).map((cell) => written.get(cell) ?? { cell });
    const scales = this.findScales();
    const names = new UniqueNames();
    for (const { cell } of this.cells) names.claim(cell.name);
    for (const { cell } of this.cells) {
      const symbols = new Map<number, PlannedSymbol>();
      for (const scale of scales.get(cell) ?? []) {
        if (scale !== 1)
          note('CIF cannot magnify a placement: a scaled copy of the cell was written, named CELL$xSCALE');
        const name = scale === 1 ? cell.name : names.claim(`${cell.name}$x${scale}`);
        symbols.set(scale, { number: this.nextNumber(cell), name, scale });
      }
      this.symbols.set(cell, symbols);
    }
  }

  symbolsOf(cell: Cell): PlannedSymbol[] {
    return [...(this.symbols.get(cell)?.values() ?? [])];
  }

  /** The symbol to call for a placement within a symbol of the given scale. */
  numberOf(cell: Cell, scale: number, magnification: number): number {
    if (!cell.defined && !this.missing.has(cell))
      this.missing.set(cell, { number: this.nextNumber(cell), name: cell.name, scale: 1 });
    const symbol = this.missing.get(cell) ?? this.symbols.get(cell)?.get(combine(scale, magnification));
    if (!symbol) throw new Error(`no symbol was planned for cell "${cell.name}"`);
    return symbol.number;
  }

  /** KLayout calls symbol 7 "C7" until it reads its name, and would rename a cell that has that name. */
  private nextNumber({ library }: Cell): number {
    while (library.isNameTaken(`C${++this.lastNumber}`));
    return this.lastNumber;
  }

  private findScales(): Map<Cell, Set<number>> {
    const scales = new Map(this.cells.map(({ cell }) => [cell, new Set<number>()]));
    let [scaled, commands] = [0, 0];
    for (const [cell, own] of [...scales].reverse()) {
      if (own.size === 0) {
        own.add(1);
        this.topCells.push(cell);
      }
      for (const [child, magnifications] of magnificationsIn(cell)) {
        const below = scales.get(child);
        if (!below) continue;
        for (const scale of own) {
          for (const magnification of magnifications) {
            const wanted = combine(scale, magnification);
            if (wanted !== 1 && !below.has(wanted) && ++scaled > MAX_SCALED_SYMBOLS)
              throw new ReticleError(
                `CIF cannot magnify placements, and would need more than ${MAX_SCALED_SYMBOLS.toLocaleString('en-US')} scaled cells; flatten the layout`,
              );
            below.add(wanted);
          }
        }
      }
      for (const [child, count] of cell.children())
        if (scales.has(child) || !child.defined) commands += count * own.size;
      for (const { shapes, texts } of countLayers([[cell, own.size]])) commands += shapes + texts;
    }
    if (commands > MAX_COMMANDS)
      throw new ReticleError(
        `CIF has no arrays, and writing all ${commands.toLocaleString('en-US')} elements is past the limit of ${MAX_COMMANDS.toLocaleString('en-US')}`,
      );
    return scales;
  }
}

function magnificationsIn(cell: Cell): Map<Cell, Set<number>> {
  const hasFreePoses = cell.chunks.some(({ summary }) => summary.poses.length > FREE_POSE);
  const found = new Map([...cell.children().keys()].map((child) => [child, new Set(hasFreePoses ? [] : [1])]));
  for (const element of hasFreePoses ? cell.elements() : []) {
    if (element.kind === 'placement') found.get(cell.library.cellNamed(element.cell))?.add(element.magnification ?? 1);
  }
  return found;
}
