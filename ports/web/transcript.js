// What the programs have printed, and the pictures that they have shown.

import { make } from './dom.js';

/** The oldest text and pictures go beyond these. */
const MAX_TEXT = 100_000;
const MAX_PIECES = 600;
// eslint-disable-next-line no-control-regex -- a terminal's escape sequence
const SEQUENCE = /(\x1b\[[\d;?]*[A-Za-z])/;
// eslint-disable-next-line no-control-regex -- the start of one
const UNFINISHED = /\x1b(\[[\d;?]{0,16})?$/;

export class Transcript {
  /** @type {number[]} */
  #pending = [];
  #isNote = false;
  #decoder = new TextDecoder();
  #unfinished = '';
  /** What the program has printed since this was last emptied, without prompts and errors. */
  printed = '';
  /** Whether it has reported an error since this was last cleared. */
  hasError = false;

  /**
   * @param {HTMLElement} box
   * @param {import('./display.js').Display} display Takes the output that is placed with `at-xy`.
   * @param {(note: string) => void} onError
   */
  constructor(box, display, onError) {
    this.box = box;
    this.display = display;
    this.onError = onError;
  }

  /** @type {(byte: number, isNote: boolean) => void} */
  put(byte, isNote) {
    if (isNote !== this.#isNote) this.flush();
    this.#isNote = isNote;
    if (this.#pending.push(byte) > MAX_TEXT) this.flush();
  }

  flush() {
    const text = this.#unfinished + this.#decoder.decode(Uint8Array.from(this.#pending.splice(0)), { stream: true });
    this.#unfinished = UNFINISHED.exec(text)?.[0] ?? '';
    let plain = '';
    for (const [index, piece] of text
      .slice(0, text.length - this.#unfinished.length)
      .split(SEQUENCE)
      .entries()) {
      if (index % 2 === 1)
        this.display.obey(
          piece.slice(-1),
          piece
            .slice(2, -1)
            .split(';')
            .map((each) => Number(each) || 0),
        );
      else if (this.display.takesOutput && !this.#isNote) this.display.write(piece);
      else plain += piece;
    }
    if (plain) this.#addText(plain);
  }

  /** @param {string} text */
  #addText(text) {
    if (!this.#isNote) this.printed = (this.printed + text).slice(-MAX_TEXT);
    const isError = this.#isNote && /error: /.test(text);
    this.hasError ||= isError;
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
    while (box.children.length > MAX_PIECES) box.firstChild?.remove();
    for (let excess = box.textContent.length - MAX_TEXT; excess > 0 && box.firstChild;) {
      const text = box.firstChild.textContent ?? '';
      if (text.length > excess) box.firstChild.textContent = text.slice(excess);
      else box.firstChild.remove();
      excess -= text.length;
    }
  }

  clear() {
    this.flush();
    this.box.replaceChildren();
  }

  scroll() {
    this.flush();
    this.box.scrollTop = this.box.scrollHeight;
  }
}
