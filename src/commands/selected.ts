// What commands need to know about the selection.
import { ReticleError } from '../foundation/error.js';
import type { Element } from '../layout/element.js';
import type { Editor } from '../editor/editor.js';
import { elementOf, maskOf, type Selected } from '../editor/selection.js';
import { intoEdited } from './values.js';

export function isSelectable({ selection, layers }: Editor, element: Element): boolean {
  return (
    (selection.mask & maskOf(element)) !== 0 && (element.kind === 'placement' || layers.isSelectable(element.layer))
  );
}

/** For when layers were hidden or locked, or elements came to lie on such layers. */
export function dropUnselectable({ selection, layers }: Editor): void {
  const isFree = (item: Selected): boolean => {
    const element = elementOf(item);
    return element.kind === 'placement' || layers.isSelectable(element.layer);
  };
  if (!selection.all().every(isFree)) selection.keepOnly(isFree);
}

/** The cursor's reach in the edited cell's units. */
export function pickReach(editor: Editor): number {
  const { xx, yx } = intoEdited(editor);
  return editor.camera.reach * Math.hypot(xx, yx);
}

/** For a command that will change the selected elements. An empty selection does not stop a script. */
export function selectionToEdit(editor: Editor): Selected[] {
  editor.navigation.requireEdited();
  editor.document.mustBeEditable();
  dropUnselectable(editor);
  if (editor.selection.size === 0) editor.log.warn('nothing is selected');
  return editor.selection.all();
}

/** Without the partly selected shapes, which only `move` can use. */
export function wholeSelection(editor: Editor): Selected[] {
  const all = selectionToEdit(editor);
  const whole = all.filter(({ vertices }) => !vertices);
  if (whole.length < all.length) editor.log.warn('partly selected shapes can only be moved, and were left as they are');
  return whole;
}

export function mustHaveSelection({ selection }: Editor): void {
  if (selection.size === 0) throw new ReticleError('nothing is selected');
}
