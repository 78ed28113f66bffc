import { Text } from 'ink';
import type { ReactElement } from 'react';
import type { Hint } from '../src/editor/dialogs/dialog.js';
import { fitText, textWidth } from '../src/foundation/text-width.js';
import { THEME } from './theme.js';

export interface HintLineProps {
  readonly width: number;
  /** What is being asked for. */
  readonly lead?: string;
  /** As many are shown as fit, and Esc before all but the first. */
  readonly hints: readonly Hint[];
}

export function HintLine({ width, lead, hints }: HintLineProps): ReactElement {
  const shownLead = lead === undefined ? '' : `${fitText(lead, width - 3)}  `;
  let room = width + 1 - textWidth(shownLead);
  const rank = (hint: Hint): number => (hint === hints[0] ? 0 : hint[0] === 'Esc' ? 1 : 2);
  const fitting = hints
    .toSorted((a, b) => rank(a) - rank(b))
    .filter(([keys, action]) => (room -= textWidth(keys) + textWidth(action) + 3) >= 0);
  const shown = hints.filter((hint) => fitting.includes(hint));
  return (
    <Text wrap="truncate">
      {' '}
      <Text color={THEME.warning} bold>
        {shownLead}
      </Text>
      {shown.map(([keys, action], at) => (
        <Text key={at}>
          {at > 0 && '  '}
          <Text color={THEME.accent} bold>
            {keys}
          </Text>{' '}
          {action}
        </Text>
      ))}
    </Text>
  );
}
