import { Cancelled, messageOf } from '../foundation/error.js';
import { type Progress, runTask, type Task } from '../foundation/task.js';
import type { KeyPress } from '../editor/dialogs/dialog.js';
import { PointEntry } from '../editor/dialogs/point-entry.js';
import { Prompt } from '../editor/dialogs/prompt.js';
import { parsePoint, STARTS_POINT } from '../editor/typed-point.js';
import { activeContexts, boundLine } from './key-contexts.js';
import type { Session } from './session.js';

/** Work that has gone on this long shows its progress and can be stopped. */
const SLOW_MS = 120;

interface Job {
  readonly abort: AbortController;
  /** Whether view keys may run beside it. */
  readonly allowsLooking: boolean;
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
    const { keymap, editor } = this.session;
    return keymap !== undefined && boundLine(keymap, activeContexts(editor), key) !== undefined;
  }

  press(key: KeyPress): void {
    const { keymap, host } = this.session;
    if (key.name === 'Ctrl+Z') return host?.suspend();
    const job = this.isBusy ? this.jobs.at(-1) : undefined;
    if (job && (key.name === 'Ctrl+C' || (this.progress && key.name === 'Esc'))) {
      this.queue.length = 0;
      return job.abort.abort();
    }
    if (job && keymap && this.progress && this.queue.length === 0) {
      if (/^quit\b/.test(boundLine(keymap, ['browse', 'global'], key.name) ?? '')) job.abort.abort();
      const look =
        job.allowsLooking && this.session.editor.focus === 'view' && !keymap.browse.has(key.name)
          ? keymap.canvas.get(key.name)
          : undefined;
      if (look !== undefined && /^(movecursor|stepcursor|pan|zoomin|zoomout|zoomall)\b[^;]*$/.test(look))
        return void this.start(this.session.runLine(look, false));
    }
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

  /** Runs a task as a key's command is run. An error goes to `onError`, or else to the log. */
  async start(
    task: Task<unknown>,
    { allowsLooking = true, onError }: { allowsLooking?: boolean; onError?: (error: unknown) => void } = {},
  ): Promise<void> {
    const job = { abort: new AbortController(), allowsLooking };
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
      this.apply(key);
    }
    this.watchForSlowWork();
    if (this.isBusy) return;
    this.onChange();
    for (const resolve of this.idleWaiters.splice(0)) resolve();
  }

  private apply(key: KeyPress): void {
    const { editor, keymap } = this.session;
    const { top } = editor.dialogs;
    editor.log.recent = [];
    if (top && (key.name === 'Esc' || key.name === 'Ctrl+C')) return this.cancel(key);
    top?.press(key);
    if (top instanceof PointEntry && STARTS_POINT.test(key.text ?? ''))
      return void this.start(this.typePoint(top, key.text ?? ''));
    if (top && !(top instanceof PointEntry)) return;
    const line = keymap && boundLine(keymap, activeContexts(editor), key.name);
    if (line !== undefined) void this.start(this.session.runLine(line, false));
  }

  /** Esc while typing a point cancels the whole command, as it does anywhere else in point entry. */
  private cancel({ name }: KeyPress): void {
    const { open } = this.session.editor.dialogs;
    const [below, top] = [open.at(-2), open.at(-1)];
    top?.cancel();
    if (name === 'Ctrl+C' || (below instanceof PointEntry && top instanceof Prompt)) below?.cancel();
  }

  private *typePoint(entry: PointEntry, typed: string): Task<void> {
    const { dialogs, units, camera } = this.session.editor;
    const label = `${entry.options.command}: ${entry.wanted}`;
    entry.take(
      yield* dialogs.ask(
        new Prompt({ label, typed, parse: (text) => parsePoint(text, units, entry.points.at(-1) ?? camera.cursor) }),
      ),
    );
  }
}
