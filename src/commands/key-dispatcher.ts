import { Cancelled, messageOf } from '../foundation/error.js';
import { type Progress, runTask, type Task } from '../foundation/task.js';
import type { Point } from '../geometry/point.js';
import type { Dialog, KeyPress } from '../editor/dialogs/dialog.js';
import { PointEntry } from '../editor/dialogs/point-entry.js';
import { Prompt } from '../editor/dialogs/prompt.js';
import { parsePoint, STARTS_POINT } from '../editor/typed-point.js';
import { activeContexts, boundLine } from './key-contexts.js';
import type { Session } from './session.js';

/** Work that has gone on this long shows its progress and can be stopped. */
const SLOW_MS = 120;

const QUITS = /^quit\b/;
const ONLY_LOOKS = /^(movecursor|stepcursor|pan|zoomin|zoomout|zoomall)\b[^;]*$/;

interface JobOptions {
  /** It replaces the layout, so there is nothing to look at meanwhile, and nothing to lose by quitting. */
  readonly readsLayout?: boolean;
  /** Gets an error instead of the log. */
  readonly onError?: (error: unknown) => void;
}

interface Job extends JobOptions {
  readonly abort: AbortController;
}

/**
 * Gives each key its effect, in order: a key waits until the command before it has ended or is asking for something.
 * So pasted or fast typing does exactly what slow typing does.
 */
export class KeyDispatcher {
  /** Set while a slow job runs. */
  progress: Progress | undefined;
  private readonly queue: KeyPress[] = [];
  private readonly jobs: Job[] = [];
  private pointPrompt: Dialog<Point> | undefined;
  private reported: Progress | undefined;
  private slowTimer: NodeJS.Timeout | undefined;
  private readonly idleWaiters: (() => void)[] = [];

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {
    session.editor.dialogs.onOpen = () => {
      session.editor.document.acknowledge();
      queueMicrotask(() => this.drain());
    };
  }

  /** Each job that is not at work waits in one dialog. */
  get isBusy(): boolean {
    return this.jobs.length > this.session.editor.dialogs.open.length;
  }

  get isIdle(): boolean {
    return this.jobs.length === 0;
  }

  isBound(key: string): boolean {
    return this.lineFor(key) !== undefined;
  }

  press(key: KeyPress): void {
    if (key.name === 'Ctrl+Z') return this.session.host?.suspend();
    const job = this.progress && this.jobs.at(-1);
    if (job && (key.name === 'Esc' || key.name === 'Ctrl+C')) return this.interrupt();
    const line = job && this.queue.length === 0 ? this.lineFor(key.name) : undefined;
    // Only reading gives way to quitting: a save or an edit ends first.
    if (job?.readsLayout && QUITS.test(line ?? '')) job.abort.abort();
    if (line !== undefined && !job?.readsLayout && ONLY_LOOKS.test(line))
      return void this.start(this.session.runLine(line, false));
    this.queue.push(key);
    this.drain();
  }

  /** Drops the waiting keys and cancels whatever is running. */
  stop(): void {
    this.queue.length = 0;
    for (const job of this.jobs) job.abort.abort();
  }

  /** Resolves once every key so far has had its effect. */
  settled(): Promise<void> {
    return new Promise((resolve) => {
      this.idleWaiters.push(resolve);
      this.drain();
    });
  }

  /** Runs a task as a key's command is run. */
  async start(task: Task<unknown>, { readsLayout, onError }: JobOptions = {}): Promise<void> {
    const job = { abort: new AbortController(), readsLayout };
    const { session } = this;
    // A job that starts while another waits for a point belongs to that one's undo step.
    const work = this.jobs.push(job) === 1 ? session.transaction(task) : task;
    this.watchForSlowWork();
    try {
      await runTask(work, { signal: job.abort.signal, onProgress: (progress) => this.report(progress) });
    } catch (error) {
      if (onError) onError(error);
      else if (!(error instanceof Cancelled)) session.editor.log.say(messageOf(error), 'error');
      else if (job.abort.signal.aborted) session.editor.log.warn('stopped; nothing was changed');
    }
    this.jobs.splice(this.jobs.indexOf(job), 1);
    this.drain();
  }

  private lineFor(key: string): string | undefined {
    const { keymap, editor } = this.session;
    return keymap && boundLine(keymap, activeContexts(editor), key);
  }

  /** Keys typed meanwhile were meant for the work's result, and go with it. */
  private interrupt(): void {
    this.queue.length = 0;
    for (const { abort } of this.jobs.slice(this.session.editor.dialogs.open.length)) abort.abort();
  }

  private report(progress: Progress): void {
    const percent = ({ fraction = 0 }: Progress): number => Math.floor(fraction * 50);
    this.reported = progress;
    if (!this.progress || (this.progress.label === progress.label && percent(this.progress) === percent(progress)))
      return;
    this.progress = progress;
    this.onChange();
  }

  private watchForSlowWork(): void {
    if (this.isBusy) {
      this.slowTimer ??= setTimeout(() => {
        this.progress = this.reported ?? { label: 'working' };
        if (this.queue.some(({ name }) => name === 'Ctrl+C')) this.interrupt();
        this.onChange();
      }, SLOW_MS);
      return;
    }
    clearTimeout(this.slowTimer);
    this.slowTimer = this.progress = this.reported = undefined;
  }

  private drain(): void {
    while (!this.isBusy) {
      this.watchForSlowWork();
      const key = this.queue.shift();
      if (!key) break;
      this.onChange();
      try {
        this.apply(key);
      } catch (error) {
        this.session.editor.log.say(messageOf(error), 'error');
      }
    }
    this.watchForSlowWork();
    if (this.isBusy) return;
    this.onChange();
    for (const resolve of this.idleWaiters.splice(0)) resolve();
  }

  private apply(key: KeyPress): void {
    const { editor } = this.session;
    const { top } = editor.dialogs;
    editor.log.recent = [];
    if (top && (key.name === 'Esc' || key.name === 'Ctrl+C')) return this.cancel(key);
    top?.press(key);
    if (top instanceof PointEntry && STARTS_POINT.test(key.text ?? ''))
      return void this.start(this.typePoint(top, key.text ?? ''));
    if (top && !(top instanceof PointEntry)) return;
    const line = this.lineFor(key.name);
    if (line !== undefined) void this.start(this.session.runLine(line, false));
  }

  /** Esc while typing a point cancels the whole command, as it does anywhere else in point entry. */
  private cancel({ name }: KeyPress): void {
    const { open } = this.session.editor.dialogs;
    const [below, top] = [open.at(-2), open.at(-1)];
    top?.cancel();
    if (name === 'Ctrl+C' || top === this.pointPrompt) below?.cancel();
  }

  private *typePoint(entry: PointEntry, typed: string): Task<void> {
    const { dialogs, units, camera } = this.session.editor;
    const label = `${entry.options.command}: ${entry.wanted}`;
    const parse = (text: string): Point => parsePoint(text, units, entry.points.at(-1) ?? camera.cursor);
    const preview = (text: string): void => {
      try {
        entry.typed = parse(text);
      } catch {
        entry.typed = undefined;
      }
    };
    const prompt = new Prompt({ label, typed, parse, onChange: preview, closesWhenEmpty: true });
    this.pointPrompt = prompt;
    try {
      entry.take(yield* dialogs.ask(prompt));
    } finally {
      entry.typed = undefined;
    }
  }
}
