/** Steps a little shorter than a dot, so that rounding never skips one. */
const OVERSAMPLING = 1.01;

/**
 * Visits the dots of a line, as far as it lies within `width` by `height`. `along` counts dots from the line's start,
 * for dashes.
 */
export function traceLine(
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  width: number,
  height: number,
  visit: (x: number, y: number, along: number) => void,
): void {
  const [dx, dy] = [x1 - x0, y1 - y0];
  let [enter, leave] = [0, 1];
  const clip = (from: number, by: number, size: number): void => {
    if (by === 0) {
      if (from < 0 || from >= size) leave = -1;
      return;
    }
    enter = Math.max(enter, ((by > 0 ? 0 : size) - from) / by);
    leave = Math.min(leave, ((by > 0 ? size : 0) - from) / by);
  };
  clip(x0, dx, width);
  clip(y0, dy, height);
  if (!(enter <= leave)) return;
  const length = Math.max(Math.abs(dx), Math.abs(dy));
  const steps = Math.min(Math.ceil((leave - enter) * length * OVERSAMPLING), 2 * (width + height));
  for (let step = 0; step <= steps; step++) {
    const share = steps === 0 ? enter : enter + ((leave - enter) * step) / steps;
    const x = Math.floor(x0 + dx * share);
    const y = Math.floor(y0 + dy * share);
    if (x >= 0 && y >= 0 && x < width && y < height)
      visit(x, y, Math.max(Math.abs(x - Math.floor(x0)), Math.abs(y - Math.floor(y0))));
  }
}
