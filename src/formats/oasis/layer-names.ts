import type { Task } from '../../foundation/task.js';
import type { Box } from '../../geometry/box.js';
import { type LayerTable, MAX_LAYER_NUMBER } from '../../layout/layer.js';
import { MAX_LAYER_RANGES, overLimit, RecordFault } from './limits.js';
import type { RecordStream } from './record-stream.js';
import { Interval } from './record-types.js';

function readInterval(stream: RecordStream): [low: number, high: number] {
  const type: Interval = stream.unsigned();
  if (type === Interval.ALL) return [0, Infinity];
  if (type > Interval.BETWEEN) throw new RecordFault(`a LAYERNAME has the unknown interval type ${type}`);
  const bound = stream.unsigned();
  if (type === Interval.UP_TO) return [0, bound];
  if (type === Interval.FROM) return [bound, Infinity];
  return [bound, type === Interval.EXACTLY ? bound : stream.unsigned()];
}

/** A layer takes the first name given to it alone, or else that of the first range that holds it. */
export class LayerNames {
  /** Layers run from left to right, datatypes from bottom to top. */
  private readonly ranges: (Box & { name: string })[] = [];

  constructor(private readonly layers: LayerTable) {}

  read(stream: RecordStream): void {
    const name = stream.string();
    const [[left, right], [bottom, top]] = [readInterval(stream), readInterval(stream)];
    if (left === right && bottom === top && Math.max(left, bottom) <= MAX_LAYER_NUMBER) {
      const layer = { layer: left, datatype: bottom };
      if (this.layers.nameOf(layer) === undefined) this.layers.setName(layer, name);
    } else if (this.ranges.push({ name, left, bottom, right, top }) > MAX_LAYER_RANGES) {
      throw overLimit('more ranges of layers are named', MAX_LAYER_RANGES);
    }
  }

  /** For when all layers are known. */
  *applyRanges(): Task<void> {
    for (const each of this.layers.byId) {
      const { layer, datatype } = each;
      const range = this.ranges.find(
        ({ left, bottom, right, top }) => layer >= left && layer <= right && datatype >= bottom && datatype <= top,
      );
      if (range && this.layers.nameOf(each) === undefined) this.layers.setName(each, range.name);
      yield;
    }
  }
}
