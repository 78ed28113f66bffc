export type ColorDepth = 'truecolor' | '256' | '16' | 'none';

export interface Capabilities {
  readonly colors: ColorDepth;
  readonly unicode: boolean;
  /** False on the Linux console, whose font has blocks but no braille. */
  readonly braille: boolean;
  readonly lightBackground: boolean;
  /** ECH blanks a run of cells. */
  readonly erase: boolean;
  /** Erased cells take the current background (bce). */
  readonly eraseInColor: boolean;
  /** REP repeats any character. Many that call themselves xterm lack it, so the probe has the last word. */
  readonly repeat: boolean;
  /** A vertical tab moves one row down. */
  readonly verticalTab: boolean;
  /** The questions the terminal takes without printing them: device status, also xterm's, also kitty's. */
  readonly queries: 'status' | 'xterm' | 'kitty';
}

type Environment = Readonly<Record<string, string | undefined>>;

const MONOCHROME = /^(vt\d+|dumb$|unknown$)|-(m|mono)$/;
const MODERN = /kitty|ghostty|wezterm|foot|alacritty|contour/;
const XTERM_LIKE = /^(xterm|tmux|rxvt|vte|gnome|konsole|putty|mintty|mlterm|iterm|st-)/i;

/** What the environment tells about the terminal. */
export function detectCapabilities(env: Environment): Capabilities {
  const term = env.TERM ?? '';
  const tmux = Boolean(env.TMUX) || term.startsWith('tmux');
  const gnuScreen = !tmux && (Boolean(env.STY) || term.startsWith('screen'));
  const linux = term.startsWith('linux');
  const hardware = /^vt\d+/.test(term);
  const emulator = !gnuScreen && (tmux || MODERN.test(term) || XTERM_LIKE.test(term));
  const unicode = !hardware && /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || '');
  // tmux takes a kitty query for a window title; Apple's terminal and PuTTY print it.
  const takesKittyQuery = !tmux && knowsKittyGraphics(env);
  return {
    colors: colorDepth(env, gnuScreen),
    unicode,
    braille: unicode && !linux,
    lightBackground: /;(7|15)$/.test(env.COLORFGBG ?? ''),
    erase: emulator || linux,
    eraseInColor: (emulator || linux) && !term.startsWith('screen'),
    repeat: !tmux && !gnuScreen && MODERN.test(term),
    verticalTab: emulator || linux || hardware,
    queries: !emulator ? 'status' : takesKittyQuery ? 'kitty' : 'xterm',
  };
}

/** Why a full-screen program cannot run here, if it cannot. */
export function unusableReason(env: Environment): string | undefined {
  if (!env.TERM) return 'TERM is not set, so the kind of terminal is unknown; try TERM=xterm';
  if (/^(dumb|unknown|vt52)$/.test(env.TERM)) return `this terminal (TERM=${env.TERM}) cannot show a full screen`;
  return undefined;
}

function colorDepth(env: Environment, gnuScreen: boolean): ColorDepth {
  const term = env.TERM ?? '';
  if (env.NO_COLOR || MONOCHROME.test(term)) return 'none';
  if (term.startsWith('linux')) return '16';
  if (/^(truecolor|24bit)$/.test(env.COLORTERM ?? '') || /direct|truecolor/.test(term) || MODERN.test(term)) {
    // GNU screen inherits COLORTERM but garbles 24-bit codes.
    return gnuScreen ? '256' : 'truecolor';
  }
  if (term.includes('256')) return '256';
  return term ? '16' : 'none';
}

/** Over SSH any terminal may claim to be xterm, so only one that names itself is asked. */
function knowsKittyGraphics(env: Environment): boolean {
  const names = [env.TERM, env.TERM_PROGRAM, env.LC_TERMINAL].join();
  return /kitty|ghostty|wezterm|konsole|iterm/i.test(names) || Boolean(env.KITTY_WINDOW_ID || env.KONSOLE_VERSION);
}
