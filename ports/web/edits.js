// The visitor's edits of the Forth's own sources.

import { toBytes } from './bytes.js';
import { SharedText, keepAside, nameOfEdit } from './programs.js';
import { project } from './project.js';
import { sha256 } from './sha256.js';
import { recall, remember } from './storage.js';

/** Beside each edit lies the hash of the text that it started from. */
const baseKey = (/** @type {string} */ path) => `base/${path}`;
const hashOf = (/** @type {string} */ path) => sha256(toBytes(project.files[path]));

export class Edits {
  paths = Object.keys(project.files).filter((path) => path.startsWith('stage0/'));
  #stored = new Map(this.paths.map((path) => [path, new SharedText(path)]));

  /** @param {import('./files.js').Files} files Gets each edited text. */
  constructor(files) {
    this.files = files;
    for (const [path, { text }] of this.#stored) files.set(path, text ?? project.files[path]);
  }

  /** @param {string} path */
  isEdited(path) {
    return this.files.get(path) !== project.files[path];
  }

  /**
   * Whether an edit started from a text that is not this page's, or from one that is not known.
   * @param {string} path
   */
  isOutdated(path) {
    return this.isEdited(path) && recall(baseKey(path)) !== hashOf(path);
  }

  /** @type {(path: string, text: string) => void} */
  change(path, text) {
    if (!this.isEdited(path)) this.confirm(path);
    this.files.set(path, text);
    this.#stored.get(path)?.save(this.isEdited(path) ? text : undefined);
  }

  /**
   * Takes an edit as one of this page's text.
   * @param {string} path
   */
  confirm(path) {
    remember(baseKey(path), hashOf(path));
  }

  /** @param {string} path */
  undo(path) {
    const edited = this.files.get(path) ?? '';
    this.change(path, project.files[path]);
    keepAside(nameOfEdit(path), edited);
  }

  /** For each edited file, its first and last line that differ. */
  changedLines() {
    return this.paths
      .filter((path) => this.isEdited(path))
      .map((path) => {
        const [now, before] = [this.files.get(path) ?? '', project.files[path]].map((text) => text.split('\n'));
        const first = now.findIndex((line, index) => line !== before[index]) + 1 || now.length;
        const last = now.findLastIndex((line, index) => line !== before[index + before.length - now.length]) + 1;
        return { path, line: first, last: Math.max(first, last) };
      });
  }
}
