/** A seeded source of whole numbers below a limit. */
export function randomFrom(seed) {
  return (below) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * below);
}
