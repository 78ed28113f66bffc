/** The array holds 32 rows of 32 dots: top row first, most significant bit leftmost. */
export type FillPattern = 'solid' | 'hollow' | Uint32Array;

type Dots = (x: number, y: number) => boolean;

const SIZE = 32;

function draw(dots: Dots): FillPattern {
  const rows = new Uint32Array(SIZE);
  for (let y = 0; y < SIZE; y++) for (let x = 0; x < SIZE; x++) if (dots(x, y)) rows[y] |= 1 << (SIZE - 1 - x);
  return classify(rows);
}

function classify(rows: Uint32Array): FillPattern {
  if (rows.every((row) => row === 0)) return 'hollow';
  return rows.every((row) => row === 0xffffffff) ? 'solid' : rows;
}

/** Tiles lines in which "*" is a dot. */
export function customPattern(lines: readonly string[]): FillPattern {
  const tile = lines.slice(0, SIZE).map((line) => {
    let row = 0;
    for (let x = 0; x < SIZE; x++) row = (row << 1) | Number(line[x % line.length] === '*');
    return row;
  });
  return classify(new Uint32Array(SIZE).map((_, y) => tile[y % tile.length] ?? 0));
}

/** Stripes where `across`·x + `down`·y is constant. The pitch is a power of two. */
function stripes(across: number, down: number, pitch: number, width = 1): Dots {
  return (x, y) => ((across * x + down * y) & (pitch - 1)) < width;
}

function either(a: Dots, b: Dots): Dots {
  return (x, y) => a(x, y) || b(x, y);
}

/** A small figure on an 8 by 8 tile, repeated half a tile along the diagonal. */
function staggered(figure: Dots): Dots {
  return (x, y) => figure(x % 8, y % 8) || figure((x + 4) % 8, (y + 4) % 8);
}

const falling = (pitch: number, width: number): Dots => stripes(1, -1, pitch, width);
const rising = (pitch: number, width: number): Dots => stripes(1, 1, pitch, width);
const crossed = (pitch: number, width: number): Dots => either(falling(pitch, width), rising(pitch, width));
const upright = (pitch: number, width: number): Dots => stripes(1, 0, pitch, width);
const level = (pitch: number, width: number): Dots => stripes(0, 1, pitch, width);
const grid = (pitch: number, width: number): Dots => either(upright(pitch, width), level(pitch, width));
const squares =
  (side: number): Dots =>
  (x, y) =>
    ((x ^ y) & side) === 0;
const sand: Dots = (x, y) => (3 * (x % 8) + 5 * (y % 8) + (x % 8) * (y % 8)) % 7 < 2;

/** Dense and sparse, each thin and thick. */
const family = (lines: (pitch: number, width: number) => Dots): Dots[] => [
  lines(4, 1),
  lines(8, 1),
  lines(4, 2),
  lines(8, 2),
];
const straightFamily = (lines: (pitch: number, width: number) => Dots): Dots[] => [
  lines(2, 1),
  lines(4, 1),
  lines(4, 2),
  lines(8, 1),
  lines(8, 2),
];

/** Look-alikes of KLayout's patterns, in its order. */
const BUILT_IN: readonly Dots[] = [
  () => true,
  () => false,
  squares(1),
  (x, y) => y % 2 === 0 && (x + y) % 4 === 0,
  ...family(falling),
  ...family(rising),
  crossed(4, 1),
  crossed(8, 1),
  squares(2),
  crossed(8, 2),
  squares(4),
  staggered((x, y) => Math.abs((x % 4) - 1) + Math.abs(y - 1) === 1),
  staggered((x, y) => Math.abs(x - 1) + Math.abs(y - 1) <= 1),
  staggered((x, y) => y < 3 && Math.abs(x - 2) <= y),
  staggered((x, y) => y < 3 && Math.abs(x - 2) <= 2 - y),
  staggered((x, y) => x < 5 && y < 5 && (x === 2 || y === 2)),
  staggered((x, y) => x < 5 && y === 2),
  stripes(1, -2, 8, 2),
  stripes(1, 2, 8, 2),
  stripes(2, -1, 8, 2),
  stripes(2, 1, 8, 2),
  either(stripes(1, -2, 8, 2), stripes(1, 2, 8, 2)),
  (x, y) => y % 4 === Math.abs((x % 4) - 2),
  (x, y) => y % 4 === Math.round(1 - Math.sin((x * Math.PI) / 4)),
  (x, y) => !sand(x, y),
  sand,
  ...straightFamily(upright),
  ...straightFamily(level),
  ...straightFamily(grid),
];

export function builtInPattern(index: number): FillPattern | undefined {
  return index < BUILT_IN.length ? draw(BUILT_IN[index]) : undefined;
}
