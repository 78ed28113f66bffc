import { counted, tidy } from '../foundation/numbers.js';
import type { Task } from '../foundation/task.js';
import { errorInFile } from '../formats/layout-file.js';
import { ORIGIN } from '../geometry/point.js';
import { poseTransform } from '../geometry/transform.js';
import type { Cell } from '../layout/cell.js';
import { type Element, transformElement } from '../layout/element.js';
import { bottomUp, countLayers } from '../layout/hierarchy.js';
import { layerText } from '../layout/layer.js';
import type { Library } from '../layout/library.js';
import { Document } from '../editor/document.js';
import type { Editor } from '../editor/editor.js';
import { addElements } from '../editor/edits.js';

/** Reads another layout for as long as `use` takes. */
export function* withOtherLayout<T>(
  { layers, log }: Editor,
  path: string,
  use: (library: Library) => Task<T>,
): Task<T> {
  const { library } = yield* Document.open(path, layers.maps);
  for (const warning of library.warnings) log.warn(`${path}: ${warning}`);
  try {
    return yield* use(library);
  } catch (error) {
    throw errorInFile(path, error);
  } finally {
    library.close();
  }
}

/** An element of a library with another database unit. A placement or text moves, but keeps its own scale. */
function rescaled(element: Element, factor: number): Element {
  if (factor === 1) return element;
  const scaled = transformElement(poseTransform({ origin: ORIGIN, magnification: factor }), element);
  return 'origin' in scaled && 'origin' in element ? { ...scaled, magnification: element.magnification } : scaled;
}

export function* importCells(editor: Editor, path: string, only?: string): Task<void> {
  const { library, log } = editor;
  editor.document.mustBeEditable();
  yield* withOtherLayout(editor, path, function* (source) {
    const cells = bottomUp(only === undefined ? source.cells() : [source.requireCell(only)]).filter(
      (cell) => cell.defined,
    );
    const names = new Map(cells.map((cell) => [cell.name, freeName(library, cell)]));
    const factor = tidy(source.dbu / library.dbu);
    if (!Number.isInteger(factor))
      log.warn(`${path}: its database unit is ${source.dbu} um; coordinates were rounded to ${library.dbu} um`);
    function* converted(cell: Cell): Generator<Element> {
      for (const element of cell.elements())
        yield rescaled(
          element.kind === 'placement' ? { ...element, cell: names.get(element.cell) ?? element.cell } : element,
          factor,
        );
    }
    const layersBefore = new Set(library.layerTable.byId.map(layerText));
    for (const cell of cells) {
      const copy = library.addCell(names.get(cell.name) ?? cell.name);
      if (copy.name !== cell.name)
        log.warn(`cell "${cell.name}" exists already, so the imported one is "${copy.name}"`);
      copy.properties = cell.properties;
      yield* addElements(copy, converted(cell));
    }
    for (const { name, layer, datatype } of countLayers(cells.map((cell) => [cell, 1])))
      if (name !== undefined && !layersBefore.has(layerText({ layer, datatype })))
        library.nameLayer({ layer, datatype }, name);
    editor.layers.touch();
    if (editor.dialogs.available) log.say(`imported ${counted(cells.length, 'cell')}`);
    if (!editor.navigation.viewed) editor.openCell(library.mainCell());
  });
}

/** A cell that is only missing keeps its name: importing it fills the gap. */
function freeName(library: Library, { name, library: source }: Cell): string {
  if (!library.cell(name)) return name;
  let number = 1;
  while (library.isNameTaken(`${name}_${number}`) || source.isNameTaken(`${name}_${number}`)) number++;
  return `${name}_${number}`;
}
