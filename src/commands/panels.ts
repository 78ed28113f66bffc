import { Cancelled, ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { Prompt } from '../editor/dialogs/prompt.js';
import type { Editor, Focus } from '../editor/editor.js';
import { listMove } from '../editor/list-cursor.js';
import type { CellNode } from '../editor/panels/cell-tree.js';
import { type Family, overload } from './family.js';
import { visitResult } from './review.js';

function focusedPanel(editor: Editor): Editor['cellTree' | 'layerList' | 'results'] {
  if (editor.focus === 'view') throw new ReticleError('no panel has the focus');
  return { cells: editor.cellTree, layers: editor.layerList, results: editor.results }[editor.focus];
}

function nextPanel(editor: Editor, steps: number): void {
  editor.dialogs.mustBeAvailable();
  const order: Focus[] = ['view', ...(editor.results.isEmpty ? [] : (['results'] as const)), 'cells', 'layers'];
  editor.focus = order.at((order.indexOf(editor.focus) + steps) % order.length) ?? 'view';
}

function openNode(editor: Editor, node: CellNode): void {
  if (!node.cell.defined) throw new ReticleError(`cell "${node.cell.name}" is missing from this file`);
  const trail = [];
  for (let above = node.parent; above; above = above.parent)
    trail.push({ cell: above.cell, view: editor.navigation.viewed === above.cell ? editor.camera.view : undefined });
  editor.openCell(node.cell, trail.reverse());
  editor.focus = 'view';
}

function openRow(editor: Editor): void {
  const { focus, cellTree, layerList, results, layers } = editor;
  if (focus === 'cells' && cellTree.chosen) openNode(editor, cellTree.chosen);
  if (focus === 'layers' && layerList.chosen) {
    if (layerList.chosen.heading === undefined) layers.use(layerList.chosen.entries[0].layer);
    else layerList.fold(!layerList.chosen.folded);
  }
  if (focus === 'results' && results.chosen) {
    const { group, result } = results.chosen;
    if (result) return visitResult(editor, result);
    results.fold(!results.isFolded(group));
    if (group.description) editor.log.say(group.description);
  }
}

/** Enter keeps the filter; in the cell tree it also opens the chosen cell. Esc clears it. */
function* filterRows(editor: Editor): Task<void> {
  const panel = focusedPanel(editor);
  const prompt = new Prompt({
    label: `filter ${editor.focus}`,
    typed: panel.filter,
    placeholder: 'part of a name; Up and Down choose',
    parse: (text) => text,
    onChange: (text) => panel.setFilter(text),
    onOtherKey: ({ name }) => panel.move(listMove(name, panel.cursor.height) ?? 0),
  });
  try {
    yield* editor.dialogs.ask(prompt);
  } catch (error) {
    if (error instanceof Cancelled) panel.setFilter('');
    throw error;
  }
  if (panel === editor.cellTree) openRow(editor);
}

export const PANELS: Family = {
  title: 'Panels',
  commands: [
    {
      name: 'nextpanel',
      help: 'Go to the next or the previous panel',
      overloads: [overload('void (int steps)', ({ editor }, steps) => nextPanel(editor, steps))],
    },
    {
      name: 'togglepanels',
      help: 'Fold the side panels away, or bring them back',
      overloads: [
        overload('void ()', ({ editor }) => {
          editor.showsPanels = !editor.panelsShown;
          editor.focus = 'view';
        }),
      ],
    },
    {
      name: 'moverow',
      help: 'Choose another row',
      overloads: [overload('void (int rows)', ({ editor }, rows) => focusedPanel(editor).move(rows))],
    },
    {
      name: 'movepage',
      help: 'Go by pages, or to either end',
      overloads: [
        overload('void (int pages)', ({ editor }, pages) =>
          focusedPanel(editor).move(pages * (focusedPanel(editor).cursor.height - 1)),
        ),
      ],
    },
    {
      name: 'foldrow',
      help: 'Fold or unfold the row',
      overloads: [overload('void (bool folded)', ({ editor }, folded) => focusedPanel(editor).fold(folded))],
    },
    {
      name: 'openrow',
      help: 'Open the cell, draw on the layer, or fly to the result',
      overloads: [overload('void ()', ({ editor }) => openRow(editor))],
    },
    {
      name: 'filterrows',
      help: 'Filter the rows as you type',
      overloads: [overload('void ()', ({ editor }) => filterRows(editor))],
    },
  ],
};
