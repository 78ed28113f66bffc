import { hexColor } from '../foundation/color.js';
import type { Task } from '../foundation/task.js';
import { xmlText } from '../foundation/xml-text.js';
import { boxCorners } from '../geometry/box.js';
import type { Point } from '../geometry/point.js';
import { signedArea } from '../geometry/polygon.js';
import { compose, transformPoint } from '../geometry/transform.js';
import { isShape, shapeOutline } from '../layout/element.js';
import { layerText } from '../layout/layer.js';
import { elementBounds, hitPath, query } from '../layout/query.js';
import { CELL_BOXES, type LayerStyle, type Look, patternHasDot, readableOn } from './layer-style.js';
import type { PlacedLabel } from './lettering.js';
import type { Scene } from './picture.js';
import { LETTER_HEIGHT, LETTER_WIDTH, pngBytes } from './png.js';
import { dotTransform, viewportWindow } from './viewport.js';

/** With more in view than this, an SVG is too heavy to open, and holds the picture as an image instead. */
export const MOST_SVG_SHAPES = 200_000;

const number = (value: number): string => String(Number(value.toFixed(2)));

/** Per layer id, the path data of its outlines; undefined if there are too many. */
function* collectOutlines({ cell, viewport, depth, look }: Scene): Task<Map<number, string[]> | undefined> {
  const { library } = cell;
  const outlines = new Map(look.styles.map(({ id }) => [id, [] as string[]]));
  const ids = new Map(
    look.styles.filter(({ id }) => id !== CELL_BOXES).map(({ id }) => [layerText(library.layerTable.byId[id]), id]),
  );
  const toPixels = dotTransform(viewport);
  let count = 0;
  for (const hit of query(cell, {
    window: viewportWindow(viewport),
    depth,
    layers: (layer) => ids.has(layerText(layer)),
    placements: Number.isFinite(depth),
  })) {
    const { element } = hit;
    if (++count > MOST_SVG_SHAPES) return undefined;
    const isCutOff = element.kind === 'placement' && hitPath(hit).length === depth;
    if (!isShape(element) && !isCutOff) continue;
    const transform = compose(toPixels, hit.transform);
    const points: Point[] = (
      isShape(element) ? shapeOutline(element) : boxCorners(elementBounds(library, element))
    ).map((point) => transformPoint(transform, point));
    // All one way round, so that overlapping shapes do not cancel.
    if (signedArea(points) < 0) points.reverse();
    outlines
      .get(isShape(element) ? (ids.get(layerText(element.layer)) ?? CELL_BOXES) : CELL_BOXES)
      ?.push(`M${points.map(({ x, y }) => `${number(x)} ${number(y)}`).join(' ')}Z`);
    if (count % 1000 === 0) yield { label: 'drawing' };
  }
  return outlines;
}

function layerMarkup(style: LayerStyle, title: string, outlines: readonly string[], look: Look): string[] {
  const fillColor = hexColor(readableOn(look.background, style.fillColor));
  const { pattern, opacity } = style;
  const isHollow = style.id === CELL_BOXES || look.fill === 'none' || (pattern === 'hollow' && look.fill !== 'solid');
  const isPatterned =
    !isHollow && typeof pattern !== 'string' && (look.fill === 'pattern' || (look.fill === 'tint' && style.stippled));
  const dots = isPatterned
    ? Array.from({ length: 1024 }, (_, at) =>
        patternHasDot(pattern, at & 31, at >> 5) ? `M${at & 31} ${at >> 5}h1v1h-1z` : '',
      ).join('')
    : '';
  const fill = isHollow
    ? 'fill="none"'
    : isPatterned
      ? `fill="url(#fill${style.id})" fill-opacity="${number(0.7 * opacity)}"`
      : `fill="${fillColor}" fill-opacity="${look.fill === 'solid' ? 1 : number(0.25 * opacity)}"`;
  const batches = Array.from(
    { length: Math.ceil(outlines.length / 2000) },
    (_, batch) => `<path d="${outlines.slice(batch * 2000, (batch + 1) * 2000).join('')}"/>`,
  );
  return [
    ...(isPatterned
      ? [
          `<pattern id="fill${style.id}" width="32" height="32" patternUnits="userSpaceOnUse"><path fill="${fillColor}" d="${dots}"/></pattern>`,
        ]
      : []),
    `<g ${fill} stroke="${hexColor(readableOn(look.background, style.color))}" stroke-width="0.7"><title>${xmlText(title)}</title>`,
    ...batches,
    '</g>',
  ];
}

/** `titleOf` names a layer by its id. Returns whether the shapes are vectors. */
export function* svgText(
  scene: Scene,
  labels: readonly PlacedLabel[],
  titleOf: (id: number) => string,
): Task<{ text: string; isVector: boolean }> {
  const { viewport, look } = scene;
  const size = `width="${viewport.width}" height="${viewport.height}"`;
  const outlines = yield* collectOutlines(scene);
  const picture = outlines
    ? look.styles.flatMap((style) =>
        outlines.get(style.id)?.length
          ? layerMarkup(
              style,
              style.id === CELL_BOXES ? 'cells' : titleOf(style.id),
              outlines.get(style.id) ?? [],
              look,
            )
          : [],
      )
    : [`<image ${size} href="data:image/png;base64,${Buffer.from(yield* pngBytes(scene, [])).toString('base64')}"/>`];
  const texts = labels.map(
    ({ text, column, row, color }) =>
      `<text x="${column * LETTER_WIDTH}" y="${(row + 0.75) * LETTER_HEIGHT}" fill="${hexColor(color)}" font-family="monospace" font-size="14">${xmlText(text)}</text>`,
  );
  const lines = [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${viewport.width} ${viewport.height}">`,
    `<rect ${size} fill="${hexColor(look.background)}"/>`,
    ...picture,
    ...texts,
    '</svg>',
    '',
  ];
  return { text: lines.join('\n'), isVector: outlines !== undefined };
}
