import { finish } from '../../src/foundation/task.js';
import { BRAILLE_BITS } from '../../src/render/braille.js';
import { CELL_BOX_STYLE, DARK_BACKGROUND, defaultColor, layerCharacter } from '../../src/render/layer-style.js';
import { drawCharacters } from '../../src/render/picture.js';
import { fitViewport } from '../../src/render/viewport.js';

export const L = (layer) => ({ layer, datatype: 0 });
export const rect = (left, bottom, right, top) => ({ left, bottom, right, top });
export const box = (layer, ...sides) => ({ kind: 'box', layer: L(layer), box: rect(...sides) });
export const grid = (columns, rows, x, y) => ({ columns, rows, columnStep: { x, y: 0 }, rowStep: { x: 0, y } });
export const place = (cell, x, y, rest = {}) => ({ kind: 'placement', cell, origin: { x, y }, ...rest });

export function sceneOf(cell, window, { width = 96, height = 96, depth = Infinity, style = {}, ...look } = {}) {
  const styles = cell.library.layerTable.byId.map((layer, id) => ({
    id,
    color: defaultColor(layer),
    fillColor: defaultColor(layer),
    opacity: 1,
    pattern: 'solid',
    stippled: false,
    character: layerCharacter(id),
    ...style,
  }));
  return {
    cell,
    viewport: fitViewport(window, width, height),
    depth,
    look: { styles: [...styles, CELL_BOX_STYLE], fill: 'tint', background: DARK_BACKGROUND, tints: true, ...look },
  };
}

export const draw = (scene, mode = 'braille') => finish(drawCharacters(scene, mode));

/** "x,y" for each lit dot, with y counted from the top. */
export function litDots(picture) {
  const dots = new Set<string>();
  picture.glyphs.forEach((glyph, at) => {
    if (glyph >> 8 !== 0x28) return;
    const [x, y] = [(at % picture.columns) * 2, Math.floor(at / picture.columns) * 4];
    BRAILLE_BITS.forEach((bit, dot) => glyph & bit && dots.add(`${x + (dot & 1)},${y + (dot >> 1)}`));
  });
  return dots;
}
