// The lesson: a step at a time, each with a task that a copy of the running Forth checks.

import { button, make, part } from './dom.js';
import { STEPS } from './lesson-steps.js';
import { recall, remember } from './storage.js';

const DONE = 'That is it.';
const ALL_DONE =
  'You have changed a compiler and rebuilt it. A reload brings back the old Forth. Next, read an example under Try, or see one run under Watch.';

/** @param {string} text */
const withCode = (text) => text.split('`').map((piece, index) => (index % 2 === 1 ? make('code', '', piece) : piece));

export class Lesson {
  #index = Math.min(Math.max(Math.trunc(Number(recall('lesson'))) || 0, 0), STEPS.length - 1);
  #isOpen = false;

  /**
   * @param {import('./console.js').Console} forth
   * @param {(view: string) => void} openView
   */
  constructor(forth, openView) {
    this.forth = forth;
    this.openView = openView;
    forth.onPrompt = () => this.#check();
    part('offer').hidden = recall('lesson') !== undefined;
    button('start-lesson').onclick = () => this.#toggle(true);
    button('no-lesson').onclick = () => this.#toggle(false);
    button('lesson-tab').onclick = () => this.#toggle(!this.#isOpen);
    button('close-lesson').onclick = () => this.#toggle(false);
    button('lesson-back').onclick = () => this.#go(this.#index - 1);
    button('lesson-next').onclick = () => this.#go(this.#index + 1);
    button('show-answer').onclick = () => this.#tell('', 'One way: ', make('code', '', STEPS[this.#index].answer));
  }

  /** @param {boolean} isOpen */
  #toggle(isOpen) {
    this.#isOpen = isOpen;
    part('offer').hidden = true;
    part('lesson').hidden = !isOpen;
    document.body.classList.toggle('learning', isOpen);
    button('lesson-tab').ariaPressed = String(isOpen);
    remember('lesson', String(this.#index));
    if (!isOpen) return;
    // The first picture's words would answer for the visitor's own.
    if (this.forth.isUntouched) this.forth.boot();
    else this.forth.stop();
    this.#go(this.#index);
  }

  /** @param {number} index */
  #go(index) {
    const step = STEPS[index];
    this.#index = index;
    remember('lesson', String(index));
    part('lesson-title').textContent = `${index + 1} of ${STEPS.length}: ${step.title}`;
    part('lesson-text').replaceChildren(...withCode(step.text));
    part('lesson-task').replaceChildren(...withCode(step.task));
    button('lesson-back').disabled = index === 0;
    button('lesson-next').disabled = index === STEPS.length - 1;
    this.#tell('');
    this.forth.transcript.printed = '';
    this.openView(step.view ?? 'try');
    if (!step.view) this.forth.prompt.focus();
  }

  #check() {
    if (!this.#isOpen) return;
    const { probe, expected } = STEPS[this.#index];
    const { printed } = this.forth.transcript;
    const isDone = probe
      ? this.forth.probe(`decimal ${probe}`) === expected
      : ` ${printed}`.replace(/\s/g, ' ').includes(` ${expected}`);
    if (isDone)
      this.#tell('success', this.#index === STEPS.length - 1 ? ALL_DONE : `${DONE} Press Next when you are ready.`);
  }

  /** @type {(className: string, ...content: (string | Node)[]) => void} */
  #tell(className, ...content) {
    part('lesson-verdict').className = className;
    part('lesson-verdict').replaceChildren(...content);
    button('lesson-next').classList.toggle('primary', className === 'success');
  }
}
