// The settings as a script that sets them again.
import { writeWhole } from '../foundation/atomic-file.js';
import { blue, green, red } from '../foundation/color.js';
import type { Task } from '../foundation/task.js';
import type { FillPattern } from '../formats/lyp/patterns.js';
import { lypText } from '../formats/lyp/write-lyp.js';
import { type Layer, parseLayer } from '../layout/layer.js';
import type { Editor } from '../editor/editor.js';
import type { LayerSettings, LayerStatus } from '../editor/layer-settings.js';
import { quote } from '../tell/quote.js';
import { LAYER_MAP_FORMATS } from './layer-maps.js';
import { FLAG_COMMANDS } from './layers.js';

const HEADER = '// Reticle properties, format 1';

const layerLiteral = ({ layer, datatype }: Layer): string => `{${layer},${datatype}}`;
const call = (name: string, ...args: (string | number | boolean)[]): string => `${name}(${args.join(', ')});`;

function patternLiteral(pattern: FillPattern): string {
  const rows = typeof pattern === 'string' ? new Uint32Array(32).fill(pattern === 'solid' ? -1 : 0) : pattern;
  const bytes = [...rows].flatMap((row) =>
    [24, 16, 8, 0].map((shift) => `0x${((row >>> shift) & 255).toString(16).padStart(2, '0')}`),
  );
  return `{\n${Array.from({ length: 8 }, (_, line) => `  ${bytes.slice(line * 16, line * 16 + 16).join(', ')}`).join(',\n')}}`;
}

function statusLines({ current, flags }: LayerStatus): string[] {
  const settings = [...flags].flatMap(([key, set]) => {
    const layer = parseLayer(key);
    return FLAG_COMMANDS.flatMap(({ name, flag }) =>
      layer && set[flag] !== undefined ? [call(name, layerLiteral(layer), set[flag])] : [],
    );
  });
  return [call('resetlaystatus'), ...settings, ...(current ? [call('usinglayer', layerLiteral(current))] : [])];
}

function layerLines(layers: LayerSettings): string[] {
  const { palette, rulesFile, maps } = layers;
  return [
    ...(rulesFile === undefined ? [] : [call('loadlayers', quote(rulesFile))]),
    ...[...palette.colors].map(([name, { color, alpha }]) =>
      call('definecolor', quote(name), red(color), green(color), blue(color), alpha),
    ),
    ...[...palette.fills].map(([name, pattern]) => call('definefill', quote(name), patternLiteral(pattern))),
    ...[...palette.lines].map(([name, { color, dashes, scale, width }]) =>
      call('defineline', quote(name), quote(color), `0x${dashes.toString(16)}`, scale, width),
    ),
    ...[...layers.definitions.values()].map(({ name, layer, color, fill, line }) =>
      call('layprop', quote(name), layerLiteral(layer), quote(color), quote(fill), quote(line)),
    ),
    ...[...layers.savedStates].flatMap(([name, status]) => [
      ...statusLines(status),
      call('savelaystatus', quote(name)),
    ]),
    ...statusLines(layers.status),
    ...LAYER_MAP_FORMATS.map((format) => {
      const entries = maps[format].map(({ layer, value }) => `{${layerLiteral(layer)}, ${quote(value)}}`);
      return entries.length > 0
        ? call(`set${format}laymap`, `(lmap list) {${entries.join(', ')}}`)
        : call(`clear${format}laymap`);
    }),
  ];
}

function canvasLines({ canvas }: Editor): string[] {
  const { hidden } = canvas;
  return [
    ...canvas.grids.flatMap((grid, number) =>
      grid ? [call('definegrid', number, grid.step, quote(grid.color)), call('grid', number, grid.shown)] : [],
    ),
    call('step', canvas.step),
    call('autopan', canvas.autopan),
    call('shapeangle', canvas.shapeAngle),
    call('fillmode', quote(canvas.fill)),
    call('thrifty', canvas.thrifty),
    call('hidelabels', hidden.labels),
    call('hidecellbox', hidden.cellBoxes),
    call('hidecellmarks', hidden.cellMarks),
    call('hidetextbox', hidden.textBoxes),
    call('hidetextmarks', hidden.textMarks),
  ];
}

export function* saveProperties(editor: Editor, path: string): Task<void> {
  const text = /\.lyp$/i.test(path)
    ? lypText(editor.layers.known())
    : [HEADER, ...layerLines(editor.layers), ...canvasLines(editor), ''].join('\n');
  yield* writeWhole(path, text);
}
