// Shows the canvas of pixels.fs, in the hues of sixels.fs, straight from the machine's memory.

import { Dictionary } from './dictionary.js';
import { project } from './project.js';

/** @import { Machine } from './machine.js' */

const PAPER = '#14161f';
const INK = '#f2efe6';

/**
 * Paints a canvas, and tells whether the program has one.
 * @param {HTMLCanvasElement} canvas
 * @param {Machine} machine
 */
export function paint(canvas, machine) {
  const dictionary = new Dictionary(machine);
  // A program may use these names for its own, so each is looked for from a name that only the library has.
  /** @type {(name: string, landmark: string) => number | undefined} */
  const near = (name, landmark) => {
    const limit = dictionary.newest(landmark)?.xt ?? 0;
    return dictionary.words.findLast((word) => word.name === name && word.xt < limit)?.xt;
  };
  const bits = near('canvas', 'pixel-bit');
  const context = canvas.getContext('2d');
  if (bits === undefined || !context) return false;
  const { body, value } = project.format;
  const [width, height] = ['width', 'height'].map((name) => machine.cell((near(name, 'pixel-bit') ?? 0) + value));
  const [isColoured, hues] = ['coloured', 'hue-map']
    .map((name) => near(name, 'walk-hue'))
    .map((xt) => xt && machine.cell(xt + body));
  const hueCount = machine.cell((near('#hues', 'walk-hue') ?? 0) + value);
  if (width * height > 8 * machine.memory.length) return false;

  Object.assign(canvas, { width, height });
  context.fillStyle = PAPER;
  context.fillRect(0, 0, width, height);
  context.fillStyle = INK;
  for (let index = 0; index < width * height; index++) {
    if (((machine.cell(bits + body + (index >> 3)) >> (index & 7)) & 1) === 0) continue;
    if (isColoured && hues) {
      const hue = (machine.cell(hues + (index >> 1)) >> (4 * (index & 1))) & 15;
      context.fillStyle = `hsl(${(360 * hue) / hueCount} 100% 62%)`;
    }
    context.fillRect(index % width, Math.floor(index / width), 1, 1);
  }
  return true;
}
