// Reads a running Forth from outside, as docs/image-format.md lays it out.

import { hex, signed, toText } from './bytes.js';
import { LDC, MEMORY_SIZE, isShort } from './machine.js';
import { project } from './project.js';

/** @import { Machine } from './machine.js' */
/** @typedef {{name: string, start: number, xt: number, end: number, kind: string, operand: string, isImmediate: boolean}} Word */
/** @typedef {{address: number, size: number, text: string, part: 'header' | 'code' | 'thread' | 'data'}} Row */

const { format, names } = project;
const MAX_ROWS = 200;
const MAX_STACK = 1024;
const privateNames = new Set(project.privateNames.split(' '));

/**
 * The number of the register that has each name. Format 1 has no table of them.
 * @param {Machine} machine
 * @returns {Record<string, number>}
 */
export function registersOf(machine) {
  const hasTable = machine.cell(format.version) > 1;
  const number = (/** @type {number} */ role) => (machine.memory[format.tables + (role >> 1)] >> (4 * (role & 1))) & 15;
  return Object.fromEntries(names.registers.map((name, role) => [name, hasTable ? number(role) : role]));
}

export class Dictionary {
  /** @param {Machine} machine */
  constructor(machine) {
    this.machine = machine;
    this.registers = registersOf(machine);
    this.here = machine.cell(format.end);
    const addresses = new Set([machine.cell(format.latest)]);
    const table = format.tables + (machine.cell(format.version) > 1 ? names.registers.length / 2 : 0);
    for (let bucket = 0; bucket < machine.cell(format.buckets); bucket++) {
      // Links only fall, so a damaged chain ends too.
      for (let xt = machine.cell(table + 2 * bucket), above = MEMORY_SIZE; xt > 0 && xt < above;) {
        if (addresses.size < MEMORY_SIZE / format.length) addresses.add(xt);
        above = xt;
        xt = addresses.size < MEMORY_SIZE / format.length ? machine.cell(xt - format.link) : 0;
      }
    }
    /** In the order of their addresses. */
    this.words = [...addresses].sort((a, b) => a - b).map((xt) => this.#header(xt));
    this.words.forEach((word, index) => (word.end = this.words[index + 1]?.start ?? this.here));
  }

  /** @type {(xt: number) => Word} */
  #header(xt) {
    const [length, flags] = [format.length, format.flags].map((field) => this.machine.cell(xt - field) & 0xff);
    const start = xt - format.length - length;
    const kind = names.kinds[(flags >> format.kindShift) & 7];
    const operand = names.operands[flags >> format.operandShift];
    const name = toText(this.machine.bytes(start, length));
    return { name, start, xt, end: xt, kind, operand, isImmediate: (flags & format.immediate) !== 0 };
  }

  /** Where the system ends, and a program's words begin. */
  get fence() {
    return this.machine.cell((this.oldest('fence')?.xt ?? 0) + format.body);
  }

  /** @param {string} name */
  oldest(name) {
    return this.words.find((word) => word.name === name);
  }

  /** @param {string} name */
  newest(name) {
    return this.words.findLast((word) => word.name === name);
  }

  /** The word that is being defined, if any. */
  get unfinished() {
    return this.machine.cell(this.constant('building')) === 0 ? undefined : this.words.at(-1);
  }

  /** The names that a program can use.  */
  publicNames() {
    const isPublic = (/** @type {Word} */ word) =>
      word.name && !word.name.includes(' ') && !privateNames.has(word.name);
    return this.words.filter((word) => isPublic(word) && word !== this.unfinished).map((word) => word.name);
  }

  /** @param {number} address */
  wordAt(address) {
    return this.words.find((word) => word.start <= address && address < Math.max(word.end, word.xt + 1));
  }

  /** @param {string} name The name of one of the kernel's constants. */
  constant(name) {
    return this.machine.cell((this.oldest(name)?.xt ?? 0) + format.value);
  }

  /** @param {string} name */
  register(name) {
    return this.machine.registers[this.registers[name]];
  }

  /**
   * The cells of a stack, the deepest first.
   * @param {'d' | 'r'} pointer
   */
  stack(pointer) {
    const base = this.constant(pointer === 'd' ? 'sp0' : 'rp0');
    const size = base - this.register(pointer);
    const cells = Array.from({ length: size > MAX_STACK ? 0 : size / 2 }, (_, index) =>
      this.machine.cell(base - 2 - 2 * index),
    );
    // The top item is in a register, and the bottom cell is no item.
    return pointer === 'd' ? [...cells, this.register('tos')].slice(1) : cells;
  }

  /** @param {number} address */
  instruction(address) {
    const [first, second] = this.machine.bytes(address, 2);
    const name = (/** @type {number} */ number) => names.registers.find((each) => this.registers[each] === number);
    const opcode = first >> 4;
    const x = name(first & 15);
    const fields = opcode === LDC ? `${(second << 24) >> 24} ${x}` : `${name(second & 15)} ${name(second >> 4)} ${x}`;
    return `${isShort(opcode) ? x : fields} ${names.mnemonics[opcode]}`;
  }

  /**
   * The body of a code word, on lines of its own.
   * @param {number} xt
   */
  instructions(xt) {
    const end = this.wordAt(xt)?.end ?? xt;
    let text = '\n';
    for (let address = xt; address < end;) {
      const instruction = this.instruction(address);
      address += isShort((this.machine.cell(address) >> 4) & 15) ? 1 : 2;
      // What is loaded through the program counter is the next cell.
      const load = /^(?:pc pc zero|(\S+) pc two) ld\+,$/.exec(instruction);
      const value = `$${hex(this.machine.cell(address))}`;
      if (load) address += 2;
      text += `    ${!load ? instruction : load[1] ? `${value} ${load[1]} ldv,` : `${value} jump,`}\n`;
    }
    return text;
  }

  /**
   * A word cell by cell.
   * @param {Word} word
   * @param {number} [from] An address that the rows must reach, if the word is long.
   */
  rows(word, from = 0) {
    /** @type {Row[]} */
    const rows = [];
    let address = word.start;
    /** @type {(size: number, text: string, part: Row['part']) => void} */
    const take = (size, text, part) => {
      if (size > 0 && address + size <= word.end) rows.push({ address, size, text, part });
      address += size;
    };
    take(word.xt - format.link - word.start, word.name ? `name ${word.name}, flags` : 'no name', 'header');
    take(2, 'the way to an older word', 'header');
    const codeSize = { Colon: format.thread, Created: format.body, Does: format.body }[word.kind] ?? word.end - word.xt;
    while (address < word.xt + codeSize) {
      take(isShort((this.machine.cell(address) >> 4) & 15) ? 1 : 2, this.instruction(address), 'code');
    }
    while (address + 1 < word.end && (rows.length < MAX_ROWS || address <= from)) {
      const cell = this.machine.cell(address);
      const callee = word.kind === 'Colon' ? this.words.find((each) => each.xt === cell) : undefined;
      take(2, callee ? callee.name || 'a word with no name' : String(signed(cell)), callee ? 'thread' : 'data');
      const parts = callee?.kind === 'Fused' ? callee.name.split(' ').map((name) => this.oldest(name)) : [callee];
      for (const operand of parts.map((part) => part?.operand ?? 'None').filter((each) => each !== 'None')) {
        const value = this.machine.cell(address);
        if (operand === 'String') take(2 + value, `"${toText(this.machine.bytes(address + 2, value))}"`, 'data');
        else take(2, this.#operand(operand, value), 'data');
      }
    }
    return rows.slice(-MAX_ROWS);
  }

  /** @type {(operand: string, value: number) => string} */
  #operand(operand, value) {
    if (operand === 'Number') return String(signed(value));
    return operand === 'Word' || operand === 'Data' ? (this.wordAt(value)?.name ?? '') : `to $${hex(value)}`;
  }
}
