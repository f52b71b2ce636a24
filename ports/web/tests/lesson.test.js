// The lesson, and that every view can be used by everyone.

import assert from 'node:assert/strict';
import axe from 'axe-core';
import { STEPS } from '../lesson-steps.js';
import { PHONE, onPage, pick } from './harness.js';

const isPassed = async (page) => (await page.locator('#lesson-verdict.success').count()) === 1;

onPage('a first visit offers the lesson, once', async ({ page }) => {
  assert.ok((await page.isVisible('#offer')) && (await page.isHidden('#lesson')));
  await page.click('#no-lesson');
  await page.reload();
  assert.ok((await page.isHidden('#offer')) && (await page.isHidden('#lesson')));
});

onPage('each step is passed by its answer, and not by a near miss', async ({ page, type, build, idle }) => {
  await page.click('#start-lesson');
  for (const { answer, view } of STEPS) {
    if (view) break;
    await type(/\d/.test(answer) ? answer.replace(/\d/, '$&1') : 'see bl');
    assert.match(await page.textContent('#lesson-verdict'), /^Not yet: /, answer);
    await page.click('#show-answer');
    await type(await page.textContent('#lesson-verdict code'));
    assert.ok(await isPassed(page), answer);
    await page.click('#lesson-next');
  }
  await page.fill('#source', (await page.inputValue('#source')).replace('bl emit ;', "'_' emit ;"));
  assert.ok(!(await isPassed(page)));
  await build('rebuild');
  await idle();
  assert.ok(await isPassed(page));
  assert.match(await type('1 . 2 .'), /^1_2_/);
});

onPage('a wrong answer is told what is wrong with it', async ({ page, type, text }) => {
  await page.click('#start-lesson');
  for (const [steps, line, fault] of [
    [0, '2 3 + .', 'the stack is empty, and should have 5 on top'],
    [2, '144', 'let the words of this step work it out'],
    [2, ': fee dup 18 < if 5 else 9 then ;', '3 fee leaves 3 5 on the stack, and should leave 5'],
    [1, ': stars 0 do 42 emit loop cr ;', '3 stars prints ***⏎, and should print ***'],
    [0, ': stars begin again ;', 'it does not end'],
  ]) {
    for (let step = 0; step < steps; step++) await page.click('#lesson-next');
    await type(line);
    assert.ok((await text('lesson-verdict')).includes(fault), await text('lesson-verdict'));
  }
});

for (const [name, options] of Object.entries({
  'in the light': { colorScheme: 'light' },
  'in the dark': { colorScheme: 'dark' },
  'on a phone': PHONE,
})) {
  onPage(
    `axe finds nothing ${name}, and each view fits`,
    async ({ page, idle, run }) => {
      const check = async (state) => {
        const { violations } = await page.evaluate(() => window.axe.run());
        const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(' ')}`);
        assert.deepEqual(found, [], state);
        assert.ok(
          (await page.evaluate(() => document.documentElement.scrollWidth)) <= page.viewportSize().width,
          state,
        );
      };
      await page.evaluate(axe.source);
      await page.click('#turtle-words summary');
      await page.click('#file-menu summary');
      await check('try');
      await page.click('#file-menu summary');
      await run('page .( hi) key oops');
      await check('keys');
      await page.press('#prompt', 'k');
      await pick(page, 'rose');
      await page.click('#watch-tab');
      await idle('watch');
      for (let step = 0; step < 12; step++) await page.click('#forward');
      await page.locator('#thread .current').waitFor();
      await check('watch');
      await page.click('#bootstrap-tab');
      await check('bootstrap');
      await page.click('#lesson-tab');
      await check('lesson');
    },
    options,
  );
}
