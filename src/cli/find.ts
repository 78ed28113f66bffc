import { printable } from '../foundation/file-string.js';
import { counted, countText } from '../foundation/numbers.js';
import { layerText } from '../layout/layer.js';
import { type FindHit, findMatches } from '../analysis/find.js';
import { Units } from '../editor/units.js';
import { parseArguments, UsageError } from './arguments.js';
import { chosenCell, jsonText, openInput, print, withProgress } from './batch.js';
import { USAGES } from './usage.js';

const DEFAULT_LIMIT = 10_000;

export async function find(argv: readonly string[]): Promise<void> {
  const args = parseArguments(argv, USAGES.find);
  const [path, pattern] = args.operands;
  const limit = Number(args.value('limit') ?? DEFAULT_LIMIT);
  if (!Number.isInteger(limit) || limit < 0)
    throw new UsageError(`--limit must be a whole number, not "${args.value('limit')}"`);
  if (pattern === '') throw new UsageError('PATTERN is empty');
  const library = await openInput(path, { partial: args.has('partial') });
  const top = chosenCell(library, path, args.value('cell'));
  const units = new Units(library.dbu);
  const hits: unknown[] = [];
  const onHit = ({ kind, text, layer, position, path: cells }: FindHit): void => {
    if (args.has('json'))
      hits.push({
        kind,
        text,
        layer: layer?.layer ?? null,
        datatype: layer?.datatype ?? null,
        ...units.micronPoint(position),
        path: cells,
      });
    else
      void print(
        `${[kind, text, layer ? layerText(layer) : '-', units.pointText(position), cells.join(' > ')].map(printable).join('\t')}\n`,
      );
  };
  const { total } = top ? await withProgress(findMatches(top, pattern, { limit, onHit })) : { total: 0 };
  if (args.has('json')) return print(`${jsonText({ cell: top?.name ?? null, total, hits })}\n`);
  process.stderr.write(
    `${counted(total, 'hit')}${total > limit ? `; the first ${countText(limit)} are listed` : ''}\n`,
  );
}
