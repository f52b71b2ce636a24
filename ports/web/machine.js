// The machine of docs/machine.md.

export const MEMORY_SIZE = 1 << 16;
const WRAP = MEMORY_SIZE - 1;

export const HALT = 0;
export const LDC = 1;
const LD = 2;
const ST = 3;
const CP = 4;
const ADD = 5;
const SUB = 6;
const MUL = 7;
const DIV = 8;
const NAND = 9;
const SHL = 10;
const SHR = 11;
export const IN = 12;
export const OUT = 13;
const READ = 14;

/**
 * The console and the blocks. Giving `undefined` or `false` makes the machine wait, and try again.
 * @typedef {object} Io
 * @property {() => number | undefined} input A byte, or -1 at the end.
 * @property {(byte: number) => void} output
 * @property {(block: number, address: number, size: number) => boolean} read
 * @property {(block: number, bytes: Uint8Array) => boolean | void} write
 */

/** @typedef {'limit' | 'waiting' | 'halted' | 'division'} Stop */

export class Machine {
  memory = new Uint8Array(MEMORY_SIZE);
  registers = new Uint16Array(16);
  steps = 0;
  /** What the last HALT gave. */
  status = 0;

  /** @param {Uint8Array} image */
  constructor(image) {
    this.memory.set(image);
  }

  copy() {
    const copy = new Machine(this.memory);
    copy.registers.set(this.registers);
    copy.steps = this.steps;
    return copy;
  }

  /** @param {number} address */
  cell(address) {
    return this.memory[address & WRAP] | (this.memory[(address + 1) & WRAP] << 8);
  }

  /**
   * @param {number} address
   * @param {number} length
   */
  bytes(address, length) {
    return new Uint8Array(length).map((_, offset) => this.memory[(address + offset) & WRAP]);
  }

  /**
   * Stores as many bytes as there is room for, and gives their number.
   * @param {number} address
   * @param {Uint8Array} bytes
   */
  store(address, bytes, room = bytes.length) {
    bytes.subarray(0, room).forEach((byte, offset) => (this.memory[(address + offset) & WRAP] = byte));
    return Math.min(room, bytes.length);
  }

  /**
   * Executes at most `count` instructions.
   * @param {Io} io
   * @param {number} count
   * @returns {Stop}
   */
  run(io, count) {
    const { memory, registers: r } = this;
    for (let done = 0; done < count; done++) {
      const pc = r[0];
      const opcode = memory[pc] >> 4;
      const x = memory[pc] & 15;
      const second = memory[(pc + 1) & WRAP];
      const y = second >> 4;
      const z = second & 15;
      r[0] = pc + 2;
      switch (opcode) {
        case LDC:
          r[x] = (second << 24) >> 24;
          break;
        case LD:
          r[z] = memory[r[y]] | (memory[(r[y] + 1) & WRAP] << 8);
          r[y] += r[x];
          break;
        case ST:
          memory[r[y]] = r[z];
          memory[(r[y] + 1) & WRAP] = r[z] >> 8;
          r[y] += r[x];
          break;
        case CP:
          if (r[x] === 0) r[z] = r[y];
          break;
        case ADD:
          r[z] = r[y] + r[x];
          break;
        case SUB:
          r[z] = r[y] - r[x];
          break;
        case MUL:
          r[z] = Math.imul(r[y], r[x]);
          break;
        case NAND:
          r[z] = ~(r[y] & r[x]);
          break;
        case SHL:
          r[z] = r[x] < 16 ? r[y] << r[x] : 0;
          break;
        case SHR:
          r[z] = r[x] < 16 ? r[y] >> r[x] : 0;
          break;
        default: {
          const stop = this.#executeRare(io, opcode, x, y, z);
          if (stop) {
            if (stop !== 'halted') r[0] = pc;
            this.steps += stop === 'halted' ? done + 1 : done;
            return stop;
          }
        }
      }
    }
    this.steps += count;
    return 'limit';
  }

  /**
   * The instructions that may stop the machine, or reach outside it.
   * @type {(io: Io, opcode: number, x: number, y: number, z: number) => Stop | undefined}
   */
  #executeRare(io, opcode, x, y, z) {
    const r = this.registers;
    if (isShort(opcode)) r[0] -= 1;
    if (opcode === HALT) {
      this.status = r[x] & 0xff;
      return 'halted';
    } else if (opcode === DIV) {
      if (r[x] === 0) return 'division';
      r[z] = Math.trunc(((r[y] << 16) >> 16) / ((r[x] << 16) >> 16));
    } else if (opcode === IN) {
      const byte = io.input();
      if (byte === undefined) return 'waiting';
      r[x] = byte;
    } else if (opcode === OUT) {
      io.output(r[x] & 0xff);
    } else if (opcode === READ) {
      if (!io.read(r[z], r[y], r[x])) return 'waiting';
    } else if (io.write(r[z], this.bytes(r[y], r[x])) === false) {
      return 'waiting';
    }
    return undefined;
  }
}

/** @param {number} opcode */
export const isShort = (opcode) => opcode === HALT || opcode === IN || opcode === OUT;
