// What a service gives back.

import { project } from './project.js';

/**
 * Each takes the cells of a request and gives those of its reply, the deepest first. `undefined` means not yet.
 * @typedef {Record<string, (...cells: number[]) => number[] | undefined>} Services
 */

/** @param {boolean} value */
export const flag = (value) => (value ? -1 : 0);

/** @param {number} code */
export const describe = (code) => project.errors[code] ?? `uncaught exception ${code}`;

/** An exception for the Forth program. */
export class Failure extends Error {
  /**
   * @param {string} name A name in the tool's table of throw codes.
   * @param {string} [detail]
   */
  constructor(name, detail) {
    super(describe(project.throws[name]) + (detail ? `: ${detail}` : ''));
    this.code = project.throws[name];
  }
}
