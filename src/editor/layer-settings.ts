import type { FillPattern } from '../formats/lyp/patterns.js';
import type { LayerRule } from '../formats/lyp/read-lyp.js';
import { compareLayers, type Layer, layerText, sameLayer } from '../layout/layer.js';
import type { Library } from '../layout/library.js';
import { defaultColor, layerCharacter, type LayerStyle } from '../render/layer-style.js';
import { type LayerMaps, NO_LAYER_MAPS } from './layer-maps.js';
import { Palette } from './palette.js';

/** A `layprop`. Colour, fill and line are names in the palette, or empty. */
export interface LayerDefinition {
  readonly layer: Layer;
  readonly name: string;
  readonly color: string;
  readonly fill: string;
  readonly line: string;
}

export interface LayerFlags {
  readonly hidden: boolean;
  readonly locked: boolean;
  readonly filled: boolean;
}

export type LayerFlag = keyof LayerFlags;

export interface LayerStatus {
  readonly current: Layer | undefined;
  /** By layer text. Only what was set; the rest follows from the layer's definition. */
  readonly flags: ReadonlyMap<string, Partial<LayerFlags>>;
}

/** All that is known of one layer. */
export interface LayerEntry extends LayerFlags, Omit<LayerStyle, 'id' | 'character'> {
  readonly layer: Layer;
  readonly name: string | undefined;
  readonly group: string | undefined;
  readonly line: string;
  /** Its place in lists and in the picture, where later layers lie on top. */
  readonly order: number;
}

/** How layers look and which can be seen and edited. It outlives any one layout. */
export class LayerSettings {
  readonly palette = new Palette();
  readonly definitions = new Map<string, LayerDefinition>();
  readonly savedStates = new Map<string, LayerStatus>();
  maps: LayerMaps = NO_LAYER_MAPS;
  /** The .lyp file in use, as an absolute path. */
  rulesFile: string | undefined;
  /** Where new shapes go. Undefined until chosen. */
  current: Layer | undefined;
  private flags = new Map<string, Partial<LayerFlags>>();
  private rules: readonly LayerRule[] = [];
  private ownRevision = 0;
  private readonly entries = new Map<string, LayerEntry>();
  private flagsRevision = 0;
  private readonly layersByName = new Map<string, Layer>();
  private cachedRevision = 0;

  constructor(private readonly library: () => Library) {}

  get revision(): number {
    return this.ownRevision + this.palette.revision + this.flagsRevision;
  }

  /** Also for a new layout, whose own layer names may differ. */
  touch(): void {
    this.ownRevision++;
  }

  useRules(file: string, rules: readonly LayerRule[]): void {
    [this.rulesFile, this.rules] = [file, rules];
    this.touch();
  }

  define(definition: LayerDefinition): void {
    this.palette.check(definition);
    this.definitions.set(layerText(definition.layer), definition);
    this.touch();
  }

  entry(layer: Layer): LayerEntry {
    this.dropStaleCaches();
    let entry = this.entries.get(layerText(layer));
    if (!entry) this.entries.set(layerText(layer), (entry = this.resolve(layer)));
    return entry;
  }

  /** "Metal1 8/0", or only the numbers. */
  title(layer: Layer): string {
    return `${this.entry(layer).name ?? ''} ${layerText(layer)}`.trim();
  }

  /** The given layers, once each, in order. */
  ordered(layers: readonly Layer[]): LayerEntry[] {
    return [...new Set(layers.map((layer) => this.entry(layer)))].sort(
      (a, b) => a.order - b.order || compareLayers(a.layer, b.layer),
    );
  }

  /** The layers of the layout and of the layer files, and the current one. */
  known(): LayerEntry[] {
    const ruled = this.rules.flatMap(({ layer, datatype }) =>
      layer === undefined || datatype === undefined ? [] : [{ layer, datatype }],
    );
    const defined = [...this.definitions.values()].map(({ layer }) => layer);
    return this.ordered([
      ...this.library().layerTable.byId,
      ...defined,
      ...ruled,
      ...(this.current ? [this.current] : []),
    ]);
  }

  /** By its exact name, else ignoring case and a ".drawing" at the end. */
  named(name: string): Layer | undefined {
    this.dropStaleCaches();
    const layer = this.layersByName.get(name) ?? this.findNamed(name);
    if (layer) this.layersByName.set(name, layer);
    return layer;
  }

  isSelectable(layer: Layer): boolean {
    const { hidden, locked } = this.entry(layer);
    return !hidden && !locked;
  }

  isCurrent(layer: Layer): boolean {
    return this.current !== undefined && sameLayer(layer, this.current);
  }

  setFlag(layer: Layer, flag: LayerFlag, value: boolean): void {
    this.flags.set(layerText(layer), { ...this.flags.get(layerText(layer)), [flag]: value });
    this.entries.delete(layerText(layer));
    this.flagsRevision++;
  }

  /** The current layer can be neither hidden nor locked. */
  use(layer: Layer): void {
    this.current = layer;
    this.setFlag(layer, 'hidden', false);
    this.setFlag(layer, 'locked', false);
  }

  get status(): LayerStatus {
    return { current: this.current, flags: new Map(this.flags) };
  }

  set status({ current, flags }: LayerStatus) {
    [this.current, this.flags] = [current, new Map(flags)];
    this.touch();
  }

  /** The library's layers as the renderer needs them, hidden ones included. */
  styles(): (LayerStyle & LayerEntry)[] {
    const { byId } = this.library().layerTable;
    const positions = new Map(this.ordered(byId).map((entry, position) => [entry, position]));
    const placed = byId.map((layer, id) => ({
      id,
      entry: this.entry(layer),
      position: positions.get(this.entry(layer)) ?? 0,
    }));
    return placed
      .sort((a, b) => a.position - b.position)
      .map(({ id, entry, position }) => ({ ...entry, id, character: layerCharacter(position) }));
  }

  /** A flag only affects its own layer, so a script that keeps changing the current layer stays fast. */
  private dropStaleCaches(): void {
    const revision = this.revision - this.flagsRevision;
    if (this.cachedRevision === revision) return;
    this.cachedRevision = revision;
    this.entries.clear();
    this.layersByName.clear();
  }

  private findNamed(name: string): Layer | undefined {
    const defined = [...this.definitions.values()].find((definition) => definition.name === name);
    if (defined) return defined.layer;
    const loose = (text: string | undefined): string | undefined => text?.toLowerCase().replace(/\.drawing$/, '');
    const known = this.known();
    return (known.find((entry) => entry.name === name) ?? known.find((entry) => loose(entry.name) === loose(name)))
      ?.layer;
  }

  private resolve(layer: Layer): LayerEntry {
    const key = layerText(layer);
    const fileName = this.library().layerTable.nameOf(layer);
    const definition = this.definitions.get(key);
    const at = this.ruleFor(layer, fileName);
    const rule: LayerRule | undefined = this.rules[at];
    const isExact = rule?.datatype !== undefined || rule?.sourceName !== undefined;
    const paint = definition && this.palette.colors.get(definition.color);
    const stipple = definition && this.palette.fills.get(definition.fill);
    const pattern: FillPattern = definition ? (stipple ?? 'hollow') : (rule?.pattern ?? 'solid');
    const color = paint?.color ?? rule?.frameColor ?? rule?.fillColor ?? defaultColor(layer);
    const {
      hidden = !(rule?.visible ?? true),
      locked = false,
      filled = pattern !== 'hollow',
    } = this.flags.get(key) ?? {};
    return {
      layer,
      name: definition?.name || (isExact ? (rule.name ?? fileName) : (fileName ?? rule?.name)),
      group: rule?.group,
      color,
      fillColor: paint?.color ?? rule?.fillColor ?? color,
      opacity: paint ? paint.alpha / 255 : 1,
      pattern: !filled ? 'hollow' : pattern === 'hollow' ? 'solid' : pattern,
      stippled: typeof stipple === 'object',
      line: definition?.line ?? '',
      hidden,
      locked,
      filled,
      order: rule
        ? at
        : this.rules.length + (definition ? [...this.definitions.keys()].indexOf(key) : this.definitions.size),
    };
  }

  /** The most exact rule wins, and of those the first. */
  private ruleFor({ layer, datatype }: Layer, fileName: string | undefined): number {
    let [best, bestExactness] = [-1, -1];
    this.rules.forEach((rule, at) => {
      const byName = rule.sourceName !== undefined && rule.layer === undefined;
      if (
        byName
          ? rule.sourceName !== fileName
          : (rule.layer ?? layer) !== layer || (rule.datatype ?? datatype) !== datatype
      )
        return;
      const exactness = byName ? 3 : Number(rule.layer !== undefined) + Number(rule.datatype !== undefined);
      if (exactness > bestExactness) [best, bestExactness] = [at, exactness];
    });
    return best;
  }
}
