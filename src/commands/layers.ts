import { ReticleError } from '../foundation/error.js';
import type { Task } from '../foundation/task.js';
import { type Layer, sameLayer } from '../layout/layer.js';
import { Picker } from '../editor/dialogs/picker.js';
import type { Editor } from '../editor/editor.js';
import type { LayerFlag, LayerStatus } from '../editor/layer-settings.js';
import { type Family, overload } from './family.js';
import { askLayer, askValue, notEmpty } from './questions.js';
import { dropUnselectable } from './selected.js';
import { toLayer } from './values.js';

export const FLAG_COMMANDS: readonly { name: string; flag: LayerFlag; help: string }[] = [
  { name: 'hidelayer', flag: 'hidden', help: 'Hide or show layers; a hidden layer cannot be selected' },
  { name: 'locklayer', flag: 'locked', help: 'Lock layers against selection, or unlock them' },
  { name: 'filllayer', flag: 'filled', help: 'Fill layers, or draw only their outlines' },
];

/** The current layer is passed over with a warning, so that the rest of a technology file still runs. */
function setFlags(editor: Editor, targets: readonly Layer[], flag: LayerFlag, value: boolean): void {
  const { layers, log } = editor;
  for (const layer of targets) {
    if (value && flag !== 'filled' && layers.isCurrent(layer))
      log.warn(`${layers.title(layer)} is the current layer and cannot be ${flag}`);
    else layers.setFlag(layer, flag, value);
  }
  dropUnselectable(editor);
}

/** The layers of the chosen row in the layer table. */
function chosenLayers({ layerList, dialogs }: Editor): Layer[] {
  dialogs.mustBeAvailable();
  return layerList.chosen?.entries.map(({ layer }) => layer) ?? [];
}

function showOnly(editor: Editor, shown: readonly Layer[]): void {
  const { layers } = editor;
  const isShown = (layer: Layer): boolean => shown.some((other) => sameLayer(other, layer));
  if (shown.length > 0 && layers.current && !isShown(layers.current)) layers.use(shown[0]);
  for (const { layer } of editor.layerList.inUse())
    layers.setFlag(layer, 'hidden', !isShown(layer) && !layers.isCurrent(layer));
  dropUnselectable(editor);
}

function savedState({ layers }: Editor, name: string): LayerStatus {
  const status = layers.savedStates.get(name);
  if (!status) throw new ReticleError(`there is no saved layer state "${name}"`);
  return status;
}

function askStateName({ layers, dialogs }: Editor, title: string): Task<string> {
  dialogs.mustBeAvailable();
  if (layers.savedStates.size === 0) throw new ReticleError('no layer state has been saved yet');
  return dialogs.ask(
    new Picker(
      title,
      [...layers.savedStates.keys()].map((name) => ({ label: name, value: name })),
    ),
  );
}

function restoreState(editor: Editor, name: string): void {
  editor.layers.status = savedState(editor, name);
  dropUnselectable(editor);
}

export const LAYERS: Family = {
  title: 'Layers',
  commands: [
    ...FLAG_COMMANDS.map(({ name, flag, help }) => ({
      name,
      help,
      overloads: [
        overload('void (layer target, bool on)', ({ editor }, layer, on) =>
          setFlags(editor, [toLayer(layer)], flag, on),
        ),
        overload('void (layer list targets, bool on)', ({ editor }, targets, on) =>
          setFlags(editor, targets.map(toLayer), flag, on),
        ),
        overload('void ()', ({ editor }) => {
          const targets = chosenLayers(editor);
          setFlags(editor, targets, flag, !targets.some((layer) => editor.layers.entry(layer)[flag]));
        }),
      ],
    })),
    {
      name: 'usinglayer',
      help: 'Choose the layer that new shapes go on',
      overloads: [
        overload('void (layer target)', ({ editor }, layer) => editor.layers.use(toLayer(layer))),
        overload('void ()', function* ({ editor }) {
          editor.layers.use(yield* askLayer(editor, 'Draw on layer'));
        }),
      ],
    },
    {
      name: 'showonlylayer',
      help: 'Hide all other layers',
      overloads: [
        overload('void (layer target)', ({ editor }, layer) => showOnly(editor, [toLayer(layer)])),
        overload('void ()', ({ editor }) => showOnly(editor, chosenLayers(editor))),
      ],
    },
    {
      name: 'showalllayers',
      help: 'Show every layer',
      overloads: [
        overload('void ()', ({ editor }) =>
          showOnly(
            editor,
            editor.layerList.inUse().map(({ layer }) => layer),
          ),
        ),
      ],
    },
    {
      name: 'listunusedlayers',
      help: 'List or leave out the defined layers that the layout does not use',
      overloads: [overload('void ()', ({ editor: { layerList } }) => (layerList.listsUnused = !layerList.listsUnused))],
    },
    {
      name: 'savelaystatus',
      aliases: ['savelayerstatus'],
      help: 'Remember which layers are hidden, locked, filled and current',
      overloads: [
        overload('void (string name)', ({ editor: { layers } }, name) => layers.savedStates.set(name, layers.status)),
        overload('void ()', function* (session) {
          const { layers } = session.editor;
          layers.savedStates.set(yield* askValue(session, 'name of the layer state', notEmpty), layers.status);
        }),
      ],
    },
    {
      name: 'restorelaystatus',
      aliases: ['restorelayerstatus'],
      help: 'Go back to a remembered layer state',
      overloads: [
        overload('void (string state)', ({ editor }, name) => restoreState(editor, name)),
        overload('void ()', function* ({ editor }) {
          restoreState(editor, yield* askStateName(editor, 'Restore layer state'));
        }),
      ],
    },
    {
      name: 'deletelaystatus',
      aliases: ['deletelayerstatus'],
      help: 'Forget a remembered layer state',
      overloads: [
        overload(
          'void (string state)',
          ({ editor }, name) => savedState(editor, name) && editor.layers.savedStates.delete(name),
        ),
        overload('void ()', function* ({ editor }) {
          editor.layers.savedStates.delete(yield* askStateName(editor, 'Forget layer state'));
        }),
      ],
    },
    {
      name: 'resetlaystatus',
      help: 'Put every layer back as its definition has it, with none current',
      overloads: [
        overload('void ()', ({ editor }) => {
          editor.layers.status = { current: undefined, flags: new Map() };
          dropUnselectable(editor);
        }),
      ],
    },
  ],
};
