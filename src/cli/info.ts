import { printable } from '../foundation/file-string.js';
import { countText } from '../foundation/numbers.js';
import { FORMAT_NAMES } from '../formats/detect.js';
import type { Cell } from '../layout/cell.js';
import { layerText } from '../layout/layer.js';
import { Units } from '../editor/units.js';
import { parseArguments } from './arguments.js';
import { chosenCell, jsonText, openInput, print } from './batch.js';
import { USAGES } from './usage.js';

const NAMES_LISTED = 12;

function nameList(cells: readonly Cell[]): string {
  const more = cells.length > NAMES_LISTED ? ` and ${countText(cells.length - NAMES_LISTED)} more` : '';
  return (
    cells
      .slice(0, NAMES_LISTED)
      .map(({ name }) => name)
      .join(', ') + more
  );
}

export async function info(argv: readonly string[]): Promise<void> {
  const args = parseArguments(argv, USAGES.info);
  const [path] = args.operands;
  const library = await openInput(path, { partial: args.has('partial') });
  const { format = 'gds', dbu } = library;
  const cell = chosenCell(library, path, args.value('cell'));
  const [cells, tops, missing] = [library.cells().length, library.topCells(), library.missingCells()];
  const [box, layers] = [cell?.bounds() ?? null, cell?.layers() ?? []];
  if (args.has('json')) {
    const facts = {
      format,
      dbu,
      cells,
      topCells: tops.map(({ name }) => name),
      missingCells: missing.map(({ name }) => name),
      cell: cell?.name ?? null,
      bbox: box && [box.left, box.bottom, box.right, box.top],
      layers: layers.map(({ layer, datatype, name = null, shapes, texts }) => ({
        layer,
        datatype,
        name,
        shapes,
        texts,
      })),
    };
    return print(`${jsonText(facts)}\n`);
  }
  const units = new Units(dbu);
  const rows = [
    ['layer', 'shapes', 'texts', ''],
    ...layers.map((layer) => [layerText(layer), countText(layer.shapes), countText(layer.texts), layer.name ?? '']),
  ];
  const widths = [0, 1, 2].map((column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const lines = [
    `format     ${FORMAT_NAMES[format]}`,
    `unit       ${dbu} um`,
    `cells      ${countText(cells)}`,
    `top cells  ${nameList(tops) || 'none'}`,
    ...(missing.length > 0 ? [`missing    ${nameList(missing)}`] : []),
    ...(cell
      ? [`cell       ${cell.name}`, `box        ${box ? `${units.boxText(box)} (${units.sizeText(box)})` : 'empty'}`]
      : []),
    ...(layers.length > 0
      ? [
          '',
          ...rows.map((row) =>
            `${row[0].padEnd(widths[0])}  ${row[1].padStart(widths[1])}  ${row[2].padStart(widths[2])}  ${row[3]}`.trimEnd(),
          ),
        ]
      : []),
  ];
  return print(`${lines.map(printable).join('\n')}\n`);
}
