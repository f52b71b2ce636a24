// The services that read source files and the console, a line at a time.

import { toBytes, toText } from './bytes.js';
import { beside } from './files.js';
import { project } from './project.js';
import { Failure, flag } from './replies.js';

/** @import { Files } from './files.js' */
/** @import { Machine } from './machine.js' */
/** @typedef {{path: string, line: number, text: string}} Reading A source, and the line of it that was read last. */

/**
 * @typedef {object} SourceState
 * @property {(string | null)[]} scripts The files still to run, where null is the console.
 * @property {Record<number, Reading>} open By file id. The console's is 0.
 * @property {Reading[]} recent The last lines of the source that is being read.
 * @property {Record<string, number>} loaded For each file so far, the end of the dictionary at the time.
 */

export const CONSOLE = 0;

/** @type {(scripts: (string | null)[]) => SourceState} */
export const newSourceState = (scripts) => ({
  scripts,
  open: { [CONSOLE]: { path: 'prompt', line: 0, text: '' } },
  loaded: {},
  recent: [],
});

/**
 * @param {Machine} machine
 * @param {SourceState} state
 * @param {Files} files
 * @param {() => string | null | undefined} consoleLine Gives null at the end of input, and `undefined` for not yet.
 * @returns {import('./replies.js').Services}
 */
export function sourceServices(machine, state, files, consoleLine) {
  /** @type {Map<string, string[]>} */
  const linesByPath = new Map();
  /** @type {(path: string, here: number) => number} */
  const open = (path, here) => {
    let id = CONSOLE + 1;
    while (id in state.open) id++;
    state.open[id] = { path, line: 0, text: '' };
    state.loaded[path] ??= here;
    return id;
  };
  /** @type {(source: Reading, line: number, text: string | null | undefined) => number[]} */
  const take = (source, line, text) => {
    if (typeof text !== 'string') return [flag(false)];
    Object.assign(source, { line, text });
    if (toBytes(text).length <= project.limits.line) return [flag(true)];
    throw new Failure('TEXT_TOO_LONG', `a line may have ${project.limits.line} bytes`);
  };
  /** @type {(id: number, line?: number) => number[]} */
  const readLine = (id, line) => {
    const source = state.open[id];
    if (!source) throw new Failure('FILE_ERROR', `${id} is not an open file`);
    if (!linesByPath.has(source.path))
      linesByPath.set(source.path, (files.get(source.path) ?? '').replace(/^#!.*/, '').split('\n'));
    line ??= source.line + 1;
    return take(source, line, linesByPath.get(source.path)?.[line - 1]);
  };
  const reading = (/** @type {number} */ id) => state.open[id] ?? state.open[CONSOLE];
  return {
    NextScript() {
      const script = state.scripts.shift();
      return [script ? open(script, 0) : CONSOLE, flag(script !== undefined)];
    },
    OpenSource(address, length, includer, here, onlyOnce) {
      const name = toText(machine.bytes(address, length));
      const { program } = project;
      const ofProgram = program ? [beside(program.path, name), beside(`${program.currentFolder}/`, name)] : [];
      const places = [beside(reading(includer).path, name), ...ofProgram, name, `lib/${name}`, `examples/${name}`];
      const path = places.find((each) => files.has(each));
      const hint = files.has(`lib/${name}.fs`) ? `: did you mean ${name}.fs?` : '';
      if (!path) throw new Failure('NO_SUCH_FILE', `${name} is not among this page's libraries and examples${hint}`);
      return [onlyOnce && path in state.loaded ? CONSOLE : open(path, here)];
    },
    ForgetSources(here) {
      state.loaded = Object.fromEntries(Object.entries(state.loaded).filter(([, at]) => at <= here));
      return [];
    },
    NextLine(id) {
      if (id !== CONSOLE) return readLine(id);
      const text = consoleLine();
      return text === undefined ? undefined : take(reading(id), reading(id).line + 1, text);
    },
    FetchLine(id, address, room) {
      const { path, line, text } = reading(id);
      const last = state.recent.at(-1);
      const earlier = last?.path === path && last.line < line ? state.recent.slice(-project.limits.definition) : [];
      state.recent = [...earlier, { path, line, text }];
      return [machine.store(address, toBytes(text), room)];
    },
    LinePlace: (id, address, room) => [
      machine.store(address, toBytes(`${reading(id).path}:${reading(id).line}`), room),
    ],
    MarkLine: (id) => [0, 0, reading(id).line & 0xffff, reading(id).line >> 16],
    RestoreLine(_low, _high, low, high, id) {
      const line = low + (high << 16);
      return id === CONSOLE ? [flag(line === reading(id).line)] : readLine(id, line);
    },
    CloseFile: (id) => [id !== CONSOLE && id in state.open && delete state.open[id] ? 0 : project.throws.FILE_ERROR],
  };
}
