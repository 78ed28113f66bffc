/** The terminal's own palette colours, so that they suit its theme. */
export const THEME = { accent: 'cyan', warning: 'yellow', error: 'red' } as const;

export type Tone = 'heading' | 'dim' | 'warning' | 'error' | undefined;

export function toneProps(tone: Tone): { color?: string; bold?: boolean; dimColor?: boolean } {
  if (tone === 'heading') return { color: THEME.accent, bold: true };
  return tone === 'dim' ? { dimColor: true } : tone ? { color: THEME[tone], bold: tone === 'error' } : {};
}
