// Starts the page, and switches between its three views.

import { BootstrapView } from './bootstrap-view.js';
import { fromBase64 } from './bytes.js';
import { Console } from './console.js';
import { button, notify } from './dom.js';
import { Lesson } from './lesson.js';
import { project } from './project.js';
import { TryView } from './try-view.js';
import { WatchView } from './watch-view.js';

const VIEWS = ['try', 'watch', 'bootstrap'];

const forth = new Console(fromBase64(project.system), new Map(Object.entries(project.files)));
const tryView = new TryView(forth);
new Lesson(forth, open);
tryView.welcome();

// These two wait until they are first opened, so that the prompt need not.
/** @type {{watch?: WatchView, bootstrap?: BootstrapView}} */
const views = {};

/** @param {string} view */
function open(view) {
  document.body.dataset.view = view;
  notify('');
  for (const each of VIEWS) button(`${each}-tab`).ariaPressed = String(each === view);
  if (view === 'watch') void (views.watch ??= new WatchView(forth, tryView.editor)).record();
  if (view === 'bootstrap') views.bootstrap ??= new BootstrapView(forth);
}

for (const view of VIEWS) button(`${view}-tab`).onclick = () => open(view);
