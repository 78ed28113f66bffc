import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { fitText, textWidth } from '../src/foundation/text-width.js';
import { THEME } from './theme.js';

export interface TitleBarProps {
  readonly width: number;
  readonly file: string;
  readonly dirty: boolean;
  /** The cells entered on the way, ending with the viewed one. */
  readonly path: readonly string[];
  /** What must not be missed, such as "read-only". */
  readonly alerts: readonly string[];
  readonly state: string;
}

const LEAST_NAME = 14;

export function TitleBar({ width, file, dirty, path, alerts, state }: TitleBarProps): ReactElement {
  const alert = fitText(alerts.join(', '), Math.floor(width / 2));
  const shownState = width - textWidth(alert) >= 60 ? state : '';
  const room = width - textWidth(alert) - textWidth(shownState) - 7;
  const current = path.at(-1) ?? (file && 'no cell');
  const shownFile = fitText(file, Math.max(Math.floor(room / 3), room - textWidth(path.join(' > '))));
  const cellRoom = room - textWidth(shownFile);
  const shownCell = fitText(current, Math.max(LEAST_NAME, cellRoom - (path.length > 1 ? 4 : 0)));
  const above = fitText(
    path
      .slice(0, -1)
      .map((name) => `${name} > `)
      .join(''),
    cellRoom - textWidth(shownCell),
    'start',
  );
  return (
    <Box width={width} paddingX={1} justifyContent="space-between">
      <Text wrap="truncate">
        {shownFile}
        <Text color={THEME.warning} bold>
          {dirty ? '*' : ' '}
        </Text>{' '}
        <Text dimColor>{above}</Text>
        <Text color={THEME.accent} bold>
          {shownCell}
        </Text>
      </Text>
      <Box flexShrink={0} gap={1}>
        {alert !== '' && (
          <Text color={THEME.warning} inverse>
            {alert}
          </Text>
        )}
        <Text dimColor>{shownState}</Text>
      </Box>
    </Box>
  );
}
