import { formatOfSuffix } from '../formats/detect.js';
import { writeLayout } from '../formats/layout-file.js';
import { type Layer, layerText } from '../layout/layer.js';
import { layerFrom, parseArguments, UsageError } from './arguments.js';
import { chosenCell, openInput, warn, withProgress } from './batch.js';
import { USAGES } from './usage.js';

export function checkOutputName(path: string): void {
  if (!formatOfSuffix(path))
    throw new UsageError(`${path}: the name must end in .gds, .oas or .cif, with or without .gz`);
}

function mapFrom(text: string | undefined): Map<string, Layer> {
  const map = new Map<string, Layer>();
  for (const pair of text?.split(',') ?? []) {
    const sides = pair.split('=');
    if (sides.length !== 2) throw new UsageError(`--map needs pairs like 8/0=10/0, not "${pair}"`);
    const source = layerText(layerFrom('--map', sides[0]));
    if (map.has(source)) throw new UsageError(`--map names layer ${source} twice`);
    map.set(source, layerFrom('--map', sides[1]));
  }
  return map;
}

export async function convert(argv: readonly string[]): Promise<void> {
  const args = parseArguments(argv, USAGES.convert);
  const [input, output] = args.operands;
  checkOutputName(output);
  const only = args
    .value('only')
    ?.split(',')
    .map((text) => layerText(layerFrom('--only', text)));
  const renumbered = mapFrom(args.value('map'));
  const library = await openInput(input, { partial: args.has('partial') });
  const cell = args.has('cell') ? chosenCell(library, input, args.value('cell'))?.name : undefined;
  const inFile = new Set(library.layerTable.byId.map(layerText));
  for (const layer of new Set([...(only ?? []), ...renumbered.keys()]))
    if (!inFile.has(layer)) warn(`${input} has no layer ${layer}`);
  const targetOf = (layer: Layer): Layer | undefined =>
    only?.includes(layerText(layer)) === false ? undefined : (renumbered.get(layerText(layer)) ?? layer);
  const mapLayer = only || renumbered.size > 0 ? targetOf : undefined;
  const notes = await withProgress(writeLayout(library, output, { cell, flatten: args.has('flatten'), mapLayer }));
  for (const note of notes) warn(`${output}: ${note}`);
}
