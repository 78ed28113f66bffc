// The keys that matter now, as the keymap in use has them.
import { isEmptyBox } from '../geometry/box.js';
import { cellExtent } from '../layout/extent.js';
import type { Hint } from '../editor/dialogs/dialog.js';
import { PointEntry } from '../editor/dialogs/point-entry.js';
import type { Editor } from '../editor/editor.js';
import { activeContexts, boundLine } from './key-contexts.js';
import type { Session } from './session.js';

/** A word, and the lines whose keys stand before it. */
type Wanted = readonly [word: string, ...lines: string[]];

const MOVE: Wanted = ['move', 'movecursor(-1,0)', 'movecursor(0,-1)', 'movecursor(0,1)', 'movecursor(1,0)'];
const ZOOM: Wanted = ['zoom', 'zoomin', 'zoomout'];
const HELP: Wanted = ['help', 'help'];
const COMMAND: Wanted = ['command', 'commandline'];
const QUIT: Wanted = ['quit', 'quit'];
const NEXT_PANEL: Wanted = ['next panel', 'nextpanel(1)'];
const FOLD: Wanted = ['fold', 'foldrow(true)', 'foldrow(false)'];
const FILTER: Wanted = ['filter', 'filterrows'];

/** The most important first: what does not fit is cut from the end. */
function wantedHints({ dialogs, focus, selection, results, navigation, document }: Editor): Wanted[] {
  const { top } = dialogs;
  if (top instanceof PointEntry) {
    const ends = top.options.atLeast !== undefined && top.points.length > 0;
    const posing: Wanted[] = top.options.posable
      ? [
          ['turn', 'turnpreview(90)'],
          ['mirror', 'flippreview(_horizontal)', 'flippreview(_vertical)'],
        ]
      : [];
    return [
      [ends ? 'take (twice ends)' : 'take', 'takepoint'],
      ...posing,
      MOVE,
      ...(top.points.length > 0 ? [['back', 'takebackpoint'] as const] : []),
      ['snap', 'snapcursor'],
      ZOOM,
    ];
  }
  if (focus === 'cells')
    return [HELP, ['open', 'openrow'], FOLD, FILTER, ['parents', 'showparents'], NEXT_PANEL, ['back', 'cancel']];
  if (focus === 'results')
    return [HELP, ['go there', 'openrow'], FOLD, FILTER, ['close', 'closeresults'], NEXT_PANEL, ['back', 'cancel']];
  if (focus === 'layers') {
    return [
      HELP,
      ['hide', 'hidelayer'],
      ['only', 'showonlylayer'],
      ['all', 'showalllayers'],
      ['draw on', 'openrow'],
      FILTER,
      ['back', 'cancel'],
      ['lock', 'locklayer'],
      ['fill', 'filllayer'],
      ['save/restore state', 'savelaystatus', 'restorelaystatus'],
      ['unused', 'listunusedlayers'],
    ];
  }
  if (selection.size > 0) {
    return [
      HELP,
      ['move', 'move'],
      ['copy', 'copy'],
      ['rotate', 'rotate'],
      ['delete', 'delete'],
      ['properties', 'properties'],
      ['unselect', 'cancel'],
      ['next beneath', 'selecthere'],
      ['flip', 'flip(_horizontal)', 'flip(_vertical)'],
      ['undo', 'undo'],
    ];
  }
  const when = (applies: boolean, ...wanted: Wanted[]): Wanted[] => (applies ? wanted : []);
  const drawing = when(!document.readOnly, ['box', 'addbox'], ['wire', 'addwire'], ['text', 'addtext']);
  if (!navigation.viewed) return [HELP, ...when(!document.readOnly, ['new cell', 'newcell']), COMMAND, QUIT];
  const isBlank = !document.readOnly && isEmptyBox(cellExtent(navigation.viewed));
  return [
    HELP,
    ...when(!results.isEmpty, ['next/previous', 'nextresult(1)', 'nextresult(-1)']),
    ...when(document.dirty, ['save', 'save'], ['undo', 'undo']),
    ...when(navigation.trail.length + navigation.inPlace.length > 0, ['up', 'leavecell']),
    ...when(isBlank, ...drawing, ['place cell', 'cellref'], ['layer', 'usinglayer']),
    MOVE,
    ZOOM,
    ['fit', 'zoomall'],
    ['panels', 'nextpanel(1)'],
    COMMAND,
    QUIT,
    ['inspect', 'inspect'],
    ['enter', 'entercell'],
    ['find', 'find'],
    ...when(!document.readOnly, ['select', 'selecthere']),
    ...when(!isBlank, ...drawing),
    ['ruler', 'addruler'],
    ['depth', 'changedepth(-1)', 'changedepth(1)'],
  ];
}

const plain = (line: string): string => line.replace(/[\s;]/g, '').replace(/\(\)$/, '');

export function currentHints(session: Session): Hint[] {
  const { editor, keymap } = session;
  const { top } = editor.dialogs;
  if (!keymap || (top && !(top instanceof PointEntry))) return top?.hints() ?? [];
  const contexts = activeContexts(editor);
  const keyOfLine = new Map<string, string>();
  for (const [key, line] of contexts.flatMap((context) => [...keymap[context]])) {
    if (!keyOfLine.has(plain(line)) && boundLine(keymap, contexts, key) === line) keyOfLine.set(plain(line), key);
  }
  const hints = wantedHints(editor).flatMap(([word, ...lines]): Hint[] => {
    const keys = lines.flatMap((line) => keyOfLine.get(line) ?? []);
    if (keys.length === 0) return [];
    return [
      [
        keys.join('') === 'hjkl'
          ? 'hjkl'
          : keys.length === 4 && keys.some((key) => key.length > 1)
            ? 'arrows'
            : keys.join(' '),
        word,
      ],
    ];
  });
  if (!top) return hints;
  // Turning and mirroring cannot be guessed, so they come before typing.
  const first = top.options.posable ? 3 : 1;
  return [...hints.slice(0, first), ...top.hints(), ['Esc', 'cancel'], ...hints.slice(first)];
}
