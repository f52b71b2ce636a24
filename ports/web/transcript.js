// What the programs have printed, and the pictures that they have shown.

import { make } from './dom.js';

/** The oldest text and pictures go beyond these. */
const MAX_TEXT = 100_000;
const MAX_PIECES = 600;
// eslint-disable-next-line no-control-regex -- a terminal's escape sequences mean nothing here
const ESCAPES = /\x1b\[[\d;]*[A-Za-z]/g;

export class Transcript {
  /** @type {number[]} */
  #pending = [];
  #isNote = false;
  #decoder = new TextDecoder();

  /**
   * @param {HTMLElement} box
   * @param {(note: string) => void} onError
   */
  constructor(box, onError) {
    this.box = box;
    this.onError = onError;
  }

  /** @type {(byte: number, isNote: boolean) => void} */
  put(byte, isNote) {
    if (isNote !== this.#isNote) this.flush();
    this.#isNote = isNote;
    if (this.#pending.push(byte) > 2 * MAX_TEXT) this.#pending.splice(0, MAX_TEXT);
  }

  flush() {
    const text = this.#decoder.decode(Uint8Array.from(this.#pending.splice(0)), { stream: true }).replace(ESCAPES, '');
    if (!text) return;
    const isError = this.#isNote && /error: /.test(text);
    if (isError) this.onError(text);
    this.#add(make('span', isError ? 'error' : this.#isNote ? 'note' : '', text));
  }

  /** @param {HTMLElement} piece */
  append(piece) {
    this.flush();
    this.#add(piece);
  }

  /** @param {HTMLElement} piece */
  #add(piece) {
    const { box } = this;
    box.append(piece);
    while (box.children.length > MAX_PIECES || (box.children.length > 1 && box.textContent.length > MAX_TEXT)) {
      box.firstChild?.remove();
    }
  }

  scroll() {
    this.flush();
    this.box.scrollTop = this.box.scrollHeight;
  }
}
