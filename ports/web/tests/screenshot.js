// Takes the README's picture of an exported page: node screenshot.js PAGE PICTURE

import { resolve } from 'node:path';
import { launch, visit } from './browser.js';

const [file, path] = process.argv.slice(2);
const browser = await launch();
const { page, type } = await visit(browser, resolve(file), { viewport: { width: 1100, height: 680 } });
await type(': cube  dup dup * * ;');
await type('2 cube  3 cube');
await page.screenshot({ path });
await browser.close();
