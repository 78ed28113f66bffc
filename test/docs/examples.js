import { readFileSync } from 'node:fs';

/** The contents of a page's code blocks in one language. */
export function codeBlocks(page, language) {
  return [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, 'gms'))].map(
    ([, code]) => code,
  );
}
