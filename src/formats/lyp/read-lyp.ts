import { blue, green, red, rgb, type Rgb } from '../../foundation/color.js';
import { readTextFile } from '../../foundation/text-file.js';
import { lineError } from '../line-error.js';
import { child, children, childText, parseXml, type XmlElement } from '../xml.js';
import { builtInPattern, customPattern, type FillPattern } from './patterns.js';
import { inheritSource, parseSource, type Source } from './source.js';

/** How to show the layers that match. Its texts are as in the file: pass them through `printable`. */
export interface LayerRule {
  /** Absent for a wildcard, as is `datatype`. */
  readonly layer?: number;
  readonly datatype?: number;
  /** The layer's name in the layout. A rule with this and no numbers matches by name alone. */
  readonly sourceName?: string;
  readonly name?: string;
  /** The names of the enclosing groups, joined by "/". */
  readonly group?: string;
  readonly frameColor?: Rgb;
  readonly fillColor?: Rgb;
  readonly visible: boolean;
  readonly pattern: FillPattern;
}

interface Paint {
  readonly color?: Rgb;
  readonly brightness: number;
}

/** An entry together with what its groups pass down. */
interface Style {
  readonly source: Source;
  readonly frame: Paint;
  readonly fill: Paint;
  readonly visible: boolean;
  readonly pattern: string;
}

const PLAIN: Style = { source: {}, frame: { brightness: 0 }, fill: { brightness: 0 }, visible: true, pattern: '' };
/** KLayout hatches a layer that names no pattern. */
const DEFAULT_PATTERN = 'I9';

/** The layers of a KLayout layer properties file, in its order, with groups flattened. */
export function readLyp(path: string): LayerRule[] {
  const root = parseXml(path, readTextFile(path), {
    title: 'a KLayout layer properties file',
    roots: ['layer-properties', 'layer-properties-tabs'],
  });
  const tab = root.name === 'layer-properties' ? root : child(root, 'layer-properties');
  const patternNamed = patternTable(children(tab, 'custom-dither-pattern'));
  const rules: LayerRule[] = [];
  const visit = (entry: XmlElement, inherited: Style, group: string | undefined): void => {
    const style = readStyle(path, entry, inherited);
    const { layer, datatype, name: sourceName, layout = 1, internal } = style.source;
    const name = displayName(childText(entry, 'name'), style.source);
    const members = children(entry, 'group-members');
    for (const member of members) visit(member, style, group && name ? `${group}/${name}` : (name ?? group));
    if (members.length > 0 || layout > 1 || internal) return;
    rules.push({
      layer,
      datatype,
      sourceName,
      name,
      group,
      frameColor: paintColor(style.frame),
      fillColor: paintColor(style.fill),
      visible: style.visible,
      pattern: patternNamed(style.pattern || DEFAULT_PATTERN),
    });
  };
  for (const entry of children(tab, 'properties')) visit(entry, PLAIN, undefined);
  return rules;
}

/** As in KLayout, a group's colours and pattern override its members', while its source only fills their wildcards. */
function readStyle(path: string, entry: XmlElement, group: Style): Style {
  const text = childText(entry, 'source');
  const source = parseSource(text);
  if (!source) throw lineError(path, (child(entry, 'source') ?? entry).line, `bad layer source "${text}"`);
  return {
    source: inheritSource(source, group.source),
    frame: readPaint(childText(entry, 'frame-color'), childText(entry, 'frame-brightness'), group.frame),
    fill: readPaint(childText(entry, 'fill-color'), childText(entry, 'fill-brightness'), group.fill),
    visible: group.visible && !/^(false|0)$/i.test(childText(entry, 'visible')),
    pattern: group.pattern || childText(entry, 'dither-pattern').replace(/^-1$/, ''),
  };
}

function readPaint(color: string, brightness: string, group: Paint): Paint {
  return { color: group.color ?? parseColor(color), brightness: group.brightness + (parseInt(brightness, 10) || 0) };
}

/** #rgb, #rrggbb or #aarrggbb. */
function parseColor(text: string): Rgb | undefined {
  const digits = /^#?([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/i.exec(text)?.[1];
  if (!digits) return undefined;
  return parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits.slice(-6), 16);
}

/** Each 128 steps of brightness halve the distance to white, or to black. */
function paintColor({ color, brightness }: Paint): Rgb | undefined {
  if (color === undefined) return undefined;
  const share = Math.round(256 * 2 ** (-Math.abs(brightness) / 128));
  const shift = (value: number): number =>
    brightness < 0 ? (value * share) >> 8 : 255 - (((255 - value) * share) >> 8);
  return rgb(shift(red(color)), shift(green(color)), shift(blue(color)));
}

function displayName(name: string, { layer, datatype }: Source): string | undefined {
  const numbers = ` - ${layer}/${datatype}`;
  return (name.endsWith(numbers) ? name.slice(0, -numbers.length).trimEnd() : name) || undefined;
}

/** "Cn" counts custom patterns by their position in the file, whatever their <order>. An unknown pattern is solid. */
function patternTable(custom: readonly XmlElement[]): (name: string) => FillPattern {
  const known = new Map<string, FillPattern>();
  const build = (name: string): FillPattern | undefined => {
    const match = /^([CI]?)(\d+)$/.exec(name);
    if (!match) return undefined;
    if (match[1] !== 'C') return builtInPattern(Number(match[2]));
    const element = custom.at(Number(match[2]));
    return element && customPattern(children(child(element, 'pattern'), 'line').map((line) => line.text.trim()));
  };
  return (name) => {
    const pattern = known.get(name) ?? build(name) ?? 'solid';
    known.set(name, pattern);
    return pattern;
  };
}
