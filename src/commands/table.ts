import { ADD } from './add.js';
import { ASK } from './ask.js';
import { CANVAS } from './canvas.js';
import { DESIGN } from './design.js';
import { EDIT } from './edit.js';
import type { Family } from './family.js';
import { HIERARCHY } from './hierarchy.js';
import { LAYER_MAPS } from './layer-maps.js';
import { LAYERS } from './layers.js';
import { LOGIC } from './logic.js';
import { PANELS } from './panels.js';
import { REVIEW } from './review.js';
import { SCREEN } from './screen.js';
import { SELECT } from './select.js';
import { SHAPE_COMMANDS, SHAPE_FUNCTIONS } from './shapes.js';
import { UNDO } from './undo.js';
import { VIEW } from './view.js';

/** Every command. Keys, the command line, scripts, completion, help and the reference all come from here. */
export const COMMAND_TABLE: readonly Family[] = [
  DESIGN,
  HIERARCHY,
  ADD,
  SELECT,
  EDIT,
  UNDO,
  LOGIC,
  SHAPE_FUNCTIONS,
  SHAPE_COMMANDS,
  ASK,
  VIEW,
  CANVAS,
  LAYERS,
  LAYER_MAPS,
  REVIEW,
  PANELS,
  SCREEN,
];
