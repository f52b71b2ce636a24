// Bootstrap: the Forth's own sources, and building it anew from them.

import { build } from './build.js';
import { fromBase64 } from './bytes.js';
import { button, download, find, make, part } from './dom.js';
import { Editor } from './editor.js';
import { SourceError, Stream } from './files.js';
import { project } from './project.js';
import { sha256 } from './sha256.js';
import { recall, remember } from './storage.js';

const STAGE1 = 'stage1/block0.bin';
const STAGE2 = 'stage2/block0.bin';
const SYSTEM = 'stage2/system.bin';
const FIRST_SHOWN = 'stage0/kernel/stack.fs';

export class BootstrapView {
  #kernel = /** @type {Uint8Array} */ (fromBase64(project.kernel));
  #controller = new AbortController();

  /** @param {import('./console.js').Console} forth */
  constructor(forth) {
    this.forth = forth;
    this.menu = find('sources', HTMLSelectElement);
    this.editor = new Editor('source', {
      onEdit: () => this.#keep(this.editor.text),
      onRun: () => this.#rebuild(false),
    });
    for (const path of Object.keys(project.files).filter((each) => each.startsWith('stage0/'))) {
      this.menu.append(new Option(path.replace('stage0/', ''), path));
      forth.files.set(path, recall(path) ?? project.files[path]);
    }
    this.menu.onchange = () => this.#open(this.menu.value);
    this.#open(FIRST_SHOWN in project.files ? FIRST_SHOWN : this.menu.value);
    button('revert').onclick = () => this.#keep((this.editor.text = project.files[this.menu.value]));
    button('rebuild').onclick = () => this.#rebuild(false);
    button('grow').onclick = () => this.#rebuild(true);
    button('cancel').onclick = () => this.#controller.abort();
    this.#addRow(STAGE2, 'as exported', this.#kernel);
    this.#addRow(SYSTEM, 'as exported', forth.system);
  }

  /** @param {string} path */
  #open(path) {
    this.menu.value = path;
    this.editor.text = this.forth.files.get(path) ?? '';
    this.#labelEdits();
  }

  /** @param {string} text */
  #keep(text) {
    const path = this.menu.value;
    this.forth.files.set(path, text);
    remember(path, text === project.files[path] ? undefined : text);
    this.#labelEdits();
  }

  #labelEdits() {
    const isEdited = (/** @type {string} */ path) => this.forth.files.get(path) !== project.files[path];
    for (const option of this.menu.options)
      option.text = option.value.replace('stage0/', '') + (isEdited(option.value) ? ' (edited)' : '');
    button('revert').disabled = !isEdited(this.menu.value);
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
      if (!(error instanceof SourceError) && !this.#controller.signal.aborted) throw error;
      this.#conclude(
        `${error instanceof SourceError ? error.message : 'Cancelled'}. The working Forth stays.`,
        'error',
      );
      if (error instanceof SourceError) {
        this.#open(error.place.path);
        this.editor.mark({ line: error.place.line, kind: 'fault' });
      }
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
        signal: this.#controller.signal,
        progress,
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
        'Stage 1 and stage 2 differ, so this kernel does not rebuild itself. The working Forth stays.',
        'error',
      );
      return;
    }
    this.forth.system = await stage(SYSTEM, 'stage 2', second, streams.system);
    this.#kernel = second;
    this.#conclude('Stage 1 and stage 2 agree. The new system is at the prompt.', 'success');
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
