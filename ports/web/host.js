// A booted image with the services of docs/image-format.md that make sense in a browser.

import { advice, structureMistake, tooWide } from './advice.js';
import { signed, toBytes, toText } from './bytes.js';
import { Dictionary, registersOf } from './dictionary.js';
import { floatServices } from './floats.js';
import { COLUMNS, ROWS } from './grid.js';
import { help } from './help.js';
import { project } from './project.js';
import { Failure, describe, flag } from './replies.js';
import { CONSOLE, newSourceState, sourceServices } from './sources.js';
import { excerpt } from './structure.js';

/** @import { Files } from './files.js' */
/** @import { Machine, Stop } from './machine.js' */

/**
 * Where a program's output goes.
 * @typedef {object} Screen
 * @property {(byte: number, isNote: boolean) => void} put A note is a prompt, a warning or an error.
 * @property {() => void} show Takes the picture that is on the canvas.
 */

const { serviceBlock, announcement } = project.format;
const LINE_FEED = 10;
const MAX_BLOCKS = 256;
const serviceNames = new Map(Object.entries(project.services).map(([name, number]) => [number, name]));

/**
 * All that the host knows, as plain data, so that it can be copied.
 * @param {(string | null)[]} scripts
 * @param {boolean} isLive Whether someone is at the console. If not, input is at its end and time stands still.
 */
export const newHostState = (scripts, isLive) => ({
  isLive,
  started: Date.now(),
  sources: newSourceState(scripts),
  /** @type {number[]} */
  typed: [],
  /**
   * Keys that were pressed one by one. No line is made of them.
   * @type {number[]}
   */
  keys: [],
  /** What the program asked for last: a line of Forth, one of data, or keys. */
  wants: /** @type {'forth' | 'line' | 'keys'} */ ('forth'),
  /** @type {Record<number, Uint8Array>} */
  blocks: {},
  /** @type {number[] | undefined} */
  request: undefined,
  /** Where the program takes exceptions, once it has taken up the services. */
  entry: 0,
  lastFailure: { code: 0, message: '' },
  /**
   * What the open definition lacks, from when a report asks for the cause until it asks for advice.
   * @type {import('./structure.js').Mistake | undefined}
   */
  mistake: undefined,
  /** The source whose line was fetched last. */
  source: CONSOLE,
  isNote: false,
  isAtMargin: true,
  wakesAt: 0,
});

/** @typedef {ReturnType<typeof newHostState>} HostState */

export class Host {
  /**
   * @param {Machine} machine
   * @param {HostState} state
   * @param {Files} files
   * @param {Screen} screen
   */
  constructor(machine, state, files, screen) {
    this.machine = machine;
    this.state = state;
    this.files = files;
    this.screen = screen;
    const sources = sourceServices(machine, state.sources, files, () => this.#takeLine('forth'));
    /** @type {import('./replies.js').Services} */
    this.services = { ...sources, ...floatServices(machine), ...this.#consoleServices(), ...this.#errorServices() };
    /** @type {Failure | undefined} */
    this.failure = undefined;
  }

  /**
   * Runs for at most `count` instructions, and turns trouble into exceptions where the image takes them.
   * @param {number} count
   * @returns {Stop}
   */
  run(count) {
    const { machine, state } = this;
    const stop = machine.run(this, count);
    // No Forth means `pc halt,`, but that is what a jump into empty memory finds.
    if (stop === 'halted' && (machine.cell(machine.registers[0] - 1) & 0xff) === 0) {
      this.failure = new Failure('INVALID_ADDRESS', 'a wild jump, from a bad xt or an unbalanced >r');
    } else if (stop === 'division') {
      this.failure = new Failure('DIVISION_BY_ZERO');
    }
    if (!this.failure || !state.entry) return stop;
    this.raise(this.failure);
    return 'limit';
  }

  /** @param {Failure} failure */
  raise({ code, message }) {
    Object.assign(this.state, { request: undefined, wakesAt: 0, lastFailure: { code, message } });
    this.failure = undefined;
    this.machine.registers[0] = this.state.entry;
    this.machine.registers[registersOf(this.machine).x] = code;
  }

  input() {
    const { state } = this;
    // An image with no services reads its lines this way too.
    if (state.entry) state.wants = 'keys';
    return state.typed.shift() ?? state.keys.shift() ?? (state.isLive ? undefined : -1);
  }

  /** @param {number} byte */
  output(byte) {
    this.state.isAtMargin = byte === LINE_FEED;
    this.screen.put(byte, this.state.isNote);
  }

  /** @type {(block: number, bytes: Uint8Array) => boolean} */
  write(block, bytes) {
    if (block === serviceBlock) this.state.request = [...new Uint16Array(bytes.buffer, 0, bytes.length >> 1)];
    else if (block in this.state.blocks || Object.keys(this.state.blocks).length < MAX_BLOCKS)
      this.state.blocks[block] = bytes;
    else this.failure = new Failure('BLOCK_WRITE', `a page keeps ${MAX_BLOCKS} blocks`);
    return !(this.failure && this.state.entry);
  }

  /** @type {(block: number, address: number, size: number) => boolean} */
  read(block, address, size) {
    if (block !== serviceBlock) {
      this.machine.store(address, this.state.blocks[block] ?? new Uint8Array(), size);
      return true;
    }
    const reply = this.state.request ? this.#serve(this.state.request) : [announcement];
    if (!reply) return false;
    this.state.request = undefined;
    this.machine.store(address, new Uint8Array(Uint16Array.from(reply).reverse().buffer), size);
    return true;
  }

  /** @param {number[]} request As it lies on the stack, the top first. */
  #serve([number, ...cells]) {
    const name = serviceNames.get(number) ?? '';
    if (name === 'FetchLine') this.state.source = cells[2];
    try {
      if (!this.services[name]) throw new Failure('UNSUPPORTED', 'a page has no files but its libraries and examples');
      return this.services[name](...cells.reverse());
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.failure = error;
      return undefined;
    }
  }

  /** @param {'forth' | 'line'} kind */
  #takeLine(kind) {
    Object.assign(this.state, { wants: kind, keys: [] });
    const { typed, isLive } = this.state;
    const end = typed.indexOf(LINE_FEED);
    if (end < 0) return isLive ? undefined : null;
    this.state.wants = 'forth';
    return toText(Uint8Array.from(typed.splice(0, end + 1).slice(0, end)));
  }

  /** @type {(text: string, isNote?: boolean) => number[]} */
  #say(text, isNote = this.state.isNote) {
    toBytes(text).forEach((byte) => this.screen.put(byte, isNote));
    this.state.isAtMargin ||= text.endsWith('\n');
    return [];
  }

  /** @returns {import('./replies.js').Services} */
  #consoleServices() {
    const { machine, state } = this;
    const now = () => new Date(state.isLive ? Date.now() : state.started);
    return {
      HasKey() {
        state.wants = 'keys';
        return [flag(state.typed.length + state.keys.length > 0 || !state.isLive)];
      },
      Accept: (address, room) => {
        const line = this.#takeLine('line');
        return line === undefined ? undefined : [machine.store(address, toBytes(line ?? ''), room)];
      },
      Sleep(milliseconds) {
        state.wakesAt ||= Date.now() + milliseconds;
        if (state.isLive && Date.now() < state.wakesAt) return undefined;
        state.wakesAt = 0;
        return [];
      },
      TimeAndDate() {
        const date = now();
        return [
          date.getSeconds(),
          date.getMinutes(),
          date.getHours(),
          date.getDate(),
          date.getMonth() + 1,
          date.getFullYear(),
        ];
      },
      Microseconds: () => [(now().getTime() * 1000) & 0xffff, (now().getTime() * 1000) >>> 16],
      TerminalSize: () => [ROWS, COLUMNS],
      AtMargin: () => [flag(state.isAtMargin)],
      ArgumentCount: () => [0],
      Variable: () => [0, flag(false)],
      ShowCanvas: () => {
        this.screen.show();
        return [];
      },
    };
  }

  /** @returns {import('./replies.js').Services} */
  #errorServices() {
    const { machine, state } = this;
    /** @type {(address: number, length: number) => string} */
    const name = (address, length) => toText(machine.bytes(address, length)).toLowerCase();
    const warn = (/** @type {string} */ warning) => {
      const { path, line } = state.sources.open[state.source] ?? state.sources.open[CONSOLE];
      return this.#say(warning && `${state.isAtMargin ? '' : '\n'}${path}:${line}: warning: ${warning}\n`, true);
    };
    return {
      Hello(entry) {
        state.entry = entry;
        return [flag(state.isLive)];
      },
      ToStderr(isNote) {
        state.isNote = isNote !== 0;
        return [];
      },
      Explain(cell, address, room) {
        const { code, message } = state.lastFailure;
        state.lastFailure = { code: 0, message: '' };
        const { recent } = state.sources;
        state.mistake = state.isNote ? structureMistake(signed(cell), new Dictionary(machine), recent) : undefined;
        const cause = state.mistake?.cause ?? (code === signed(cell) ? message : describe(signed(cell)));
        return [machine.store(address, toBytes(cause), room)];
      },
      Advise: (code, address, length) => {
        const { mistake } = state;
        state.mistake = undefined;
        state.typed.length = 0;
        if (mistake) return this.#say(mistake.opener ? excerpt(mistake.opener) : '');
        const line = state.sources.open[state.source]?.text ?? '';
        return this.#say(advice(signed(code), name(address, length), line, new Dictionary(machine)));
      },
      Help: (address, length) => this.#say(help(name(address, length), this.files, new Dictionary(machine))),
      ListCode: (xt) => this.#say(new Dictionary(machine).instructions(xt)),
      CheckNumber: (address, length, base) => warn(tooWide(name(address, length), base)),
      UnclosedComment: () => warn('the file ends inside a comment: add the missing )'),
    };
  }
}
