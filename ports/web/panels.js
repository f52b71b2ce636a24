// The panels of Watch, each drawn from the machine at one moment.

import { hex, signed } from './bytes.js';
import { find, make, part, reveal } from './dom.js';
import { MEMORY_SIZE } from './machine.js';

/** @import { Dictionary, Row, Word } from './dictionary.js' */

const MAP_WIDTH = 512;
const SHOWN_BYTES = 8;
const STACK_SIZE = 1024;

/**
 * @param {string} id
 * @param {Dictionary} dictionary
 * @param {Row[]} rows
 * @param {(row: Row) => boolean} isMarked
 * @param {string} otherwise What to say if there are no rows.
 */
export function showRows(id, { machine }, rows, isMarked, otherwise) {
  const line = (/** @type {Row} */ row) => {
    const bytes = Array.from(machine.bytes(row.address, Math.min(row.size, SHOWN_BYTES)), (byte) => hex(byte, 2));
    const content = row.size === 2 && row.part !== 'code' ? hex(machine.cell(row.address)) : bytes.join('');
    const cells = [
      make('span', 'address', hex(row.address)),
      make('span', 'bytes', content),
      make('span', 'meaning', row.text),
    ];
    return make('li', isMarked(row) ? `${row.part} current` : row.part, ...cells);
  };
  part(id).replaceChildren(...(rows.length > 0 ? rows.map(line) : [make('li', 'empty', otherwise)]));
  reveal(part(id), part(id).querySelector('.current') ?? part(id).lastElementChild);
}

/**
 * @param {Dictionary} dictionary
 * @param {string[]} data The items of the data stack, the deepest first.
 * @param {number} systemEnd Return addresses below this are left out.
 */
export function showStacks(dictionary, data, systemEnd) {
  /** @type {(id: string, items: string[]) => void} */
  const show = (id, items) => {
    part(id).replaceChildren(
      ...(items.length > 0 ? items.reverse().map((item) => make('li', '', item)) : [make('li', 'empty', 'empty')]),
    );
  };
  show('data-stack', data);

  const saved = dictionary.stack('r').map((cell) => ({ cell, owner: dictionary.wordAt(cell - 1) }));
  // The system calls a program's word from `guarded`, below which lie only its own cells.
  const first = systemEnd > 0 ? saved.findLastIndex(({ owner }) => owner?.name === 'guarded') : 0;
  const shown = saved.slice(first < 0 ? saved.length : first).filter(({ owner }) => owner?.name !== 'underflow');
  /** @type {(owner: Word) => string} */
  const caller = (owner) => (owner.name === 'guarded' && systemEnd > 0 ? 'the interpreter' : owner.name);
  show(
    'return-stack',
    shown.map(({ cell, owner }) => (owner?.kind === 'Colon' ? `back to ${caller(owner)}` : String(signed(cell)))),
  );
}

/** @param {Dictionary} dictionary */
export function showMachine(dictionary) {
  const { machine, registers } = dictionary;
  const pc = machine.registers[0];
  part('instruction').textContent =
    `${hex(pc)}  ${dictionary.instruction(pc)}    in ${dictionary.wordAt(pc)?.name ?? 'no word'}`;
  const register = (/** @type {string} */ name) =>
    make('li', '', make('span', 'address', name), hex(machine.registers[registers[name]]));
  part('registers').replaceChildren(...Object.keys(registers).map(register));
}

/**
 * One dot for each byte, brighter where it is not zero.
 * @param {Dictionary} dictionary
 * @param {number} systemEnd
 */
export function showMap(dictionary, systemEnd) {
  const canvas = Object.assign(find('map', HTMLCanvasElement), { width: MAP_WIDTH, height: MEMORY_SIZE / MAP_WIDTH });
  const context = canvas.getContext('2d');
  const style = getComputedStyle(canvas);
  const { machine } = dictionary;
  if (!context) return;
  const dataBase = dictionary.constant('sp0');
  const returnBase = dictionary.constant('rp0');
  const isStack = (/** @type {number} */ address) =>
    [dataBase, returnBase].some((base) => address <= base && address > base - STACK_SIZE);
  const ceiling = machine.cell(dictionary.constant('ceiling'));
  /** @param {number} address */
  const area = (address) => {
    if (address < dictionary.here) return address < systemEnd ? 'system' : 'yours';
    return address < ceiling ? 'free' : isStack(address) ? 'stacks' : 'buffers';
  };
  /** @type {(address: number, name: string, size?: number) => void} */
  const dot = (address, name, size = 1) => {
    context.fillStyle = style.getPropertyValue(`--${name}`);
    context.fillRect((address % MAP_WIDTH) - (size >> 1), Math.floor(address / MAP_WIDTH) - (size >> 1), size, size);
  };
  const colours = new Map(
    ['system', 'yours', 'free', 'stacks', 'buffers'].map((name) => [name, style.getPropertyValue(`--${name}`)]),
  );
  const image = context.createImageData(canvas.width, canvas.height);
  machine.memory.forEach((byte, address) => {
    const colour = parseInt(colours.get(area(address))?.slice(1) ?? '', 16);
    image.data.set([colour >> 16, (colour >> 8) & 0xff, colour & 0xff, byte ? 0xff : 0x60], 4 * address);
  });
  context.putImageData(image, 0, 0);
  dot(dictionary.here, 'yours', 3);
  dot(machine.registers[0], 'text', 5);
}
