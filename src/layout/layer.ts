import { ReticleError } from '../foundation/error.js';

export interface Layer {
  readonly layer: number;
  readonly datatype: number;
}

export const MAX_LAYER_NUMBER = 0xffffffff;
/** Far above any process; keeps a damaged file from filling memory with layers. */
const MAX_LAYERS = 100_000;

/** "8/0". Also serves as a map key. */
export const layerText = ({ layer, datatype }: Layer): string => `${layer}/${datatype}`;
export const sameLayer = (a: Layer, b: Layer): boolean => a.layer === b.layer && a.datatype === b.datatype;
export const compareLayers = (a: Layer, b: Layer): number => a.layer - b.layer || a.datatype - b.datatype;

/** Reads "8/0", "8;0" or "8". */
export function parseLayer(text: string): Layer | undefined {
  const parts = /^\s*(\d+)\s*(?:[/;]\s*(\d+)\s*)?$/.exec(text);
  if (!parts) return undefined;
  const layer = { layer: Number(parts[1]), datatype: Number(parts[2] ?? 0) };
  return Math.max(layer.layer, layer.datatype) <= MAX_LAYER_NUMBER ? layer : undefined;
}

/** Gives each layer of a library a small id, for use in typed arrays, and holds the names that its file gave them. */
export class LayerTable {
  readonly byId: Layer[] = [];
  private lastLayer = -1;
  private lastDatatype = -1;
  private lastId = 0;
  private inFile: Layer[] = [];
  private readonly ids = new Map<number | string, number>();
  private readonly names = new Map<string, string>();

  idOf(layer: number, datatype: number): number {
    // Readers ask for the same layer many times in a row.
    if (layer !== this.lastLayer || datatype !== this.lastDatatype) {
      this.lastId = this.lookUp(layer, datatype);
      this.lastLayer = layer;
      this.lastDatatype = datatype;
    }
    return this.lastId;
  }

  private lookUp(layer: number, datatype: number): number {
    const key = layer <= 0xffff && datatype <= 0xffff ? (layer << 16) | datatype : `${layer}/${datatype}`;
    let id = this.ids.get(key);
    if (id === undefined) {
      if (this.byId.length >= MAX_LAYERS) throw new ReticleError(`more than ${MAX_LAYERS} layers`);
      id = this.byId.push({ layer, datatype }) - 1;
      this.ids.set(key, id);
    }
    return id;
  }

  /** For a layer as it is shown, where `idOf` goes by the numbers in the file. They differ after `renumber`. */
  idOfShown(layer: Layer): number {
    if (this.inFile.length === 0) return this.idOf(layer.layer, layer.datatype);
    const id = this.byId.findIndex((known) => sameLayer(known, layer));
    return id >= 0 ? id : this.byId.push(layer) - 1;
  }

  /** Shows the layers that have been read under other numbers. */
  renumber(shown: (inFile: Layer) => Layer): void {
    this.inFile = [...this.byId];
    const names = this.inFile.map((layer) => this.nameOf(layer));
    this.names.clear();
    this.inFile.forEach((layer, id) => {
      this.byId[id] = shown(layer);
      if (names[id] !== undefined) this.names.set(layerText(this.byId[id]), names[id]);
    });
  }

  isRenumbered(id: number): boolean {
    return id < this.inFile.length && !sameLayer(this.inFile[id], this.byId[id]);
  }

  nameOf(layer: Layer): string | undefined {
    return this.names.get(layerText(layer));
  }

  setName(layer: Layer, name: string): void {
    this.idOfShown(layer);
    this.names.set(layerText(layer), name);
  }
}
