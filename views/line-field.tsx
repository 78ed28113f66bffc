import { Text } from 'ink';
import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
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

/** The editor applies keys itself, in order, since Ink would take several keys in one read for one. */
const editedElsewhere = (): void => undefined;

/** A line being typed, scrolled so that the cursor shows. */
export function LineField({ width, before, after, offered, placeholder = '' }: LineFieldProps): ReactElement {
  const shownBefore = fitText(before, width - 1 - Math.min(textWidth(after), Math.floor(width / 3)), 'start');
  if (offered) return <Text inverse>{shownBefore}</Text>;
  if (after === '')
    return (
      <TextInput
        key={shownBefore}
        value={shownBefore}
        placeholder={placeholder && fitText(` ${placeholder}`, width)}
        onChange={editedElsewhere}
      />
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
