import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { type Box, boxAround, boxHeight, boxWidth, EMPTY_BOX, isEmptyBox } from '../geometry/box.js';
import { distance, type Point, subtractPoints } from '../geometry/point.js';
import { boundsOnLayers, cellExtent } from '../layout/extent.js';
import type { Layer } from '../layout/layer.js';
import { FILL_MODES } from '../render/layer-style.js';
import { type Canvas, DISPLAY_MODES } from '../editor/canvas.js';
import { rulerStrokes } from '../editor/decorations.js';
import { PointEntry } from '../editor/dialogs/point-entry.js';
import { Prompt } from '../editor/dialogs/prompt.js';
import type { Editor } from '../editor/editor.js';
import { snapTarget } from '../editor/picking.js';
import { parsePoint } from '../editor/typed-point.js';
import { type Family, overload } from './family.js';
import { askBox, askPoints } from './questions.js';
import { inRange, oneOf, toBox, toPoints } from './values.js';

const MOST_SCREENS = 1000;

function zoomTo({ camera }: Editor, box: Box): void {
  if (boxWidth(box) === 0 && boxHeight(box) === 0) throw new ReticleError('the window has no size');
  camera.fit(box);
}

function zoomVisible(editor: Editor): void {
  const { navigation, layers, library, camera } = editor;
  const cell = navigation.requireViewed();
  const box = boundsOnLayers(cell, (id) => !layers.entry(library.layerTable.byId[id]).hidden).get(cell) ?? EMPTY_BOX;
  if (!isEmptyBox(box)) camera.fit(box);
}

const followsCursor = ({ canvas, dialogs }: Editor): boolean => canvas.autopan || !(dialogs.top instanceof PointEntry);

function* snapCursor({ camera, canvas, layers, navigation, log }: Editor): Task<void> {
  const options = { reach: camera.reach, depth: canvas.depth, layers: (layer: Layer) => !layers.entry(layer).hidden };
  const target = yield* snapTarget(navigation.requireViewed(), camera.cursor, options, boxWidth(camera.window));
  if (target) camera.goTo(target);
  else log.warn('there is no vertex or edge near the cursor');
}

function changeDepth({ canvas, navigation }: Editor, levels: number): void {
  const { height } = cellExtent(navigation.requireViewed());
  const depth = Math.max(0, Math.min(canvas.depth, height) + levels);
  canvas.depth = depth >= height ? Infinity : depth;
}

function addRuler(editor: Editor, points: readonly Point[]): void {
  if (points.length < 2) throw new ReticleError('a ruler needs two points');
  const { units } = editor;
  const length = points.slice(1).reduce((sum, point, at) => sum + distance(points[at], point), 0);
  const { x, y } = subtractPoints(points[points.length - 1], points[0]);
  editor.rulers = [...editor.rulers, points];
  if (editor.dialogs.available)
    editor.log.say(`ruler: ${units.text(length)} um, dx ${units.text(x)}, dy ${units.text(y)}`);
}

function following<T>(choices: readonly T[], current: T): T {
  return choices[(choices.indexOf(current) + 1) % choices.length];
}

function setDisplayMode({ canvas, display, dialogs }: Editor, name: string): void {
  const mode = oneOf('the mode', name, DISPLAY_MODES);
  if (dialogs.available && !display.modes.includes(mode))
    throw new ReticleError(`this terminal has not shown that it can do ${mode}; it can do ${display.modes.join(', ')}`);
  canvas.mode = mode;
}

function hideCommand(name: string, what: string, key: keyof Canvas['hidden']): Family['commands'][number] {
  return {
    name,
    help: `Hide or show ${what}`,
    overloads: [
      overload('void (bool hide)', ({ editor }, hide) => (editor.canvas.hidden[key] = hide)),
      overload('void ()', ({ editor: { canvas } }) => (canvas.hidden[key] = !canvas.hidden[key])),
    ],
  };
}

export const VIEW: Family = {
  title: 'View',
  commands: [
    {
      name: 'movecursor',
      help: 'Move the cursor by characters, snapped to the step',
      overloads: [
        overload('void (int right, int up)', ({ editor }, right, up) =>
          editor.camera.moveCursor(right, up, followsCursor(editor)),
        ),
      ],
    },
    {
      name: 'stepcursor',
      help: 'Move the cursor by exact steps',
      overloads: [
        overload('void (int right, int up)', ({ editor }, right, up) =>
          editor.camera.stepCursor(right, up, followsCursor(editor)),
        ),
      ],
    },
    {
      name: 'snapcursor',
      help: 'Jump to the nearest vertex or edge',
      overloads: [overload('void ()', ({ editor }) => snapCursor(editor))],
    },
    {
      name: 'gotopoint',
      help: 'Go to a point',
      overloads: [
        overload('void (point at)', ({ editor }, at) => editor.camera.goTo(editor.units.point(at), true)),
        overload('void ()', function* ({ editor: { camera, dialogs, units } }) {
          camera.goTo(
            yield* dialogs.ask(
              new Prompt({
                label: 'go to',
                placeholder: 'x,y or @dx,dy in um',
                parse: (text) => parsePoint(text, units, camera.cursor),
              }),
            ),
            true,
          );
        }),
      ],
    },
    {
      name: 'pan',
      help: 'Pan by half screens',
      overloads: [
        overload('void (real right, real up)', ({ editor }, right, up) =>
          editor.camera.pan(
            inRange('right', right, -MOST_SCREENS, MOST_SCREENS),
            inRange('up', up, -MOST_SCREENS, MOST_SCREENS),
          ),
        ),
      ],
    },
    {
      name: 'zoomin',
      help: 'Zoom in by two about the cursor',
      overloads: [overload('void ()', ({ editor }) => editor.camera.zoom(2))],
    },
    {
      name: 'zoomout',
      help: 'Zoom out by two about the cursor',
      overloads: [overload('void ()', ({ editor }) => editor.camera.zoom(0.5))],
    },
    {
      name: 'zoom',
      help: 'Zoom to a window',
      overloads: [
        overload('void (box window)', ({ editor }, box) => zoomTo(editor, toBox(editor, box))),
        overload('void (point p1, point p2)', ({ editor }, p1, p2) => zoomTo(editor, toBox(editor, { p1, p2 }))),
        overload('void ()', function* ({ editor }) {
          zoomTo(editor, boxAround(yield* askBox(editor, 'zoom')));
        }),
      ],
    },
    {
      name: 'zoomall',
      help: 'Fit the whole cell',
      overloads: [overload('void ()', ({ editor }) => editor.camera.fit(editor.viewedBounds()))],
    },
    {
      name: 'zoomvisible',
      help: 'Fit what is on the visible layers',
      overloads: [overload('void ()', ({ editor }) => zoomVisible(editor))],
    },
    {
      name: 'setdepth',
      help: 'Draw this many levels of placements; -1 for all',
      overloads: [
        overload('void (int levels)', ({ editor }, levels) => (editor.canvas.depth = levels < 0 ? Infinity : levels)),
      ],
    },
    {
      name: 'changedepth',
      help: 'Draw fewer or more levels of placements',
      overloads: [overload('void (int levels)', ({ editor }, levels) => changeDepth(editor, levels))],
    },
    {
      name: 'displaymode',
      help: 'Draw in braille, blocks or ascii, or in sixel or kitty pixels where the terminal has them',
      overloads: [
        overload('void (string mode)', ({ editor }, mode) => setDisplayMode(editor, mode)),
        overload('void ()', ({ editor: { canvas, display, log } }) =>
          log.say(`mode: ${(canvas.mode = following(display.modes, canvas.mode))}`),
        ),
      ],
    },
    {
      name: 'fillmode',
      help: 'Show fills as tint, solid, pattern or none',
      overloads: [
        overload(
          'void (string mode)',
          ({ editor }, mode) => (editor.canvas.fill = oneOf('the fill mode', mode, FILL_MODES)),
        ),
        overload('void ()', ({ editor: { canvas, log } }) =>
          log.say(`fill: ${(canvas.fill = following(FILL_MODES, canvas.fill))}`),
        ),
      ],
    },
    {
      name: 'thrifty',
      help: 'Whether dense pictures give up tints to stay light on a slow link; on unless you turn it off',
      overloads: [overload('void (bool on)', ({ editor }, on) => (editor.canvas.thrifty = on))],
    },
    hideCommand('hidelabels', 'labels', 'labels'),
    hideCommand('hidecellbox', 'the boxes of placed cells', 'cellBoxes'),
    hideCommand('hidecellmarks', 'the origins of placed cells', 'cellMarks'),
    hideCommand('hidetextbox', 'boxes around labels', 'textBoxes'),
    hideCommand('hidetextmarks', 'the origins of labels', 'textMarks'),
    {
      name: 'addruler',
      help: 'Measure with a ruler',
      overloads: [
        overload('void (point list points)', ({ editor }, points) => addRuler(editor, toPoints(editor, points))),
        overload('void ()', function* (session) {
          const { editor } = session;
          addRuler(
            editor,
            (yield* askPoints(editor, {
              command: 'ruler',
              names: ['from', 'to'],
              preview: ({ points }) => rulerStrokes(editor, points),
            })).points,
          );
          session.repeatables++;
        }),
      ],
    },
    {
      name: 'clearrulers',
      help: 'Remove all rulers',
      overloads: [overload('void ()', ({ editor }) => (editor.rulers = []))],
    },
    {
      name: 'redraw',
      help: 'Draw the whole screen again',
      overloads: [overload('void ()', ({ host }) => host?.redraw())],
    },
  ],
};
