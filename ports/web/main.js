// Starts the page, and switches between its three views.

import { BootstrapView } from './bootstrap-view.js';
import { fromBase64 } from './bytes.js';
import { Console } from './console.js';
import { button, notify } from './dom.js';
import { project } from './project.js';
import { startTry } from './try-view.js';
import { WatchView } from './watch-view.js';

const VIEWS = ['try', 'watch', 'bootstrap'];

const forth = new Console(fromBase64(project.system), new Map(Object.entries(project.files)));
forth.say('Type Forth below: try 2 3 + . or help dup');
forth.boot();
const watch = new WatchView(forth, startTry(forth));
new BootstrapView(forth);

/** @param {string} view */
function open(view) {
  document.body.dataset.view = view;
  notify('');
  for (const each of VIEWS) button(`${each}-tab`).ariaPressed = String(each === view);
  if (view === 'watch') void watch.record();
}

for (const view of VIEWS) button(`${view}-tab`).onclick = () => open(view);
