// Try: an editor whose program runs at the prompt.

import { button, find, notify } from './dom.js';
import { Editor } from './editor.js';
import { Host, newHostState } from './host.js';
import { Machine } from './machine.js';
import { paint } from './picture.js';
import { inSlices } from './slices.js';
import { fragmentOf, readFragment, recall, remember } from './storage.js';

const PROGRAM = 'program.fs';
const WELCOME = 'examples/bloom.fs';
const OWN = 'own';
/** It is for the assembler, and is no Forth program. */
const BARE_EXAMPLE = 'examples/hello.fs';
const BATCH = 50_000;

/** The address would bring back a link's program at a reload, in place of the editor's. */
function dropLink() {
  if (location.hash) history.replaceState(null, '', location.href.split('#')[0]);
}

/** @param {import('./console.js').Console} forth */
export function startTry(forth) {
  const { files } = forth;
  const menu = find('examples', HTMLSelectElement);
  const editor = new Editor('program', { onEdit, onRun: run });
  const welcome = drawWelcome(forth);
  const examples = [...files.keys()].filter((path) => path.startsWith('examples/') && path !== BARE_EXAMPLE);
  menu.append(...examples.map((path) => new Option(path.replace(/.*\/|\.fs/g, ''), path)));

  function onEdit() {
    for (const name of ['program', OWN]) remember(name, editor.text);
    menu.value = OWN;
    dropLink();
  }

  function run() {
    welcome.abort();
    notify('');
    editor.mark();
    files.set(PROGRAM, editor.text);
    forth.transcript.box.replaceChildren();
    forth.boot(`include ${PROGRAM}`);
  }

  function openLink() {
    const { program, trouble } = readFragment(location.hash);
    if (program !== undefined) {
      editor.text = program;
      menu.value = '';
    }
    notify(
      trouble ?? (program === undefined ? '' : 'This program came in a link. Read it, and press Run if you want to.'),
    );
  }

  async function share() {
    const fragment = fragmentOf(editor.text);
    if (!fragment) return notify('This program is too long for a link.');
    history.replaceState(null, '', location.href.split('#')[0] + fragment);
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    notify(
      isCopied
        ? 'A link to this program is on the clipboard.'
        : 'The address of this page is now a link to this program.',
    );
  }

  forth.onError = (note) => {
    const [, line, column] = /^program\.fs:(\d+):(\d+): /m.exec(note) ?? [];
    if (line) editor.mark({ line: Number(line), column: Number(column), kind: 'fault' });
  };
  menu.onchange = () => {
    editor.text = (menu.value === OWN ? recall(OWN) : files.get(menu.value)) ?? '';
    remember('program', editor.text);
    dropLink();
  };
  button('run').onclick = run;
  button('share').onclick = share;
  addEventListener('hashchange', openLink);

  editor.text = recall('program') ?? files.get(WELCOME) ?? '';
  menu.value = examples.find((path) => files.get(path) === editor.text) ?? OWN;
  openLink();

  return editor;
}

/**
 * Draws the first picture on a Forth of its own, so that the prompt is ready meanwhile.
 * @param {import('./console.js').Console} forth
 */
function drawWelcome({ system, files, canvas }) {
  const host = new Host(new Machine(system), newHostState([WELCOME], false), files, { put() {}, show() {} });
  const controller = new AbortController();
  const show = () => controller.signal.aborted || paint(canvas, host.machine);
  const work = () => (controller.signal.aborted || host.run(BATCH) !== 'limit' ? true : undefined);
  setTimeout(() => inSlices(work, show).then(show));
  return controller;
}
