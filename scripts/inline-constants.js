// Bundling turns `const` into `var`, which V8 must load and check at each use: inner loops run at half speed. esbuild
// inlines constants only from files without imports, so this moves each file's numeric constants to such a file.
import { readFile } from 'node:fs/promises';

const DECLARATION = /^(export )?const ([A-Z][A-Z\d_]*) = ([\w\s.+*|<>()-]+);$/gm;
const NAME = /\b[A-Za-z_]\w*/g;

function split(source) {
  const constants = new Map();
  const rest = source.replace(DECLARATION, (declaration, exported, name, expression) => {
    if (!(expression.match(NAME) ?? []).every((word) => constants.has(word))) return declaration;
    constants.set(name, expression);
    return exported ? `export { ${name} };` : '';
  });
  return { constants, rest };
}

export const inlineConstants = {
  name: 'inline-constants',
  setup(bundler) {
    bundler.onResolve({ filter: /^constants:$/ }, ({ importer }) => ({ path: importer, namespace: 'constants' }));
    bundler.onLoad({ filter: /./, namespace: 'constants' }, async ({ path }) => {
      const { constants } = split(await readFile(path, 'utf8'));
      return {
        contents: [...constants].map(([name, expression]) => `export const ${name} = ${expression};`).join('\n'),
      };
    });
    bundler.onLoad(
      { filter: /[\\/]src[\\/](layout|formats|render|terminal|analysis)[\\/].*\.ts$/, namespace: 'file' },
      async ({ path }) => {
        const { constants, rest } = split(await readFile(path, 'utf8'));
        return constants.size > 0
          ? { contents: `import { ${[...constants.keys()].join(', ')} } from 'constants:';${rest}`, loader: 'ts' }
          : undefined;
      },
    );
  },
};
