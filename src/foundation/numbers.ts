/** Without rounding noise: 0.30000000000000004 becomes 0.3. */
export function tidy(value: number): number {
  return (Number.isInteger(value) ? value : Number(value.toPrecision(12))) + 0;
}

/** "1,234,567" */
export function countText(count: number): string {
  return count < 1e21 ? String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',') : count.toExponential(1);
}

/** At most four characters for any real design: "812", "1.2k", "35M". */
export function shortCount(count: number): string {
  const power = Math.floor(Math.log10(Math.max(1, count * 1.0005)) / 3);
  if (power === 0) return String(count);
  if (power > 6) return Number.isFinite(count) ? `e${Math.floor(Math.log10(count))}` : 'vast';
  const scaled = count / 1000 ** power;
  return `${scaled < 9.95 ? scaled.toFixed(1) : Math.round(scaled)}${' kMGTPE'[power]}`;
}

/** "1 cell", "2,500 cells" */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${countText(count)} ${count === 1 ? noun : plural}`;
}
