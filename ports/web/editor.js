// A text area over a highlighted copy of its text.

import { find, make } from './dom.js';
import { tokens } from './tokens.js';

/** A longer text is not highlighted, so that typing stays quick. */
const MAX_HIGHLIGHTED = 50_000;

const INDENT = '   ';

/** Whether the last key was Tab, so that focus which has just come did so on its way elsewhere. */
let isTabbing = false;
addEventListener('keydown', (event) => (isTabbing = event.key === 'Tab'), true);
addEventListener('keyup', () => (isTabbing = false), true);

export class Editor {
  #frame = 0;
  /** Tab leaves the editor after Esc, and until a key or a click if it was Tab that led here. */
  #tabLeaves = false;

  /**
   * @param {string} id That of the text area.
   * @param {{onEdit: () => void, onRun: () => void, onStop: () => void}} actions
   */
  constructor(id, { onEdit, onRun, onStop }) {
    this.area = find(id, HTMLTextAreaElement);
    this.copy = make('pre', 'copy');
    this.numbers = make('pre', 'numbers');
    for (const layer of [this.copy, this.numbers]) layer.ariaHidden = 'true';
    this.area.before(this.copy, this.numbers);
    this.area.title = 'Tab indents. Esc and then Tab leaves the editor.';
    this.area.addEventListener('focus', () => (this.#tabLeaves = isTabbing));
    this.area.addEventListener('pointerdown', () => (this.#tabLeaves = false));
    this.area.addEventListener('input', () => {
      // A paste may come as an event for each line.
      this.#frame ||= requestAnimationFrame(() => this.mark());
      onEdit();
    });
    this.area.addEventListener('scroll', () => this.#align());
    this.area.addEventListener('keydown', (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        onRun();
      } else if (event.key === 'Tab' && !event.shiftKey && !this.#tabLeaves) {
        event.preventDefault();
        this.#indent();
      } else if (event.key === 'Escape') {
        onStop();
      }
      this.#tabLeaves = event.key === 'Escape';
    });
  }

  /** Indents each selected line, or else inserts at the caret. The old command is the only one that Undo knows of. */
  #indent() {
    const { area, text } = this;
    if (area.selectionStart === area.selectionEnd) {
      document.execCommand('insertText', false, INDENT);
      return;
    }
    const start = text.slice(0, area.selectionStart).lastIndexOf('\n') + 1;
    const indented = text.slice(start, area.selectionEnd).replace(/^(?=.)/gm, INDENT);
    area.selectionStart = start;
    document.execCommand('insertText', false, indented);
    area.selectionStart = start;
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.area.scrollTo(0, 0);
    this.mark();
  }

  /**
   * Highlights the text, and marks one name or a whole line.
   * @param {{line: number, column?: number, kind: 'fault' | 'current'}} [place] Both count from 1.
   */
  mark(place) {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const lines = this.text.split('\n');
    const start = place ? lines.slice(0, place.line - 1).join('\n').length + Math.min(place.line - 1, 1) : -1;
    const [from, to] = place?.column
      ? [start + place.column - 1, start + place.column]
      : [start, start + (lines[(place?.line ?? 0) - 1]?.length ?? 0)];
    const pieces = this.text.length > MAX_HIGHLIGHTED ? [{ text: this.text, kind: 'space' }] : tokens(this.text);
    let offset = 0;
    const spans = document.createDocumentFragment();
    for (const { text, kind } of pieces) {
      const isMarked = place && offset < to && offset + text.length > from;
      spans.append(kind === 'space' ? text : make('span', isMarked ? `${kind} ${place.kind}` : kind, text));
      offset += text.length;
    }
    this.copy.replaceChildren(spans, '\n\n');
    this.numbers.textContent = `${lines.map((_, index) => index + 1).join('\n')}\n\n\n`;
    const marked = this.copy.querySelector('.fault, .current');
    if (marked instanceof HTMLElement) this.area.scrollTop = marked.offsetTop - this.area.clientHeight / 2;
    this.#align();
  }

  #align() {
    this.copy.scrollTo(this.area.scrollLeft, this.area.scrollTop);
    this.numbers.scrollTop = this.area.scrollTop;
  }
}
