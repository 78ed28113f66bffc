// The help screen, made from the keymap in use and the command table.
import { ReticleError } from '../foundation/error.js';
import { printable } from '../foundation/file-string.js';
import type { PageLine } from '../editor/dialogs/page.js';
import { KEY_CONTEXTS, type KeyContext } from '../editor/keymap.js';
import { BUILT_INS } from '../tell/built-ins.js';
import { type Command, signatureText } from '../tell/command.js';
import { unknownName } from '../tell/suggestion.js';
import type { Session } from './session.js';
import { SHORTHAND_HELP } from './shorthand.js';

type AnyCommand = Command<never>;

export const TYPED_POINT_HELP: [form: string, meaning: string][] = [
  ['x,y  x y  {x,y}', 'Type an exact point, in um unless you add nm or mm'],
  ['@dx,dy  @len<angle', 'Type a point from the last one'],
  ['Esc', 'Cancel'],
];

export function allCommands({ families }: Session): AnyCommand[] {
  return [...families.flatMap(({ commands }) => commands), ...BUILT_INS];
}

export function findCommand(session: Session, name: string): AnyCommand | undefined {
  return allCommands(session).find((command) => command.name === name || command.aliases?.includes(name));
}

export function commandHelp(session: Session, name: string): string[] {
  const command = findCommand(session, name);
  if (!command)
    throw new ReticleError(
      unknownName(
        'command',
        name,
        allCommands(session).map((each) => each.name),
      ),
    );
  return [
    `${command.name}: ${command.help}`,
    ...command.overloads.map((overload) => `  ${signatureText(command, overload)}`),
  ];
}

/** One row per command, with all its keys. A line that is more than one call stands for itself. */
export function keyRows(session: Session, context: KeyContext): [keys: string, meaning: string][] {
  const keysByMeaning = new Map<string, string[]>();
  for (const [key, line] of session.keymap?.[context] ?? []) {
    const name = /^\s*(\w+)\s*(\([^;"]*\))?\s*;?\s*$/.exec(line)?.[1];
    const meaning = findCommand(session, name ?? '')?.help ?? printable(line);
    keysByMeaning.set(meaning, [...(keysByMeaning.get(meaning) ?? []), printable(key)]);
  }
  return [...keysByMeaning].map(([meaning, keys]) => [
    keys
      .join(' ')
      .replace(/((?:\w+\+)?)Left \1Down \1Up \1Right/g, '$1arrows')
      .replace(/(\w+\+)h \1j \1k \1l/g, '$1hjkl'),
    meaning,
  ]);
}

export function keyHelp(session: Session): PageLine[] {
  const section = (title: string, rows: (readonly [string, string])[]): PageLine[] =>
    rows.length === 0
      ? []
      : [{ text: title, tone: 'heading' }, ...rows.map(([keys, text]) => ({ lead: ` ${keys}`, text })), { text: '' }];
  const extras: Partial<Record<KeyContext, [string, string][]>> = { point: TYPED_POINT_HELP, global: SHORTHAND_HELP };
  return [
    ...(Object.keys(KEY_CONTEXTS) as KeyContext[]).flatMap((context) =>
      section(KEY_CONTEXTS[context], [...keyRows(session, context), ...(extras[context] ?? [])]),
    ),
    ...session.families.flatMap(({ title, commands }) =>
      section(
        `Commands: ${title}`,
        commands.map(({ name, help }) => [name, help] as const),
      ),
    ),
  ];
}
