// The lesson: a step at a time, each with a task that a copy of the running Forth checks.

import { button, make, notify, part } from './dom.js';
import { STEPS } from './lesson-steps.js';
import { recall, remember } from './storage.js';

/** @import { Step, Trial } from './lesson-steps.js' */

const LAST = STEPS.length - 1;
const DONE = 'That is it. Press Next when you are ready.';
const ALL_DONE = 'You have changed a compiler and rebuilt it. Try `1 . 2 .` at the prompt, and then press Finish.';
const FAREWELL =
  'The usual Forth is back. This is the editor: change the program and press Run, or choose File and New.';
const STILL_OPEN = 'Your definition is still open. Go on typing it, and end it with `;`.';
const RESTARTED =
  'the definition before this one had no `;`, so this one became a part of it. Type the whole definition once more.';
const FAILED = 'that line has an error, which Forth explains above the prompt. Correct it, and type it again.';
/** A line that only looks something up is no try at the task. */
const LOOK_UP = /^\s*(help|words)(\s|$)/i;
const MAX_QUOTED = 40;

/** @param {string} text */
const withCode = (text) => text.split('`').map((piece, index) => (index % 2 === 1 ? make('code', '', piece) : piece));

/** @param {string} text What a word has printed. */
function quoted(text) {
  const start = text.slice(0, MAX_QUOTED).replaceAll('\n', '⏎').replaceAll(' ', '␣').replaceAll('`', "'");
  return text ? `\`${start}${text.length > MAX_QUOTED ? '…' : ''}\`` : 'nothing';
}

export class Lesson {
  #index = Math.min(Math.max(Math.trunc(Number(recall('lesson'))) || 0, 0), LAST);
  isOpen = false;
  /** The names that have been typed during this step. */
  #typed = new Set();
  #isDefining = false;

  /**
   * @param {import('./console.js').Console} forth
   * @param {{openView: (view: string) => void, restoreKernel: () => void}} page
   */
  constructor(forth, page) {
    this.forth = forth;
    this.page = page;
    forth.onPrompt = (line, stack) => this.#check(line, stack);
    part('offer').hidden = recall('lesson') !== undefined;
    for (const id of ['start-lesson', 'lesson-tab']) button(id).onclick = () => this.open();
    for (const id of ['no-lesson', 'close-lesson']) button(id).onclick = () => this.#leave();
    button('lesson-back').onclick = () => this.#go(this.#index - 1);
    button('lesson-next').onclick = () => (this.#index === LAST ? this.#finish() : this.#go(this.#index + 1));
    button('show-answer').onclick = () => this.#tell('', `One way: \`${STEPS[this.#index].answer}\``);
  }

  /** Whether the last visit ended in the lesson. */
  get wasOpen() {
    return recall('lesson-open') !== undefined;
  }

  open() {
    if (this.isOpen) return;
    this.#setOpen(true);
    this.forth.transcript.clear();
    this.forth.say('Type in the box below, and press Enter.');
    // The first picture's words would answer for the visitor's own.
    if (this.forth.isUntouched) this.forth.boot();
    else this.forth.stop();
    this.#show();
  }

  close() {
    if (!this.isOpen) return;
    this.#setOpen(false);
    this.#endStep();
  }

  #leave() {
    this.close();
    this.#setOpen(false);
    this.page.openView('try');
  }

  #finish() {
    this.close();
    this.#index = 0;
    this.#leave();
    notify(FAREWELL);
  }

  /** @param {boolean} isOpen */
  #setOpen(isOpen) {
    this.isOpen = isOpen;
    part('offer').hidden = true;
    part('lesson').hidden = !isOpen;
    document.body.classList.toggle('learning', isOpen);
    this.forth.prompt.showsExample = !isOpen;
    remember('lesson', String(this.#index));
    remember('lesson-open', isOpen ? 'yes' : undefined);
  }

  #endStep() {
    if (STEPS[this.#index].view) this.page.restoreKernel();
  }

  /** @param {number} index */
  #go(index) {
    this.#endStep();
    this.#index = index;
    remember('lesson', String(index));
    this.#show();
  }

  #show() {
    const step = STEPS[this.#index];
    part('lesson-title').textContent = `${this.#index + 1} of ${STEPS.length}: ${step.title}`;
    part('lesson-text').replaceChildren(...withCode(step.text));
    part('lesson-task').replaceChildren(...withCode(step.task));
    button('lesson-back').disabled = this.#index === 0;
    button('lesson-next').textContent = this.#index === LAST ? 'Finish' : 'Next';
    this.#tell('', '');
    this.#typed.clear();
    this.forth.transcript.printed = '';
    this.page.openView(step.view ?? 'try');
    if (!step.view) this.forth.prompt.focus();
  }

  /** @type {(line: string, stack: string[]) => void} */
  #check(line, stack) {
    if (!this.isOpen || LOOK_UP.test(line)) return;
    for (const name of line.toLowerCase().split(/\s+/)) this.#typed.add(name);
    const step = STEPS[this.#index];
    const isRestart = this.#isDefining && /^\s*:\s/.test(line) && !this.forth.transcript.hasError;
    this.#isDefining = this.forth.isCompiling;
    if (isRestart) return this.#tell('', `Not yet: ${RESTARTED}`);
    if (this.#isDefining) return this.#tell('', STILL_OPEN);
    const fault = this.#fault(step, stack);
    // A rebuild comes to the prompt with no line.
    const isTry = line !== '' || step.view !== undefined;
    if (!fault) this.#tell('success', this.#index === LAST ? ALL_DONE : DONE);
    else if (isTry && part('lesson-verdict').className !== 'success') this.#tell('', `Not yet: ${fault}`);
  }

  /** @type {(step: Step, stack: string[]) => string | undefined} */
  #fault({ top, prints, uses = [], needs = {}, trials = [] }, stack) {
    const printed = ` ${this.forth.transcript.printed} `.replace(/\s/g, ' ');
    if (top && stack.length === 0)
      return `the stack is empty, and should have ${top} on top. A \`.\` or an error takes numbers off.`;
    if (top && stack.at(-1) !== top) return `the top of the stack is ${stack.at(-1)}, and should be ${top}.`;
    const unused = uses.find((name) => !this.#typed.has(name));
    if (unused) return `this task needs the word \`${unused}\`.`;
    if (prints && !printed.includes(` ${prints} `)) return `\`${prints}\` has not been printed.`;
    const missing = Object.keys(needs).find((name) => this.forth.probe(`' ${name}`).error);
    if (missing) return this.forth.transcript.hasError && this.#typed.has(missing) ? FAILED : needs[missing];
    for (const trial of trials) {
      const fault = this.#faultOf(trial);
      if (fault) return this.forth.transcript.hasError ? FAILED : (trial.advice ?? fault);
    }
    return undefined;
  }

  /** @param {Trial} trial */
  #faultOf({ line, leaves = '', prints = '' }) {
    const { printed, stack, error } = this.forth.probe(line);
    if (error) return `\`${line}\` goes wrong: ${error}.`;
    const left = stack.join(' ');
    if (left !== leaves)
      return `\`${line}\` leaves ${left || 'nothing'} on the stack, and should leave ${leaves || 'nothing'}.`;
    return printed === prints
      ? undefined
      : `\`${line}\` prints ${quoted(printed)}, and should print ${quoted(prints)}.`;
  }

  /** @type {(className: string, text: string) => void} */
  #tell(className, text) {
    part('lesson-verdict').className = className;
    part('lesson-verdict').replaceChildren(...withCode(text));
    button('lesson-next').classList.toggle('primary', className === 'success');
  }
}
