// The names that a mistyped one may have meant. It follows src/source/nearest.rs.

import { project } from './project.js';

/**
 * How many characters must be added, dropped, changed or swapped with a neighbour.
 * @type {(from: string[], to: string[]) => number}
 */
function distance(from, to) {
  const rows = [[0, ...to.map((_, column) => column + 1)]];
  from.forEach((letter, row) => {
    const [above, next] = [rows[row], [row + 1]];
    to.forEach((other, column) => {
      const isSwap = letter === to[column - 1] && from[row - 1] === other;
      const swap = isSwap ? rows[row - 1][column - 1] + 1 : Infinity;
      next.push(Math.min(above[column + 1] + 1, next[column] + 1, above[column] + Number(letter !== other), swap));
    });
    rows.push(next);
  });
  return rows[from.length][to.length];
}

/**
 * The nearest few, joined by "or".
 * @type {(name: string, known: string[]) => string}
 */
export function nearest(name, known) {
  const { charactersPer, most, suggested } = project.slips;
  const letters = [...name];
  const allowed = Math.min(Math.max(Math.floor(letters.length / charactersPer), 1), most, letters.length - 1);
  const others = [...new Set(known)].filter((each) => each !== name).sort();
  for (let slips = 1; slips <= allowed; slips++) {
    const near = others.filter((each) => distance(letters, [...each]) === slips);
    near.sort((a, b) => Number(a[0] !== name[0]) - Number(b[0] !== name[0]));
    if (near.length > 0) return near.slice(0, suggested).join(' or ');
  }
  return '';
}
