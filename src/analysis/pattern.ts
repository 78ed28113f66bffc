type Token = '*' | ((character: string) => boolean);

const WITH_CLASSES = /\[[!^]?[^\]]+\]|./gsu;

/**
 * A substring test, or a glob over the whole text if the pattern has `*`, `?` or a class. Brackets are also tried as
 * plain characters, since buses are named that way. Case counts only if the pattern has a capital.
 */
export function compilePattern(pattern: string): (text: string) => boolean {
  const hasWildcard = /[*?]/.test(pattern);
  const parts = pattern.match(WITH_CLASSES) ?? [];
  const globs = hasWildcard ? [Array.from(pattern, toToken)] : [];
  if (parts.some(isClass)) globs.push(parts.map(toToken));
  const ignoresCase = pattern === pattern.toLowerCase();
  return (original) => {
    const text = ignoresCase ? original.toLowerCase() : original;
    if (!hasWildcard && text.includes(pattern)) return true;
    return globs.some((glob) => matchesGlob(glob, Array.from(text)));
  };
}

const isClass = (part: string): boolean => part.length > 2;

function toToken(part: string): Token {
  if (part === '*') return part;
  if (part === '?') return () => true;
  if (!isClass(part)) return (character) => character === part;
  const negated = /^\[[!^]./s.test(part.slice(0, -1));
  const ranges = [...part.slice(negated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return (character) => ranges.some(([, low, high = low]) => character >= low && character <= high) !== negated;
}

/** Only the latest star is ever retried, so the time is at most pattern length times text length. */
function matchesGlob(glob: readonly Token[], text: readonly string[]): boolean {
  let [next, at, star, starEnd] = [0, 0, -1, 0];
  while (at < text.length) {
    const token = glob.at(next);
    if (token === '*') {
      star = next++;
      starEnd = at;
    } else if (token?.(text[at])) {
      next++;
      at++;
    } else if (star >= 0) {
      next = star + 1;
      at = ++starEnd;
    } else return false;
  }
  while (glob[next] === '*') next++;
  return next === glob.length;
}
