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

/** Whether all of an element is on the screen, and inside the card that holds it. */
const isInView = (page, selector) =>
  page.locator(selector).evaluate((element) => {
    const [own, card] = [element, element.closest('.card')].map((each) => each.getBoundingClientRect());
    const [bottom, right] = [Math.min(card.bottom, innerHeight), Math.min(card.right, innerWidth)];
    return own.height > 0 && own.top >= Math.max(card.top, 0) && own.bottom <= bottom && own.right <= right;
  });
const pressedTabs = (page) => page.locator('nav [aria-pressed=true]').allTextContents();

for (const [place, options] of Object.entries({ 'on a desktop': {}, 'on a phone': PHONE })) {
  onPage(
    `each step is passed by its answer and not by a near miss, and is in view ${place}`,
    async ({ page, type, build, idle }) => {
      await page.click('#start-lesson');
      for (const { answer, view } of STEPS) {
        if (view) break;
        await type(/\d/.test(answer) ? answer.replace(/\d/, '$&1') : 'see bl');
        assert.match(await page.textContent('#lesson-verdict'), /^Not yet: /, answer);
        await page.click('#show-answer');
        await type(await page.textContent('#lesson-verdict code'));
        assert.ok(await isPassed(page), answer);
        for (const id of ['#lesson-task', '#prompt', ...(answer.includes('turtle') ? ['#canvas'] : [])])
          assert.ok(await isInView(page, id), `${id} after ${answer}`);
        await page.click('#lesson-next');
      }
      assert.deepEqual(await pressedTabs(page), ['Lesson']);
      for (const id of ['#bootstrap .current:text-is("emit")', '#rebuild']) assert.ok(await isInView(page, id), id);
      const source = await page.inputValue('#source');
      await page.fill('#source', source.replace('bl emit ;', "'_' emit ;"));
      assert.ok(!(await isPassed(page)));
      await build('rebuild');
      await idle();
      assert.ok(await isPassed(page));
      assert.match(await type('1 . 2 .'), /^1_2_/);

      await page.click(options.isMobile ? '#lesson-next' : '#try-tab');
      assert.ok((await page.isVisible('#program')) && (await page.isHidden('#lesson')));
      assert.deepEqual(await pressedTabs(page), ['Try']);
      assert.match(await type('1 . 2 .'), /^1 2 /);
      await page.click('#bootstrap-tab');
      assert.equal(await page.inputValue('#source'), source);
    },
    options,
  );
}

onPage('all that is typed during a step counts, and a reload comes back to it', async ({ page, type, text }) => {
  await page.click('#start-lesson');
  assert.doesNotMatch((await text('transcript')) + (await page.getAttribute('#prompt', 'placeholder')), /\d/);
  await type('help dup');
  assert.equal(await text('lesson-verdict'), '');
  for (const lines of [
    ['2', '3', '+'],
    ['6', '4 5 +', '*', '.'],
    ['12', 'dup', '*'],
  ]) {
    for (const line of lines) await type(line);
    assert.ok(await isPassed(page), lines.join());
    await page.click('#lesson-next');
  }
  await page.reload();
  assert.ok(await page.isVisible('#lesson'));
  assert.match(await text('lesson-title'), /^4 of/);
});

onPage('a wrong answer is told what to do about it', async ({ page, type, text }) => {
  await page.click('#start-lesson');
  for (const [steps, line, fault] of [
    [0, '2 3 + .', 'the stack is empty, and should have 5 on top'],
    [2, '144', 'needs the word dup'],
    [1, ': twice 2 * ;', 'there is no word double'],
    [0, ': double dup * ;', '21 double leaves 441'],
    [0, ': double if ;', 'that line has an error'],
    [0, ': double 2 *', 'still open'],
    [0, ': double 2 * ;', 'Type the whole definition once more'],
    [0, ': double 2 * ;', 'That is it'],
    [1, ': fee 18 < iff 5 ;', 'that line has an error'],
    [0, ': fee dup 18 < if 5 else 9 then ;', '3 fee leaves 3 5 on the stack, and should leave 5'],
    [1, ': stars 0 do 42 emit loop cr ;', '3 stars prints ***⏎, and should print ***'],
    [0, ': stars begin again ;', 'it does not end'],
    [0, ': stars 0 do 42 emit loop ;', 'Use ?do'],
    [2, 'start', 'load the turtle first'],
    [1, 'require turtle.fs : box drop 4 0 do 50 move 90 turn loop ;', 'should draw four sides of 20'],
    [0, ': box drop 4 0 do 20 move 90 turn loop ;', 'should draw four sides of 50'],
  ]) {
    for (let step = 0; step < steps; step++) await page.click('#lesson-next');
    await type(line);
    assert.ok((await text('lesson-verdict')).includes(fault), await text('lesson-verdict'));
  }
});

onPage(
  'on a laptop every example fits the editor, and no empty picture takes room',
  async ({ page, run }) => {
    for (const example of await page.locator('#examples option').allTextContents()) {
      await pick(page, example);
      assert.ok(await page.$eval('#program', (area) => area.scrollWidth <= area.clientWidth), example);
    }
    await run('1 .');
    const [editor, output] = await Promise.all(['#try', '#console'].map((id) => page.locator(id).boundingBox()));
    assert.equal(output.height, editor.height);
  },
  { viewport: { width: 1366, height: 680 } },
);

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
