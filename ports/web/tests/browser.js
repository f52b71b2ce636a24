// Opens an exported page in Chromium, offline, and works its controls.

import { accessSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const QUIET =
  '--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync';

function findChromium() {
  const exists = (path) => {
    try {
      accessSync(path);
      return true;
    } catch {
      return false;
    }
  };
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(exists);
}

export const launch = () => chromium.launch({ executablePath: findChromium(), args: QUIET.split(' ') });

/** `troubles` collects every error of the page, and every request that it makes. */
export async function visit(browser, file, { fragment = '', ...options } = {}) {
  const context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 760 }, ...options });
  const page = await context.newPage();
  const url = pathToFileURL(file).href;
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.stack));
  page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
  page.on(
    'request',
    (request) => request.url().startsWith(url) || /^(data|blob):/.test(request.url()) || troubles.push(request.url()),
  );
  // Notes when the prompt was first ready, by the page's own clock.
  await page.addInitScript(() => {
    const note = ([{ target }]) => (window.readyAt ??= target.ariaBusy === 'false' ? performance.now() : undefined);
    new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ['aria-busy'] });
  });
  await page.goto(url + fragment);
  const idle = (id = 'transcript') =>
    page.waitForSelector(`#${id}[aria-busy=false]`, { state: 'attached', timeout: 90_000 });
  const text = (id) => page.textContent(`#${id}`);
  await idle();
  return {
    page,
    troubles,
    idle,
    text,
    async run(program) {
      await page.fill('#program', program);
      await page.click('#run');
      await idle();
      return text('transcript');
    },
    async type(line) {
      await page.fill('#prompt', line);
      await page.press('#prompt', 'Enter');
      await idle();
      return page.$eval('#transcript', ({ children }) => {
        const pieces = [...children];
        const answer = pieces.slice(pieces.findLastIndex((piece) => piece.className === 'typed') + 1);
        return answer.map((piece) => piece.textContent).join('');
      });
    },
    async build(buttonId) {
      await page.click(`#${buttonId}`);
      await idle('stages');
      return { verdict: await text('verdict'), hashes: await page.locator('#stages code').allTextContents() };
    },
  };
}
