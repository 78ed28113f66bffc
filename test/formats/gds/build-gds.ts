// GDSII put together byte by byte, sharing nothing with the writer.
export function record(type: number, dataType: number, data: Uint8Array = Buffer.alloc(0)): Buffer {
  const length = data.length + 4;
  return Buffer.concat([Buffer.from([length >> 8, length & 255, type, dataType]), data]);
}

export const bare = (type: number): Buffer => record(type, 0);
export const bits = (type: number, value: number): Buffer => record(type, 1, Buffer.from([value >> 8, value & 255]));
export const shorts = (type: number, ...values: number[]): Buffer =>
  record(type, 2, Buffer.from(Uint16Array.from(values).buffer).swap16());
export const longs = (type: number, values: number[]): Buffer =>
  record(type, 3, Buffer.from(Int32Array.from(values).buffer).swap32());
export const reals = (type: number, ...hex: string[]): Buffer =>
  record(type, 5, Buffer.from(hex.map((each) => each.padEnd(16, '0')).join(''), 'hex'));
/** One character for each byte. */
export const ascii = (type: number, text: string): Buffer =>
  record(type, 6, Buffer.from(text.length % 2 ? `${text}\0` : text, 'latin1'));

export const REAL = {
  half: '408',
  two: '412',
  thirty: '421e',
  ninety: '425a',
  milli: '3e4189374bc6a7ef',
  nano: '3944b82fa09b5a51',
};
const DATES = [2024, 2, 29, 13, 5, 9, 124, 3, 1, 0, 0, 0];

export const xy = (...values: number[]): Buffer => longs(16, values);
export const element = (type: number, ...records: Buffer[]): Buffer =>
  Buffer.concat([bare(type), ...records, bare(17)]);
export const property = (attribute: number, value: string): Buffer =>
  Buffer.concat([shorts(43, attribute), ascii(44, value)]);
export const boundary = (layer: number, ...records: Buffer[]): Buffer =>
  element(8, shorts(13, layer), shorts(14, 0), ...records);
export const square = (layer: number, x = 0, size = 10): Buffer =>
  boundary(layer, xy(x, 0, x, size, x + size, size, x + size, 0, x, 0));
export const path = (...records: Buffer[]): Buffer => element(9, shorts(13, 2), shorts(14, 0), ...records);
export const label = (text: string, ...records: Buffer[]): Buffer =>
  element(12, shorts(13, 3), shorts(22, 1), ...records, xy(5, 6), ascii(25, text));
export const sref = (name: string, ...records: Buffer[]): Buffer =>
  element(10, ascii(18, name), ...records, xy(100, 200));
export const aref = (name: string, columns: number, rows: number, points: Buffer, ...records: Buffer[]): Buffer =>
  element(11, ascii(18, name), ...records, shorts(19, columns, rows), points);
export const cell = (name: string, ...elements: Buffer[]): Buffer =>
  Buffer.concat([shorts(5, ...DATES), ascii(6, name), ...elements, bare(7)]);

export function header({ units = [REAL.milli, REAL.nano], dates = DATES, extra = [] as Buffer[] } = {}): Buffer {
  return Buffer.concat([shorts(0, 600), shorts(1, ...dates), ascii(2, 'CHIP'), ...extra, reals(3, ...units)]);
}

export const ENDLIB = bare(4);
export const gds = (...cells: Buffer[]): Buffer => Buffer.concat([header(), ...cells, ENDLIB]);

/** One of each kind of element, with every optional record. */
export const LEAF_ELEMENTS = [
  square(1),
  boundary(1, xy(0, 0, 30, 0, 0, 40, 0, 0), property(1, 'net'), property(2, 'odd')),
  path(longs(15, [4]), xy(0, 0, 20, 0, 20, 20)),
  path(shorts(33, 1), longs(15, [4]), xy(0, 0, 20, 0)),
  path(shorts(33, 2), longs(15, [-4]), xy(0, 0, 20, 0)),
  path(shorts(33, 4), longs(15, [4]), longs(48, [-1]), longs(49, [7]), xy(0, 0, 20, 0)),
  label(
    'VDD',
    bits(23, 0x15),
    shorts(33, 1),
    longs(15, [3]),
    bits(26, 0x8006),
    reals(27, REAL.half),
    reals(28, REAL.ninety),
  ),
  element(45, bits(38, 2), longs(47, [77]), shorts(13, 4), shorts(46, 5), xy(0, 0, 8, 0, 8, 9, 0, 9, 0, 0)),
  element(21, shorts(13, 6), shorts(42, 7), xy(900, 900, 901, 901)),
];

export const WHOLE_GRAMMAR = Buffer.concat([
  header({
    extra: [
      ascii(31, 'a'.padEnd(44, '\0') + 'b'.padEnd(44, '\0')),
      ascii(32, 'f'.padEnd(176, '\0')),
      ascii(35, 'attr'),
      shorts(34, 3),
      shorts(54, 1),
      ascii(55, '1 2'),
      bare(56),
    ],
  }),
  cell('leaf', bits(52, 0), ...LEAF_ELEMENTS),
  cell(
    'top',
    sref('leaf'),
    sref('leaf', bits(26, 0x8000), reals(27, REAL.two), reals(28, REAL.thirty)),
    aref('leaf', 3, 2, xy(10, 10, 310, 40, -30, 210), bits(26, 0x8000), reals(28, REAL.ninety)),
  ),
  ENDLIB,
]);
