import { StringDecoder } from 'node:string_decoder';
import { characterKey, sequenceName, withAlt, type Key } from './keys.js';

/** A sequence that is no key, without its leading Esc and string terminator. */
interface Reply {
  readonly type: 'reply';
  readonly body: string;
}
export type InputEvent = Key | Reply;

const ESC = '\x1b';
const ESC_KEY: Key = { type: 'key', name: 'Esc' };
const LONGEST_SEQUENCE = 256;
/** What may follow Esc: a control sequence, a keypad key, or the text of a colour or graphics reply. */
const SEQUENCE = /^(?:\[\[[A-E]|\[[0-?]*[@-Z\\-~]|O[A-DFHMP-S])/;
const REPLY_TEXT = /^(?:\]11;|_Gi=)[ -~]*/;
const UNFINISHED = /^(?:\[\[|\[[0-?]*|O|\]1{0,2}|_(?:Gi?)?|)$/;

/** Turns the bytes a terminal sends into keys and replies, however they are cut into reads. */
export class InputParser {
  private readonly decoder = new StringDecoder('utf8');
  private held = '';
  private afterReturn = false;

  /** Esc and `x` are taken for `Alt+x` only if that is bound. */
  constructor(private readonly isBound: (name: string) => boolean) {}

  /** How many characters of an unfinished sequence wait for more input or for `flush`. */
  get waiting(): number {
    return this.held.length;
  }

  /** Lazy, so that `isBound` sees the effect of the keys before. */
  push(bytes: Buffer): Generator<InputEvent> {
    return this.parse(this.held + this.decoder.write(bytes), false);
  }

  /** Nothing more came: what waits was typed. */
  flush(): Generator<InputEvent> {
    return this.parse(this.held, true);
  }

  private *parse(text: string, final: boolean): Generator<InputEvent> {
    this.held = '';
    for (let at = 0; at < text.length;) {
      const character = characterAt(text, at);
      const endsCrLf = character === '\n' && this.afterReturn;
      this.afterReturn = character === '\r';
      at += character.length;
      if (character !== ESC) {
        const key = characterKey(character);
        if (key && !endsCrLf) yield key;
        continue;
      }
      const found = this.afterEscape(text.slice(at, at + LONGEST_SEQUENCE), final);
      if (!found) {
        this.held = text.slice(at - 1);
        return;
      }
      at += found.length;
      yield found.event;
    }
  }

  /** What an Esc followed by `rest` means and how much of `rest` that takes; undefined if it is too early to say. */
  private afterEscape(rest: string, final: boolean): { event: InputEvent; length: number } | undefined {
    const mayGrow = !final && rest.length < LONGEST_SEQUENCE;
    const sequence = SEQUENCE.exec(rest)?.[0];
    if (sequence) {
      const name = sequenceName(sequence);
      return { event: name ? { type: 'key', name } : { type: 'reply', body: sequence }, length: sequence.length };
    }
    const body = REPLY_TEXT.exec(rest)?.[0];
    if (body) {
      const tail = rest.slice(body.length);
      if (mayGrow && (tail === '' || tail === ESC)) return undefined;
      const terminator = ['\x07', `${ESC}\\`].find((ending) => tail.startsWith(ending)) ?? '';
      return { event: { type: 'reply', body }, length: body.length + terminator.length };
    }
    if (UNFINISHED.test(rest)) {
      if (mayGrow) return undefined;
      if (/^\[[0-?]/.test(rest)) return { event: { type: 'reply', body: rest }, length: rest.length };
    }
    if (rest.startsWith(ESC) && mayGrow && UNFINISHED.test(rest.slice(1))) return undefined;
    return this.altKey(rest) ?? { event: ESC_KEY, length: 0 };
  }

  private altKey(rest: string): { event: Key; length: number } | undefined {
    if (!rest) return undefined;
    const sequence = rest.startsWith(ESC) ? SEQUENCE.exec(rest.slice(1))?.[0] : undefined;
    const character = characterAt(rest, 0);
    const name = sequence ? sequenceName(sequence) : characterKey(character)?.name;
    if (!name || name === 'Esc' || !this.isBound(withAlt(name))) return undefined;
    return { event: { type: 'key', name: withAlt(name) }, length: character.length + (sequence?.length ?? 0) };
  }
}

function characterAt(text: string, at: number): string {
  return String.fromCodePoint(text.codePointAt(at) ?? 0);
}
