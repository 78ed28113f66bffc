import { Box, Text } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import type { PageLine } from '../src/editor/dialogs/page.js';
import { fitText, padText, textWidth, wrapText } from '../src/foundation/text-width.js';
import { LineField, type LineFieldProps } from './line-field.js';
import { THEME, toneProps } from './theme.js';

/** Border and padding. */
export const DIALOG_COLUMNS = 4;
/** The title, which stands in the top border, and the bottom border. */
export const DIALOG_ROWS = 2;

interface DialogFrameProps {
  readonly width: number;
  readonly title: string;
  readonly note?: string;
}

function DialogBox({
  width,
  title,
  note = '',
  children,
}: DialogFrameProps & { readonly children: ReactNode }): ReactElement {
  const shownTitle = ` ${fitText(title, width - 8 - textWidth(note))} `;
  const shownNote = note && ` ${note} `;
  return (
    <Box width={width} flexDirection="column">
      <Text color={THEME.accent} wrap="truncate">
        ┌<Text bold>{shownTitle}</Text>
        {'─'.repeat(Math.max(0, width - 2 - textWidth(shownTitle) - shownNote.length))}
        {shownNote}┐
      </Text>
      <Box flexDirection="column" borderStyle="single" borderTop={false} borderColor={THEME.accent} paddingX={1}>
        {children}
      </Box>
    </Box>
  );
}

export interface PageViewProps extends DialogFrameProps {
  readonly lines: readonly PageLine[];
}

export function PageView({ lines, ...frame }: PageViewProps): ReactElement {
  return (
    <DialogBox {...frame}>
      {lines.map(({ lead, text, tone }, at) => (
        <Text key={at} wrap="truncate" {...toneProps(tone)}>
          <Text bold>{lead}</Text>
          {text || ' '}
        </Text>
      ))}
      {lines.length === 0 && <Text dimColor>nothing to show</Text>}
    </DialogBox>
  );
}

export interface PickerViewProps extends DialogFrameProps {
  readonly field: Omit<LineFieldProps, 'width'>;
  readonly labels: readonly string[];
  readonly chosen: number;
}

export function PickerView({ field, labels, chosen, ...frame }: PickerViewProps): ReactElement {
  const width = frame.width - DIALOG_COLUMNS;
  return (
    <DialogBox {...frame}>
      <LineField {...field} width={width} placeholder="type to filter" />
      {labels.map((label, at) => (
        <Text key={at} inverse={at === chosen}>
          {padText(label, width)}
        </Text>
      ))}
      {labels.length === 0 && <Text dimColor>nothing matches</Text>}
    </DialogBox>
  );
}

export interface FormViewProps extends DialogFrameProps {
  readonly fields: readonly (Omit<LineFieldProps, 'width'> & { readonly label: string; readonly isChoice: boolean })[];
  readonly chosen: number;
  readonly problem: string | undefined;
}

export function FormView({ fields, chosen, problem, ...frame }: FormViewProps): ReactElement {
  const labelWidth = Math.max(...fields.map(({ label }) => label.length)) + 2;
  const width = frame.width - DIALOG_COLUMNS - labelWidth;
  return (
    <DialogBox {...frame}>
      {fields.map(({ label, isChoice, ...field }, at) => (
        <Text key={label} wrap="truncate">
          <Text {...toneProps(at === chosen ? 'heading' : 'dim')}>{label.padEnd(labelWidth)}</Text>
          {at !== chosen ? (
            fitText(field.before + field.after, width)
          ) : isChoice ? (
            <Text inverse>{`< ${field.before} >`}</Text>
          ) : (
            <LineField {...field} width={width} />
          )}
        </Text>
      ))}
      {problem !== undefined && (
        <Text color={THEME.error}>
          {wrapText(problem, frame.width - DIALOG_COLUMNS)
            .slice(0, 3)
            .join('\n')}
        </Text>
      )}
    </DialogBox>
  );
}
