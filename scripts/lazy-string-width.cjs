// Stands in for string-width in the bundle. Loading the real one compiles large Unicode patterns, which would take a
// fifth of the time to the first screen, so it is loaded only for text that needs it.
// eslint-disable-next-line no-control-regex
const COLOR_CODES = /\x1b\[[\d;]*m/g;
const ONE_COLUMN_EACH = /^[ -~·×›…\u2500-\u259f▸▾■□\u2800-\u28ff]*$/;

module.exports = function stringWidth(text, options) {
  const plain = text.replace(COLOR_CODES, '');
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return ONE_COLUMN_EACH.test(plain) ? plain.length : require('string-width').default(text, options);
};
