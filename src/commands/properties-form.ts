import { ReticleError } from '../foundation/error.js';
import { tidy } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import type { PathEnds } from '../geometry/path-outline.js';
import { ORIGIN, type Point } from '../geometry/point.js';
import type { Element, Property } from '../layout/element.js';
import { checkElement } from '../layout/element-codec.js';
import { layerText } from '../layout/layer.js';
import type { GridRepetition } from '../layout/repetition.js';
import { type Field, Form } from '../editor/dialogs/form.js';
import type { Editor } from '../editor/editor.js';
import { replaceElements } from '../editor/edits.js';
import { kindName } from '../editor/inspection.js';
import { elementOf } from '../editor/selection.js';
import { sketchElement, transformStrokes } from '../editor/sketch.js';
import { parseLength, parseNumber, parsePoint, parsePoints } from '../editor/typed-point.js';
import { checkedGrid, newBox, newPolygon, newText, newWire } from './new-elements.js';
import { beginInteractiveEdit, typedLayer } from './questions.js';
import { aboveZero, inRange, targetLayer, toTellLayer } from './values.js';

/** A field is applied only if its text was changed, so that what it cannot show exactly stays as it is. */
interface ElementField extends Field {
  readonly apply: (text: string, element: Element) => Partial<Element>;
}

const SINGLE: GridRepetition = { columns: 1, rows: 1, columnStep: ORIGIN, rowStep: ORIGIN };

function field(
  label: string,
  initial: string,
  apply: ElementField['apply'],
  choices?: readonly string[],
): ElementField {
  return { label, initial, apply, choices };
}

function geometryFields(editor: Editor, element: Element): ElementField[] {
  const { units } = editor;
  const pointsText = (points: readonly Point[]): string => points.map((point) => units.pointText(point)).join(' ');
  const length = (text: string): number => units.length(parseLength(text));
  switch (element.kind) {
    case 'box': {
      const { left, bottom, right, top } = element.box;
      return [
        field(
          'corners',
          pointsText([
            { x: left, y: bottom },
            { x: right, y: top },
          ]),
          (text) => newBox(parsePoints(text, units), element.layer),
        ),
      ];
    }
    case 'polygon':
      return [
        field('points', pointsText(element.points), (text) => newPolygon(parsePoints(text, units), element.layer)),
      ];
    case 'path': {
      const custom = typeof element.ends === 'object' ? element.ends : undefined;
      const toEnds = (text: string): PathEnds =>
        text === 'flush' || text === 'square' || text === 'round' ? text : (custom ?? { begin: 0, end: 0 });
      return [
        field('points', pointsText(element.points), (text) => ({
          points: newWire(parsePoints(text, units), 1, element.layer).points,
        })),
        field('width', units.text(element.width), (text) => ({ width: aboveZero('the width', length(text)) })),
        field('ends', custom ? 'extended' : String(element.ends), (text) => ({ ends: toEnds(text) }), [
          'flush',
          'square',
          'round',
          'extended',
        ]),
        field('extensions', custom ? units.pointText({ x: custom.begin, y: custom.end }) : '0,0', (text) => {
          const { x: begin, y: end } = parsePoint(text, units, ORIGIN);
          return { ends: { begin, end } };
        }),
      ];
    }
    case 'node':
      return [];
    default:
      return [
        element.kind === 'text'
          ? field('text', element.text, (text) => ({ text: newText(text, { origin: ORIGIN }, element.layer).text }))
          : field('cell', element.cell, (name) => ({ cell: editor.library.requireCell(name).name })),
        field('origin', units.pointText(element.origin), (text) => ({
          origin: parsePoint(text, units, element.origin),
        })),
        field('angle', String(tidy(element.angle ?? 0)), (text) => ({ angle: parseNumber(text) })),
        field('mirror', element.mirror ? 'yes' : 'no', (text) => ({ mirror: text === 'yes' }), ['no', 'yes']),
        field(element.kind === 'text' ? 'size' : 'scale', String(tidy(element.magnification ?? 1)), (text) => ({
          magnification: aboveZero('the magnification', parseNumber(text)),
        })),
      ];
  }
}

function arrayFields({ units }: Editor, { kind, repetition = SINGLE }: Element): ElementField[] {
  if ('offsets' in repetition || (kind !== 'placement' && repetition === SINGLE)) return [];
  const part = <Key extends keyof GridRepetition>(
    label: string,
    key: Key,
    initial: string,
    parse: (text: string) => GridRepetition[Key],
  ): ElementField =>
    field(label, initial, (text, element) => ({
      repetition: { ...(element.repetition ?? SINGLE), [key]: parse(text) },
    }));
  const step = (text: string): Point => parsePoint(text, units, ORIGIN);
  return [
    part('columns', 'columns', String(repetition.columns), parseNumber),
    part('rows', 'rows', String(repetition.rows), parseNumber),
    part('column step', 'columnStep', units.pointText(repetition.columnStep), step),
    part('row step', 'rowStep', units.pointText(repetition.rowStep), step),
  ];
}

/** As "1=value; 2=other", with \; for a semicolon. Named OASIS properties are kept, but not shown. */
function propertiesField({ properties = [] }: Element): ElementField {
  const numbered = properties.flatMap((property) =>
    'attribute' in property ? [`${property.attribute}=${property.value.replace(/[;\\]/g, '\\$&')}`] : [],
  );
  const parse = (item: string): Property => {
    const [, attribute, value] = /^\s*(\d+)\s*=(.*)$/s.exec(item) ?? [];
    if (value === undefined) throw new ReticleError(`"${item}" is not a property; type number=value; number=value`);
    return {
      attribute: inRange('a property number', Number(attribute), 0, 0xffff),
      value: value.replace(/\\(.)/gs, '$1'),
    };
  };
  return field('properties', numbered.join('; '), (text) => ({
    properties: [
      ...properties.filter((property) => 'name' in property),
      ...(text.match(/(?:\\.|[^;])+/gs) ?? []).filter((item) => item.trim()).map(parse),
    ],
  }));
}

/** In the edited cell's own coordinates. */
export function* editProperties(editor: Editor): Task<void> {
  beginInteractiveEdit(editor);
  const items = editor.selection.all();
  if (items.length !== 1)
    throw new ReticleError(`select one element first${items.length > 1 ? `; ${items.length} are selected` : ''}`);
  const { cell, id, member } = items[0];
  const original = elementOf(items[0]);
  const layerFields =
    original.kind === 'placement'
      ? []
      : [
          field('layer', layerText(original.layer), (text) => ({
            layer: targetLayer(editor, toTellLayer(typedLayer(editor, text))),
          })),
        ];
  const fields = [
    ...geometryFields(editor, original),
    ...layerFields,
    ...arrayFields(editor, original),
    propertiesField(original),
  ];
  const form = new Form({
    title: `${kindName(original)} in ${cell.name}`,
    fields: () => fields,
    build: (value) => {
      const changed = fields.filter(({ label, initial }) => value(label) !== initial);
      const element = changed.reduce(
        (before, { label, apply }) => ({ ...before, ...apply(value(label), before) }) as Element,
        original,
      );
      const grid = element.repetition;
      if (grid && grid !== original.repetition && 'columns' in grid)
        checkedGrid(grid.columns, grid.rows, grid.columnStep, grid.rowStep);
      checkElement(element, editor.library.dbu);
      return element;
    },
    preview: (element) =>
      transformStrokes(editor.navigation.requireEdited().transform, sketchElement(editor.library, element)),
  });
  const edited = yield* editor.dialogs.ask(form);
  if (edited !== original) editor.selection.replace(yield* replaceElements([{ cell, id, member }], () => [edited]));
}
