// What the tests of the page share. tests/suite/export/web.rs exports it, and runs them in that folder.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { after, test } from 'node:test';
import { launch, visit } from './browser.js';

export const browser = await launch();
after(() => browser.close());

export const own = (path) => new URL(`../../../${path}`, import.meta.url).pathname;
export const read = (path) => readFileSync(path, 'utf8');
export const bootstrap = (...words) => execFileSync('bootstrap', words, { encoding: 'utf8' });
export const hashesOf = (path) => read(path).match(/^\w+/gm);

export function onPage(name, body, { file = 'forth.html', ...options } = {}) {
  test(name, { timeout: 200_000 }, async () => {
    const visitor = await visit(browser, resolve(file), options);
    await body(visitor);
    assert.deepEqual(visitor.troubles, []);
    await visitor.page.context().close();
  });
}

/** The colours of the canvas, a row at a time, with 0 for the paper. */
export const pixels = (page) =>
  page.$eval('#canvas', (canvas) => {
    const dots = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    return Array.from(dots, (dot) => (dot === 0xff1f1614 ? 0 : dot));
  });

export const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true };

export const pick = (page, label) => page.selectOption('#examples', { label });
export const ownPrograms = (page) => page.locator('optgroup[label="Your programs"] option').allTextContents();
