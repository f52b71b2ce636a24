// The card that shows what a program has drawn: its canvas, or the grid that it writes to with `at-xy`.

import { button, download, find, part } from './dom.js';
import { Grid } from './grid.js';
import { paint } from './picture.js';

const SAVED_SCALE = 4;

export class Display {
  /** @type {Grid | undefined} */
  #grid;
  /** Whether output goes to the grid, which it does from a `page` or an `at-xy` up to the next prompt. */
  takesOutput = false;

  constructor() {
    this.canvas = find('canvas', HTMLCanvasElement);
    this.screen = part('screen');
    button('save-picture').onclick = () => this.#savePicture();
  }

  clear() {
    this.#grid = undefined;
    this.takesOutput = false;
  }

  /** @type {(letter: string, numbers: number[]) => void} */
  obey(letter, numbers) {
    if (Grid.obeys(letter)) {
      this.#grid ??= new Grid();
      this.takesOutput = true;
    }
    if (this.takesOutput) this.#grid?.obey(letter, numbers);
  }

  /** @param {string} text */
  write(text) {
    for (const character of text) this.#grid?.put(character);
  }

  /** @param {import('./machine.js').Machine} machine */
  refresh(machine) {
    const lines = this.#grid?.lines;
    part('picture').dataset.shows = lines ? 'screen' : paint(this.canvas, machine) ? 'canvas' : 'nothing';
    this.screen.textContent = lines?.join('\n') ?? '';
    this.screen.style.setProperty('--rows', String(lines?.length || 1));
    this.screen.style.setProperty('--columns', String(Math.max(1, ...(lines ?? []).map((line) => line.length))));
  }

  #savePicture() {
    const large = Object.assign(document.createElement('canvas'), {
      width: SAVED_SCALE * this.canvas.width,
      height: SAVED_SCALE * this.canvas.height,
    });
    const context = large.getContext('2d');
    if (!context) return;
    context.imageSmoothingEnabled = false;
    context.drawImage(this.canvas, 0, 0, large.width, large.height);
    large.toBlob((blob) => blob && download(blob, 'picture.png'));
  }
}
