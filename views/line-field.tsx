import { Text } from 'ink';
import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
import type { LineInput } from '../src/editor/dialogs/line-input.js';
import { printable } from '../src/foundation/file-string.js';
import { fitText, textWidth } from '../src/foundation/text-width.js';

export interface LineFieldProps {
  readonly width: number;
  /** The text on either side of the cursor. */
  readonly before: string;
  readonly after: string;
  /** Typing replaces it. */
  readonly offered: boolean;
  readonly placeholder?: string;
}

export function fieldOf({ before, after, offered }: LineInput): Omit<LineFieldProps, 'width'> {
  return { before: printable(before), after: printable(after), offered };
}

/** The editor applies keys itself, in order, since Ink would take several keys in one read for one. */
const editedElsewhere = (): void => undefined;

/** A line being typed, scrolled so that the cursor shows. */
export function LineField({ width, before, after, offered, placeholder = '' }: LineFieldProps): ReactElement {
  const shownBefore = fitText(before, width - 1 - Math.min(textWidth(after), Math.floor(width / 3)), 'start');
  if (offered) return <Text inverse>{shownBefore}</Text>;
  if (after === '')
    return (
      <Text>
        <TextInput key={shownBefore} value={shownBefore} onChange={editedElsewhere} />
        <Text dimColor>{before === '' && fitText(placeholder, width - 1)}</Text>
      </Text>
    );
  const [next, ...rest] = fitText(after, Math.max(2, width - textWidth(shownBefore)));
  return (
    <Text>
      {shownBefore}
      <Text inverse>{next}</Text>
      {rest.join('')}
    </Text>
  );
}
