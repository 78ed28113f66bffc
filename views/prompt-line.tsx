import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import type { Hint } from '../src/editor/dialogs/dialog.js';
import { fitText, textWidth } from '../src/foundation/text-width.js';
import { HintLine } from './hint-line.js';
import { LineField, type LineFieldProps } from './line-field.js';
import { THEME } from './theme.js';

export interface PromptLineProps extends LineFieldProps {
  readonly label: string;
  /** Shown while the text leaves room for them. */
  readonly hints: readonly Hint[];
}

export function PromptLine({ label, hints, width, ...field }: PromptLineProps): ReactElement {
  const lead = label === ':' ? ' :' : ` ${fitText(label, Math.floor(width / 2))}: `;
  const room = width - textWidth(lead) - 1;
  const hintWidth = hints.reduce((sum, [keys, action]) => sum + keys.length + action.length + 3, 0);
  const showsHints = textWidth(field.before + field.after || (field.placeholder ?? '')) + hintWidth + 2 <= room;
  return (
    <Box width={width} justifyContent="space-between">
      <Text wrap="truncate">
        <Text color={THEME.warning} bold>
          {lead}
        </Text>
        <LineField width={room} {...field} />
      </Text>
      {showsHints && (
        <Box width={hintWidth} flexShrink={0}>
          <HintLine width={hintWidth} hints={hints} />
        </Box>
      )}
    </Box>
  );
}
