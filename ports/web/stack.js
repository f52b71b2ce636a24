// The data stack as a person would say it.

import { signed } from './bytes.js';
import { project } from './project.js';

/**
 * What an open structure has left on the stack, in the order of stage0/tags.fs: its name, and its cells with the tag.
 * @type {[string, number][]}
 */
const STRUCTURES = [
  [':', 1],
  ['if', 2],
  ['begin', 2],
  ['do', 3],
  ['code', 1],
  ['case', 2],
  ['[:', 7],
  ['[:', 3],
];
const FIRST_TAG = parseInt(/\$(\w+) equate first-tag/.exec(project.files['stage0/tags.fs'] ?? '')?.[1] ?? '', 16);

/**
 * The items, the deepest first.
 * @param {import('./dictionary.js').Dictionary} dictionary
 * @param {number} hidden How many cells on top are the interpreter's own.
 */
export function stackItems(dictionary, hidden) {
  const cells = dictionary.stack('d');
  const isBuilding = dictionary.unfinished !== undefined;
  const items = [];
  for (let end = cells.length - hidden; end > 0;) {
    const [name, size] = (isBuilding && STRUCTURES[cells[end - 1] - FIRST_TAG]) || ['', 1];
    items.unshift(name ? `open ${name}` : String(signed(cells[end - 1])));
    end -= size;
  }
  return items;
}
