import { writeWhole } from '../foundation/atomic-file.js';
import { ReticleError } from '../foundation/error.js';
import { countText } from '../foundation/numbers.js';
import { type Task, wait } from '../foundation/task.js';
import { readLayout } from '../formats/layout-file.js';
import { type Box, boxAround } from '../geometry/box.js';
import { layerText, sameLayer } from '../layout/layer.js';
import { Grid } from '../render/grid.js';
import { findLabels } from '../render/labels.js';
import { FILL_MODES } from '../render/layer-style.js';
import { type PlacedLabel, placeLabels, writeText } from '../render/lettering.js';
import { withPriming } from '../render/priming.js';
import { drawCharacters, drawImage, type Scene } from '../render/picture.js';
import { DOTS_ACROSS, DOTS_DOWN, fitViewport } from '../render/viewport.js';
import { DISPLAY_MODES, isPixelMode } from '../editor/canvas.js';
import { Document } from '../editor/document.js';
import { Editor } from '../editor/editor.js';
import { isScript, layerFileFor, loadLyp, startUpScript } from '../editor/layer-files.js';
import { readOptionsFor, renumberFromFile } from '../editor/layer-maps.js';
import { type Capabilities, detectCapabilities } from '../terminal/capabilities.js';
import { gridToText } from '../terminal/grid-to-text.js';
import { LARGEST_SIXEL } from '../terminal/probe.js';
import { chosenFrom, depthFrom, layerFrom, parseArguments, UsageError } from './arguments.js';
import { chosenCell, openInput, print, warn, withProgress } from './batch.js';
import { adaptToTerminal } from './terminal-defaults.js';
import { USAGES } from './usage.js';

type Size = readonly [width: number, height: number];

const MOST_CHARACTERS = 200_000;
const MOST_PIXELS = 100e6;
const DEFAULT_PIXELS: Size = [1600, 1200];

function sizeFrom(text: string | undefined, inPixels: boolean): Size {
  const { columns, rows } = process.stdout;
  if (text === undefined) return inPixels ? DEFAULT_PIXELS : [columns || 100, rows > 2 ? rows - 2 : 40];
  const [width, height] = /^(\d+)x(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [0, 0];
  const most = inPixels ? MOST_PIXELS : MOST_CHARACTERS;
  if (width < 1 || height < 1) throw new UsageError(`--size must be like 120x40, not "${text}"`);
  if (width * height > most || Math.max(width, height) > 30_000)
    throw new UsageError(
      `--size ${text} is too large: at most ${countText(most)} ${inPixels ? 'pixels' : 'characters'}, 30,000 each way`,
    );
  return [width, height];
}

/** In micrometres. */
function windowFrom(text: string | undefined): Box | undefined {
  if (text === undefined) return undefined;
  const numbers = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part)));
  const [x1, y1, x2, y2] = numbers;
  if (numbers.length !== 4 || !numbers.every((value) => Math.abs(value) < 1e12) || x1 === x2 || y1 === y2)
    throw new UsageError(`--window must be two corners X1,Y1,X2,Y2 that enclose something, not "${text}"`);
  return boxAround([
    { x: x1, y: y1 },
    { x: x2, y: y2 },
  ]);
}

/** The interpreter is loaded only if there is a script for it. */
function* loadStyles(editor: Editor, layout: string, layerFile = layerFileFor(layout)): Task<void> {
  if (startUpScript() === undefined && !isScript(layerFile ?? ''))
    return layerFile === undefined ? undefined : yield* loadLyp(editor.layers, layerFile);
  const [{ Session }, { COMMAND_TABLE }] = yield* wait(
    Promise.all([import('../commands/session.js'), import('../commands/table.js')]),
  );
  yield* new Session(COMMAND_TABLE, editor).startUp(layout, layerFile);
}

/** Labels on a grid of characters that are `across` of the scene's dots wide. */
function* labelsFor(editor: Editor, scene: Scene, across: number, asciiOnly: boolean): Task<PlacedLabel[]> {
  if (editor.canvas.hidden.labels) return [];
  const scale = across / DOTS_ACROSS;
  const { viewport } = scene;
  const inDots = {
    ...viewport,
    unitsPerDot: viewport.unitsPerDot * scale,
    width: viewport.width / scale,
    height: viewport.height / scale,
  };
  const { labels } = yield* findLabels(scene, inDots.unitsPerDot);
  return placeLabels(
    labels,
    inDots,
    Math.floor(inDots.width / DOTS_ACROSS),
    Math.floor(inDots.height / DOTS_DOWN),
    scene.look,
    asciiOnly,
  );
}

function* asText(
  editor: Editor,
  sceneOf: (size: Size) => Scene | undefined,
  [columns, rows]: Size,
  capabilities: Capabilities,
): Task<string> {
  const { mode } = editor.canvas;
  const { width, height } = editor.display.cellSize;
  const shrink = mode === 'sixel' ? Math.min(1, LARGEST_SIXEL / Math.max(columns * width, rows * height)) : 1;
  const scene = sceneOf(
    isPixelMode(mode)
      ? [Math.ceil(columns * width * shrink), Math.ceil(rows * height * shrink)]
      : [columns * DOTS_ACROSS, rows * DOTS_DOWN],
  );
  if (!scene) return gridToText(new Grid(columns, rows), capabilities);
  if (isPixelMode(mode)) {
    const [{ encodeKitty }, { encodeSixel }, { quantize }] = yield* wait(
      Promise.all([import('../terminal/kitty.js'), import('../terminal/sixel.js'), import('../terminal/quantize.js')]),
    );
    const image = yield* drawImage(scene);
    return mode === 'sixel'
      ? `${encodeSixel(quantize(image))}\n`
      : `${'\n'.repeat(rows)}\x1b[${rows}A${encodeKitty(image, process.pid, columns, rows)}\x1b[${rows}B`;
  }
  const grid = yield* drawCharacters(scene, mode);
  for (const { column, row, text, color } of yield* labelsFor(editor, scene, DOTS_ACROSS, mode === 'ascii'))
    writeText(grid, column, row, text, color);
  return gridToText(grid, { ...capabilities, unicode: mode !== 'ascii', braille: true });
}

function* asImage(editor: Editor, scene: Scene, kind: string): Task<string | Uint8Array> {
  const [{ LETTER_WIDTH, pngBytes }, { MOST_SVG_SHAPES, svgText }] = yield* wait(
    Promise.all([import('../render/png.js'), import('../render/svg.js')]),
  );
  const labels = yield* labelsFor(editor, scene, LETTER_WIDTH, kind === 'png');
  if (kind === 'png') return yield* pngBytes(scene, labels);
  const { text, isVector } = yield* svgText(scene, labels, (id) =>
    editor.layers.title(editor.library.layerTable.byId[id]),
  );
  if (!isVector)
    warn(
      `more than ${countText(MOST_SVG_SHAPES)} shapes are in view, so the SVG holds an image; narrow it with --window, --only or --depth`,
    );
  return text;
}

export async function render(argv: readonly string[]): Promise<void> {
  const args = parseArguments(argv, USAGES.render);
  const [path] = args.operands;
  const output = args.value('output');
  const kind = output === undefined ? 'txt' : /\.(txt|png|svg)$/i.exec(output)?.[1].toLowerCase();
  if (!kind) throw new UsageError(`${output}: the name must end in .txt, .png or .svg`);
  const size = sizeFrom(args.value('size'), kind !== 'txt');
  const [window, depth] = [windowFrom(args.value('window')), depthFrom(args.value('depth'))];
  const only = args
    .value('only')
    ?.split(',')
    .map((text) => layerFrom('--only', text));
  const [mode, fill] = [
    chosenFrom('--mode', args.value('mode'), DISPLAY_MODES),
    chosenFrom('--fill', args.value('fill'), FILL_MODES),
  ];
  const detected = detectCapabilities(process.env);
  const capabilities: Capabilities =
    args.has('no-color') || output !== undefined ? { ...detected, colors: 'none' } : detected;

  const editor = new Editor();
  const { canvas, layers } = editor;
  editor.log.sink = ({ text }) => warn(text);
  adaptToTerminal(editor, capabilities);
  if (kind !== 'txt') canvas.fill = 'pattern';
  await withProgress(loadStyles(editor, path, args.value('layers')));
  [canvas.mode, canvas.fill] = [mode ?? canvas.mode, fill ?? canvas.fill];
  canvas.hidden.labels ||= args.has('no-text');
  const options = { ...readOptionsFor(layers.maps), partial: args.has('partial') };
  const drawsFromAfar = kind === 'txt' && !window && depth === Infinity && !args.has('cell');
  const library = await openInput(
    path,
    options,
    drawsFromAfar ? withPriming(path, (onChunk) => readLayout(path, { ...options, onChunk })) : undefined,
  );
  renumberFromFile(library, layers.maps);
  const cell = chosenCell(library, path, args.value('cell'));
  editor.replaceDocument(new Document(library), cell);
  for (const layer of only ? library.layerTable.byId : [])
    layers.setFlag(layer, 'hidden', !only?.some((wanted) => sameLayer(wanted, layer)));
  for (const layer of only ?? [])
    if (!library.layerTable.byId.some((used) => sameLayer(used, layer)))
      warn(`${path} has no layer ${layerText(layer)}`);

  const { dbu } = library;
  const box = window
    ? { left: window.left / dbu, bottom: window.bottom / dbu, right: window.right / dbu, top: window.top / dbu }
    : editor.viewedBounds();
  const sceneOf = ([width, height]: Size): Scene | undefined =>
    cell && { cell, viewport: fitViewport(box, width, height), depth, look: editor.look };
  const scene = sceneOf(size);
  if (kind !== 'txt' && !scene) throw new ReticleError(`${path}: there is no cell to draw`);
  const picture = await withProgress(
    kind !== 'txt' && scene ? asImage(editor, scene, kind) : asText(editor, sceneOf, size, capabilities),
  );
  await (output === undefined ? print(String(picture)) : withProgress(writeWhole(output, picture)));
}
