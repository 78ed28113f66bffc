import type { Rgb } from '../foundation/color.js';
import { ReticleError } from '../foundation/error.js';
import type { FillPattern } from '../formats/lyp/patterns.js';

export interface NamedColor {
  readonly color: Rgb;
  /** From 0 to 255. */
  readonly alpha: number;
}

export interface NamedLine {
  /** A colour's name, or empty for the layer's own. */
  readonly color: string;
  readonly dashes: number;
  readonly scale: number;
  readonly width: number;
}

/** Tells its owner of every definition, so that redefining a colour repaints the layers that use it. */
class Definitions<T> extends Map<string, T> {
  changes = 0;

  override set(name: string, value: T): this {
    this.changes++;
    return super.set(name, value);
  }
}

/** The colours, fill patterns and line styles that scripts have named. */
export class Palette {
  readonly colors = new Definitions<NamedColor>();
  readonly fills = new Definitions<FillPattern>();
  readonly lines = new Definitions<NamedLine>();

  get revision(): number {
    return this.colors.changes + this.fills.changes + this.lines.changes;
  }

  /** An empty name stands for the default. */
  check({ color = '', fill = '', line = '' }: { color?: string; fill?: string; line?: string }): void {
    if (color && !this.colors.has(color))
      throw new ReticleError(`colour "${color}" is not defined; use definecolor first`);
    if (fill && !this.fills.has(fill)) throw new ReticleError(`fill "${fill}" is not defined; use definefill first`);
    if (line && !this.lines.has(line)) throw new ReticleError(`line "${line}" is not defined; use defineline first`);
  }
}
