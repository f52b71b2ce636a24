// The running Forth: its prompt, its output and its canvas.

import { toBytes } from './bytes.js';
import { button, download, find, make, part } from './dom.js';
import { Host, newHostState } from './host.js';
import { Machine } from './machine.js';
import { paint } from './picture.js';
import { Failure } from './replies.js';
import { inSlices } from './slices.js';
import { recall, remember } from './storage.js';
import { Transcript } from './transcript.js';

/** @import { Files } from './files.js' */

const BATCH = 20_000;
const MAX_HISTORY = 100;
/** How often the page shows what a running program has done, and how long Stop waits for it, in milliseconds. */
const REFRESH = 100;
const PATIENCE = 500;
const SAVED_SCALE = 4;
const MAX_AT_ONCE = 16;

export class Console {
  /** @type {Host | undefined} */
  #host;
  #isRunning = false;
  #onIdle = () => {};
  #shownAt = 0;
  /** Pictures shown since the last refresh. */
  #pictures = 0;
  #history = (recall('history') ?? '').split('\n').filter(Boolean);
  #historyIndex = this.#history.length;
  /** @type {(note: string) => void} */
  onError = () => {};

  /**
   * @param {Uint8Array} system
   * @param {Files} files
   */
  constructor(system, files) {
    this.system = system;
    this.files = files;
    this.canvas = find('canvas', HTMLCanvasElement);
    this.line = find('prompt', HTMLInputElement);
    this.transcript = new Transcript(part('transcript'), (note) => this.onError(note));
    this.line.addEventListener('keydown', (event) => this.#press(event));
    button('stop').onclick = () => this.stop();
    button('save-picture').onclick = () => this.#savePicture();
  }

  /**
   * Boots a fresh Forth.
   * @param {string} [firstLine] What it is to read before the user's lines.
   */
  boot(firstLine) {
    const screen = { put: this.transcript.put.bind(this.transcript), show: () => this.#keepPicture() };
    this.#host = new Host(new Machine(this.system), newHostState([null], true), new Map(this.files), screen);
    if (firstLine) this.#host.state.typed.push(...toBytes(`${firstLine}\n`));
    void this.#run();
  }

  /** @param {string} text */
  say(text) {
    this.transcript.append(make('div', 'note', text));
    this.transcript.scroll();
  }

  /** Throws -28 into the program. A Forth that is too damaged to take it is replaced. */
  stop() {
    const host = this.#host;
    if (!host || !this.#isRunning) return;
    host.state.typed.length = 0;
    host.raise(new Failure('INTERRUPTED'));
    const patience = setTimeout(() => {
      this.say('The program does not answer, so here is a fresh Forth.');
      this.boot();
    }, PATIENCE);
    this.#onIdle = () => clearTimeout(patience);
  }

  async #run() {
    if (this.#isRunning) return;
    this.#setRunning(true);
    for (let isAsleep = true; isAsleep;) {
      const work = () => {
        const stop = this.#host?.run(BATCH) ?? 'waiting';
        return stop === 'limit' ? undefined : stop;
      };
      const stop = await inSlices(work, () => performance.now() > this.#shownAt + REFRESH && this.#refresh());
      this.#refresh();
      if (stop !== 'waiting') {
        this.say(
          stop === 'halted'
            ? `The machine halted with status ${this.#host?.machine.status}.`
            : 'The machine divided by zero.',
        );
        this.#host = undefined;
      }
      const sleep = (this.#host?.state.wakesAt ?? 0) - Date.now();
      isAsleep = Boolean(this.#host?.state.wakesAt);
      if (isAsleep) await new Promise((resolve) => setTimeout(resolve, Math.min(sleep, REFRESH)));
    }
    this.#setRunning(false);
    this.#onIdle();
  }

  /** @param {boolean} isRunning */
  #setRunning(isRunning) {
    this.#isRunning = isRunning;
    button('stop').disabled = !isRunning;
    part('transcript').ariaBusy = String(isRunning);
  }

  #refresh() {
    if (this.#host) paint(this.canvas, this.#host.machine);
    this.transcript.scroll();
    this.#shownAt = performance.now();
    this.#pictures = 0;
  }

  /** A program that shows pictures in a tight loop would keep the page busy with them. */
  #keepPicture() {
    const picture = document.createElement('canvas');
    if (!this.#host || ++this.#pictures > MAX_AT_ONCE || !paint(picture, this.#host.machine)) return;
    this.#host.state.isAtMargin = true;
    picture.setAttribute('role', 'img');
    picture.ariaLabel = 'A picture that the program showed';
    this.transcript.append(picture);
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

  /** @param {KeyboardEvent} event */
  #press(event) {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step) {
      event.preventDefault();
      this.#historyIndex = Math.min(Math.max(this.#historyIndex + step, 0), this.#history.length);
      this.line.value = this.#history[this.#historyIndex] ?? '';
    } else if (event.key === 'Escape') {
      this.stop();
    } else if (event.key === 'Enter' && !event.isComposing) {
      this.#enter(this.line.value);
      this.line.value = '';
    }
  }

  /** @param {string} text */
  #enter(text) {
    if (text.trim() && text !== this.#history.at(-1)) this.#history = [...this.#history, text].slice(-MAX_HISTORY);
    this.#historyIndex = this.#history.length;
    remember('history', this.#history.join('\n'));
    this.transcript.append(make('div', 'typed', text));
    if (!this.#host) this.boot();
    if (!this.#host) return;
    this.#host.state.isAtMargin = true;
    toBytes(`${text}\n`).forEach((byte) => this.#host?.state.typed.push(byte));
    void this.#run();
  }
}
