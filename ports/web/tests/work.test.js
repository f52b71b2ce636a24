// Nothing that is typed is ever lost.

import assert from 'node:assert/strict';
import { copyFileSync } from 'node:fs';
import { onPage, own, ownPrograms, pick, read } from './harness.js';

async function textsOf(page) {
  const texts = {};
  for (const name of await ownPrograms(page)) {
    await pick(page, name);
    texts[name] = await page.inputValue('#program');
  }
  return texts;
}

async function fileMenu(page, id) {
  await page.click('#file-menu summary');
  await page.click(`#${id}`);
}

onPage('an edit of an example or a link becomes a new program', async ({ page }) => {
  await page.fill('#program', 'linked');
  await page.click('#share');
  const link = page.url();
  await page.fill('#program', 'mine');
  await pick(page, 'rose');
  const rose = await page.inputValue('#program');
  await page.press('#program', 'Control+z');
  await page.press('#program', 'Control+End');
  await page.press('#program', 'Space');
  await page.goto(link);
  await page.press('#program', 'Control+End');
  await page.press('#program', '!');
  await page.reload();
  assert.deepEqual(await textsOf(page), { 'from a link': 'linked!', 'my bloom': 'mine', 'my rose': `${rose} ` });
});

onPage('a program is made, renamed, downloaded, opened and deleted', async ({ page }) => {
  const name = '<b>"é" | x';
  page.on('dialog', (dialog) => dialog.accept(name));
  await fileMenu(page, 'new');
  await page.fill('#program', '.( é )\n');
  await fileMenu(page, 'rename');
  const [saved] = await Promise.all([page.waitForEvent('download'), fileMenu(page, 'download')]);
  assert.equal(read(await saved.path()), '.( é )\n');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), fileMenu(page, 'open')]);
  await chooser.setFiles({ name: 'game.fs', mimeType: 'text/plain', buffer: Buffer.from('\ufeff1\r\n2') });
  await page.waitForFunction(() => document.getElementById('program').value.includes('2'));
  assert.deepEqual(await textsOf(page), { [name]: '.( é )\n', game: '1\n2' });
  await fileMenu(page, 'delete');
  assert.deepEqual(await ownPrograms(page), [name]);
});

onPage('edits in two tabs are both kept', async ({ page }) => {
  await page.fill('#program', 'start');
  const other = await page.context().newPage();
  await other.goto(page.url());
  for (const [view, editor] of [
    ['try', '#program'],
    ['watch', '#watched'],
    ['bootstrap', '#source'],
  ]) {
    for (const tab of [page, other]) await tab.click(`#${view}-tab`);
    await page.fill(editor, `${view} one`);
    await other.waitForFunction((text) => Object.values(localStorage).includes(text), `${view} one`);
    await other.fill(editor, `${view} two`);
  }
  await other.reload();
  const kept = Object.values(await textsOf(other));
  assert.deepEqual(kept.sort(), ['bootstrap one', 'try one', 'try two', 'watch one']);
});

onPage('with storage blocked, work is kept for this visit', async ({ page, text }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('blocked', 'SecurityError');
      },
    }),
  );
  await page.reload();
  await page.fill('#program', 'mine');
  assert.match(await text('notice'), /download it before you leave/);
  await pick(page, 'rose');
  assert.deepEqual(await textsOf(page), { 'my bloom': 'mine' });
  const [question] = await Promise.all([
    page.waitForEvent('dialog'),
    page.click('#run').then(() => page.close({ runBeforeUnload: true })),
  ]);
  assert.equal(question.type(), 'beforeunload');
  await question.accept();
});

copyFileSync('forth.html', 'renewed.html');
onPage(
  'an edit of a source that a newer export has changed is pointed out, and both are offered',
  async ({ page, build }) => {
    const path = 'stage0/kernel/stack.fs';
    const edit = `${read(path)}\\ mine\n`;
    await page.click('#bootstrap-tab');
    await page.selectOption('#sources', path);
    await page.fill('#source', edit);
    assert.ok(await page.isHidden('#outdated'));
    copyFileSync('edited/forth.html', 'renewed.html');
    await page.reload();
    await page.click('#bootstrap-tab');
    assert.ok((await page.isVisible('#keep-edit')) && (await page.inputValue('#source')) === edit);
    assert.match((await build('rebuild')).verdict, /your edit of stage0\/kernel\/stack\.fs may hide a newer text/);
    assert.equal(await page.locator('#verdict.success').count(), 0);
    await page.click('#take-new');
    assert.equal(await page.inputValue('#source'), read(`edited/${path}`));
    await page.click('#try-tab');
    await page.focus('#examples');
    assert.deepEqual(await textsOf(page), { 'edit of stack.fs': edit });
  },
  { file: 'renewed.html' },
);

onPage('an editor numbers its lines, and Tab indents without trapping the keyboard', async ({ page }) => {
  const focused = () => page.evaluate(() => document.activeElement.id);
  await page.fill('#program', 'a\nb\n');
  await page.keyboard.press('Tab');
  await page.keyboard.type('c');
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Tab');
  assert.equal(await page.inputValue('#program'), '   a\n   b\n      c');
  await page.locator('#try .numbers', { hasText: /^1\s2\s3\s*$/ }).waitFor();
  await page.keyboard.press('Escape');
  await page.keyboard.press('Tab');
  assert.notEqual(await focused(), 'program');
  await page.focus('#share');
  await page.keyboard.press('Tab');
  assert.equal(await focused(), 'program');
  await page.keyboard.press('Tab');
  assert.notEqual(await focused(), 'program');
});

onPage('each text has its own undo', async ({ page }) => {
  for (const [view, editor, menu, first, second] of [
    ['try', '#program', '#examples', 'programs/my bloom', 'examples/rose.fs'],
    ['bootstrap', '#source', '#sources', 'stage0/kernel/console.fs', 'stage0/kernel/stack.fs'],
  ]) {
    await page.click(`#${view}-tab`);
    const whole = await page.inputValue(editor);
    await page.press(editor, 'Control+a');
    await page.press(editor, 'Delete');
    await page.selectOption(menu, second);
    await page.press(editor, 'Control+z');
    await page.press('#prompt', 'Control+z');
    await page.evaluate(() => document.execCommand('undo'));
    assert.equal(await page.inputValue(editor), read(own(second)));
    await page.selectOption(menu, first);
    await page.locator(editor).pressSequentially('one two');
    const seen = [];
    for (const key of ['Control+z', 'Control+z', 'Control+Shift+Z', 'Control+z', 'Control+z']) {
      await page.press(editor, key);
      seen.push(await page.inputValue(editor));
    }
    assert.deepEqual(seen, ['one', '', 'one', '', whole]);
  }
});

copyFileSync('forth.html', 'forth.html: 2.html');
onPage('a page that has moved offers what was saved at its old place', async ({ page, text }) => {
  await page.fill('#program', 'mine');
  await page.click('#bootstrap-tab');
  await page.fill('#source', 'my kernel');
  await page.goto(page.url().replace('forth.html', 'forth.html:%202.html'));
  assert.match(await text('notice'), /“Saved at .*\/forth\.html”/);
  await pick(page, 'edit of console.fs');
  assert.equal(await page.inputValue('#program'), 'my kernel');
  await pick(page, 'my bloom');
  await page.press('#program', 'Control+End');
  await page.press('#program', '!');
  await page.reload();
  assert.equal(await text('notice'), '');
  assert.deepEqual(await ownPrograms(page), ['my bloom']);
  assert.equal(await page.inputValue('#program'), 'mine!');
  await page.goto(page.url().replace('forth.html:%202.html', 'forth.html'));
  assert.equal(await page.inputValue('#program'), 'mine');
});
