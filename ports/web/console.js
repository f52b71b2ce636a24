// The running Forth: its prompt, its stack, its output and its picture.

import { toBytes, toText } from './bytes.js';
import { Dictionary } from './dictionary.js';
import { Display } from './display.js';
import { button, make, part } from './dom.js';
import { Host, newHostState } from './host.js';
import { Machine } from './machine.js';
import { paint } from './picture.js';
import { Prompt } from './prompt.js';
import { Failure } from './replies.js';
import { inSlices } from './slices.js';
import { stackItems } from './stack.js';
import { Transcript } from './transcript.js';

/** @import { Files } from './files.js' */

const BATCH = 20_000;
/** How often the page shows what a running program has done, and how long Stop waits for it, in milliseconds. */
const REFRESH = 100;
const PATIENCE = 500;
const MAX_AT_ONCE = 16;
/** While the interpreter waits for a line, the stack also holds the room for the reply, and its size. */
const REQUEST_CELLS = 2;
const PROBE_LIMIT = 10_000_000;
const FRESH_START = 'decimal  :noname depth 0 ?do drop loop ; execute';

export class Console {
  /** @type {Host | undefined} */
  #host;
  #isRunning = false;
  /** Whether something has come for the program since it last ran. */
  #hasNews = false;
  /** Whether it is drawing the first picture, which nobody waits for. */
  #isWelcoming = false;
  /** Whether it holds nothing but that picture's words. */
  isUntouched = false;
  #patience = 0;
  #shownAt = 0;
  /** Pictures shown since the last refresh. */
  #pictures = 0;
  /** @type {(note: string) => void} */
  onError = () => {};
  /**
   * Called whenever the interpreter has come to wait for a line, with the line before, if any, and the stack.
   * @type {(line: string, stack: string[]) => void}
   */
  onPrompt = () => {};
  #lastLine = '';

  /**
   * @param {Uint8Array} system
   * @param {Files} files
   */
  constructor(system, files) {
    this.system = system;
    this.files = files;
    this.display = new Display();
    this.transcript = new Transcript(part('transcript'), this.display, (note) => this.onError(note));
    this.prompt = new Prompt({
      onLine: (text) => this.#enter(text),
      onKeys: (keys) => this.#give('keys', keys),
      onStop: () => this.stop(),
    });
    button('stop').onclick = () => this.stop();
  }

  /**
   * Boots a fresh Forth.
   * @param {{system?: Uint8Array, firstLine?: string, welcome?: string}} [start] Another image, and what it reads before
   * the user's lines: a line, or a file.
   */
  boot({ system = this.system, firstLine, welcome } = {}) {
    this.#endPatience();
    this.transcript.flush();
    this.display.clear();
    this.#lastLine = '';
    this.transcript.hasError = false;
    const screen = { put: this.transcript.put.bind(this.transcript), show: () => this.#keepPicture() };
    const state = newHostState(welcome ? [welcome, null] : [null], true);
    this.#host = new Host(new Machine(system), state, new Map(this.files), screen);
    this.#isWelcoming = welcome !== undefined;
    this.isUntouched = this.#isWelcoming;
    if (firstLine) state.typed.push(...toBytes(`${firstLine}\n`));
    void this.#run();
  }

  /** Whether a definition is open. */
  get isCompiling() {
    const machine = this.#host?.machine;
    return machine !== undefined && machine.cell(new Dictionary(machine).constant('state')) !== 0;
  }

  /** @param {string} text */
  say(text) {
    this.transcript.append(make('div', 'note', text));
    this.transcript.scroll();
  }

  /**
   * What a line would do with an empty stack. It runs on a copy of the Forth, which must be waiting at its prompt.
   * @param {string} line
   */
  probe(line) {
    /** @type {{output: number[], notes: number[]}} */
    const { output, notes } = { output: [], notes: [] };
    if (!this.#host) return { printed: '', stack: [] };
    const state = { ...structuredClone(this.#host.state), typed: [...toBytes(`${FRESH_START} ${line}\n`)] };
    /** @type {(byte: number, isNote: boolean) => void} */
    const put = (byte, isNote) => void (isNote ? notes : output).push(byte);
    const host = new Host(this.#host.machine.copy(), state, this.#host.files, { put, show() {} });
    let left = PROBE_LIMIT;
    while (left > 0 && host.run(BATCH) === 'limit') left -= BATCH;
    const [printed, noted] = [output, notes].map((bytes) => toText(Uint8Array.from(bytes)));
    const error = left > 0 ? /error: (.*)/.exec(noted)?.[1] : 'it does not end';
    return { printed, stack: stackItems(new Dictionary(host.machine), REQUEST_CELLS), error };
  }

  /** Throws -28 into the program. A Forth that is too damaged to take it is replaced. */
  stop() {
    const host = this.#host;
    if (!host || button('stop').disabled) return;
    host.state.typed.length = 0;
    // Before that, it has nowhere to take an exception.
    if (!host.state.entry) return this.boot();
    host.raise(new Failure('INTERRUPTED'));
    this.#patience ||= setTimeout(() => {
      this.say('The program does not answer, so here is a fresh Forth.');
      this.boot();
    }, PATIENCE);
    void this.#run();
  }

  #endPatience() {
    clearTimeout(this.#patience);
    this.#patience = 0;
  }

  async #run() {
    this.#hasNews = true;
    part('transcript').ariaBusy = String(!this.#isWelcoming);
    if (this.#isRunning) return;
    this.#isRunning = true;
    button('stop').disabled = false;
    while (this.#host && (this.#hasNews || this.#host.state.wakesAt)) {
      await inSlices(
        () => this.#work(),
        () => performance.now() > this.#shownAt + REFRESH && this.#refresh(),
      );
      this.#refresh();
      const sleep = (this.#host?.state.wakesAt ?? 0) - Date.now();
      if (sleep > 0) await new Promise((resolve) => setTimeout(resolve, Math.min(sleep, REFRESH)));
    }
    this.#isRunning = false;
    this.#rest();
  }

  /** Gives something once the program cannot go on. */
  #work() {
    const host = this.#host;
    this.#hasNews = false;
    const stop = host?.run(BATCH) ?? 'waiting';
    if (stop === 'limit') return undefined;
    if (host && stop !== 'waiting') {
      this.#refresh();
      const cause = stop === 'halted' ? `halted with status ${host.machine.status}` : 'divided by zero';
      this.say(`The machine ${cause}.`);
      this.#host = undefined;
    }
    return stop;
  }

  #rest() {
    const host = this.#host;
    // A program that takes Stop and then waits again has not stopped.
    if (this.#patience && host && host.state.wants !== 'forth') return;
    this.#endPatience();
    this.#isWelcoming = false;
    const isAtPrompt = host?.state.wants === 'forth' && host.state.entry !== 0;
    this.prompt.mode = host?.state.wants ?? 'forth';
    button('stop').disabled = !host || host.state.wants === 'forth';
    if (isAtPrompt) this.display.takesOutput = false;
    const stack = isAtPrompt ? stackItems(new Dictionary(host.machine), REQUEST_CELLS) : [];
    if (isAtPrompt || !host) this.#showStack(stack);
    if (isAtPrompt) this.onPrompt(this.#lastLine, stack);
    part('transcript').ariaBusy = 'false';
  }

  /** @param {string[]} items */
  #showStack(items) {
    const list = part('stack');
    list.replaceChildren(
      ...(items.length > 0 ? items.map((item) => make('li', '', item)) : [make('li', 'empty', 'empty')]),
    );
    list.scrollLeft = list.scrollWidth;
  }

  #refresh() {
    this.transcript.flush();
    if (this.#host) {
      const wasHidden = part('picture').dataset.shows === 'nothing';
      this.display.refresh(this.#host.machine);
      // On a phone a new picture pushes the prompt down.
      if (wasHidden && part('picture').dataset.shows !== 'nothing' && !this.isUntouched)
        part('console').scrollIntoView({ block: 'nearest' });
      this.prompt.mode = this.#host.state.wants;
    }
    // A picture that has just appeared leaves the output less room.
    this.transcript.scroll();
    this.#shownAt = performance.now();
    this.#pictures = 0;
  }

  /** A program that shows pictures in a tight loop would keep the page busy with them. */
  #keepPicture() {
    const picture = document.createElement('canvas');
    if (!this.#host || this.#host.state.sources.scripts.length > 0) return;
    if (++this.#pictures > MAX_AT_ONCE || !paint(picture, this.#host.machine)) return;
    this.#host.state.isAtMargin = true;
    picture.setAttribute('role', 'img');
    picture.ariaLabel = 'A picture that the program showed';
    this.transcript.append(picture);
    this.display.clear();
  }

  /** @param {string} text */
  #enter(text) {
    this.transcript.append(make('div', 'typed', text));
    this.transcript.hasError = false;
    this.#lastLine = text;
    this.#isWelcoming = false;
    this.isUntouched = false;
    if (!this.#host) this.boot();
    if (this.#host) this.#host.state.isAtMargin = true;
    this.#give('typed', `${text}\n`);
  }

  /** @type {(queue: 'typed' | 'keys', text: string) => void} */
  #give(queue, text) {
    for (const byte of toBytes(text)) this.#host?.state[queue].push(byte);
    void this.#run();
  }
}
