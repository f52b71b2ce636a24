// Starts the page, and switches between its three views.

import { BootstrapView } from './bootstrap-view.js';
import { fromBase64 } from './bytes.js';
import { Console } from './console.js';
import { button, notify } from './dom.js';
import { Lesson } from './lesson.js';
import { project } from './project.js';
import { TryView, WELCOME } from './try-view.js';
import { WatchView } from './watch-view.js';

const VIEWS = ['try', 'watch', 'bootstrap'];

const forth = new Console(fromBase64(project.system), new Map(Object.entries(project.files)));
forth.say('Try  2 3 + .  or  start 3 20 petals  or  help dup');
const { editor } = new TryView(forth);
new Lesson(forth, open);
forth.boot({ welcome: WELCOME });

// These two wait until they are first opened, so that the prompt need not.
/** @type {{watch?: WatchView, bootstrap?: BootstrapView}} */
const views = {};

/** @param {string} view */
function open(view) {
  document.body.dataset.view = view;
  notify('');
  for (const each of VIEWS) button(`${each}-tab`).ariaPressed = String(each === view);
  if (view === 'watch') void (views.watch ??= new WatchView(forth, editor)).record();
  if (view === 'bootstrap') views.bootstrap ??= new BootstrapView(forth);
}

for (const view of VIEWS) button(`${view}-tab`).onclick = () => open(view);
