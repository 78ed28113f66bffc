// The editor's lists as rows of text.
import type { Editor } from '../src/editor/editor.js';
import { type CellNode, hasChildren } from '../src/editor/panels/cell-tree.js';
import type { LayerRow } from '../src/editor/panels/layer-list.js';
import type { ResultRow } from '../src/editor/panels/results.js';
import { hexColor } from '../src/foundation/color.js';
import { printable } from '../src/foundation/file-string.js';
import { counted, shortCount } from '../src/foundation/numbers.js';
import { type Layer, layerText } from '../src/layout/layer.js';
import { readableOn } from '../src/render/layer-style.js';
import { isEmptyBox } from '../src/geometry/box.js';
import { cellExtent } from '../src/layout/extent.js';
import type { PanelRow } from './side-panel.js';

const arrow = (open: boolean): string => (open ? '▾ ' : '▸ ');

export function cellRow(
  { navigation, cellTree }: Editor,
  { cell, level, open, count }: CellNode,
  width: number,
): PanelRow {
  const fold = hasChildren(cell) && !cellTree.filter ? arrow(open) : '  ';
  return {
    lead: ' '.repeat(Math.min(level, Math.floor(width / 3))) + fold,
    name: printable(cell.name),
    detail: !cell.defined ? 'missing' : count > 1 ? `×${shortCount(count)}` : '',
    tone: !cell.defined ? 'error' : cell === navigation.edited?.cell ? 'heading' : undefined,
  };
}

/** A block for a filled layer, a frame for a hollow one; in ASCII mode the layer's character. */
export function swatchOf(
  { layers, canvas, display, look, library }: Editor,
  layer: Layer,
): { text: string; color: string } {
  const { color, filled } = layers.entry(layer);
  const character =
    look.styles.find(({ id }) => id >= 0 && layers.entry(library.layerTable.byId[id]) === layers.entry(layer))
      ?.character ?? ' ';
  return {
    text: canvas.mode === 'ascii' ? character : filled ? '■' : '□',
    color: hexColor(readableOn(display.background, color)),
  };
}

export function layerRow(editor: Editor, { entries, heading, folded, count }: LayerRow): PanelRow {
  const tone = entries.every(({ hidden }) => hidden) ? 'dim' : undefined;
  if (heading !== undefined)
    return { lead: ` ${arrow(!folded)}`, name: printable(heading), detail: shortCount(count), tone: tone ?? 'heading' };
  const [{ layer, name, hidden, locked, filled }] = entries;
  const isCurrent = editor.layers.entry(editor.drawingLayer) === entries[0];
  const marks = `${isCurrent ? '*' : ''}${hidden ? 'h' : ''}${locked ? 'L' : ''}`;
  const swatch = swatchOf(editor, layer);
  const hollowMark = editor.canvas.mode === 'ascii' ? (filled ? swatch.text : ' ') : '';
  return {
    lead: marks.padEnd(2),
    swatch: { ...swatch, text: hidden ? '·'.padEnd(1 + hollowMark.length) : swatch.text + hollowMark },
    name: name === undefined ? layerText(layer) : printable(name.replace(/\.drawing$/, '')),
    detail: `${name === undefined ? '' : layerText(layer)} ${(count > 0 ? shortCount(count) : '-').padStart(4)}`,
    tone: tone ?? (isCurrent ? 'heading' : undefined),
  };
}

export function resultRow({ results }: Editor, { group, result }: ResultRow): PanelRow {
  if (!result)
    return {
      lead: arrow(!results.isFolded(group)),
      name: printable(group.title),
      detail: shortCount(group.results.length),
      tone: group.results.length > 0 ? 'heading' : 'dim',
    };
  const isCurrent = result === results.current;
  return {
    lead: isCurrent ? ' > ' : '   ',
    name: printable(result.label),
    detail: '',
    tone: isCurrent ? 'warning' : undefined,
  };
}

/** In full, what the chosen row of a panel has to cut short or show as marks. */
export function chosenRowText({ focus, cellTree, layerList, results, layers, units }: Editor): string | undefined {
  if (focus === 'results' && results.chosen) {
    const { group, result } = results.chosen;
    return printable(
      result?.detail ?? [group.title, group.description].filter(Boolean).join(': ').replace(/\s+/g, ' '),
    );
  }
  const cell = focus === 'cells' ? cellTree.chosen?.cell : undefined;
  if (cell) {
    const extent = cellExtent(cell);
    const size = !cell.defined ? 'missing from this file' : isEmptyBox(extent) ? 'empty' : units.sizeText(extent);
    const { length } = cell.parents();
    return `${printable(cell.name)}: ${size}, ${length > 0 ? `placed in ${counted(length, 'cell')}` : 'a top cell'}`;
  }
  const row = focus === 'layers' ? layerList.chosen : undefined;
  if (!row || row.heading !== undefined) return undefined;
  const [{ layer, hidden, locked, filled }] = row.entries;
  const states = [layers.isCurrent(layer) && 'current', hidden && 'hidden', locked && 'locked', !filled && 'hollow'];
  return `${printable(layers.title(layer))}: ${[counted(row.count, 'element'), ...states].filter(Boolean).join(', ')}`;
}
