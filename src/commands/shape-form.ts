import type { Task } from '../foundation/task.js';
import { boxAround, boxCorners, boxHeight, boxWidth } from '../geometry/box.js';
import { lShape, rectShape, sShape, tShape, uShape, xShape } from '../geometry/letter-shapes.js';
import { addPoints, ORIGIN, subtractPoints } from '../geometry/point.js';
import type { Polygon } from '../geometry/polygon.js';
import { addTips, ANCHORS, anchorShape, roundCorners } from '../geometry/shape-edits.js';
import { textPolygons } from '../geometry/text-polygons.js';
import { type Pose, poseTransform } from '../geometry/transform.js';
import { type Element, transformElement } from '../layout/element.js';
import { type Field, Form, type FormValues } from '../editor/dialogs/form.js';
import { sketchElement } from '../editor/sketch.js';
import { parseLength } from '../editor/typed-point.js';
import { askPose } from './add.js';
import { addToEdited, newPolygon } from './new-elements.js';
import { beginInteractiveEdit, notEmpty } from './questions.js';
import type { Session } from './session.js';
import { targetLayer, toPoints } from './values.js';

const KINDS: Record<
  string,
  { sizes: string[]; make: (width: number, height: number, a: number, b: number) => Polygon }
> = {
  rectangle: { sizes: [], make: rectShape },
  L: { sizes: ['leg', 'foot'], make: lShape },
  T: { sizes: ['stem', 'bar'], make: tShape },
  X: { sizes: ['arm'], make: xShape },
  U: { sizes: ['wall'], make: uShape },
  S: { sizes: ['segment'], make: sShape },
};
const TEXT = 'text';
const TIP_SIDES = ['none', 'L', 'R', 'LR', 'T', 'B', 'TB', 'TL', 'TR', 'TLR', 'BL', 'BR', 'BLR', 'TBL', 'TBR', 'TBLR'];

/** `size` is a round length that shows well at the present zoom. */
function fieldsFor(kind: string, hasTips: boolean, size: number): Field[] {
  const length = (label: string, share: number): Field => ({
    label,
    initial: String(Number((size * share).toPrecision(6))),
  });
  const common = [{ label: 'kind', initial: 'rectangle', choices: [...Object.keys(KINDS), TEXT] }];
  const anchor = { label: 'anchor', initial: 'BL', choices: ANCHORS };
  if (kind === TEXT) return [...common, { label: TEXT, initial: 'TEXT' }, length('letter height', 0.5), anchor];
  const tips = hasTips ? [length('tip depth', 0.1), length('tip width', 0.1)] : [];
  const sizes = KINDS[kind].sizes.map((label) => length(label, 0.2));
  return [
    ...common,
    length('width', 1),
    length('height', 1),
    ...sizes,
    length('outer radius', 0),
    length('inner radius', 0),
    anchor,
    { label: 'tips', initial: 'none', choices: TIP_SIDES },
    ...tips,
  ];
}

/** In micrometres, with the anchor at the origin. */
function outlinesFor(value: FormValues): Polygon[] {
  const length = (label: string): number => parseLength(value(label));
  let outlines: Polygon[];
  if (value('kind') === TEXT) {
    outlines = textPolygons(notEmpty(value(TEXT).trim()), length('letter height'));
  } else {
    const { sizes, make } = KINDS[value('kind')];
    const [a = 0, b = 0] = sizes.map(length);
    const plain = make(length('width'), length('height'), a, b);
    const tipped =
      value('tips') === 'none' ? plain : addTips(plain, value('tips'), length('tip depth'), length('tip width'));
    outlines = [roundCorners(tipped, length('outer radius'), length('inner radius'))];
  }
  const corners = boxCorners(boxAround(outlines.flat()));
  const shift = subtractPoints(anchorShape(corners, value('anchor'), ORIGIN)[0], corners[0]);
  return outlines.map((outline) => outline.map((point) => addPoints(point, shift)));
}

export function* addShapeByForm({ editor, answers }: Session): Task<void> {
  beginInteractiveEdit(editor);
  const { camera, units, library } = editor;
  const layer = targetLayer(editor);
  const room = units.microns(Math.min(boxWidth(camera.window), boxHeight(camera.window))) / 2.5;
  const power = 10 ** Math.floor(Math.log10(room));
  const size = power * ([5, 2].find((factor) => factor * power <= room) ?? 1);
  const remembered = (label: string): string | undefined => answers.get(`shape ${label}`);
  const placed = (shapes: Element[], pose: Pose): Element[] =>
    shapes.map((shape) => transformElement(poseTransform(pose), shape));
  const form: Form<{ value: FormValues; shapes: Element[] }> = new Form({
    title: `Shape on ${editor.layers.title(layer)}`,
    fields: (touched) => {
      const chosen = (label: string, initial: string): string => touched(label) || (remembered(label) ?? initial);
      return fieldsFor(chosen('kind', 'rectangle'), chosen('tips', 'none') !== 'none', size).map((field) => ({
        ...field,
        initial: remembered(field.label) ?? field.initial,
      }));
    },
    build: (value) => ({
      value,
      shapes: outlinesFor(value).map((outline): Element => newPolygon(toPoints(editor, outline), layer)),
    }),
    preview: ({ shapes }) =>
      placed(shapes, { origin: camera.cursor }).flatMap((shape) => sketchElement(library, shape)),
  });
  const { value, shapes } = yield* editor.dialogs.ask(form);
  for (const { label } of form.fields) answers.set(`shape ${label}`, value(label));
  for (const shape of yield* askPose(editor, 'addshape', (pose) => placed(shapes, pose))) addToEdited(editor, shape);
}
