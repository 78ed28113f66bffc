import { rgb } from '../foundation/color.js';
import { ReticleError } from '../foundation/error.js';
import { expandPath } from '../foundation/expand-path.js';
import type { FillPattern } from '../formats/lyp/patterns.js';
import { GRID_COUNT } from '../editor/canvas.js';
import { type Family, overload } from './family.js';
import { saveProperties } from './property-file.js';
import { aboveZero, inRange, toLayer } from './values.js';

const PATTERN_BYTES = 128;

const byte = (what: string, value: number): number => inRange(what, value, 0, 255);
const gridNumber = (number: number): number => inRange('the grid number', number, 0, GRID_COUNT - 1);

function named(name: string): string {
  if (name === '') throw new ReticleError('the name cannot be empty');
  return name;
}

/** Four bytes to a row, top row first. */
function toPattern(bytes: readonly number[]): FillPattern {
  if (bytes.length !== PATTERN_BYTES)
    throw new ReticleError(`a fill pattern is ${PATTERN_BYTES} numbers, not ${bytes.length}`);
  const buffer = Buffer.from(bytes.map((value) => byte('a pattern value', value)));
  const rows = Uint32Array.from({ length: 32 }, (_, row) => buffer.readUInt32BE(row * 4));
  return rows.every((row) => row === 0) ? 'hollow' : rows.every((row) => row === 0xffffffff) ? 'solid' : rows;
}

export const CANVAS: Family = {
  title: 'Canvas',
  commands: [
    {
      name: 'definecolor',
      help: 'Name a colour; alpha sets how strong its fill is',
      overloads: [
        overload(
          'void (string name, int red, int green, int blue, int alpha)',
          ({ editor }, name, red, green, blue, alpha) =>
            editor.layers.palette.colors.set(named(name), {
              color: rgb(byte('red', red), byte('green', green), byte('blue', blue)),
              alpha: byte('alpha', alpha),
            }),
        ),
      ],
    },
    {
      name: 'definefill',
      help: 'Name a fill pattern of 32 by 32 dots, given as 128 bytes',
      overloads: [
        overload('void (string name, int list pattern)', ({ editor }, name, bytes) =>
          editor.layers.palette.fills.set(named(name), toPattern(bytes)),
        ),
      ],
    },
    {
      name: 'defineline',
      help: 'Name a line style for selected shapes',
      overloads: [
        overload(
          'void (string name, string color, int pattern, int scale, int width)',
          ({ editor: { layers } }, name, color, dashes, scale, width) => {
            layers.palette.check({ color });
            layers.palette.lines.set(named(name), {
              color,
              dashes: inRange('the pattern', dashes, 0, 0xffff),
              scale: byte('the scale', scale),
              width: byte('the width', width),
            });
          },
        ),
      ],
    },
    {
      name: 'layprop',
      help: 'Give a layer its name, colour, fill and selection line; "" is the default',
      overloads: [
        overload(
          'void (string name, layer number, string color, string fill, string line)',
          ({ editor }, name, number, color, fill, line) =>
            editor.layers.define({ layer: toLayer(number), name, color, fill, line }),
        ),
      ],
    },
    {
      name: 'loadlayers',
      help: 'Load a .lyp or .tll layer file',
      overloads: [overload('void (string file)', (session, file) => session.loadLayers(expandPath(file)))],
    },
    {
      name: 'definegrid',
      help: 'Set the step and colour of grid 0, 1 or 2',
      overloads: [
        overload(
          'void (int number, real step, string color)',
          ({ editor: { canvas, layers } }, number, step, color) => {
            layers.palette.check({ color });
            canvas.grids[gridNumber(number)] = {
              step: aboveZero('the step', step),
              color,
              shown: canvas.grids[number]?.shown ?? true,
            };
          },
        ),
      ],
    },
    {
      name: 'grid',
      help: 'Show or hide a grid; one that is too dense stays hidden',
      overloads: [
        overload('void (int number, bool show)', ({ editor: { canvas, log } }, number, shown) => {
          const grid = canvas.grids[gridNumber(number)];
          if (grid) canvas.grids[number] = { ...grid, shown };
          else if (shown) log.warn(`grid ${number} is not defined; use definegrid first`);
        }),
      ],
    },
    {
      name: 'step',
      help: 'Set the step that the cursor snaps to',
      overloads: [
        overload(
          'void (real size)',
          ({ editor }, size) => (editor.canvas.step = inRange('the step', aboveZero('the step', size), 0, 1e6)),
        ),
      ],
    },
    {
      name: 'autopan',
      help: 'Whether the view follows the cursor while points are entered',
      overloads: [overload('void (bool on)', ({ editor }, on) => (editor.canvas.autopan = on))],
    },
    {
      name: 'shapeangle',
      help: 'Hold the edges of new polygons and wires to multiples of an angle; 0 for any',
      overloads: [
        overload(
          'void (int angle)',
          ({ editor }, angle) => (editor.canvas.shapeAngle = inRange('the angle', angle, 0, 180)),
        ),
      ],
    },
    {
      name: 'propsave',
      help: 'Save the canvas and layer settings as a TELL script, or the layers alone as a .lyp file',
      overloads: [overload('void (string file)', ({ editor }, file) => saveProperties(editor, expandPath(file)))],
    },
  ],
};
