// One stage of a build: an image boots, reads a stream, and writes block 0.

import { toBytes, toText } from './bytes.js';
import { SourceError } from './files.js';
import { Machine } from './machine.js';
import { describe } from './replies.js';
import { inSlices } from './slices.js';

const BATCH = 200_000;
const KEPT_OUTPUT = 1000;

/**
 * @typedef {object} Job
 * @property {number} limit The instructions that it may take.
 * @property {number} patience Those that it may take without reading on.
 * @property {AbortSignal} signal
 * @property {(share: number) => void} progress Told how much of the stream has been read.
 */

/**
 * @param {Uint8Array} image
 * @param {import('./files.js').Stream} stream
 * @param {Job} job
 * @returns {Promise<Uint8Array>}
 */
export async function build(image, stream, { limit, patience, signal, progress }) {
  const machine = new Machine(image);
  const input = toBytes(stream.text);
  let bytesRead = 0;
  let lastRead = 0;
  /** @type {number[]} */
  const printed = [];
  /** @type {Uint8Array | undefined} */
  let written;
  /** @type {import('./machine.js').Io} */
  const io = {
    input: () => (bytesRead < input.length ? input[bytesRead++] : -1),
    output: (byte) => void (printed.push(byte) > 2 * KEPT_OUTPUT && printed.splice(0, KEPT_OUTPUT)),
    read: () => true,
    write: (block, bytes) => void (written = block === 0 ? bytes : written),
  };
  const work = () => {
    signal.throwIfAborted();
    // A stream that does little but move blocks is slow for its count of instructions.
    const before = bytesRead;
    const stop = machine.run(io, written ? BATCH / 1000 : BATCH);
    if (bytesRead > before) lastRead = machine.steps;
    return stop === 'limit' && machine.steps < Math.min(limit, lastRead + patience) ? undefined : stop;
  };
  const stop = await inSlices(work, () => progress(bytesRead / input.length));
  if (stop === 'halted' && machine.status === 0 && written) return written;
  const said = toText(Uint8Array.from(printed)).trim().split('\n').at(-1) ?? '';
  throw new SourceError(stream.placeAfter(bytesRead), cause(stop, machine.status, said));
}

/** @type {(stop: import('./machine.js').Stop, status: number, said: string) => string} */
function cause(stop, status, said) {
  if (stop === 'limit') return 'step limit reached: look for an endless loop';
  if (stop === 'division') return 'division by zero';
  // The kernel has no room for messages, and says only `error CODE at NAME`.
  const [, code, name] = /error (-?\d+) at (.*)$/.exec(said) ?? [];
  if (code) return `${describe(Number(code))}: ${name}`;
  return said.replace(/\p{Cc}/gu, '') || `the machine halted with status ${status}, and wrote no image`;
}
