import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { type Tone, toneProps } from './theme.js';

export interface MessageLine {
  readonly text: string;
  readonly tone?: Tone;
  /** The part to show inverse. */
  readonly marked?: readonly [start: number, end: number];
}

/** Lines above the status bar: what the last command said, or help with what is being typed. */
export function Messages({ lines }: { readonly lines: readonly MessageLine[] }): ReactElement {
  return (
    <Box flexDirection="column" paddingX={1}>
      {lines.map(({ text, tone, marked: [start, end] = [0, 0] }, at) => (
        <Text key={at} wrap="truncate" {...toneProps(tone)}>
          {text.slice(0, start)}
          <Text inverse>{text.slice(start, end)}</Text>
          {text.slice(end) || ' '}
        </Text>
      ))}
    </Box>
  );
}
