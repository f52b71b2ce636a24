// The prompt, the grid and the keys.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { PHONE, bootstrap, onPage, own, pick, pixels, read } from './harness.js';

const sees = (page, id, text) => page.locator(`#${id}`, { hasText: text }).waitFor();

onPage('page and at-xy place text, and the prompt has its output back', async ({ run, type, text }) => {
  await run('page 10 2 at-xy .( é) 0 0 at-xy .( B)');
  assert.equal(await text('screen'), 'B\n\n          é');
  assert.equal(await type('6 7 * .'), '42  ok <0>\n');
});

onPage('a program gets single keys, says that it waits, and can be stopped', async ({ page, run, type }) => {
  await run(': x begin ekey dup . k-up = if ." up " then again ; x');
  assert.match(await page.getAttribute('#prompt', 'placeholder'), /waiting for keys/);
  for (const key of ['a', 'Enter', 'ArrowUp']) await page.keyboard.press(key);
  await sees(page, 'transcript', '97 10 321 up');
  await page.click('#stop');
  await sees(page, 'transcript', 'error: interrupted');
  assert.equal(await type('6 7 * .'), '42  ok <0>\n');
});

onPage('the line after bye is answered at once, and each pasted line runs', async ({ page, type }) => {
  await type('bye');
  assert.equal(await type('2 3 + .'), '5  ok <0>\n');
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text', '\\ demo\r\n6 7 * .\n7 7 * .');
    document.getElementById('prompt').dispatchEvent(new ClipboardEvent('paste', { clipboardData, cancelable: true }));
  });
  await sees(page, 'transcript', /42 .*49 /s);
});

onPage(
  'Stop keeps the output, Esc in the editor stops, and no drawing means no picture',
  async ({ page, idle, text }) => {
    await page.fill('#program', ': f begin ." more " again ; f');
    await page.press('#program', 'Control+Enter');
    await page.waitForFunction(() => document.getElementById('transcript').textContent.length > 90_000);
    await page.press('#program', 'Escape');
    await idle();
    assert.match(await text('transcript'), /(more ){1000}[^]*error: interrupted/);
    assert.ok((await page.isHidden('#canvas')) && (await page.isHidden('#picture')));
  },
);

onPage('the stack is in view, and the words of the first picture work', async ({ page, type }) => {
  const stack = () => page.locator('#stack li').allTextContents();
  assert.equal(await type('start 2 3 petals 1 -2'), 'ok <2>\n');
  assert.deepEqual(await stack(), ['1', '-2']);
  assert.ok((await pixels(page)).filter(Boolean).length < 400);
  await type(': f do');
  assert.deepEqual(await stack(), ['1', '-2', 'open :', 'open do']);
});

onPage('a mistake gets the very report of the command line', async ({ run }) => {
  for (const [program] of JSON.parse(read(own('tests/suite/runtime/mistakes.json')))) {
    const { stderr } = spawnSync('bootstrap', ['run', '-e', program], { encoding: 'utf8' });
    const report = (await run(program)).replaceAll('program.fs', '-e');
    assert.ok(report.includes(stderr), `${report}\n${stderr}`);
  }
});

onPage('help says what it does on the command line', async ({ page, run, type }) => {
  await run('');
  const topics = bootstrap('run', '-e', 'help').match(/(?<=^ {2})\w+/gm);
  for (const name of ['', 'help', 'notation', 'dup', 'if', 'next-arg', 'move', 'sawp', ...topics])
    assert.equal((await type(`help ${name}`)).replace(/ok <0>\n$/, ''), bootstrap('run', '-e', `help ${name}`));
  assert.match(await type(': d 1 ; help d'), /^d has no description/);
  const listed = (text) => text.match(/^\S+ \(.*/gm).sort();
  assert.deepEqual(listed(await type('help turtle')), listed(bootstrap('run', '-e', 'help turtle')));
  await page.click('#turtle-words summary');
  await sees(page, 'turtle-list', 'move ( n -- ) go ahead, drawing');
});

onPage('the maze has the walls of the command line', async ({ page, idle, text }) => {
  await pick(page, 'maze');
  await page.click('#run');
  await idle();
  const rows = ': rows. rows 0 do cr columns 0 do i j wall? 3 and 32 + emit loop loop ; rows.';
  const expected = bootstrap('run', own('examples/maze.fs'), '-e', rows).split('\n').slice(1);
  assert.deepEqual((await text('screen')).split('\n'), expected);
});

onPage(
  'on a phone Run shows the game and Stop, and the buttons steer',
  async ({ page, idle, text }) => {
    await pick(page, 'snake');
    await page.tap('#run');
    await page.getByLabel('Up', { exact: true }).waitFor();
    for (const id of ['screen', 'arrows', 'stop']) {
      const { y, height } = await page.locator(`#${id}`).boundingBox();
      assert.ok(y >= 0 && y + height <= PHONE.viewport.height, id);
    }
    await page.getByLabel('Up', { exact: true }).tap();
    await idle();
    const rows = (await text('screen')).split('\n');
    assert.ok(rows[1].includes('O') && rows.at(-1).includes('Game over'), rows.join('\n'));
  },
  PHONE,
);
