import { Text } from 'ink';
import type { ReactElement } from 'react';
import type { Progress } from '../src/foundation/task.js';
import { THEME } from './theme.js';

export interface ProgressLineProps extends Progress {
  readonly width: number;
}

export function ProgressLine({ width, label, fraction }: ProgressLineProps): ReactElement {
  const length = Math.max(0, Math.min(50, width - label.length - 20));
  const done = Math.round(length * Math.min(1, fraction ?? 0));
  return (
    <Text wrap="truncate">
      {' '}
      <Text bold>{label}</Text>{' '}
      {fraction === undefined ? (
        '…'
      ) : (
        <Text>
          <Text color={THEME.accent}>{'█'.repeat(done)}</Text>
          <Text dimColor>{'─'.repeat(length - done)}</Text> {Math.floor(Math.min(1, fraction) * 100)}%
        </Text>
      )}
      {'  '}
      <Text color={THEME.accent} bold>
        Esc
      </Text>{' '}
      stop
    </Text>
  );
}
