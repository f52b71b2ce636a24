// A run that can be seen at any moment: snapshots, and replay from the one before.

import { Dictionary } from './dictionary.js';
import { Host, newHostState } from './host.js';
import { MEMORY_SIZE, Machine } from './machine.js';
import { project } from './project.js';
import { inSlices } from './slices.js';

/** @import { Files } from './files.js' */
/** @import { HostState } from './host.js' */
/** @typedef {'program' | 'library' | 'word' | 'instruction'} Grain */

/** The instructions after which a recording ends. */
export const MAX_LENGTH = 20_000_000;
const SNAPSHOT_GAP = 100_000;
const BATCH = 20_000;
const MAX_OUTPUT = 100_000;

export class Recording {
  /**
   * The times at which the program's own names and words come up, the same with the libraries' words,
   * and those at which any word starts.
   * @type {{program: number[], library: number[], word: number[]}}
   */
  #stops = { program: [], library: [], word: [] };
  /** 1 for each byte of the dictionary that the program's own text has laid, up to `#markedTo`. */
  #isOwn = new Uint8Array(MEMORY_SIZE);
  #markedTo = 0;
  /** When the interpreter last had nothing of its own on the stack. */
  lastBetween = 0;
  /** @type {{machine: Machine, state: HostState}[]} */
  #snapshots = [];
  /** @type {{time: number, byte: number}[]} */
  #output = [];
  #end = 0;
  isCutShort = false;

  /**
   * @param {Uint8Array} image
   * @param {Files} files
   * @param {string} path The file to run.
   */
  constructor(image, files, path) {
    this.files = files;
    this.path = path;
    const machine = new Machine(image);
    /** @type {(byte: number) => void} */
    const put = (byte) => void (this.#output.length < MAX_OUTPUT && this.#output.push({ time: machine.steps, byte }));
    this.host = new Host(machine, newHostState([path], false), files, { put, show() {} });
    this.system = new Dictionary(machine.copy());
    this.interpret = this.system.oldest('interpret');
    this.findName = this.system.oldest('find-name')?.xt;
    this.parseName = this.system.oldest('parse-name')?.xt;
  }

  /** @param {AbortSignal} signal */
  async record(signal) {
    const { machine } = this.host;
    let here = this.system.here;
    const work = () => {
      signal.throwIfAborted();
      for (let count = 0; count < BATCH; count++) {
        if (machine.steps >= this.#snapshots.length * SNAPSHOT_GAP) {
          this.#snapshots.push({ machine: machine.copy(), state: structuredClone(this.host.state) });
        }
        this.#end = machine.steps;
        if (this.#stops.word.at(-1) !== machine.steps) here = this.#noteStop(here);
        this.isCutShort = machine.steps >= MAX_LENGTH;
        if (this.isCutShort || this.host.run(1) !== 'limit') return true;
      }
      return undefined;
    };
    await inSlices(work);
    for (const stops of Object.values(this.#stops)) if (stops.at(-1) !== this.#end) stops.push(this.#end);
  }

  /**
   * @param {number} here The end of the dictionary when a name was last read.
   * @returns {number} The same, from now on.
   */
  #noteStop(here) {
    const { machine } = this.host;
    const ip = machine.registers[this.system.registers.ip];
    if (machine.cell(ip - 2) !== machine.registers[0]) return here;
    const phase = this.phase(this.host);
    const end = machine.cell(project.format.end);
    if (end !== this.#markedTo) {
      this.#isOwn.fill(Number(this.#isReadingProgram(this.host)), Math.max(this.#markedTo, this.system.here), end);
      this.#markedTo = end;
    }
    if (phase === 'between') this.lastBetween = machine.steps;
    const isStop = phase === 'reading' || phase === 'running' || (phase === 'between' && end !== here);
    if (isStop) this.#stops.library.push(machine.steps);
    if (isStop && (phase !== 'running' || this.#isOwn[ip - 1])) this.#stops.program.push(machine.steps);
    if (this.#stops.program.length > 0) this.#stops.word.push(machine.steps);
    return phase === 'reading' || phase === 'between' ? end : here;
  }

  /** @param {Host} host */
  #isReadingProgram({ state }) {
    return state.sources.open[state.source]?.path === this.path;
  }

  /**
   * What the Forth is about, as far as the program's own text and words go.
   * @param {Host} host
   * @returns {'reading' | 'between' | 'running' | 'elsewhere'}
   */
  phase(host) {
    const { machine } = host;
    const pc = machine.registers[0];
    const ip = machine.registers[this.system.registers.ip];
    if (!this.#isReadingProgram(host) || machine.cell(ip - 2) !== pc) return 'elsewhere';
    if (this.interpret && ip > this.interpret.xt && ip <= this.interpret.end) {
      return pc === this.findName ? 'reading' : pc === this.parseName ? 'between' : 'elsewhere';
    }
    return ip > this.system.here && ip <= machine.cell(project.format.end) ? 'running' : 'elsewhere';
  }

  /** @param {Grain} grain */
  length(grain) {
    return grain === 'instruction' ? this.#end - this.#stops.program[0] + 1 : this.#stops[grain].length;
  }

  /** @type {(grain: Grain, index: number) => number} */
  timeOf(grain, index) {
    return grain === 'instruction' ? this.#stops.program[0] + index : this.#stops[grain][index];
  }

  /** @type {(grain: Grain, time: number) => number} */
  indexAt(grain, time) {
    if (grain === 'instruction') return time - this.#stops.program[0];
    return Math.max(
      0,
      this.#stops[grain].findLastIndex((stop) => stop <= time),
    );
  }

  /** @param {number} time */
  at(time) {
    const { machine, state } = this.#snapshots[Math.floor(time / SNAPSHOT_GAP)];
    const host = new Host(machine.copy(), structuredClone(state), this.files, { put() {}, show() {} });
    while (host.machine.steps < time && host.run(time - host.machine.steps) === 'limit');
    const output = Uint8Array.from(
      this.#output.filter((each) => each.time < time),
      (each) => each.byte,
    );
    return { host, output, isEnd: time === this.#end };
  }
}
