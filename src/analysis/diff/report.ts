import { printable } from '../../foundation/file-string.js';
import { counted, tidy } from '../../foundation/numbers.js';
import type { Box } from '../../geometry/box.js';
import type { Point } from '../../geometry/point.js';
import { layerText } from '../../layout/layer.js';
import type {
  ChangedCell,
  ElementDifference,
  LayerXor,
  LayoutDiff,
  NamedLayer,
  PlacementDifference,
  TopXor,
} from './result.js';

const LINES_PER_LIST = 50;

/** The differences as plain lines for people, in micrometres. Long lists are shortened, and say so. */
export function diffReport(diff: LayoutDiff): string[] {
  if (diff.isSame) return ['No differences.'];
  const { dbu } = diff;
  return [
    ...section('Cells removed', diff.cellsRemoved, (name) => `- ${printable(name)}`),
    ...section('Cells added', diff.cellsAdded, (name) => `+ ${printable(name)}`),
    ...section('Cells changed', diff.cellsChanged, changeText),
    ...section('Labels', diff.labels, (label) =>
      elementText(label, `"${printable(label.text)}" on ${layerName(label.layer)}`, dbu),
    ),
    ...section('Placements', diff.placements, (placement) => elementText(placement, placementText(placement), dbu)),
    ...xorLines(diff),
    ...diff.cut,
  ];
}

function section<T>(title: string, entries: readonly T[], line: (entry: T) => string): string[] {
  if (entries.length === 0) return [];
  const lines = entries.slice(0, LINES_PER_LIST).map(line);
  if (entries.length > lines.length) lines.push(`and ${(entries.length - lines.length).toLocaleString('en-US')} more`);
  return [`${title} (${entries.length.toLocaleString('en-US')}):`, ...lines.map((text) => `  ${text}`)];
}

function xorLines({ xor, dbu }: LayoutDiff): string[] {
  if (xor.length === 0) return ['No geometry was compared: the layouts have no cell in common.'];
  if (xor.every(({ layers, complete }) => complete && layers.length === 0))
    return ['The flattened geometry is the same.'];
  return xor.flatMap((top) => [
    ...section(`Layers that differ in ${topName(top)}`, top.layers, (layer) => layerLine(layer, top.complete, dbu)),
    ...section(
      `Places that differ in ${topName(top)}`,
      top.places,
      ({ box, layers }) => `${boxText(box, dbu)} on ${layers.map(({ layer }) => layerText(layer)).join(', ')}`,
    ),
  ]);
}

function topName({ top }: TopXor): string {
  return printable(top.old === top.new ? top.new : `${top.new} (was ${top.old})`);
}

function layerLine(
  { layer, onlyOld, onlyNew, oldArea, newArea, box }: LayerXor,
  complete: boolean,
  dbu: number,
): string {
  const area = (units: number): string => `${complete ? '' : 'at least '}${tidy(units * dbu * dbu)} um2`;
  const polygons = counted(onlyOld.length + onlyNew.length, 'polygon');
  return `${layerName(layer)}: ${area(oldArea)} only in old, ${area(newArea)} only in new; ${polygons} within ${boxText(box, dbu)}`;
}

function changeText(cell: ChangedCell): string {
  const sorts = (['shapes', 'labels', 'placements'] as const).filter((sort) => cell[sort]);
  return `${printable(cell.name)}: ${sorts.join(', ')}`;
}

function elementText({ only, cell, position, count }: ElementDifference, what: string, dbu: number): string {
  const times = count > 1 ? ` (${counted(count, 'time')})` : '';
  return `${only === 'old' ? '-' : '+'} ${what} at ${pointText(position, dbu)} in ${printable(cell)}${times}`;
}

function placementText({ placed, angle, mirror, magnification }: PlacementDifference): string {
  const pose = [
    mirror && 'mirrored',
    angle !== 0 && `turned ${tidy(angle)}`,
    magnification !== 1 && `scaled ${tidy(magnification)}`,
  ];
  return [printable(placed), ...pose.filter(Boolean)].join(' ');
}

function layerName(layer: NamedLayer): string {
  return layer.name === undefined ? layerText(layer) : `${layerText(layer)} ${printable(layer.name)}`;
}

const pointText = ({ x, y }: Point, dbu: number): string => `${tidy(x * dbu)},${tidy(y * dbu)}`;

function boxText({ left, bottom, right, top }: Box, dbu: number): string {
  return `${pointText({ x: left, y: bottom }, dbu)} to ${pointText({ x: right, y: top }, dbu)}`;
}
