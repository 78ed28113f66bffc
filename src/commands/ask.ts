import { ReticleError } from '../foundation/error.js';
import { printable } from '../foundation/file-string.js';
import { counted } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { elementBounds } from '../layout/query.js';
import { Page, type PageLine } from '../editor/dialogs/page.js';
import type { Editor } from '../editor/editor.js';
import { elementTitle, hitFacts, kindName } from '../editor/inspection.js';
import { pickAt } from '../editor/picking.js';
import { maskOf } from '../editor/selection.js';
import { type Family, overload } from './family.js';
import { askPoints } from './questions.js';
import { elementAsSeen } from './shapes.js';
import { toTellBox, toTellLayer, toTellPoints } from './values.js';

const MOST_INSPECTED = 200;

function* inspect(editor: Editor): Task<void> {
  const { camera, layers, units } = editor;
  editor.dialogs.mustBeAvailable();
  const picks = yield* pickAt(editor.navigation.requireViewed(), camera.cursor, {
    reach: camera.reach,
    depth: Infinity,
    layers: (layer) => !layers.entry(layer).hidden,
  });
  if (picks.length === 0) return editor.log.say(`there is nothing at ${units.pointText(camera.cursor)}`);
  const lines = picks
    .slice(0, MOST_INSPECTED)
    .flatMap(({ hit }): PageLine[] => [
      { text: printable(elementTitle(editor, hit.element)), tone: 'heading' },
      ...hitFacts(editor, hit).map(([name, fact]) => ({ lead: `  ${name}`, text: printable(fact) })),
    ]);
  if (picks.length > MOST_INSPECTED) lines.push({ text: 'There are more; zoom in to tell them apart.', tone: 'dim' });
  yield* editor.dialogs.ask(
    new Page(`${counted(picks.length, 'element')} at ${units.pointText(camera.cursor)}`, lines, 'small'),
  );
}

export const ASK: Family = {
  title: 'Ask',
  commands: [
    {
      name: 'inspect',
      help: 'Show everything under the cursor, through the hierarchy',
      overloads: [overload('void ()', ({ editor }) => inspect(editor))],
    },
    {
      name: 'getpoint',
      help: 'Ask for a point',
      overloads: [
        overload('point ()', function* ({ editor }) {
          return editor.units.micronPoint(
            (yield* askPoints(editor, { command: 'getpoint', names: ['point'] })).points[0],
          );
        }),
      ],
    },
    {
      name: 'getpointlist',
      help: 'Ask for a list of points',
      overloads: [
        overload('point list ()', function* ({ editor }) {
          const { points } = yield* askPoints(editor, {
            command: 'getpointlist',
            names: ['first point', 'next point'],
            atLeast: 1,
            preview: (entered) => [{ points: entered.points, dashed: true }],
          });
          return toTellPoints(editor, points);
        }),
      ],
    },
    {
      name: 'getcursor',
      help: 'Where the cursor is',
      overloads: [overload('point ()', ({ editor }) => editor.units.micronPoint(editor.camera.cursor))],
    },
    {
      name: 'overlap',
      help: 'The box around an element',
      overloads: [
        overload('box (layout element)', ({ editor }, handle) =>
          toTellBox(editor, elementBounds(editor.library, elementAsSeen(editor, handle))),
        ),
      ],
    },
    {
      name: 'getlaytype',
      help: "An element's kind, as one of the _lm constants",
      overloads: [overload('int (layout element)', ({ editor }, handle) => maskOf(elementAsSeen(editor, handle)))],
    },
    {
      name: 'getlaytext',
      help: "A text's string",
      overloads: [
        overload('string (layout text)', ({ editor }, handle) => {
          const element = elementAsSeen(editor, handle);
          if (element.kind !== 'text') throw new ReticleError(`this ${kindName(element)} is not a text`);
          return element.text;
        }),
      ],
    },
    {
      name: 'getlayref',
      help: 'The name of the cell that a placement places',
      overloads: [
        overload('string (layout placement)', ({ editor }, handle) => {
          const element = elementAsSeen(editor, handle);
          if (element.kind !== 'placement') throw new ReticleError(`this ${kindName(element)} is not a placement`);
          return element.cell;
        }),
      ],
    },
    {
      name: 'report_layers',
      help: 'List the layers in and below the edited cell',
      overloads: [
        overload('layer list ()', ({ editor }) => {
          const layers = editor.navigation.requireEdited().cell.layers();
          for (const layer of layers)
            editor.log.say(
              `${editor.layers.title(layer)}: ${counted(layer.shapes, 'shape')}, ${counted(layer.texts, 'text')}`,
            );
          return layers.map(toTellLayer);
        }),
      ],
    },
  ],
};
