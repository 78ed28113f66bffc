// These pages are made from the tables that the program runs on. `npm run docs` writes them again.
import { expect, it } from 'vitest';
import { helpText, USAGES } from '../../src/cli/usage.js';
import { keyRows, TYPED_POINT_HELP } from '../../src/commands/help.js';
import { Session } from '../../src/commands/session.js';
import { SHORTHAND_HELP } from '../../src/commands/shorthand.js';
import { COMMAND_TABLE } from '../../src/commands/table.js';
import { KEY_CONTEXTS } from '../../src/editor/keymap.js';
import { BUILT_INS } from '../../src/tell/built-ins.js';
import { signatureText } from '../../src/tell/command.js';
import { readFileSync } from 'node:fs';

const MARK = '<!-- Everything below is made by `npm run docs`. -->';

/** The page as it should be: its own introduction, then the generated part. */
function expectPage(name, lines) {
  const introduction = readFileSync(`docs/${name}`, 'utf8').split(MARK)[0];
  return expect([introduction + MARK, '', ...lines].join('\n')).toMatchFileSnapshot(`../../docs/${name}`);
}

const code = (text) => `\`${text.replaceAll('|', '\\|')}\``;

it('keeps the command reference in step with the command table', async () => {
  const families = [...COMMAND_TABLE, { title: 'Built into the language', commands: BUILT_INS }];
  const row = (command) => {
    const forms = command.overloads.map((overload) => code(signatureText(command, overload))).join('<br>');
    const aliases = command.aliases ? ` (also ${command.aliases.map(code).join(', ')})` : '';
    return `| ${forms} | ${command.help.replaceAll('_', '\\_')}${aliases} |`;
  };
  await expectPage(
    'commands.md',
    families.flatMap(({ title, commands }) => [
      `## ${title}`,
      '',
      '| Forms | Meaning |',
      '| --- | --- |',
      ...commands.map(row),
      '',
    ]),
  );
});

it('keeps the key tables in step with the shipped keymaps', async () => {
  const extras = { point: TYPED_POINT_HELP, global: SHORTHAND_HELP };
  const [standard, virtuoso] = ['default', 'virtuoso'].map((name) => {
    const session = new Session(COMMAND_TABLE);
    session.useKeymap(name);
    return (context) =>
      new Map(
        [...keyRows(session, context), ...(extras[context] ?? [])].map(([keys, meaning]) => [meaning, code(keys)]),
      );
  });
  const table = ([context, title]) => {
    const [ours, theirs] = [standard(context), virtuoso(context)];
    const rows = [...new Set([...ours.keys(), ...theirs.keys()])].map(
      (meaning) =>
        `| ${ours.get(meaning) ?? ''} | ${theirs.get(meaning) === ours.get(meaning) ? 'same' : (theirs.get(meaning) ?? '')} | ${meaning.replaceAll('_', '\\_')} |`,
    );
    return [
      `## ${title} (${code(context)})`,
      '',
      '| default | virtuoso | Action |',
      '| --- | --- | --- |',
      ...rows,
      '',
    ];
  };
  await expectPage('keys.md', Object.entries(KEY_CONTEXTS).flatMap(table));
});

it('keeps the command-line page in step with --help', async () => {
  const section = (name) => [`## reticle${name ? ` ${name}` : ''}`, '', '```text', helpText(name).trimEnd(), '```', ''];
  await expectPage('command-line.md', [undefined, ...Object.keys(USAGES)].flatMap(section));
});
