import { Cancelled, messageOf, ReticleError } from '../../foundation/error.js';
import type { Task } from '../../foundation/task.js';
import { type DisplayMode, isPixelMode, PIXEL_MODES } from '../../editor/canvas.js';
import { openDocument } from '../../commands/files.js';
import { KeyDispatcher } from '../../commands/key-dispatcher.js';
import { compareWith, loadMarkers } from '../../commands/review.js';
import { Session } from '../../commands/session.js';
import { COMMAND_TABLE } from '../../commands/table.js';
import { watchDocument } from '../../commands/watch.js';
import { detectCapabilities } from '../../terminal/capabilities.js';
import type { Report } from '../../terminal/probe.js';
import { type EndReason, Terminal, type TerminalOptions } from '../../terminal/terminal.js';
import { ScreenComposer } from '../../../views/screen-composer.js';
import { adaptToTerminal } from '../terminal-defaults.js';

export interface BrowserOptions extends Pick<TerminalOptions, 'stdin' | 'stdout' | 'process'> {
  readonly file: string;
  readonly cell?: string;
  readonly layers?: string;
  readonly keymap?: string;
  readonly markers?: string;
  readonly diff?: string;
  readonly mode?: DisplayMode;
  readonly readOnly?: boolean;
  readonly watch?: boolean;
  readonly partial?: boolean;
  readonly env?: NodeJS.ProcessEnv;
}

export type Ending = 'quit' | EndReason;

/** A pause in typing that is used to get ready for the next key, and to see if the file has changed. */
const LULL_MS = 100;

/** The full-screen program: joins the terminal, the keys, the editor and the views. */
export class Browser {
  readonly session = new Session(COMMAND_TABLE);
  readonly keys = new KeyDispatcher(this.session, () => this.changed());
  private readonly composer = new ScreenComposer(this.session, this.keys, () => this.changed());
  private readonly terminal: Terminal;
  private stopWatching: (() => void) | undefined;
  private finish: ((outcome: { ending: Ending } | { error: unknown }) => void) | undefined;
  private isOpen = false;
  private readonly lull = setTimeout(() => this.afterTyping(), LULL_MS).unref();

  constructor(private readonly options: BrowserOptions) {
    const { session, keys } = this;
    const { editor } = session;
    const detected = detectCapabilities(options.env ?? process.env);
    // A mode that is asked for by name overrules what the environment says.
    const { mode } = options;
    const capabilities =
      mode === undefined
        ? detected
        : { ...detected, unicode: mode !== 'ascii', braille: mode === 'blocks' ? detected.braille : mode !== 'ascii' };
    adaptToTerminal(editor, capabilities);
    if (mode && isPixelMode(mode)) this.offer(mode);
    editor.canvas.mode = mode ?? editor.canvas.mode;
    if (mode === undefined && !detected.unicode && detected.queries !== 'status')
      editor.log.say('the locale is not UTF-8, so the picture is ASCII; try --mode braille');
    session.readOnly = options.readOnly ?? false;
    session.useKeymap(options.keymap);
    this.terminal = new Terminal({
      ...options,
      capabilities,
      isBound: (name) => keys.isBound(name),
      onKey: (key) => keys.press(key),
      onResize: () => this.changed(),
      onReport: (report) => this.learn(report),
      onEnd: (ending) => this.finish?.({ ending }),
    });
    session.host = {
      quit: () => this.finish?.({ ending: 'quit' }),
      suspend: () => void this.terminal.suspend(),
      redraw: () => this.terminal.redraw(),
    };
  }

  /** Resolves, or rejects with what made it impossible to go on, once the terminal is restored. */
  async run(): Promise<Ending> {
    const outcome = await new Promise<{ ending: Ending } | { error: unknown }>((resolve) => {
      this.finish = resolve;
      this.terminal.enter();
      this.fitScreen();
      void this.keys.start(this.open(), { readsLayout: true, onError: (error) => this.notOpened(error) });
    });
    this.finish = undefined;
    this.stopWatching?.();
    this.keys.stop();
    const { document } = this.session.editor;
    const keepsEdits = !('ending' in outcome) || outcome.ending !== 'quit';
    const advice =
      keepsEdits && document.dirty && document.hasJournal ? `; open ${document.path} again to recover your edits` : '';
    document.close(keepsEdits);
    await this.terminal.close();
    if ('ending' in outcome) return outcome.ending;
    throw advice ? new ReticleError(messageOf(outcome.error) + advice) : outcome.error;
  }

  fail(error: unknown): void {
    this.finish?.({ error });
  }

  private *open(): Task<void> {
    const { session, options } = this;
    const { editor } = session;
    try {
      yield* session.startUp(options.file, options.layers);
    } catch (error) {
      // Only a file that was asked for by name is reason enough not to show the layout.
      if (options.layers !== undefined || error instanceof Cancelled) throw error;
      editor.log.say(messageOf(error), 'error');
    }
    if (options.mode && editor.display.modes.includes(options.mode)) editor.canvas.mode = options.mode;
    yield* openDocument(session, options.file, options);
    if (options.markers !== undefined) yield* loadMarkers(editor, options.markers);
    if (options.diff !== undefined) yield* compareWith(editor, options.diff);
    if (options.watch) this.stopWatching = watchDocument(session, this.keys, () => this.changed());
    this.isOpen = true;
  }

  private notOpened(error: unknown): void {
    if (!this.isOpen) this.finish?.(error instanceof Cancelled ? { ending: 'quit' } : { error });
  }

  private offer(mode: DisplayMode): boolean {
    const { modes } = this.session.editor.display;
    return !modes.includes(mode) && modes.push(mode) > 0;
  }

  private learn(report: Report): void {
    const { display, canvas, log } = this.session.editor;
    display.background = report.background ?? display.background;
    display.cellSize = report.cellSize ?? display.cellSize;
    for (const mode of PIXEL_MODES) {
      if (report[mode] && this.offer(mode))
        log.say(`this terminal can show real pixels: try :displaymode("${mode}") or --mode ${mode}`);
      if (report[mode] !== false || canvas.mode !== mode) continue;
      display.modes = display.modes.filter((other) => other !== mode);
      canvas.mode = display.modes[0];
      log.warn(`this terminal does not report ${mode} graphics, so the picture is ${canvas.mode}`);
    }
    this.changed();
  }

  private afterTyping(): void {
    const { focus, cellTree, document } = this.session.editor;
    if (!this.finish || this.keys.isBusy) return;
    if (focus === 'cells') cellTree.flatNodes();
    if (document.lookAtDisk()) this.changed();
  }

  private fitScreen(): void {
    const { display } = this.session.editor;
    [display.columns, display.rows] = [this.terminal.columns, this.terminal.rows];
    this.composer.fit();
  }

  private changed(): void {
    this.fitScreen();
    this.lull.refresh();
    // An empty frame before a layout that opens at once would only delay it.
    const isOpeningQuickly = !this.isOpen && this.keys.isBusy && !this.keys.progress;
    if (this.finish && !isOpeningQuickly) this.terminal.present(() => this.composer.frame());
  }
}
