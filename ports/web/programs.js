// The visitor's own programs, by name. Any text that would otherwise be lost becomes one of them.

import { notify } from './dom.js';
import { project } from './project.js';
import { sha256 } from './sha256.js';
import { namesAfter, recall, remember, workElsewhere } from './storage.js';
import { toBytes } from './bytes.js';

const NAME_START = 'programs/';
export const USUAL_NAME = 'my program';

export const programNames = () => namesAfter(NAME_START);

/** @param {string} name */
export const programText = (name) => recall(NAME_START + name);

/** @type {(name: string, text: string | undefined) => void} */
export const saveProgram = (name, text) => remember(NAME_START + name, text);

/**
 * Keeps a text under a name that is free, and gives that.
 * @type {(wish: string, text: string) => string}
 */
export function addProgram(wish, text) {
  let name = wish;
  for (let number = 2; programText(name) !== undefined; number++) name = `${wish.replace(/ \d+$/, '')} ${number}`;
  saveProgram(name, text);
  return name;
}

/**
 * Keeps a text that is about to be replaced, unless a program has it already.
 * @type {(wish: string, text: string) => void}
 */
export function keepAside(wish, text) {
  if (!text.trim() || programNames().some((name) => programText(name) === text)) return;
  notify(`The other text is kept among your programs, as “${addProgram(wish, text)}”.`);
}

/** A text that has one place in the storage, which another tab may write to as well. */
export class SharedText {
  /** @param {string} name */
  constructor(name) {
    this.name = name;
    this.text = recall(name);
  }

  /** @param {string | undefined} text */
  save(text) {
    const stored = recall(this.name);
    if (stored !== undefined && stored !== this.text) keepAside(`${this.name} from another tab`, stored);
    remember(this.name, text);
    this.text = text;
  }
}

/**
 * Release 0.2.0 kept two texts: the visitor's own, and the one in the editor. Each becomes a program, once.
 * Gives the name of the one that was in the editor.
 */
export function adoptOldPrograms() {
  const texts = [recall('own'), recall('program')];
  const mark = sha256(toBytes(JSON.stringify(texts)));
  if (texts.every((text) => text === undefined) || recall('adopted') === mark) return undefined;
  let opened;
  for (const text of texts.filter((each) => each !== undefined)) {
    const example = Object.keys(project.files).find(
      (path) => path.startsWith('examples/') && project.files[path] === text,
    );
    const known = programNames().find((name) => programText(name) === text);
    opened = example ?? NAME_START + (known ?? addProgram(USUAL_NAME, text));
  }
  remember('adopted', mark);
  return opened;
}

/** @param {string} path That of a source. */
export const nameOfEdit = (path) => `edit of ${path.replace(/.*\//, '')}`;

/** The programs and the edited sources that were saved at other addresses, and that no program here is a copy of. */
export function programsElsewhere() {
  const known = new Set(programNames().map(programText));
  return workElsewhere()
    .filter(({ text }) => text.trim() && !known.has(text))
    .map(({ address, name, text }) => ({
      choice: `${address}:${name}`,
      group: `Saved at ${address}`,
      name: nameIn(name) ?? (name.includes('/') ? nameOfEdit(name) : USUAL_NAME),
      text,
    }));
}

/** The value by which a menu knows a program, and back. */
export const choiceOf = (/** @type {string} */ name) => NAME_START + name;
export const nameIn = (/** @type {string} */ choice) =>
  choice.startsWith(NAME_START) ? choice.slice(NAME_START.length) : undefined;
