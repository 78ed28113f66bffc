import { Choice } from '../src/editor/dialogs/choice.js';
import { Form } from '../src/editor/dialogs/form.js';
import { Prompt } from '../src/editor/dialogs/prompt.js';
import type { Editor } from '../src/editor/editor.js';
import { LOG_TONES } from '../src/editor/log.js';
import { printable, printableLines } from '../src/foundation/file-string.js';
import { counted } from '../src/foundation/numbers.js';
import { fitText, textWidth, wrapText } from '../src/foundation/text-width.js';
import type { MessageLine } from './messages.js';
import type { Tone } from './theme.js';

const EXTRA_LINES = 3;

function wrapped(text: string, tone: Tone, width: number): MessageLine[] {
  return printableLines(text)
    .split('\n')
    .flatMap((line) => wrapText(fitText(line, width * 8), width))
    .map((line) => ({ text: line, tone }));
}

/** One row of completions, around the chosen one. */
function completionLine(
  { completion: { options }, chosen }: NonNullable<Prompt['cycling']>,
  width: number,
): MessageLine {
  const label = (at: number): string => fitText(printable(options[at].label), width - 12);
  let first = Math.max(0, chosen);
  for (let room = width / 2; first > 0 && (room -= textWidth(label(first - 1)) + 2) > 0;) first--;
  let text = '';
  let marked: MessageLine['marked'];
  let at = first;
  for (; at < options.length && (at <= chosen || textWidth(text + label(at)) < width - 10); at++) {
    if (at === chosen) marked = [text.length, text.length + label(at).length];
    text += `${label(at)}  `;
  }
  return { text: at < options.length ? `${text}+${options.length - at}` : text, marked };
}

/** About `most` lines for the space above the status bar. */
export function messageLines({ dialogs: { top }, log }: Editor, width: number, most: number): MessageLine[] {
  if (top?.problem && !(top instanceof Form)) return wrapped(top.problem, 'error', width).slice(0, most);
  if (top instanceof Prompt && top.cycling) return [completionLine(top.cycling, width)];
  const advice = top instanceof Prompt ? (top.options.advise?.(top.input.before) ?? []) : [];
  if (advice.length > 0)
    return advice
      .flatMap((line, at) => wrapped(line, at === 0 && advice.length > 1 ? 'heading' : undefined, width))
      .slice(0, most + EXTRA_LINES);
  const said = log.recent.slice(-100).flatMap(({ text, kind }) => wrapped(text, LOG_TONES[kind], width));
  const question = top instanceof Choice ? wrapped(top.question, 'warning', width) : [];
  // An error that lists the overloads is worth the room that they get while typing.
  const room = Math.max(0, most + (said[0]?.tone === 'error' ? EXTRA_LINES : 0) - question.length);
  if (said.length <= room || room < 2) return [...said.slice(0, room), ...question];
  const firstError = said.findIndex(({ tone }) => tone === 'error');
  const start = firstError >= 0 ? Math.min(firstError, said.length - room + 1) : said.length - room + 1;
  return [
    ...said.slice(start, start + room - 1),
    {
      text: `${counted(Math.max(said.length, log.recent.length) - room + 1, 'more line')} in the log (:showlog)`,
      tone: 'dim',
    },
    ...question,
  ];
}
