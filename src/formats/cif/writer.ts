import type { ByteSink } from '../../foundation/atomic-file.js';
import { ReticleError } from '../../foundation/error.js';
import type { Task } from '../../foundation/task.js';
import type { Element } from '../../layout/element.js';
import type { Output } from '../format.js';
import { layerSpeller } from './layer-names.js';
import { SymbolEncoder } from './symbol-encoder.js';
import { type PlannedSymbol, SymbolPlan } from './symbol-plan.js';
import { asFraction, CIF_UNIT, unitComment } from './units.js';

const BLOCK_BYTES = 1 << 16;

/** Coordinates are written as they are; each symbol's scale turns them into CIF's unit. */
export function* writeCif(output: Output, sink: ByteSink): Task<void> {
  const { library, note } = output;
  const plan = new SymbolPlan(output);
  const layerName = layerSpeller(output);
  if (library.properties.length > 0 || plan.cells.some(({ cell }) => cell.properties?.length))
    note('CIF has no file or cell properties: they were left out');
  if (library.contextCell) note("CIF cannot hold KLayout's parametric cells: they were written as plain ones");

  let text = unitComment(library.dbu) || '(CIF 2.0);\n';
  let done = 0;
  const total = plan.cells.reduce((sum, { cell }) => sum + cell.nextId * plan.symbolsOf(cell).length, 1);
  function* flush(): Task<void> {
    sink.write(Buffer.from(text, 'latin1'));
    text = '';
    yield { label: 'writing', fraction: done < total ? done / total : undefined };
  }

  function* writeSymbol(symbol: PlannedSymbol, elements: Iterable<Element>): Task<void> {
    const encoder = new SymbolEncoder({
      note,
      layerName,
      symbolNumber: ({ cell, magnification = 1 }) =>
        plan.numberOf(library.cellNamed(cell), symbol.scale, magnification),
    });
    text += `DS ${symbol.number} ${scaleText(symbol, library.dbu)};\n${encoder.name(symbol.name)}`;
    for (const element of elements) {
      for (const command of encoder.commands(element)) {
        text += command;
        if (text.length >= BLOCK_BYTES) yield* flush();
      }
      done++;
    }
    text += 'DF;\n';
  }

  for (const { cell, elements } of plan.cells) {
    const symbols = plan.symbolsOf(cell);
    const replacement = elements && symbols.length > 1 ? [...elements] : elements;
    for (const symbol of symbols) yield* writeSymbol(symbol, replacement ?? cell.elements());
  }
  for (const symbol of plan.missing.values()) {
    note('CIF cannot place a missing cell: it was written as an empty one');
    yield* writeSymbol(symbol, []);
  }
  const [top, ...otherTops] = plan.topCells;
  // Several calls here would be read as one more cell.
  if (top && otherTops.length === 0) text += `C ${plan.numberOf(top, 1, 1)};\n`;
  text += 'E\n';
  yield* flush();
}

function scaleText({ name, scale }: PlannedSymbol, dbu: number): string {
  const wanted = (scale * dbu) / CIF_UNIT;
  const [a, b] = asFraction(wanted);
  if (!(Math.abs(a / b / wanted - 1) < 1e-6))
    throw new ReticleError(`cell "${name}" has a unit of ${scale * dbu} um, which CIF cannot express`);
  return `${a} ${b}`;
}
