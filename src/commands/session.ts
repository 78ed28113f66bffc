import { ReticleError } from '../foundation/error.js';
import { expandPath } from '../foundation/expand-path.js';
import type { Task } from '../foundation/task.js';
import { readTextFile } from '../foundation/text-file.js';
import { followRef } from '../editor/edits.js';
import { Editor } from '../editor/editor.js';
import { elementSummary } from '../editor/inspection.js';
import { type Keymap, loadKeymap } from '../editor/keymap.js';
import { isScript, layerFileFor, loadLyp, startUpScript } from '../editor/layer-files.js';
import { type ElementRef, elementOf, SELECT_MASKS } from '../editor/selection.js';
import { Interpreter } from '../tell/interpreter.js';
import { type Family, FLIP_DIRECTIONS, withUndoSteps } from './family.js';
import { toTellLayer } from './values.js';

/** What only the program around the editor can do. */
export interface ScreenHost {
  quit(): void;
  suspend(): void;
  redraw(): void;
}

const TYPED = 'line';
const TYPED_PLACE = new RegExp(`^${TYPED}:1:(\\d+): `);

/** An editor with the interpreter that drives it: the context of every command. */
export class Session {
  readonly interpreter: Interpreter<Session, ElementRef>;
  keymap: Keymap | undefined;
  host: ScreenHost | undefined;
  /** Layouts are opened without allowing edits. */
  readOnly = false;
  /** Typed lines, oldest first. */
  readonly typedLines: string[] = [];
  /** The last answer to each question, to be offered again. */
  readonly answers = new Map<string, string>();
  /** What `again` runs. */
  repeatableLine: string | undefined;
  /** Counts finished commands that are worth repeating. */
  repeatables = 0;
  private claimedRepeatables = 0;

  constructor(
    readonly families: readonly Family[],
    readonly editor = new Editor(),
  ) {
    this.interpreter = new Interpreter({
      commands: families.flatMap(withUndoSteps),
      constants: { ...SELECT_MASKS, ...FLIP_DIRECTIONS },
      context: this as Session,
      print: (text) => editor.log.say(text),
      layerNamed: (name) => {
        const layer = editor.layers.named(name);
        return layer && toTellLayer(layer);
      },
      describeHandle: (handle: ElementRef) => {
        const ref = followRef(handle);
        return ref ? elementSummary(editor, elementOf(ref)) : 'deleted element';
      },
      readFile: (path) => readTextFile(expandPath(path)),
    });
  }

  requireHost(): ScreenHost {
    if (!this.host) throw new ReticleError('this command needs a screen');
    return this.host;
  }

  useKeymap(nameOrFile: string | undefined): void {
    this.keymap = loadKeymap(nameOrFile, (line) => {
      try {
        this.interpreter.check(line, TYPED);
      } catch (error) {
        throw withColumn(error, false);
      }
    });
  }

  *runFile(path: string): Task<void> {
    yield* this.interpreter.run(readTextFile(path), { file: path });
  }

  /** The user's start-up script, then the given layer file or the one that goes with the layout. */
  *startUp(layout: string | undefined, layerFile = layerFileFor(layout)): Task<void> {
    const script = startUpScript();
    if (script !== undefined) yield* this.runFile(script);
    if (layerFile !== undefined) yield* this.loadLayers(layerFile);
  }

  /** A .lyp file, or a TELL script. */
  loadLayers(path: string): Task<void> {
    return isScript(path) ? this.runFile(path) : loadLyp(this.editor.layers, path);
  }

  /** Errors in a `typed` line name the column; those in a key's line do not, since the user never saw it. */
  *runLine(line: string, typed: boolean): Task<string | undefined> {
    const before = this.repeatables;
    try {
      const value = yield* this.interpreter.run(line, { file: TYPED, lenient: true });
      if (this.repeatables > Math.max(before, this.claimedRepeatables))
        [this.repeatableLine, this.claimedRepeatables] = [line, this.repeatables];
      return value;
    } catch (error) {
      throw withColumn(error, typed);
    }
  }

  /** Makes the task one undo step, which is taken back if it fails or is cancelled. */
  *transaction(task: Task<unknown>): Task<void> {
    const { editor } = this;
    editor.document.history.beginGroup();
    try {
      yield* task;
      editor.document.history.endGroup();
    } catch (error) {
      if (editor.document.history.abandonGroup()) editor.afterUndo([]);
      throw error;
    } finally {
      editor.document.acknowledge();
    }
  }
}

function withColumn(error: unknown, shown: boolean): unknown {
  if (error instanceof ReticleError)
    error.message = error.message.replace(TYPED_PLACE, (_, column) =>
      shown && column !== '1' ? `column ${column}: ` : '',
    );
  return error;
}
