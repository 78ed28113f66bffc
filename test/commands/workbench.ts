import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Session } from '../../src/commands/session.js';
import { COMMAND_TABLE } from '../../src/commands/table.js';
import { PointEntry } from '../../src/editor/dialogs/point-entry.js';
import { runTask } from '../../src/foundation/task.js';
import type { Point } from '../../src/geometry/point.js';
import type { Element } from '../../src/layout/element.js';
import { layerText } from '../../src/layout/layer.js';
import { scratchFolder } from '../foundation/scratch-folder.js';

const pointText = ({ x, y }: Point): string => `${x / 1000 + 0},${y / 1000 + 0}`;

function firstMemberText(element: Element): string {
  if (element.kind === 'placement' || element.kind === 'text') {
    const { origin, angle = 0, mirror = false, magnification = 1 } = element;
    const what = element.kind === 'text' ? `text ${layerText(element.layer)} ${element.text}` : `ref ${element.cell}`;
    const pose = [angle !== 0 && `r${angle}`, mirror && 'mirrored', magnification !== 1 && `x${magnification}`];
    return [what, pointText(origin), ...pose.filter(Boolean)].join(' ');
  }
  const start = `${element.kind} ${layerText(element.layer)}`;
  if (element.kind === 'box') {
    const { left, bottom, right, top } = element.box;
    return `${start} ${pointText({ x: left, y: bottom })} ${pointText({ x: right, y: top })}`;
  }
  return `${start} ${element.points.map(pointText).join(' ')}${element.kind === 'path' ? ` w${element.width / 1000}` : ''}`;
}

/** In micrometres, for a 1 nm unit: "box 1/0 0,0 2,1", "ref A 5,0 r90 mirrored x2 3*2 by 1,0 0,1". */
export function elementText(element: Element): string {
  const { repetition } = element;
  if (!repetition) return firstMemberText(element);
  return 'offsets' in repetition
    ? `${firstMemberText(element)} at ${repetition.offsets.map(pointText).join(' ')}`
    : `${firstMemberText(element)} ${repetition.columns}*${repetition.rows} by ${pointText(repetition.columnStep)} ${pointText(repetition.rowStep)}`;
}

/** A session without a screen, whose lines are each one undo step. */
export class Workbench {
  readonly session = new Session(COMMAND_TABLE);
  readonly editor = this.session.editor;
  private folder: string | undefined;

  constructor() {
    onTestFinished(() => this.editor.document.close(false));
  }

  /** Gives the line's value as it would be shown. */
  async run(line: string): Promise<string | undefined> {
    const { session } = this;
    let value: string | undefined;
    function* keepingValue(): ReturnType<Session['transaction']> {
      value = yield* session.runLine(line, true);
    }
    await runTask(session.transaction(keepingValue()));
    return value;
  }

  /** Runs an interactive line, entering the points "x,y x,y" when it asks. */
  async enter(line: string, points: string, prepare?: (entry: PointEntry) => void): Promise<string | undefined> {
    const { dialogs, units } = this.editor;
    const waiting = points.split(' ').map((point) => point.split(',').map(Number));
    const answer = (): void => {
      const entry = dialogs.top;
      if (!(entry instanceof PointEntry)) return entry?.cancel();
      prepare?.(entry);
      while (dialogs.top === entry) {
        const next = waiting.shift();
        entry.strokes();
        if (next) entry.take(units.point({ x: next[0], y: next[1] }));
        else entry.cancel();
      }
    };
    dialogs.onOpen = () => queueMicrotask(answer);
    try {
      return await this.run(line);
    } finally {
      dialogs.onOpen = undefined;
    }
  }

  elements(cell?: string): Element[] {
    const { library, navigation } = this.editor;
    return [...(cell === undefined ? navigation.requireViewed() : library.requireCell(cell)).elements()];
  }

  /** Sorted, since an edited element moves to the end. */
  contents(cell?: string): string[] {
    return this.elements(cell).map(elementText).sort();
  }

  everything(): Record<string, string[]> {
    return Object.fromEntries(this.editor.library.cells().map(({ name }) => [name, this.contents(name)]));
  }

  said(): string[] {
    return this.editor.log.lines.map(({ text }) => text);
  }

  path(name: string): string {
    return join((this.folder ??= scratchFolder()), name);
  }

  async saved(name: string): Promise<Buffer> {
    await this.run(`saveas("${this.path(name)}")`);
    return readFileSync(this.path(name));
  }
}

/** With an open, empty cell TOP, and a cell A that holds a 2 by 1 box on layer 1. */
export async function workbench(...lines: string[]): Promise<Workbench> {
  const bench = new Workbench();
  await bench.run('newcell("A"); addbox({0,0},{2,1},1); newcell("TOP"); opencell("TOP")');
  for (const line of lines) await bench.run(line);
  return bench;
}
