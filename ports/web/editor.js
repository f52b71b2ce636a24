// A text area over a highlighted copy of its text.

import { find, make } from './dom.js';
import { tokens } from './tokens.js';
import { UndoList } from './undo.js';

/** A longer text is not highlighted, so that typing stays quick. */
const MAX_HIGHLIGHTED = 50_000;

const INDENT = '   ';

/** Whether the last key was Tab, so that focus which has just come did so on its way elsewhere. */
let isTabbing = false;
addEventListener('keydown', (event) => (isTabbing = event.key === 'Tab'), true);
addEventListener('keyup', () => (isTabbing = false), true);

const isUndoOrRedo = (/** @type {Event} */ event) =>
  event instanceof InputEvent && event.inputType.startsWith('history');

export class Editor {
  #frame = 0;
  /** Tab leaves the editor after Esc, and until a key or a click if it was Tab that led here. */
  #tabLeaves = false;
  /** The name of the text that is shown, and the changes of each text by its name. */
  #name = '';
  #changes = new UndoList('');
  /** @type {Map<string, UndoList>} */
  #otherChanges = new Map();

  /**
   * @param {string} id That of the text area.
   * @param {{onEdit: () => void, onRun: () => void, onStop: () => void}} actions
   */
  constructor(id, { onEdit, onRun, onStop }) {
    this.onEdit = onEdit;
    this.area = find(id, HTMLTextAreaElement);
    this.copy = make('pre', 'copy');
    this.numbers = make('pre', 'numbers');
    for (const layer of [this.copy, this.numbers]) layer.ariaHidden = 'true';
    this.area.before(this.copy, this.numbers);
    this.area.title = 'Tab indents. Esc and then Tab leaves the editor.';
    this.area.addEventListener('focus', () => (this.#tabLeaves = isTabbing));
    this.area.addEventListener('pointerdown', () => (this.#tabLeaves = false));
    this.area.addEventListener('beforeinput', (event) => {
      if (!isUndoOrRedo(event)) return;
      event.preventDefault();
      if (document.activeElement === this.area) this.#restore(event.inputType);
    });
    this.area.addEventListener('input', (event) => {
      // Some ways to undo send no event beforehand.
      if (isUndoOrRedo(event)) this.area.value = this.#changes.text;
      else this.#edited();
    });
    this.area.addEventListener('scroll', () => this.#align());
    this.area.addEventListener('keydown', (event) => {
      const shortcut = (event.ctrlKey || event.metaKey) && !event.altKey ? event.key.toLowerCase() : '';
      if (shortcut === 'enter') {
        event.preventDefault();
        onRun();
      } else if (shortcut === 'z' || shortcut === 'y') {
        event.preventDefault();
        this.#restore(shortcut === 'z' && !event.shiftKey ? 'historyUndo' : 'historyRedo');
      } else if (event.key === 'Tab' && !event.shiftKey && !this.#tabLeaves) {
        event.preventDefault();
        this.#indent();
      } else if (event.key === 'Escape') {
        onStop();
      }
      this.#tabLeaves = event.key === 'Escape';
    });
  }

  #edited() {
    this.#changes.record(this.text);
    // A paste may come as an event for each line.
    this.#frame ||= requestAnimationFrame(() => this.mark());
    this.onEdit();
  }

  /** @param {string} inputType */
  #restore(inputType) {
    const caret = inputType === 'historyUndo' ? this.#changes.undo() : this.#changes.redo();
    if (caret === undefined) return;
    this.area.value = this.#changes.text;
    this.area.setSelectionRange(caret, caret);
    // A text area scrolls to its caret when it gets the focus.
    this.area.blur();
    this.area.focus();
    this.#edited();
  }

  /** Indents each selected line, or else inserts at the caret. */
  #indent() {
    const { area, text } = this;
    const end = area.selectionEnd;
    if (area.selectionStart === end) {
      area.setRangeText(INDENT, end, end, 'end');
    } else {
      const start = text.slice(0, area.selectionStart).lastIndexOf('\n') + 1;
      area.setRangeText(text.slice(start, end).replace(/^(?=.)/gm, INDENT), start, end, 'select');
    }
    this.#edited();
  }

  get text() {
    return this.area.value;
  }

  /**
   * Shows a text. It gets back the changes that were made under its name, unless it has since changed elsewhere.
   * @type {(name: string, text: string) => void}
   */
  open(name, text) {
    this.#otherChanges.set(this.#name, this.#changes);
    this.area.value = text;
    const earlier = this.#otherChanges.get(name);
    this.#changes = earlier?.text === this.text ? earlier : new UndoList(this.text);
    this.#name = name;
    this.area.scrollTo(0, 0);
    this.mark();
  }

  /** @param {string} name The text that is shown goes by this name from now on. */
  rename(name) {
    this.#otherChanges.delete(this.#name);
    this.#name = name;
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
