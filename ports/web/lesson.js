// The lesson: a step at a time, each with a task that a copy of the running Forth checks.

import { button, make, part } from './dom.js';
import { STEPS } from './lesson-steps.js';
import { recall, remember } from './storage.js';

const DONE = 'That is it. Press Next when you are ready.';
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
    forth.onPrompt = (line, stack) => this.#check(line, stack);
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

  /** @type {(line: string, stack: string[]) => void} */
  #check(line, stack) {
    if (!this.#isOpen || stack.some((item) => item.startsWith('open'))) return;
    const fault = this.#fault(STEPS[this.#index], line, stack);
    if (!fault) this.#tell('success', this.#index === STEPS.length - 1 ? ALL_DONE : DONE);
    else if (line && part('lesson-verdict').className !== 'success') this.#tell('', ...withCode(`Not yet: ${fault}`));
  }

  /** @type {(step: import('./lesson-steps.js').Step, line: string, stack: string[]) => string | undefined} */
  #fault({ typed, top, prints, trials = [] }, line, stack) {
    const printed = ` ${this.forth.transcript.printed} `.replace(/\s/g, ' ');
    if (top && stack.length === 0)
      return `the stack is empty, and should have ${top} on top. \`.\` takes a number off.`;
    if (top && stack.at(-1) !== top) return `the top of the stack is ${stack.at(-1)}, and should be ${top}.`;
    if (prints && !printed.includes(` ${prints} `)) return `that did not print \`${prints}\`.`;
    if (typed && !typed.test(line)) return 'that is the right number, but let the words of this step work it out.';
    return trials.map((trial) => this.#faultOf(trial)).find(Boolean);
  }

  /** @param {import('./lesson-steps.js').Trial} trial */
  #faultOf({ line, leaves = '', prints = '', shownAs = `\`${line}\`` }) {
    const { printed, stack, error } = this.forth.probe(line);
    if (error) return `${shownAs} gives an error: ${error}.`;
    const left = stack.join(' ');
    if (left !== leaves)
      return `${shownAs} leaves ${left || 'nothing'} on the stack, and should leave ${leaves || 'nothing'}.`;
    /** @type {(text: string) => string} */
    const said = (text) => (text ? `\`${text.replaceAll('\n', '⏎').replaceAll(' ', '␣')}\`` : 'nothing');
    return printed === prints ? undefined : `${shownAs} prints ${said(printed)}, and should print ${said(prints)}.`;
  }

  /** @type {(className: string, ...content: (string | Node)[]) => void} */
  #tell(className, ...content) {
    part('lesson-verdict').className = className;
    part('lesson-verdict').replaceChildren(...content);
    button('lesson-next').classList.toggle('primary', className === 'success');
  }
}
