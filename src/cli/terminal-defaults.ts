import { LIGHT_BACKGROUND } from '../render/layer-style.js';
import type { Editor } from '../editor/editor.js';
import type { Capabilities } from '../terminal/capabilities.js';

/** Chooses the best picture that the environment promises. */
export function adaptToTerminal(
  { canvas, display }: Editor,
  { braille, unicode, colors, lightBackground }: Capabilities,
): void {
  display.modes = braille ? ['braille', 'blocks', 'ascii'] : unicode ? ['blocks', 'ascii'] : ['ascii'];
  display.tints = colors === 'truecolor' || colors === '256';
  if (lightBackground) display.background = LIGHT_BACKGROUND;
  canvas.mode = display.modes[0];
}
