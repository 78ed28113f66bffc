import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { tidy } from '../src/foundation/numbers.js';
import { fitText, textWidth } from '../src/foundation/text-width.js';
import { THEME } from './theme.js';

export interface StatusBarProps {
  readonly width: number;
  /** The cursor's, or what is chosen in a panel. */
  readonly position: string;
  /** From the last point, while points are entered. */
  readonly offset: string | undefined;
  readonly selected: string | undefined;
  readonly layer: { readonly swatch: string; readonly color: string; readonly title: string };
  readonly step: string;
  readonly micronsPerColumn: number;
}

const GAP = 3;

/** A round length and a bar exactly that long. */
function scaleBar(micronsPerColumn: number, mostColumns: number): string {
  const longest = micronsPerColumn * mostColumns;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((factor) => factor * power <= longest) ?? 1);
  const [unit, size] = length >= 1000 ? ['mm', 1000] : length >= 1 ? ['um', 1] : ['nm', 0.001];
  return `├${'─'.repeat(Math.round(length / micronsPerColumn) - 1)}┤ ${tidy(length / size)} ${unit}`;
}

/** What does not fit is left out, the least important first. */
export function StatusBar({
  width,
  position,
  offset,
  selected,
  layer,
  step,
  micronsPerColumn,
}: StatusBarProps): ReactElement {
  let room = width - 2 - textWidth(position);
  const ifRoom = (text: string | undefined): string | undefined => {
    if (text === undefined || textWidth(text) + GAP > room) return undefined;
    room -= textWidth(text) + GAP;
    return text;
  };
  const [shownOffset, shownSelected, bar] = [
    ifRoom(offset),
    ifRoom(selected),
    ifRoom(scaleBar(micronsPerColumn, width >= 100 ? 22 : 12)),
  ];
  const title = ifRoom(`  ${fitText(layer.title, Math.max(8, room - GAP - 2))}`);
  const shownStep = ifRoom(step);
  return (
    <Box width={width} paddingX={1} justifyContent="space-between">
      <Box gap={GAP}>
        <Text>{fitText(position, width - 2)}</Text>
        {shownOffset && <Text color={THEME.warning}>{shownOffset}</Text>}
        {shownSelected && (
          <Text inverse bold>
            {shownSelected}
          </Text>
        )}
      </Box>
      <Box gap={GAP}>
        {title && (
          <Text>
            <Text color={layer.color}>{layer.swatch}</Text>
            {title.slice(1)}
          </Text>
        )}
        {shownStep && <Text dimColor>{shownStep}</Text>}
        {bar && <Text>{bar}</Text>}
      </Box>
    </Box>
  );
}
