import { hexColor, type Rgb } from '../../foundation/color.js';
import { xmlText } from '../../foundation/xml-text.js';
import { type Layer, layerText } from '../../layout/layer.js';
import type { FillPattern } from './patterns.js';

export interface LypLayer {
  readonly layer: Layer;
  readonly name: string | undefined;
  readonly color: Rgb;
  readonly fillColor: Rgb;
  readonly hidden: boolean;
  readonly pattern: FillPattern;
}

/** A KLayout layer properties file. */
export function lypText(layers: readonly LypLayer[]): string {
  const custom = [...new Set(layers.flatMap(({ pattern }) => (typeof pattern === 'string' ? [] : [pattern])))];
  const entries = layers.flatMap(({ layer, name = '', color, fillColor, hidden, pattern }) => [
    ' <properties>',
    `  <frame-color>${hexColor(color)}</frame-color>`,
    `  <fill-color>${hexColor(fillColor)}</fill-color>`,
    `  <dither-pattern>${pattern === 'solid' ? 'I0' : pattern === 'hollow' ? 'I1' : `C${custom.indexOf(pattern)}`}</dither-pattern>`,
    `  <visible>${!hidden}</visible>`,
    `  <name>${xmlText(name)}</name>`,
    `  <source>${layerText(layer)}@1</source>`,
    ' </properties>',
  ]);
  const patterns = custom.flatMap((rows, at) => [
    ' <custom-dither-pattern>',
    '  <pattern>',
    ...Array.from(
      rows,
      (row) => `   <line>${row.toString(2).padStart(32, '0').replaceAll('0', '.').replaceAll('1', '*')}</line>`,
    ),
    '  </pattern>',
    `  <order>${at + 1}</order>`,
    ' </custom-dither-pattern>',
  ]);
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    '<layer-properties>',
    ...entries,
    ...patterns,
    '</layer-properties>',
    '',
  ].join('\n');
}
