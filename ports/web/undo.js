// The changes of one text, for Undo and Redo. A browser keeps one list for the whole page, and would apply a change
// of one program to the next that the editor shows.

const MAX_CHANGES = 1000;

/** @typedef {{at: number, removed: string, added: string}} Change */

/** @type {(before: string, after: string) => Change} */
function changeBetween(before, after) {
  const shortest = Math.min(before.length, after.length);
  let [at, kept] = [0, 0];
  while (at < shortest && before[at] === after[at]) at++;
  while (at + kept < shortest && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { at, removed: before.slice(at, before.length - kept), added: after.slice(at, after.length - kept) };
}

/**
 * Whether a change types one more character of the name that the last one was typing.
 * @type {(change: Change, last: Change) => boolean}
 */
const continues = ({ at, removed, added }, last) =>
  !removed && /^\S$/.test(added) && last.added !== '' && at === last.at + last.added.length;

export class UndoList {
  /** @type {Change[]} */
  #done = [];
  /** @type {Change[]} */
  #undone = [];

  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }

  /** @param {string} text */
  record(text) {
    if (text === this.text) return;
    const [change, last] = [changeBetween(this.text, text), this.#done.at(-1)];
    if (last && this.#undone.length === 0 && continues(change, last)) last.added += change.added;
    else this.#done = [...this.#done.slice(-MAX_CHANGES), change];
    this.#undone = [];
    this.text = text;
  }

  undo() {
    return this.#reverse(this.#done, this.#undone);
  }

  redo() {
    return this.#reverse(this.#undone, this.#done);
  }

  /**
   * Takes back the newest change of a list, and returns where the caret then belongs.
   * @type {(from: Change[], to: Change[]) => number | undefined}
   */
  #reverse(from, to) {
    const change = from.pop();
    if (!change) return undefined;
    const { at, removed, added } = change;
    this.text = this.text.slice(0, at) + removed + this.text.slice(at + added.length);
    to.push({ at, removed: added, added: removed });
    return at + removed.length;
  }
}
