// Starts the page, and switches between its three views and the lesson.

import { BootstrapView } from './bootstrap-view.js';
import { fromBase64 } from './bytes.js';
import { Console } from './console.js';
import { button, notify } from './dom.js';
import { Lesson } from './lesson.js';
import { project } from './project.js';
import { TryView } from './try-view.js';
import { WatchView } from './watch-view.js';

const VIEWS = ['try', 'watch', 'bootstrap'];

// These two wait until they are first opened, so that the prompt need not.
/** @type {{watch?: WatchView, bootstrap?: BootstrapView}} */
const views = {};

const forth = new Console(fromBase64(project.system), new Map(Object.entries(project.files)));
const tryView = new TryView(forth);
const lesson = new Lesson(forth, { openView, restoreKernel: () => views.bootstrap?.takeBackSuggestion() });
tryView.welcome();
// A link is to be read in the editor.
if (lesson.wasOpen && !location.hash) lesson.open();

/** @param {string} view */
function openView(view) {
  document.body.dataset.view = view;
  notify('');
  const tab = lesson.isOpen ? 'lesson' : view;
  for (const each of [...VIEWS, 'lesson']) button(`${each}-tab`).ariaPressed = String(each === tab);
  if (view === 'watch') void (views.watch ??= new WatchView(forth, tryView.editor)).record();
  if (view === 'bootstrap') views.bootstrap ??= new BootstrapView(forth);
  if (view === 'bootstrap' && lesson.isOpen) views.bootstrap?.showSuggestion();
  forth.transcript.scroll();
}

for (const view of VIEWS) {
  button(`${view}-tab`).onclick = () => {
    lesson.close();
    openView(view);
  };
}
