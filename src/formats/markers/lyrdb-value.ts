import { boxAround, boxCorners } from '../../geometry/box.js';
import { pathOutline } from '../../geometry/path-outline.js';
import { ORIGIN, type Point } from '../../geometry/point.js';
import { poseTransform, type Transform } from '../../geometry/transform.js';
import { leadingQuoted } from '../klayout-string.js';
import type { MarkerShape } from './marker.js';

export interface Value {
  readonly shapes: MarkerShape[];
  readonly note?: string;
}

/** Reads "polygon: (0,0;0,1;1,0)", "[#area] float: 2.5" and the like. Undefined if it is malformed. */
export function parseValue(text: string): Value | undefined {
  const head = /^(?:\[#?([^\]]*)\]\s*)?([\w-]+)\s*:\s*/.exec(text);
  if (!head) return undefined;
  const [{ length }, tag, kind] = head;
  const body = text.slice(length);
  if (kind === 'label') return parseLabel(body);
  const parseShapes = SHAPE_KINDS.get(kind);
  if (!parseShapes) return { shapes: [], note: tag ? `${unquote(tag)}: ${unquote(body)}` : unquote(body) };
  const shapes = parseShapes(body)?.filter(({ points }) => points.length > 0);
  return shapes && { shapes };
}

/** Reads "r90 *2 1,0.5" or "m45 0,0", where the angle after "m" is that of the mirror axis. */
export function parseTransform(text: string): Transform | undefined {
  const pose = { origin: ORIGIN, angle: 0, mirror: false, magnification: 1 };
  for (const part of text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').match(/\S+/g) ?? []) {
    const number = parseNumber(part.slice(1));
    if (part[0] === '*' && number > 0) pose.magnification = number;
    else if (/^[rm]/.test(part) && !Number.isNaN(number)) {
      pose.mirror = part[0] === 'm';
      pose.angle = pose.mirror ? 2 * number : number;
    } else {
      const origin = parsePoint(part);
      if (!origin) return undefined;
      pose.origin = origin;
    }
  }
  return poseTransform(pose);
}

const SHAPE_KINDS = new Map<string, (body: string) => MarkerShape[] | undefined>([
  ['polygon', (body) => parseContours(body)?.map((points) => ({ points, closed: true }))],
  ['box', parseBox],
  ['path', parsePath],
  ['edge', parseEdge],
  ['edge-pair', parseEdgePair],
]);

function unquote(text: string): string {
  const quoted = leadingQuoted(text);
  return quoted?.rest === '' ? quoted.value : text;
}

/** NaN unless it is a number small enough to compute with. */
function parseNumber(text: string): number {
  const number = text.trim() ? Number(text) : NaN;
  return Math.abs(number) < 1e15 ? number : NaN;
}

function parsePoint(text: string): Point | undefined {
  const comma = text.indexOf(',');
  const x = parseNumber(text.slice(0, comma));
  const y = parseNumber(text.slice(comma + 1));
  return comma < 0 || Number.isNaN(x + y) ? undefined : { x, y };
}

/** The point lists in the leading brackets: the hull, then any holes. */
function parseContours(body: string): Point[][] | undefined {
  const end = body.indexOf(')');
  if (body[0] !== '(' || end < 0) return undefined;
  const contours = body
    .slice(1, end)
    .split('/')
    .map((contour) =>
      contour
        .split(';')
        .filter((part) => part.trim())
        .map(parsePoint),
    );
  return contours.every((points): points is Point[] => !points.includes(undefined)) ? contours : undefined;
}

function parseBox(body: string): MarkerShape[] | undefined {
  const corners = parseContours(body)?.[0];
  if (corners?.length === 0) return [];
  return corners?.length === 2 ? [{ points: boxCorners(boxAround(corners)), closed: true }] : undefined;
}

function parseEdge(body: string): MarkerShape[] | undefined {
  const points = parseContours(body)?.[0];
  return points?.length === 2 ? [{ points, closed: false }] : undefined;
}

function parseEdgePair(body: string): MarkerShape[] | undefined {
  const first = parseEdge(body);
  const second = parseEdge(body.slice(body.indexOf(')') + 1).replace(/^\s*[/|]\s*/, ''));
  return first && second && [...first, ...second];
}

function parsePath(body: string): MarkerShape[] | undefined {
  const spine = parseContours(body)?.[0];
  const [width, begin, end] = [/\bw=(\S+)/, /\bbx=(\S+)/, /\bex=(\S+)/].map((field) =>
    parseNumber(field.exec(body)?.[1] ?? '0'),
  );
  if (!spine || Number.isNaN(width + begin + end)) return undefined;
  return [{ points: pathOutline(spine, width, /\br=true/.test(body) ? 'round' : { begin, end }), closed: true }];
}

/** "('VDD',r90 1,2)", perhaps followed by a size and an alignment. */
function parseLabel(body: string): Value | undefined {
  const text = leadingQuoted(body.replace(/^\(\s*/, ''));
  const pose = text && /^\s*,([^)]*)\)/.exec(text.rest);
  const transform = pose && parseTransform(pose[1]);
  if (!transform) return undefined;
  return { shapes: [{ points: [{ x: transform.dx, y: transform.dy }], closed: false }], note: text.value };
}
