import { ReticleError } from '../foundation/error.js';
import { expandPath } from '../foundation/expand-path.js';
import type { Task } from '../foundation/task.js';
import { Library } from '../layout/library.js';
import { Document } from '../editor/document.js';
import { layerFileFor } from '../editor/layer-files.js';
import { type Family, overload } from './family.js';
import { adoptDocument, openDocument, saveDocument, settleEdits } from './files.js';
import { importCells } from './import-cells.js';
import { askCell, askValue, notEmpty } from './questions.js';
import type { Session } from './session.js';

function* openFile(session: Session, path: string, discardsEdits: boolean): Task<void> {
  if (!discardsEdits) yield* settleEdits(session);
  yield* openDocument(session, path);
  const layerFile = layerFileFor(path);
  if (layerFile !== undefined && layerFile !== process.env.RETICLE_LAYERS) yield* session.loadLayers(layerFile);
}

export const DESIGN: Family = {
  title: 'Design',
  commands: [
    {
      name: 'newdesign',
      help: 'Start an empty layout with a 1 nm unit, to be saved as NAME.gds',
      overloads: [
        overload('void (string name)', function* (session, name) {
          if (name === '') throw new ReticleError('a design needs a name');
          yield* settleEdits(session);
          adoptDocument(session, new Document(new Library({ name }), `${name.replace(/[/\0]/g, '_')}.gds`));
        }),
      ],
    },
    {
      name: 'openfile',
      help: 'Open another layout file',
      overloads: [
        overload('void (string file)', (session, file) => openFile(session, expandPath(file), false)),
        overload('void (string file, bool discardEdits)', (session, file, discards) =>
          openFile(session, expandPath(file), discards),
        ),
      ],
    },
    { name: 'save', help: 'Save', overloads: [overload('void ()', (session) => saveDocument(session))] },
    {
      name: 'saveas',
      help: 'Save under another name, in the format that its suffix names',
      overloads: [overload('void (string file)', (session, file) => saveDocument(session, expandPath(file)))],
    },
    {
      name: 'newcell',
      help: 'Make an empty cell',
      overloads: [
        overload('void (string name)', ({ editor }, name) => {
          const cell = editor.library.addCell(name);
          if (!editor.navigation.viewed) editor.openCell(cell);
        }),
        overload('void ()', function* (session) {
          const { editor } = session;
          editor.document.mustBeEditable();
          editor.openCell(editor.library.addCell(yield* askValue(session, 'name of the new cell', notEmpty)));
        }),
      ],
    },
    {
      name: 'opencell',
      help: 'View and edit a cell',
      overloads: [
        overload('void (string cell)', ({ editor }, name) => editor.openCell(editor.library.requireCell(name))),
        overload('void ()', function* (session) {
          session.editor.openCell(yield* askCell(session, 'Open', session.editor.library.cells()));
        }),
      ],
    },
    {
      name: 'renamecell',
      help: 'Rename a cell; its placements follow',
      overloads: [
        overload('void (string cell, string name)', ({ editor }, from, to) => editor.library.renameCell(from, to)),
      ],
    },
    {
      name: 'removecell',
      help: 'Delete a cell that is not placed anywhere',
      overloads: [
        overload('void (string cell)', ({ editor }, name) => {
          editor.library.removeCell(name);
          editor.afterUndo([]);
        }),
      ],
    },
    {
      name: 'checkcell',
      help: 'Whether a cell exists',
      overloads: [overload('bool (string cell)', ({ editor }, name) => editor.library.cell(name) !== undefined)],
    },
    {
      name: 'importcells',
      help: 'Copy the cells of another layout, or one cell with all below it; a name that is taken gets a number',
      overloads: [
        overload('void (string file)', ({ editor }, file) => importCells(editor, expandPath(file))),
        overload('void (string file, string name)', ({ editor }, file, name) =>
          importCells(editor, expandPath(file), name),
        ),
      ],
    },
  ],
};
