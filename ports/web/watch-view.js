// Watch: a recorded run, seen at any moment.

import { toText } from './bytes.js';
import { Dictionary } from './dictionary.js';
import { button, find, part } from './dom.js';
import { Editor } from './editor.js';
import { showMachine, showMap, showRows, showStacks } from './panels.js';
import { SharedText, keepAside } from './programs.js';
import { project } from './project.js';
import { MAX_LENGTH, Recording } from './recording.js';
import { stackItems } from './stack.js';

/** @import { Grain } from './recording.js' */
/** @import { Host } from './host.js' */

const PROGRAM = 'watched.fs';
const FIRST_PROGRAM = ': square  dup * ;\n\n7 square .\n';
/** The interpreter has the name on the stack twice when it looks it up. */
const NAME_CELLS = 4;
/** In milliseconds. */
const TYPING_PAUSE = 400;
/** In a second. */
const MAX_FRAMES = 20;

export class WatchView {
  /** @type {Recording | undefined} */
  #recording;
  /** @type {{system: Uint8Array, text: string} | undefined} */
  #recorded;
  #controller = new AbortController();
  #stored = new SharedText('watched');
  #time = 0;
  #player = 0;
  #typing = 0;

  /**
   * @param {import('./console.js').Console} forth
   * @param {Editor} tried The editor of Try.
   */
  constructor(forth, tried) {
    this.forth = forth;
    this.slider = find('moment', HTMLInputElement);
    this.speed = find('speed', HTMLSelectElement);
    this.grainMenu = find('grain', HTMLSelectElement);
    this.editor = new Editor('watched', {
      onEdit: () => this.#edited(),
      onRun: () => this.record(),
      onStop: () => this.#play(false),
    });
    this.editor.open(PROGRAM, this.#stored.text ?? FIRST_PROGRAM);
    this.slider.oninput = () => this.#go(this.slider.valueAsNumber);
    this.grainMenu.onchange = () => this.#show();
    this.speed.onchange = () => this.#play(this.#player !== 0);
    button('back').onclick = () => this.#step(-1);
    button('forward').onclick = () => this.#step(1);
    button('play').onclick = () => this.#play(this.#player === 0);
    button('take-program').onclick = () => {
      if (![FIRST_PROGRAM, ...forth.files.values()].includes(this.editor.text)) keepAside('watched', this.editor.text);
      this.editor.open(PROGRAM, tried.text);
      this.#edited();
    };
  }

  get #grain() {
    return /** @type {Grain} */ (this.grainMenu.value);
  }

  #edited() {
    this.#stored.save(this.editor.text);
    this.#play(false);
    clearTimeout(this.#typing);
    this.#typing = setTimeout(() => this.record(), TYPING_PAUSE);
    part('watch').ariaBusy = 'true';
  }

  /** Records again, unless the program and the Forth are the same as before. */
  async record() {
    const { system, files } = this.forth;
    if (this.#recorded?.system !== system || this.#recorded.text !== this.editor.text) {
      this.#controller.abort();
      const { signal } = (this.#controller = new AbortController());
      const recording = new Recording(system, new Map(files).set(PROGRAM, this.editor.text), PROGRAM);
      part('watch').ariaBusy = 'true';
      part('story').textContent = 'Recording…';
      this.#recorded = { system, text: this.editor.text };
      await recording.record(signal).catch((error) => signal.aborted || Promise.reject(error));
      if (signal.aborted) return;
      this.#recording = recording;
      this.#time = recording.timeOf('program', 0);
    }
    this.#show();
    part('watch').ariaBusy = 'false';
  }

  /** @param {number} direction */
  #step(direction) {
    const index = this.slider.valueAsNumber;
    const isBetweenStops = this.#recording?.timeOf(this.#grain, index) !== this.#time;
    this.#go(direction < 0 && isBetweenStops ? index : index + direction);
  }

  /** @param {number} index */
  #go(index) {
    if (!this.#recording) return;
    const last = this.#recording.length(this.#grain) - 1;
    this.#time = this.#recording.timeOf(this.#grain, Math.min(Math.max(index, 0), last));
    if (index >= last) this.#play(false);
    this.#show();
  }

  /** @param {boolean} isPlaying */
  #play(isPlaying) {
    clearInterval(this.#player);
    if (isPlaying && this.slider.value === this.slider.max) this.#go(0);
    const stepsEachSecond = Number(this.speed.value);
    const frames = Math.min(stepsEachSecond, MAX_FRAMES);
    this.#player = isPlaying ? setInterval(() => this.#step(stepsEachSecond / frames), 1000 / frames) : 0;
    button('play').textContent = isPlaying ? 'Pause' : 'Play';
  }

  #show() {
    const recording = this.#recording;
    if (!recording) return;
    const { host, output, isEnd } = recording.at(this.#time);
    const dictionary = new Dictionary(host.machine);
    const phase = recording.phase(host);
    const grain = this.#grain;
    const isCoarse = grain === 'program' || grain === 'library';
    const length = recording.length(grain);
    const index = recording.indexAt(grain, this.#time);
    Object.assign(this.slider, { max: length - 1, value: index });
    part('position').textContent = `${(index + 1).toLocaleString('en')} of ${length.toLocaleString('en')}`;

    const token = this.#markToken(host, dictionary);
    const ending = recording.isCutShort
      ? `The recording ends here, after ${MAX_LENGTH / 1e6} million instructions.`
      : `The program has ended${/error: /.test(toText(output)) ? ' with the error under Output' : ''}.`;
    part('story').textContent = isEnd ? ending : story(dictionary, phase, token);
    part('watched-output').textContent = toText(output);

    const systemEnd = recording.system.here;
    const newest = dictionary.wordAt(host.machine.cell(project.format.latest));
    const defined = newest && newest.xt > systemEnd ? dictionary.rows(newest) : [];
    const isNew = (/** @type {{address: number, size: number}} */ row) =>
      phase === 'between' && row.address + row.size === dictionary.here;
    showRows('definition', dictionary, defined, isNew, 'Nothing is defined yet.');

    const ip = dictionary.register('ip');
    const running = isCoarse && phase !== 'running' ? undefined : dictionary.wordAt(ip - 2);
    const thread =
      running?.kind === 'Colon'
        ? dictionary.rows(running, ip).filter((row) => row.address >= running.xt + project.format.thread)
        : [];
    part('running').textContent = thread.length > 0 ? (running?.name ?? '') : '';
    showRows(
      'thread',
      dictionary,
      thread,
      (row) => row.address <= ip - 2 && ip - 2 < row.address + row.size,
      'None of your words is running.',
    );

    // By the end the system has put its own things on the stack.
    const isOver = isCoarse && isEnd && !recording.isCutShort;
    const holder = isOver ? new Dictionary(recording.at(recording.lastBetween).host.machine) : dictionary;
    showStacks(holder, stackItems(holder, isCoarse && phase === 'reading' ? NAME_CELLS : 0), isCoarse ? systemEnd : 0);
    showMachine(dictionary);
    showMap(dictionary, systemEnd);
  }

  /**
   * Marks the name that the interpreter read last, and gives it.
   * @param {Host} host
   * @param {Dictionary} dictionary
   */
  #markToken({ machine, state }, dictionary) {
    const source = dictionary.constant("'source");
    const length = machine.cell(source);
    const start = machine.cell(source + 2);
    const line = machine.bytes(start, Math.min(length, project.limits.line));
    const offset = machine.cell(dictionary.constant('>token')) - start;
    const reading = Object.values(state.sources.open).find(({ path }) => path === PROGRAM);
    const column = reading?.text === toText(line) ? toText(line.subarray(0, offset)).length + 1 : undefined;
    this.editor.mark(reading && { line: reading.line, column, kind: 'current' });
    return toText(line.subarray(offset)).split(/\s/)[0];
  }
}

/**
 * What is happening, in a sentence.
 * @param {Dictionary} dictionary
 * @param {ReturnType<Recording['phase']>} phase
 * @param {string} token
 */
function story(dictionary, phase, token) {
  const { machine } = dictionary;
  const [callee, caller] = [machine.registers[0], dictionary.register('ip') - 2].map(
    (address) => dictionary.wordAt(address)?.name,
  );
  const isCompiling = machine.cell(dictionary.constant('state')) !== 0;
  if (phase === 'running' && callee === '(;)') return `“${caller}” is done, and goes back to whatever used it.`;
  if (phase === 'running') return `“${caller}” is running. Its next step is “${callee}”.`;
  if (phase === 'elsewhere') return `“${callee}” is running, for “${caller}”.`;
  if (phase === 'between') {
    const newest = dictionary.wordAt(machine.cell(project.format.latest));
    if (newest?.kind === 'Colon' && newest.xt + project.format.thread === dictionary.here)
      return 'A new word has begun. Until “;”, each name is added to it as a step, and not run.';
    return token === ';'
      ? '“;” closes the word, which can now be used.'
      : `“${token}” has been dealt with, and the dictionary of words has grown.`;
  }
  const word = dictionary.newest(token.toLowerCase());
  const read = `Forth has read “${token}”.`;
  if (!word)
    return `${read} That is no word, so it is taken for a number, ${isCompiling ? 'which the new word will put' : 'and goes'} on the stack.`;
  if (!isCompiling) return `${read} It finds that word, and runs it.`;
  return word.isImmediate
    ? `${read} That is one of the few words that run even inside a definition.`
    : `${read} A definition is open, so that word becomes its next step.`;
}
