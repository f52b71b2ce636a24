// The prompt: lines with a history, or single keys while a program asks for those.

import { find, part } from './dom.js';
import { recall, remember } from './storage.js';

const MAX_HISTORY = 100;
/**
 * What a terminal sends for each key that is no character.
 * @type {Record<string, string>}
 */
const SEQUENCES = {
  ArrowUp: '\x1b[A',
  ArrowDown: '\x1b[B',
  ArrowRight: '\x1b[C',
  ArrowLeft: '\x1b[D',
  Home: '\x1b[H',
  End: '\x1b[F',
  Delete: '\x1b[3~',
  PageUp: '\x1b[5~',
  PageDown: '\x1b[6~',
  Backspace: '\x7f',
  Enter: '\n',
};
const PLACEHOLDERS = {
  forth: '2 3 + .',
  line: 'The program is waiting for a line',
  keys: 'The program is waiting for keys',
};

const history = () => (recall('history') ?? '').split('\n').filter(Boolean);

export class Prompt {
  /** How many lines back in the history it is, and what was typed before it went there. */
  #back = 0;
  #draft = '';
  /** @type {keyof typeof PLACEHOLDERS} */
  #mode = 'forth';
  #placeholders = PLACEHOLDERS;

  /** @param {{onLine: (text: string) => void, onKeys: (keys: string) => void, onStop: () => void}} actions */
  constructor(actions) {
    this.actions = actions;
    this.line = find('prompt', HTMLInputElement);
    this.line.addEventListener('keydown', (event) => this.#press(event));
    this.line.addEventListener('paste', (event) => this.#insert(event, event.clipboardData?.getData('text') ?? ''));
    this.line.addEventListener('beforeinput', (event) => this.#insert(event, event.data ?? ''));
    // A phone's keyboard composes its text, which cannot be taken before it is in the field.
    this.line.addEventListener('input', () => this.#sendField());
    part('screen').addEventListener('keydown', (event) => this.#pressOnScreen(event));
    for (const arrow of part('arrows').querySelectorAll('button')) {
      arrow.onclick = () => actions.onKeys(SEQUENCES[arrow.value]);
    }
  }

  /** @param {boolean} showsExample Whether the empty prompt suggests a line, which would not fit a lesson's task. */
  set showsExample(showsExample) {
    this.#placeholders = showsExample ? PLACEHOLDERS : { ...PLACEHOLDERS, forth: 'Type here' };
    this.line.placeholder = this.#placeholders[this.#mode];
  }

  /** @param {keyof typeof PLACEHOLDERS} mode */
  set mode(mode) {
    if (mode === this.#mode) return;
    if (mode === 'keys') this.#swapDraft();
    if (this.#mode === 'keys') this.line.value = this.#draft;
    this.#mode = mode;
    this.line.placeholder = this.#placeholders[mode];
    part('arrows').hidden = mode !== 'keys';
    if (mode !== 'forth') this.focus();
  }

  /** On a phone that would bring up a keyboard over what there is to see, so there it waits for a tap. */
  focus() {
    if (!matchMedia('(pointer: coarse)').matches) this.line.focus({ preventScroll: true });
  }

  #swapDraft() {
    this.#draft = this.line.value;
    this.line.value = '';
  }

  #sendField() {
    if (this.#mode !== 'keys') return;
    const keys = this.line.value;
    this.line.value = '';
    this.actions.onKeys(keys);
  }

  /**
   * The field would join the lines of a pasted text, so each is entered in turn.
   * @type {(event: Event, text: string) => void}
   */
  #insert(event, text) {
    if (!/[\r\n]/.test(text) || this.#mode === 'keys') return;
    event.preventDefault();
    const { value, selectionStart, selectionEnd } = this.line;
    this.line.value = '';
    const whole = value.slice(0, selectionStart ?? 0) + text + value.slice(selectionEnd ?? 0);
    for (const line of whole.trimEnd().split(/\r\n?|\n/)) this.#enter(line);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.isComposing) return;
    if (event.key === 'Escape') {
      this.actions.onStop();
    } else if (this.#mode === 'keys' && Object.hasOwn(SEQUENCES, event.key)) {
      event.preventDefault();
      this.actions.onKeys(SEQUENCES[event.key]);
    } else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      event.preventDefault();
      this.#recall(event.key === 'ArrowUp' ? 1 : -1);
    } else if (event.key === 'Enter') {
      const text = this.line.value;
      this.line.value = '';
      this.#enter(text);
    }
  }

  /** @param {KeyboardEvent} event */
  #pressOnScreen(event) {
    if (this.#mode !== 'keys' || event.ctrlKey || event.metaKey) return;
    if ([...event.key].length > 1) return this.#press(event);
    event.preventDefault();
    this.actions.onKeys(event.key);
  }

  /** @param {number} step */
  #recall(step) {
    const lines = history();
    if (this.#back === 0) this.#draft = this.line.value;
    this.#back = Math.min(Math.max(this.#back + step, 0), lines.length);
    this.line.value = this.#back === 0 ? this.#draft : lines[lines.length - this.#back];
  }

  /** @param {string} text */
  #enter(text) {
    const lines = history();
    if (text.trim() && text !== lines.at(-1)) remember('history', [...lines, text].slice(-MAX_HISTORY).join('\n'));
    this.#back = 0;
    this.actions.onLine(text);
  }
}
