// Holds talks with an exported page, for tests/suite/export/everywhere.rs: node talk.js PAGE <TALKS
// A talk is a list of what is typed and what must then be seen, by turns.

import { resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { launch, visit } from './browser.js';

const talks = await json(process.stdin);
const browser = await launch();
try {
  const { page, run, text } = await visit(browser, resolve(process.argv[2]));
  for (const talk of talks) {
    await run('');
    for (let turn = 0; turn < talk.length; turn += 2) {
      const [keys, seen] = talk.slice(turn);
      console.log(keys.slice(0, 100));
      const start = (await text('transcript')).length;
      if (keys === '\x03') await page.click('#stop');
      else if (!keys.endsWith('\r')) await page.press('#prompt', keys);
      else await page.fill('#prompt', keys.trim()).then(() => page.press('#prompt', 'Enter'));
      const hasAppeared = ([start, seen]) => document.getElementById('transcript').textContent.includes(seen, start);
      await page.waitForFunction(hasAppeared, [start, seen]);
    }
  }
} finally {
  await browser.close();
}
