// Try: an editor whose program runs at the prompt.

import { fromBase64, toBytes } from './bytes.js';
import { button, download, find, make, notify, part } from './dom.js';
import { Editor } from './editor.js';
import { libraryEntries } from './help.js';
import { USUAL_NAME, addProgram, adoptOldPrograms, choiceOf, nameIn } from './programs.js';
import { programNames, programText, programsElsewhere, saveProgram } from './programs.js';
import { project } from './project.js';
import { sha256 } from './sha256.js';
import { fragmentOf, readFragment, recall, remember } from './storage.js';

const WELCOME = 'examples/bloom.fs';
const FIRST_CHOICE = project.program?.path ?? WELCOME;
const PROGRAM = 'program.fs';
/** Holds what the export runs after its files. */
const LATER_CODE = '-e';
const LINKED = 'link';
const LINKED_NAME = 'from a link';
/** It is for the assembler, and is no Forth program. */
const BARE_EXAMPLE = 'examples/hello.fs';
const MAX_FILE_SIZE = 1 << 20;

const stem = (/** @type {string} */ path) => path.replace(/.*\/|\.(fs|4th|fth|f)$/g, '');
const nameOfCopy = (/** @type {string} */ path) => `my ${stem(path)}`;

/** @typedef {{choice: string, group: string, label: string, name: string, text: string}} Offer */

/** The address would bring back a link's program at a reload, in place of the editor's. */
function dropLink() {
  if (location.hash) history.replaceState(null, '', location.href.split('#')[0]);
}

/** Whether the page holds a program that this browser has not shown yet. */
function isNewExport() {
  if (!project.program) return false;
  const [mark, seen] = [sha256(toBytes(project.files[project.program.path])), recall('exported')];
  remember('exported', mark);
  return mark !== seen;
}

export class TryView {
  /** The menu's value for what is in the editor, and its text when it was last opened or saved. */
  #choice = WELCOME;
  #saved = '';

  /** @param {import('./console.js').Console} forth */
  constructor(forth) {
    this.forth = forth;
    this.menu = find('examples', HTMLSelectElement);
    this.editor = new Editor('program', {
      onEdit: () => this.#save(),
      onRun: () => this.#run(),
      onStop: () => forth.stop(),
    });
    forth.onError = (note) => {
      const [, line, column] = /^program\.fs:(\d+):(\d+): /m.exec(note) ?? [];
      if (line) this.editor.mark({ line: Number(line), column: Number(column), kind: 'fault' });
    };
    this.menu.onchange = () => this.#pick(this.menu.value);
    this.menu.onfocus = () => this.#fillMenu();
    button('run').onclick = () => this.#run();
    button('share').onclick = () => this.#share();
    this.#setUpFileMenu();
    part('turtle-words').ontoggle = () => this.#listTurtleWords();
    addEventListener('hashchange', () => this.#openLink());
    addEventListener('storage', () => this.#fillMenu());

    const lastOpened = adoptOldPrograms() ?? recall('opened');
    const choice = isNewExport() ? FIRST_CHOICE : (lastOpened ?? FIRST_CHOICE);
    if (choice !== WELCOME) remember('opened', choice);
    this.#open(this.#textOf(choice) === undefined ? FIRST_CHOICE : choice);
    this.#offerWorkElsewhere();
    this.#openLink();
  }

  /** Boots the first Forth of a visit. */
  welcome() {
    const { program } = project;
    if (program) this.forth.say(`Press Run to start “${stem(program.path)}”, or try its words here.`);
    else this.forth.say('Try  2 3 + .  or  start 3 20 petals  or  help dup');
    this.forth.boot({ welcome: program ? undefined : WELCOME });
  }

  #offerWorkElsewhere() {
    const [first] = programsElsewhere();
    if (first && programNames().length === 0)
      notify(`Your programs from another copy of this page are in the menu, under “${first.group}”.`);
  }

  /** What the menu offers besides the visitor's own programs. An edit of one is saved under its `name`. */
  #offers() {
    /** @type {(group: string, start: string) => Offer[]} */
    const filesAt = (group, start) =>
      [...this.forth.files]
        .filter(([path]) => path.startsWith(start) && path !== BARE_EXAMPLE)
        .map(([path, text]) => ({ choice: path, group, label: stem(path), name: nameOfCopy(path), text }));
    return [
      ...filesAt('This page', 'program/').filter(({ choice }) => choice === project.program?.path),
      ...programsElsewhere().map((program) => ({ ...program, label: program.name })),
      ...filesAt('Examples', 'examples/'),
    ];
  }

  /** @param {string} choice */
  #offer(choice) {
    return this.#offers().find((offer) => offer.choice === choice);
  }

  /** @param {string} choice */
  #textOf(choice) {
    const name = nameIn(choice);
    return name === undefined ? this.#offer(choice)?.text : programText(name);
  }

  /** @type {(choice: string, text?: string) => void} */
  #open(choice, text = this.#textOf(choice)) {
    this.editor.open(choice, text ?? '');
    this.#choice = choice;
    this.#saved = this.editor.text;
    this.#fillMenu();
  }

  /** @param {string} choice */
  #pick(choice) {
    notify('');
    this.#open(choice);
    remember('opened', choice);
    dropLink();
  }

  #fillMenu() {
    const names = new Set([...programNames(), nameIn(this.#choice)].filter((name) => name !== undefined));
    const own = [...names].map((name) => ({ choice: choiceOf(name), group: 'Your programs', label: name }));
    const entries = [...own, ...this.#offers()];
    const groups = [...new Set(entries.map(({ group }) => group))].map((title) => {
      const options = entries
        .filter(({ group }) => group === title)
        .map(({ label, choice }) => new Option(label, choice));
      return Object.assign(make('optgroup', '', ...options), { label: title });
    });
    this.menu.replaceChildren(...(this.#choice === LINKED ? [new Option(LINKED_NAME, LINKED)] : []), ...groups);
    this.menu.value = this.#choice;
    for (const id of ['rename', 'delete']) button(id).disabled = nameIn(this.#choice) === undefined;
  }

  /** An edit of an example or a link becomes a new program, and so does one of a program that another tab has changed. */
  #save() {
    const { text } = this.editor;
    if (text === this.#saved) return;
    const name = nameIn(this.#choice);
    if (name !== undefined && (programText(name) ?? this.#saved) === this.#saved) {
      saveProgram(name, text);
    } else {
      const fresh = addProgram(name ?? this.#offer(this.#choice)?.name ?? LINKED_NAME, text);
      if (name !== undefined) notify(`Another tab has changed “${name}”, so this one goes on as “${fresh}”.`);
      this.#choice = choiceOf(fresh);
      this.editor.rename(this.#choice);
      this.#fillMenu();
    }
    this.#saved = text;
    remember('opened', this.#choice);
    dropLink();
  }

  #run() {
    const { forth } = this;
    notify('');
    this.editor.mark();
    forth.files.set(PROGRAM, this.editor.text);
    forth.transcript.clear();
    const { program } = project;
    const isCopy = program && nameIn(this.#choice)?.replace(/ \d+$/, '') === nameOfCopy(program.path);
    if (program && (isCopy || this.#choice === program.path)) {
      // The page's system has this program already, and may have no room for it twice.
      forth.files.set(LATER_CODE, program.later.join('\n'));
      const loads = [...program.earlier, PROGRAM, LATER_CODE].map((path) => `s" ${path}" included`);
      forth.boot({ system: fromBase64(program.system), firstLine: loads.join(' ') });
    } else {
      forth.boot({ firstLine: `include ${PROGRAM}` });
    }
    part('console').scrollIntoView({ block: 'nearest' });
  }

  #setUpFileMenu() {
    const menu = find('file-menu', HTMLDetailsElement);
    const chooser = find('file', HTMLInputElement);
    const actions = {
      new: () => this.#pick(choiceOf(addProgram(USUAL_NAME, ''))),
      rename: () => this.#rename(),
      delete: () => this.#delete(),
      open: () => chooser.click(),
      download: () => download(new Blob([this.editor.text]), `${this.menu.selectedOptions[0]?.text ?? USUAL_NAME}.fs`),
    };
    for (const [id, action] of Object.entries(actions)) {
      button(id).onclick = () => {
        menu.open = false;
        action();
      };
    }
    chooser.onchange = async () => {
      const file = chooser.files?.[0];
      if (file && file.size > MAX_FILE_SIZE) notify(`${file.name} is too large: a program may have 1 MiB.`);
      else if (file)
        this.#pick(choiceOf(addProgram(stem(file.name) || USUAL_NAME, (await file.text()).replace(/\r\n?/g, '\n'))));
      chooser.value = '';
    };
  }

  #rename() {
    const name = nameIn(this.#choice) ?? '';
    const wish = prompt('A new name for this program:', name)?.trim();
    if (!wish || wish === name) return;
    const fresh = addProgram(wish, this.editor.text);
    if (programText(name) === this.editor.text) saveProgram(name, undefined);
    this.editor.rename(choiceOf(fresh));
    this.#pick(choiceOf(fresh));
  }

  #delete() {
    const name = nameIn(this.#choice) ?? '';
    if (!confirm(`Delete “${name}” for good?`)) return;
    saveProgram(name, undefined);
    this.editor.rename('');
    this.#pick(FIRST_CHOICE);
  }

  #openLink() {
    const { program, trouble } = readFragment(location.hash);
    if (program !== undefined && program !== this.editor.text) this.#open(LINKED, program);
    if (trouble) notify(trouble);
    else if (program !== undefined) notify('This program came in a link. Read it, and press Run if you want to.');
  }

  async #share() {
    const fragment = fragmentOf(this.editor.text);
    if (!fragment) return notify('This program is too long for a link.');
    history.replaceState(null, '', location.href.split('#')[0] + fragment);
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    notify(
      isCopied
        ? 'A link to this program is on the clipboard.'
        : 'The address of this page is now a link to this program.',
    );
  }

  #listTurtleWords() {
    const rows = libraryEntries('turtle', this.forth.files).map(({ name, effect, phrase }) =>
      make('li', '', make('code', '', make('b', '', name), effect), ` ${phrase}`),
    );
    part('turtle-list').replaceChildren(...rows);
  }
}
