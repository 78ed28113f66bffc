// Completion and advice for the command line, from the command table.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expandPath } from '../foundation/expand-path.js';
import { SELECT_MASKS } from '../editor/selection.js';
import type { Completion } from '../editor/dialogs/prompt.js';
import { callAt } from '../tell/call-at.js';
import { quote } from '../tell/quote.js';
import { FLIP_DIRECTIONS } from './family.js';
import { allCommands, commandHelp, findCommand } from './help.js';
import type { Session } from './session.js';
import { SHORTHAND } from './shorthand.js';

function filesStarting(partial: string): string[] {
  const folder = partial.slice(0, partial.lastIndexOf('/') + 1);
  const start = partial.slice(folder.length);
  try {
    const place = expandPath(folder || '.');
    const names = readdirSync(place).filter(
      (name) => name.startsWith(start) && (start !== '' || !name.startsWith('.')),
    );
    return names
      .sort()
      .map(
        (name) => `${folder}${name}${statSync(join(place, name), { throwIfNoEntry: false })?.isDirectory() ? '/' : ''}`,
      );
  } catch {
    return [];
  }
}

/** The parameters, such as "string cell", that the overloads have at a position. */
function parametersAt(session: Session, name: string | undefined, position: number): string[] {
  if (name === '#include') return ['string file'];
  const overloads = findCommand(session, name ?? '')?.overloads ?? [];
  return overloads.flatMap(
    ({ signature }) =>
      signature
        .slice(signature.indexOf('(') + 1, -1)
        .split(', ')
        .at(position) ?? [],
  );
}

function stringsFor({ editor }: Session, parameters: string[], partial: string): string[] {
  if (parameters.includes('string file')) return filesStarting(partial);
  const { library, layers, layerList } = editor;
  const wantsLayer = parameters.some((parameter) => parameter.startsWith('layer '));
  const names = [
    ...(parameters.includes('string cell')
      ? library
          .cells()
          .map(({ name }) => name)
          .sort()
      : []),
    // A PDK defines hundreds of layers, so those in the layout come first.
    ...(wantsLayer ? [...layerList.inUse(), ...layers.known()].flatMap(({ name }) => name ?? []) : []),
    ...(parameters.includes('string color') ? layers.palette.colors.keys() : []),
    ...(parameters.includes('string state') ? layers.savedStates.keys() : []),
  ];
  return [...new Set(names.filter((name) => name.startsWith(partial)))];
}

export function completeLine(session: Session, before: string): Completion {
  const file = SHORTHAND.exec(before)?.[3];
  if (file !== undefined)
    return {
      start: before.length - file.length,
      options: filesStarting(file).map((name) => ({ label: name, insert: name })),
    };
  const { name, argument, partial, inString, start } = callAt(before, before.length);
  // A folder's quote stays open, to go on completing within it.
  const strings = stringsFor(session, parametersAt(session, name, argument), partial).map((text) => ({
    label: text,
    insert: text.endsWith('/') ? quote(text).slice(0, -1) : quote(text),
  }));
  if (inString || strings.length > 0) return { start, options: strings };
  const calls = allCommands(session).flatMap((command) =>
    [command.name, ...(command.aliases ?? [])].map((label) => ({ label, insert: `${label}(` })),
  );
  const words = [
    ...session.interpreter.names(),
    ...Object.keys({ ...SELECT_MASKS, ...FLIP_DIRECTIONS }),
    'true',
    'false',
    '#include',
  ].map((label) => ({ label, insert: label }));
  return {
    start,
    options: [...calls, ...words]
      .filter(({ label }) => label.startsWith(partial))
      .sort((a, b) => (a.label < b.label ? -1 : 1)),
  };
}

/** The overloads of the call being typed, or else the commands that the word could become. */
export function adviceFor(session: Session, before: string): string[] {
  if (SHORTHAND.test(before)) return [];
  const { name, partial, inString } = callAt(before, before.length);
  const command = (inString ? undefined : findCommand(session, partial)) ?? findCommand(session, name ?? '');
  if (command) return commandHelp(session, command.name);
  const starting =
    partial === '' || inString ? [] : allCommands(session).filter((each) => each.name.startsWith(partial));
  return starting.length === 1
    ? commandHelp(session, starting[0].name)
    : starting.length > 1
      ? [starting.map((each) => each.name).join('  ')]
      : [];
}
