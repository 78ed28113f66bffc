// Elements in words.
import { counted, countText, tidy } from '../foundation/numbers.js';
import { boxAround } from '../geometry/box.js';
import { distance, type Point } from '../geometry/point.js';
import { area, centroid, isOrthogonal, perimeter } from '../geometry/polygon.js';
import { type Pose, transformPoint } from '../geometry/transform.js';
import {
  type Element,
  elementPoints,
  isShape,
  type PathElement,
  type Property,
  type Shape,
  shapeOutline,
  transformElement,
} from '../layout/element.js';
import { elementBounds, type Hit, hitPath } from '../layout/query.js';
import type { Repetition } from '../layout/repetition.js';
import type { Editor } from './editor.js';
import type { Units } from './units.js';

const MOST_POINTS = 40;

export function kindName(element: Element): string {
  if (element.kind === 'path') return element.points.length === 1 && element.ends === 'round' ? 'circle' : 'wire';
  return element.kind === 'placement' && element.repetition ? 'array' : element.kind;
}

/** "wire on Metal1 8/0", "placement of nand2" */
export function elementTitle({ layers }: Editor, element: Element): string {
  if (element.kind === 'placement') return `${kindName(element)} of ${element.cell}`;
  return `${kindName(element)}${element.kind === 'text' ? ` "${element.text}"` : ''} on ${layers.title(element.layer)}`;
}

export function elementSummary(editor: Editor, element: Element): string {
  return `${elementTitle(editor, element)}, ${editor.units.boxText(elementBounds(editor.library, element))}`;
}

function propertyText(property: Property): string {
  return 'attribute' in property
    ? `${property.attribute}=${property.value}`
    : `${property.name}=${property.values.join(',')}`;
}

function poseText({ origin, angle = 0, mirror, magnification = 1 }: Pose, units: Units): string {
  const parts = [
    `at ${units.pointText(origin)}`,
    mirror && 'mirrored',
    angle !== 0 && `turned ${tidy(angle)}`,
    magnification !== 1 && `scaled ${tidy(magnification)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function repetitionText(repetition: Repetition, member: number, units: Units): string {
  if ('offsets' in repetition) return `number ${countText(member + 1)} of ${countText(repetition.offsets.length)}`;
  const { columns, rows, columnStep, rowStep } = repetition;
  return `column ${(member % columns) + 1} of ${columns}, row ${Math.floor(member / columns) + 1} of ${rows}; steps ${units.pointText(columnStep)} and ${units.pointText(rowStep)}`;
}

function wireText({ points, width, ends }: PathElement, units: Units): string {
  const length = points.reduce((sum, point, at) => sum + (at > 0 ? distance(points[at - 1], point) : 0), 0);
  const endText =
    typeof ends === 'object'
      ? `ends extended by ${units.text(ends.begin)} and ${units.text(ends.end)}`
      : `${ends} ends`;
  return `${units.text(width)} um, length ${units.text(length)} um, ${endText}`;
}

function measures(shape: Shape, units: Units): [string, string][] {
  const outline = shapeOutline(shape);
  return [
    ['size', `${units.sizeText(boxAround(outline))}, ${units.boxText(boxAround(outline))}`],
    [
      'area',
      `${tidy(area(outline) * units.dbu ** 2)} um2, perimeter ${units.text(perimeter(outline))} um, centroid ${units.pointText(centroid(outline))}, ${isOrthogonal(outline) ? '' : 'not '}orthogonal`,
    ],
  ];
}

function pointsText(points: readonly Point[], units: Units): string {
  const shown = points.slice(0, MOST_POINTS).map((point) => units.pointText(point));
  return points.length > MOST_POINTS ? `${shown.join(' ')} ... (${counted(points.length, 'point')})` : shown.join(' ');
}

/** Named facts about a hit, in the viewed cell's coordinates. */
export function hitFacts(editor: Editor, hit: Hit): [string, string][] {
  const { units, library } = editor;
  const element = transformElement(hit.transform, hit.element);
  const { repetition } = hit.cell.get(hit.id);
  const facts: [string, string][] = [];
  if (element.kind === 'path') facts.push(['width', wireText(element, units)]);
  if (isShape(element)) facts.push(...measures(element, units));
  if ('origin' in element) facts.push(['place', poseText(element, units)]);
  else if (element.kind !== 'box') facts.push(['points', pointsText(elementPoints(element), units)]);
  if (element.kind === 'placement')
    facts.push([
      'size',
      library.cell(element.cell)
        ? units.sizeText(elementBounds(library, element))
        : 'the cell is missing from this file',
    ]);
  if (repetition) facts.push(['member', repetitionText(repetition, hit.member, units)]);
  for (const property of element.properties ?? []) facts.push(['property', propertyText(property)]);
  const steps = hitPath(hit).map(
    (step) => `${step.element.cell} (${units.pointText(transformPoint(step.transform, step.element.origin))})`,
  );
  facts.push(['in', [editor.navigation.requireViewed().name, ...steps].join(' > ')]);
  return facts;
}
