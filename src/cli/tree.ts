import { printable } from '../foundation/file-string.js';
import { countText } from '../foundation/numbers.js';
import type { Cell } from '../layout/cell.js';
import { sortedByName } from '../editor/panels/natural-order.js';
import { depthFrom, parseArguments } from './arguments.js';
import { chosenCell, jsonText, openInput, print } from './batch.js';
import { USAGES } from './usage.js';

/** Deeper rows give their level as a number instead. */
const DEEPEST_INDENT = 40;

interface Row {
  readonly cell: Cell;
  readonly level: number;
  readonly count: number;
  /** Its children have been listed under an earlier row. */
  readonly repeated: boolean;
}

/** Lists what a cell holds only once, or a small file could give endless output. */
function* rowsBelow(roots: readonly Cell[], depth: number): Generator<Row> {
  const listedAtLevel = new Map<Cell, number>();
  const waiting = roots.map((cell) => ({ cell, level: 0, count: 1 })).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { cell, level } = next;
    const children = level < depth ? cell.children() : new Map<Cell, number>();
    const listed = listedAtLevel.get(cell);
    const repeated = children.size > 0 && listed !== undefined && (listed <= level || depth === Infinity);
    yield { ...next, repeated };
    if (repeated || children.size === 0) continue;
    listedAtLevel.set(cell, level);
    for (const child of sortedByName([...children.keys()]).reverse())
      waiting.push({ cell: child, level: level + 1, count: children.get(child) ?? 0 });
  }
}

function* textLines(rows: Iterable<Row>): Generator<string> {
  for (const { cell, level, count, repeated } of rows) {
    const indent = '  '.repeat(Math.min(level, DEEPEST_INDENT)) + (level > DEEPEST_INDENT ? `[${level}] ` : '');
    yield `${indent}${printable(cell.name)}${count > 1 ? `  x${countText(count)}` : ''}${cell.defined ? '' : '  (missing)'}${repeated ? '  (as above)' : ''}\n`;
  }
}

/** Written piece by piece, since JSON.stringify would overflow the stack on a deep hierarchy. */
function* jsonPieces(rows: Iterable<Row>): Generator<string> {
  let open = 0;
  yield '[';
  for (const { cell, level, count, repeated } of rows) {
    const fields = jsonText({ name: cell.name, count, missing: !cell.defined, repeated }).slice(0, -1);
    yield `${']}'.repeat(open - level)}${open > level ? ',' : ''}${fields},"children":[`;
    open = level + 1;
  }
  yield `${']}'.repeat(open)}]\n`;
}

export async function tree(argv: readonly string[]): Promise<void> {
  const args = parseArguments(argv, USAGES.tree);
  const [path] = args.operands;
  const depth = depthFrom(args.value('depth'));
  const library = await openInput(path, { partial: args.has('partial') });
  const named = args.has('cell') ? chosenCell(library, path, args.value('cell')) : undefined;
  const rows = rowsBelow(named ? [named] : library.topCells(), depth);
  let block = '';
  for (const piece of args.has('json') ? jsonPieces(rows) : textLines(rows)) {
    if ((block += piece).length < 1 << 16) continue;
    await print(block);
    block = '';
  }
  await print(block);
}
