import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { fitText, padText, textWidth } from '../src/foundation/text-width.js';
import { THEME, type Tone, toneProps } from './theme.js';

export interface PanelRow {
  /** Indentation, fold arrows and marks. */
  readonly lead: string;
  readonly swatch?: { readonly text: string; readonly color: string };
  readonly name: string;
  /** Stands at the right. */
  readonly detail: string;
  readonly tone?: Tone;
}

export interface PanelFrameProps {
  readonly width: number;
  readonly height: number;
  readonly title: string;
  readonly note: string;
  readonly focused: boolean;
  /** The side of the screen that it stands on; the border is on the other. */
  readonly side: 'left' | 'right';
}

/** A panel's heading and border. Its rows are drawn one by one, so that moving in a list redraws only two. */
export function PanelFrame({ width, height, title, note, focused, side }: PanelFrameProps): ReactElement {
  const name = ` ${fitText(title, width - 4)}`;
  const shownNote = fitText(note, width - 3 - textWidth(name));
  return (
    <Box
      width={width}
      height={height}
      borderStyle="single"
      borderTop={false}
      borderBottom={false}
      borderLeft={side === 'right'}
      borderRight={side === 'left'}
      borderColor={focused ? THEME.accent : undefined}
      borderDimColor={!focused}
    >
      <Text bold inverse={focused} underline={!focused} color={focused ? THEME.accent : undefined}>
        {padText(name, width - 2 - textWidth(shownNote))}
        {shownNote}{' '}
      </Text>
    </Box>
  );
}

export interface PanelLineProps extends PanelRow {
  readonly width: number;
  /** The chosen row is inverse in the panel that has the focus. */
  readonly highlighted: boolean;
}

export function PanelLine({ width, highlighted, lead, swatch, name, detail, tone }: PanelLineProps): ReactElement {
  const room = Math.max(
    1,
    width - textWidth(lead) - (swatch ? textWidth(swatch.text) + 1 : 0) - (detail ? textWidth(detail) + 1 : 0) - 1,
  );
  return (
    <Text wrap="truncate">
      {lead}
      {swatch && <Text color={swatch.color}>{swatch.text} </Text>}
      <Text inverse={highlighted} {...toneProps(highlighted ? undefined : tone)}>
        {padText(fitText(name, room, 'middle'), room)}
      </Text>
      <Text inverse={highlighted} dimColor={!highlighted}>
        {detail && ` ${detail}`}
      </Text>
    </Text>
  );
}
