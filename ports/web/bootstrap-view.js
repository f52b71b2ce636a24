// Bootstrap: the Forth's own sources, and building it anew from them.

import { build } from './build.js';
import { fromBase64 } from './bytes.js';
import { button, download, find, make, part } from './dom.js';
import { Editor } from './editor.js';
import { Edits } from './edits.js';
import { SourceError, Stream } from './files.js';
import { project } from './project.js';
import { sha256 } from './sha256.js';

const STAGE1 = 'stage1/block0.bin';
const STAGE2 = 'stage2/block0.bin';
const SYSTEM = 'stage2/system.bin';
/** The instructions that a kernel may spend on one line. A whole build takes far fewer. */
const PATIENCE = 50_000_000;
const SUGGESTED = { path: 'stage0/kernel/console.fs', start: ': space ' };
const SUGGESTION =
  "Try this: in the marked line change bl to '_', press Rebuild, and type 1 . 2 . at the prompt. The old kernel builds a new one, which must then build itself byte for byte.";

export class BootstrapView {
  /** Every rebuild starts from the exported kernel, since one that agrees with itself may still be broken. */
  #kernel = /** @type {Uint8Array} */ (fromBase64(project.kernel));
  #exportedSystem;
  #controller = new AbortController();

  /** @param {import('./console.js').Console} forth */
  constructor(forth) {
    this.forth = forth;
    this.#exportedSystem = forth.system;
    this.menu = find('sources', HTMLSelectElement);
    this.edits = new Edits(forth.files);
    this.editor = new Editor('source', {
      onEdit: () => this.#keep(),
      onRun: () => this.#rebuild(false),
      onStop: () => this.#controller.abort(),
    });
    this.menu.append(...this.edits.paths.map((path) => new Option(path, path)));
    this.menu.onchange = () => this.#open(this.menu.value);
    this.#openFirst();
    for (const id of ['revert', 'take-new']) button(id).onclick = () => this.#undo();
    button('keep-edit').onclick = () => {
      this.edits.confirm(this.menu.value);
      this.#open(this.#outdated ?? this.menu.value);
    };
    button('rebuild').onclick = () => this.#rebuild(false);
    button('grow').onclick = () => this.#rebuild(true);
    button('cancel').onclick = () => this.#controller.abort();
    this.#listExported();
  }

  /** @param {string} path */
  #open(path) {
    this.menu.value = path;
    this.editor.open(path, this.forth.files.get(path) ?? '');
    this.#labelEdits();
  }

  get #outdated() {
    return this.edits.paths.find((path) => this.edits.isOutdated(path));
  }

  get #suggestedLine() {
    const lines = this.forth.files.get(SUGGESTED.path)?.split('\n') ?? [];
    return lines.findIndex((text) => text.startsWith(SUGGESTED.start)) + 1;
  }

  #openFirst() {
    this.#open(this.#outdated ?? this.menu.value);
    if (this.#outdated || !this.#suggestedLine) return;
    this.showSuggestion();
    this.#conclude(SUGGESTION, '');
  }

  showSuggestion() {
    this.#open(SUGGESTED.path);
    this.editor.mark({ line: this.#suggestedLine, kind: 'current' });
    this.#conclude('', '');
  }

  /** Brings back the exported Forth. The suggested file goes back too, unless another of its lines is edited. */
  takeBackSuggestion() {
    const { edits, forth } = this;
    this.#controller.abort();
    const change = edits.changedLines().find(({ path }) => path === SUGGESTED.path);
    if (change?.line === this.#suggestedLine && change.last === change.line)
      edits.change(SUGGESTED.path, project.files[SUGGESTED.path]);
    this.#openFirst();
    if (forth.system === this.#exportedSystem) return;
    forth.system = this.#exportedSystem;
    this.#listExported();
    forth.transcript.clear();
    forth.boot();
  }

  #listExported() {
    part('stages').replaceChildren();
    this.#addRow(STAGE2, 'as exported', this.#kernel);
    this.#addRow(SYSTEM, 'as exported', this.#exportedSystem);
  }

  #keep() {
    this.edits.change(this.menu.value, this.editor.text);
    this.#labelEdits();
  }

  #undo() {
    this.edits.undo(this.menu.value);
    this.#open(this.#outdated ?? this.menu.value);
  }

  #labelEdits() {
    const { edits } = this;
    for (const option of this.menu.options)
      option.text = option.value.replace('stage0/', '') + (edits.isEdited(option.value) ? ' (edited)' : '');
    button('revert').disabled = !edits.isEdited(this.menu.value);
    part('outdated').hidden = !edits.isOutdated(this.menu.value);
  }

  /**
   * Trouble in a file that is as it was comes from an edit elsewhere.
   * @param {SourceError} error
   */
  #blame(error) {
    const changes = this.edits.changedLines();
    const isOwn = changes.some(({ path }) => path === error.place.path) && !error.isOfTheBuilder;
    const place = isOwn || changes.length === 0 ? error.place : changes[0];
    const cause =
      place === error.place ? `${error.message}.` : `${this.#changes}The build then failed at ${error.message}.`;
    this.#conclude(`${cause} The working Forth stays.`, 'error');
    this.#open(place.path);
    this.editor.mark({ line: place.line, kind: 'fault' });
  }

  get #changes() {
    const places = this.edits
      .changedLines()
      .map(({ path, line, last }) => `${path}:${line}${last > line ? `-${last}` : ''}`);
    return places.length > 0 ? `You changed ${places.join(', ')}. ` : '';
  }

  /** @param {boolean} fromSeed */
  async #rebuild(fromSeed) {
    if (button('rebuild').disabled) return;
    this.#setBusy(true);
    this.#controller = new AbortController();
    this.editor.mark();
    part('stages').replaceChildren();
    try {
      await this.#buildStages(fromSeed);
    } catch (error) {
      if (error instanceof SourceError) this.#blame(error);
      else if (this.#controller.signal.aborted) this.#conclude('Cancelled. The working Forth stays.', 'error');
      else throw error;
    } finally {
      this.#setBusy(false);
    }
  }

  /** @param {boolean} fromSeed */
  async #buildStages(fromSeed) {
    const { streams, limits } = project;
    const files = new Map(this.forth.files);
    /** @type {(path: string, builder: string, image: Uint8Array, sources: string[]) => Promise<Uint8Array>} */
    const stage = async (path, builder, image, sources) => {
      const stream = new Stream(files);
      const isSeed = sources.includes(streams.seed);
      if (isSeed) stream.push(files.get(streams.letters) ?? '', { path: streams.letters, line: 1 });
      sources.forEach((source) => stream.append(source));
      this.#conclude(`Building ${path} with ${builder}…`, '');
      const progress = (/** @type {number} */ share) => void (find('progress', HTMLProgressElement).value = share);
      const built = await build(image, stream, {
        limit: isSeed ? limits.seed : limits.build,
        patience: isSeed ? limits.seed : PATIENCE,
        signal: this.#controller.signal,
        progress,
      }).catch((error) => {
        // The old kernel has just read the same text with no trouble.
        if (error instanceof SourceError) error.isOfTheBuilder = path === STAGE2;
        throw error;
      });
      this.#addRow(path, `by ${builder}`, built);
      return built;
    };
    const first = fromSeed
      ? await stage(STAGE1, 'the seed', fromBase64(project.seed), [streams.seed, ...streams.kernel])
      : await stage(STAGE1, 'the old kernel', this.#kernel, streams.kernel);
    const second = await stage(STAGE2, 'stage 1', first, streams.kernel);
    if (sha256(first) !== sha256(second)) {
      this.#conclude(
        `${this.#changes}Stage 1 and stage 2 differ, so this kernel does not rebuild itself. The working Forth stays.`,
        'error',
      );
      return;
    }
    this.forth.system = await stage(SYSTEM, 'stage 2', second, streams.system);
    const doubt = this.#outdated && ` But your edit of ${this.#outdated} may hide a newer text.`;
    this.#conclude(`Stage 1 and stage 2 agree. The new system is at the prompt.${doubt ?? ''}`, doubt ? '' : 'success');
    this.forth.say('The Forth that you have just built is ready.');
    this.forth.boot();
  }

  /** @type {(path: string, origin: string, image: Uint8Array) => void} */
  #addRow(path, origin, image) {
    const hash = sha256(image);
    const save = make('button', '', 'Download');
    save.ariaLabel = `Download ${path}`;
    save.onclick = () => download(new Blob([Uint8Array.from(image)]), path.replace(/.*\//, ''));
    const note = `${image.length.toLocaleString('en')} bytes, ${origin}; ${hash === project.sums[path] ? 'as' : 'not'} in SHA256SUMS`;
    part('stages').append(
      make('li', '', make('b', '', path), save, make('span', 'note', note), make('code', '', hash)),
    );
  }

  /** @type {(text: string, className: string) => void} */
  #conclude(textContent, className) {
    Object.assign(part('verdict'), { textContent, className });
  }

  /** @param {boolean} isBusy */
  #setBusy(isBusy) {
    for (const id of ['rebuild', 'grow']) button(id).disabled = isBusy;
    for (const id of ['cancel', 'progress']) part(id).hidden = !isBusy;
    part('stages').ariaBusy = String(isBusy);
  }
}
