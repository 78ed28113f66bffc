import { ReticleError } from '../foundation/error.js';
import { finish } from '../foundation/task.js';
import { mergePolygons } from './boolean.js';
import { boxAround } from './box.js';
import { GLYPH_STROKES } from './font.js';
import { addPoints, type Point, scalePoint, subtractPoints } from './point.js';
import { requirePositive } from './shape-parameters.js';

// Glyphs are built on a grid of their own, with this many units between the font's points.
const STEP = 1000;
const PEN_WIDTH = 800;
const CAPITAL_HEIGHT = 6 * STEP + PEN_WIDTH;
const LETTER_GAP = 1200;
const SPACE_WIDTH = 3 * STEP;
const LINE_PITCH = 10 * STEP;

/** An octagon, so that slanting strokes are as thick as straight ones and no corner is sharp. */
const PEN: readonly Point[] = [
  { x: 240, y: 0 },
  { x: 560, y: 0 },
  { x: 800, y: 240 },
  { x: 800, y: 560 },
  { x: 560, y: 800 },
  { x: 240, y: 800 },
  { x: 0, y: 560 },
  { x: 0, y: 240 },
];

const glyphs = new Map<string, Point[][]>();

/** Printable ASCII and newlines as polygons, not rounded. Capitals are `height` high; the lower left is the origin. */
export function textPolygons(text: string, height: number): Point[][] {
  requirePositive({ height });
  const polygons: Point[][] = [];
  for (const [row, line] of text.split(/\r?\n/).entries()) {
    let x = 0;
    for (const character of line) {
      if (character === ' ') {
        x += SPACE_WIDTH;
        continue;
      }
      const glyph = glyphOf(character);
      const place = { x, y: -row * LINE_PITCH };
      for (const polygon of glyph) polygons.push(polygon.map((point) => addPoints(point, place)));
      x += boxAround(glyph.flat()).right + LETTER_GAP;
    }
  }
  const { left, bottom } = boxAround(polygons.flat());
  return polygons.map((polygon) =>
    polygon.map(({ x, y }) => ({
      x: ((x - left) / CAPITAL_HEIGHT) * height,
      y: ((y - bottom) / CAPITAL_HEIGHT) * height,
    })),
  );
}

function glyphOf(character: string): Point[][] {
  const strokes = GLYPH_STROKES[character];
  if (strokes === undefined) {
    const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
    const name = /[\p{C}\p{Z}]/u.test(character) ? code : `"${character}" (${code})`;
    throw new ReticleError(`text has the character ${name}, but the font has only printable ASCII`);
  }
  const glyph = glyphs.get(character) ?? finish(mergePolygons(strokes.split(' ').flatMap(penMarks)));
  glyphs.set(character, glyph);
  return glyph;
}

/** What the pen covers along each segment of a stroke. */
function penMarks(stroke: string): Point[][] {
  const points = Array.from(stroke.matchAll(/(\d)(\d)/g), ([, x, y]) =>
    scalePoint({ x: Number(x), y: Number(y) }, STEP),
  );
  return points.slice(1).map((to, at) => {
    const from = points[at];
    const travel = subtractPoints(to, from);
    return PEN.flatMap((corner, side) => {
      const next = PEN[(side + 1) % PEN.length];
      const leads = (next.y - corner.y) * travel.x - (next.x - corner.x) * travel.y > 0;
      return [corner, next].map((point) => addPoints(point, leads ? to : from));
    });
  });
}
