import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src may import only the folders before it. */
const ORDER = [
  'foundation',
  'geometry',
  'layout',
  'formats',
  'analysis',
  'render',
  'editor',
  'tell',
  'commands',
  'terminal',
  'cli',
];

const noUi = {
  regex: '^(ink|react)($|[-/])|/views/',
  message: 'Only views and src/cli/browse import Ink, React or a view.',
};
const noClipper = { regex: '^clipper2-js', message: 'Booleans go through src/geometry/clipper.ts.' };
const noFolders = (folders) => ({
  regex: `^(\\.\\./)+(src/)?(${folders.join('|')})/`,
  message: 'Imports point up the list in docs/architecture.md.',
});
const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**', 'views/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      eqeqeq: 'error',
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  ...ORDER.slice(0, -1).map((folder, at) =>
    forbid([`src/${folder}/**`], noUi, noClipper, noFolders(ORDER.slice(at + 1))),
  ),
  forbid(['src/geometry/clipper.ts'], noUi, noFolders(ORDER.slice(2))),
  forbid(['src/cli/**', 'src/index.ts'], noUi, noClipper),
  forbid(['src/cli/browse/**'], noClipper),
  forbid(['views/**'], noClipper, noFolders(['cli', 'formats'])),
);
