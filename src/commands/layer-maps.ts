import type { LayoutFormat } from '../layout/library.js';
import { FORMAT_NAMES } from '../formats/detect.js';
import type { Editor } from '../editor/editor.js';
import { checkLayerMap, type LayerMapEntry } from '../editor/layer-maps.js';
import { type Family, overload } from './family.js';
import { toLayer, toTellLayer } from './values.js';

export const LAYER_MAP_FORMATS: readonly LayoutFormat[] = ['gds', 'cif', 'oasis'];

function setMap({ layers }: Editor, format: LayoutFormat, entries: readonly LayerMapEntry[]): void {
  checkLayerMap(format, entries);
  layers.maps = { ...layers.maps, [format]: entries };
}

export const LAYER_MAPS: Family = {
  title: 'Layer maps',
  commands: LAYER_MAP_FORMATS.flatMap((format) => [
    {
      name: `set${format}laymap`,
      help: `Set the ${format === 'cif' ? 'name' : 'number ("8;0")'} that each layer has in ${FORMAT_NAMES[format]} files`,
      overloads: [
        overload(
          'void (lmap list map)',
          ({ editor }, map) =>
            map.length > 0 &&
            setMap(
              editor,
              format,
              map.map(({ layer, value }) => ({ layer: toLayer(layer), value })),
            ),
        ),
      ],
    },
    {
      name: `get${format}laymap`,
      help: `The ${FORMAT_NAMES[format]} layer map`,
      overloads: [
        overload('lmap list ()', ({ editor }) =>
          editor.layers.maps[format].map(({ layer, value }) => ({ layer: toTellLayer(layer), value })),
        ),
      ],
    },
    {
      name: `clear${format}laymap`,
      help: `Forget the ${FORMAT_NAMES[format]} layer map`,
      overloads: [overload('void ()', ({ editor }) => setMap(editor, format, []))],
    },
  ]),
};
