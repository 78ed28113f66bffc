import { basename } from 'node:path';
import { ReticleError } from '../foundation/error.js';
import { expandPath } from '../foundation/expand-path.js';
import { counted, countText } from '../foundation/numbers.js';
import { type Task, wait } from '../foundation/task.js';
import { boxCenter, boxCorners, EMPTY_BOX, isEmptyBox } from '../geometry/box.js';
import { type FindHit, findMatches } from '../analysis/find.js';
import { Prompt } from '../editor/dialogs/prompt.js';
import type { Editor } from '../editor/editor.js';
import type { Result, ResultGroup } from '../editor/panels/results.js';
import { diffGroups } from './diff-results.js';
import { type Family, overload } from './family.js';
import { withOtherLayout } from './import-cells.js';
import { notEmpty } from './questions.js';

const MOST_LISTED_HITS = 10_000;
/** In micrometres: enough of the surroundings to see where a small result lies. */
const LEAST_VIEW = 4;

/** Flies to a result: the given one, or that many on from the current one. */
export function visitResult(editor: Editor, target: Result | number): void {
  const visited = editor.results.visit(target);
  if (!visited) throw new ReticleError('there are no results; find, diff and markers give some');
  const { group, result, position, total } = visited;
  if (result.cell?.defined && !isEmptyBox(result.box)) {
    if (result.cell !== editor.navigation.viewed) editor.openCell(result.cell);
    editor.camera.frame(result.box, editor.units.length(LEAST_VIEW));
  }
  editor.log.say(`${countText(position + 1)}/${countText(total)} ${group.title}: ${result.detail}`);
  if (group.description) editor.log.say(group.description);
}

function* find(editor: Editor, pattern: string): Task<void> {
  const { units, layers, log } = editor;
  const cell = editor.navigation.requireViewed();
  const labels: ResultGroup = { title: 'Labels', results: [] };
  const placements: ResultGroup = { title: 'Cells', results: [] };
  editor.showResults(`Find ${pattern}`, [labels, placements]);
  const onHit = ({ kind, text, layer, position, box, path }: FindHit): void => {
    const place = units.pointText(position);
    const detail = `${text}${layer ? ` on ${layers.title(layer)}` : ''} at ${place} in ${path.join(' > ')}`;
    const strokes = kind === 'label' ? [{ points: [position], text }] : [{ points: boxCorners(box), closed: true }];
    (kind === 'label' ? labels : placements).results.push({ label: `${text} ${place}`, detail, cell, box, strokes });
    if (!editor.dialogs.available) log.say(detail);
  };
  const { total } = yield* findMatches(cell, pattern, { limit: MOST_LISTED_HITS, onHit });
  editor.showResults(
    total > 0 ? `${counted(total, 'hit')}: ${pattern}` : '',
    [labels, placements].filter((group) => group.results.length > 0),
  );
  if (total === 0) return log.warn(`no label or placed cell in ${cell.name} matches "${pattern}"`);
  if (editor.dialogs.available) visitResult(editor, 1);
  if (total > MOST_LISTED_HITS)
    log.say(`${countText(total)} hits; the first ${countText(MOST_LISTED_HITS)} are listed`);
}

export function* loadMarkers(editor: Editor, path: string): Task<void> {
  const { units, log } = editor;
  const cell = editor.navigation.requireViewed();
  const [{ readMarkers }, { placeMarkers }] = yield* wait(
    Promise.all([import('../formats/markers/read-markers.js'), import('../analysis/marker-places.js')]),
  );
  const { rules, warnings } = yield* placeMarkers(readMarkers(path), editor.library, cell);
  const groups = rules.map(({ name, description, markers }) => ({
    title: name,
    description: description.trim(),
    results: markers.map(({ shapes, box, cell: holder, note, placements }): Result => {
      const place = box ? units.pointText(boxCenter(box)) : note || 'no place';
      const within =
        holder && holder !== cell.name
          ? ` in ${holder}${placements > 1 ? ` (placed ${countText(placements)} times)` : ''}`
          : '';
      return {
        label: place,
        detail: `${box ? units.boxText(box) : ''}${within} ${note}`.trim(),
        cell,
        box: box ?? EMPTY_BOX,
        strokes: shapes,
      };
    }),
  }));
  const total = counted(
    groups.reduce((sum, group) => sum + group.results.length, 0),
    'marker',
  );
  editor.showResults(total, groups);
  for (const warning of warnings) log.warn(`${path}: ${warning}`);
  log.say(`${basename(path)}: ${total} in ${counted(groups.length, 'rule')}`);
}

/** The open layout is the old one, as the first file of `reticle diff` is. */
export function* compareWith(editor: Editor, path: string): Task<void> {
  const { diffLayouts } = yield* wait(import('../analysis/diff/diff-layouts.js'));
  const diff = yield* withOtherLayout(editor, path, (other) => diffLayouts(editor.library, other));
  const groups = diffGroups(editor, diff);
  const total = counted(
    groups.reduce((sum, group) => sum + group.results.length, 0),
    'difference',
  );
  editor.showResults(diff.isSame ? '' : total, groups);
  for (const sentence of diff.cut) editor.log.warn(sentence);
  editor.log.say(
    diff.isSame ? `no differences from ${path}` : `${total}: red is only here (-), green only in ${basename(path)} (+)`,
  );
}

export const REVIEW: Family = {
  title: 'Review',
  commands: [
    {
      name: 'find',
      help: 'Find labels and placed cells by substring or glob',
      overloads: [
        overload('void (string pattern)', ({ editor }, pattern) => find(editor, notEmpty(pattern))),
        overload('void ()', function* ({ editor, answers }) {
          const pattern = yield* editor.dialogs.ask(
            new Prompt({
              label: 'find',
              offered: answers.get('find'),
              placeholder: 'a label or cell name, or a glob like clk*',
              parse: notEmpty,
            }),
          );
          answers.set('find', pattern);
          yield* find(editor, pattern);
        }),
      ],
    },
    {
      name: 'diff',
      help: 'List the differences from another layout',
      overloads: [overload('void (string file)', ({ editor }, file) => compareWith(editor, expandPath(file)))],
    },
    {
      name: 'markers',
      help: 'List the markers of a rule check (.lyrdb or Calibre ASCII)',
      overloads: [overload('void (string file)', ({ editor }, file) => loadMarkers(editor, expandPath(file)))],
    },
    {
      name: 'nextresult',
      help: 'Fly to the next or the previous result',
      overloads: [overload('void (int steps)', ({ editor }, steps) => visitResult(editor, steps))],
    },
    {
      name: 'closeresults',
      help: 'Close the results',
      overloads: [overload('void ()', ({ editor }) => editor.showResults('', []))],
    },
  ],
};
