/** CIF counts in hundredths of a micrometre, times the a/b of each symbol. */
export const CIF_UNIT = 0.01;
const DEFAULT_DBU = 0.001;
/** Other readers hold CIF's numbers in 32 bits. */
export const MAX_CIF_NUMBER = 0x7fffffff;

/** CIF has no database unit, so any but the default is noted in a first comment. */
export function unitComment(dbu: number): string {
  return dbu === DEFAULT_DBU ? '' : `(database unit ${dbu} um);\n`;
}

export function unitOfFile(start: string): number {
  const dbu = Number(/^\(database unit ([\d.e+-]+) um\)/.exec(start)?.[1]);
  return dbu > 1e-12 && dbu < 1e12 ? dbu : DEFAULT_DBU;
}

/** The simplest fraction that equals a value of 0 or more, or else the nearest that CIF's numbers allow. */
export function asFraction(value: number): [numerator: number, denominator: number] {
  let [before, best]: [number, number][] = [
    [0, 1],
    [1, 0],
  ];
  for (let rest = value; ; rest = 1 / (rest % 1)) {
    const whole = Math.floor(rest);
    const next: [number, number] = [whole * best[0] + before[0], whole * best[1] + before[1]];
    if (!(Math.max(...next) <= MAX_CIF_NUMBER)) return best;
    [before, best] = [best, next];
    if (Math.abs(best[0] / best[1] - value) <= value * 1e-14) return best;
  }
}
