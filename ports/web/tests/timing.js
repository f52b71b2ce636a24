// Times an exported page in Chromium, and prints rows for the benchmark's table: node timing.js PAGE

import { resolve } from 'node:path';
import { launch, visit } from './browser.js';

const ROUNDS = 5;
const browser = await launch();
const times = { 'the page, until its prompt is ready': [], "the page's Rebuild": [], 'the page, from the seed': [] };
for (let round = 0; round < ROUNDS; round++) {
  const { page, build } = await visit(browser, resolve(process.argv[2]));
  const [ready, ...builds] = Object.values(times);
  ready.push(await page.evaluate(() => window.readyAt));
  await page.click('#bootstrap-tab');
  for (const [index, button] of ['rebuild', 'grow'].entries()) {
    const start = performance.now();
    const { verdict } = await build(button);
    if (!verdict.includes('agree')) throw new Error(verdict);
    builds[index].push(performance.now() - start);
  }
  await page.context().close();
}
await browser.close();
for (const [name, each] of Object.entries(times)) {
  console.log(`| ${name} | ${each.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(0)} ms | - |`);
}
