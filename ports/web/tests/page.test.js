// Running programs, Watch and Bootstrap, and what releases have stored.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { visit } from './browser.js';
import { bootstrap, browser, hashesOf, onPage, own, pick, pixels, read } from './harness.js';

onPage('the first screen has a picture in colour, and a prompt with history', async ({ page, type }) => {
  while (new Set(await pixels(page)).size < 10) await page.waitForTimeout(50);
  assert.equal(await type(': six 2 3 * ; six .'), '6  ok <0>\n');
  assert.match(await type('help swap'), /exchange the top two/);
  await page.press('#prompt', 'ArrowUp');
  await page.press('#prompt', 'ArrowUp');
  assert.equal(await page.inputValue('#prompt'), ': six 2 3 * ; six .');
  const [saved] = await Promise.all([page.waitForEvent('download'), page.click('#save-picture')]);
  assert.equal(
    readFileSync(await saved.path())
      .subarray(1, 4)
      .toString(),
    'PNG',
  );
});

onPage(
  'the machine is right at its edges',
  async ({ page, type, text }) => {
    await page.waitForFunction(() => document.getElementById('transcript').textContent.length > 2000);
    await type('');
    assert.equal((await text('transcript')).match(/[A-P]{8,}/g).join(''), read('edges.txt'));
    assert.match(await text('transcript'), /halted with status 7/);
  },
  { file: 'edges.html' },
);

onPage('the Core tests pass', async ({ run }) => {
  const harness = ['../fixtures/printed-notes.fs', 'harness/results.fs', 'harness.fs'];
  const files = [...harness, 'core.fs', ...readdirSync(own('tests/forth/core')).map((name) => `core/${name}`)];
  const output = await run(`${files.map((name) => read(own(`tests/forth/${name}`))).join('\n')}\n.( all done)`);
  assert.ok(output.split('\x1e{').length > 200 && output.includes('all done'), output.slice(-300));
  assert.ok(!output.includes('\x1e!'));
});

onPage('see shows the instructions of a code word', async ({ run }) => {
  const listing = await run('code f  tos tos two add,  $1234 x ldv,  $5678 jump, end-code  see f');
  assert.match(listing, /code f \n +tos tos two add,\n +\$1234 x ldv,\n +\$5678 jump,\nend-code/);
});

onPage('a program has tests', async ({ run }) => {
  assert.match(await run('require tester.fs\nt{ 1 -> 2 }t'), /:2: test failed: wrong result\n +expected +2/);
});

onPage('floats print what they print on the command line', async ({ run }) => {
  const program = `require floats.fs\n${read(own('tests/fixtures/gforth/floats.fs'))} 1 set-precision 25e fs. 35e fs.`;
  assert.ok((await run(program)).startsWith(bootstrap('run', '-e', program)));
});

onPage('the gallery has the pixels of the command line', async ({ page, idle }) => {
  const examples = await page.$$eval('#examples option', (options) => options.map((option) => option.value));
  const pictures = examples.filter((path) => /^require (turtle|logo)/m.test(read(own(path))));
  assert.ok(pictures.length > 10);
  for (const path of pictures) {
    await page.selectOption('#examples', path);
    await page.click('#run');
    await idle();
    const list = ': dots 160 0 do 160 0 do i j get 1 and 48 + emit loop loop ; cr dots';
    const expected = bootstrap('run', own(path), '-e', list).split('\n').at(-1);
    assert.equal((await pixels(page)).map((dot) => Number(dot !== 0)).join(''), expected, path);
  }
});

onPage('an error shows its place, text stays text, and Stop works', async ({ page, run, type, idle, text }) => {
  assert.match(await run('1 .\n: f  fdup ;'), /program\.fs:2:6: error: undefined word: fdup[^]*require floats\.fs/);
  assert.equal(await page.textContent('#try .fault'), 'fdup');
  assert.match(await run('.( </script><img src=x> &amp;) 100000 .'), /^<\/script><img src=x> &amp;\n.*does not fit/);
  assert.equal(await page.locator('img').count(), 0);
  for (const endless of [': f begin ." more " again ; f', ': f begin 9999 ms again ; f', '0 1000 0 fill']) {
    await page.fill('#program', `: kept 7 ; ${endless}`);
    await page.click('#run');
    await page.click('#stop', { timeout: 1000 }).catch(() => assert.match(endless, /fill/));
    await idle();
    if (!endless.includes('fill')) assert.match(await text('transcript'), /error: interrupted/);
    assert.match(await type(endless.includes('fill') ? '3 4 + .' : 'kept .'), /7 {2}ok/);
  }
});

onPage('work survives a reload, and a link shows its program without running it', async ({ page, text }) => {
  const program = '.( ran é </script>)';
  await page.fill('#program', program);
  await page.reload();
  assert.equal(await page.inputValue('#program'), program);
  await page.click('#share');
  const fragment = new URL(page.url()).hash;
  for (const [link, notice] of [
    [fragment, /came in a link/],
    [fragment.slice(0, -4), /damaged/],
    ['#code=%%', /damaged/],
    [fragment + 'A'.repeat(200_000), /too long/],
  ]) {
    const other = await visit(browser, resolve('forth.html'), { fragment: link });
    assert.match(await other.text('notice'), notice);
    assert.equal((await other.page.inputValue('#program')) === program, link === fragment);
    assert.doesNotMatch(await other.text('transcript'), /ran/);
    assert.deepEqual(other.troubles, []);
    await other.page.context().close();
  }
  assert.match(await text('notice'), /link/);
});

onPage('Watch steps forward and back to the same state, at each size of step', async ({ page, idle, text }) => {
  await page.click('#watch-tab');
  await idle('watch');
  const seen = [];
  while (!seen.at(-1)?.includes('has ended')) {
    seen.push(await text('watch'));
    await page.click('#forward');
  }
  assert.equal(await text('watched-output'), '49 ');
  assert.ok(seen.some((state) => state.includes('“square” is running. Its next step is “*”')));
  for (const state of seen.slice(0, -1).reverse()) {
    await page.click('#back');
    assert.equal(await text('watch'), state);
  }
  for (const grain of ['word', 'instruction']) {
    await page.selectOption('#grain', grain);
    await page.fill('#moment', '500');
    const before = await text('watch');
    await page.click('#forward');
    assert.notEqual(await text('watch'), before);
    await page.click('#back');
    assert.equal(await text('watch'), before);
  }
  await page.selectOption('#grain', 'program');
  await page.selectOption('#speed', '1000');
  await page.click('#play');
  await page.getByText('The program has ended.').waitFor();

  await page.fill('#watched', ': f begin again ; f');
  await idle('watch');
  await page.press('#moment', 'End');
  assert.match(await text('story'), /recording ends here/);
});

onPage(
  'a rebuild gives the hashes of the command line, and a failure keeps the Forth',
  async ({ page, build, type }) => {
    await page.click('#bootstrap-tab');
    assert.deepEqual((await build('rebuild')).hashes, hashesOf('SHA256SUMS'));
    await page.selectOption('#sources', 'stage0/kernel/stack.fs');
    await page.fill('#source', read('edited/stage0/kernel/stack.fs'));
    const { verdict, hashes } = await build('rebuild');
    assert.match(verdict, /agree/);
    assert.deepEqual(hashes, hashesOf('edited/SHA256SUMS'));
    const [saved] = await Promise.all([
      page.waitForEvent('download'),
      page.getByLabel('Download stage2/system.bin').click(),
    ]);
    assert.equal(
      createHash('sha256')
        .update(readFileSync(await saved.path()))
        .digest('hex'),
      hashes[2],
    );

    await page.fill('#source', `\n: broken oops ;\n${read('edited/stage0/kernel/stack.fs')}`);
    assert.match((await build('rebuild')).verdict, /^stage0\/kernel\/stack\.fs:2: undefined word: oops/);
    assert.match(await type('1 2 3 third .'), /^1 /);
  },
);

onPage('everything grows from the seed', async ({ page, build }) => {
  await page.click('#bootstrap-tab');
  assert.deepEqual((await build('grow')).hashes, hashesOf('SHA256SUMS'));
});

/** Gives the page the storage that a release's page left, and gives its texts by name. */
async function restore({ page, idle }, release) {
  const stored = Object.entries(JSON.parse(read(`${release}/page/storage.json`)));
  await page.addInitScript((entries) => {
    for (const [key, text] of entries) localStorage.setItem(key.replace('/forth.html', location.pathname), text);
  }, stored);
  await page.reload();
  await idle();
  return Object.fromEntries(stored.map(([key, text]) => [key.split(':').at(-1), text]));
}

async function showsStoredWork(visitor, release) {
  const { page } = visitor;
  const stored = await restore(visitor, release);
  const under = (start) => Object.entries(stored).filter(([key]) => key.startsWith(start));
  // Release 0.2.0 kept only the text in the editor, and one program of the visitor's own.
  const { program = stored[stored.opened], own, history, watched } = stored;
  const programs = own ? [['programs/my program', own]] : under('programs/');
  const sources = under('stage0/');
  assert.ok(programs.length > 0 && sources.length > 0);
  assert.equal(await page.inputValue('#program'), program);
  for (const [key, text] of programs) {
    await pick(page, key.replace('programs/', ''));
    assert.equal(await page.inputValue('#program'), text);
  }
  for (const line of history.split('\n').reverse()) {
    await page.press('#prompt', 'ArrowUp');
    assert.equal(await page.inputValue('#prompt'), line);
  }
  await page.click('#watch-tab');
  assert.equal(await page.inputValue('#watched'), watched);
  await page.click('#bootstrap-tab');
  for (const [path, source] of sources) {
    await page.selectOption('#sources', path);
    assert.equal(await page.inputValue('#source'), source);
  }
}

// Each folder holds what was stored with a release, and today's export of its project.
for (const release of readdirSync('releases').map((version) => `releases/${version}`)) {
  const file = `${release}/forth.html`;
  onPage(
    `the project of ${release} rebuilds too`,
    async ({ page, build, type }) => {
      await page.click('#bootstrap-tab');
      assert.deepEqual((await build('rebuild')).hashes, hashesOf(`${release}/project/SHA256SUMS`));
      assert.match(await type('1 0 /'), /division by zero/);
    },
    { file },
  );
  if (!existsSync(`${release}/page`)) continue;

  onPage(
    `a link of ${release} opens whole`,
    async ({ page, idle, text }) => {
      assert.equal(await page.inputValue('#program'), read(`${release}/page/linked.fs`));
      await page.click('#run');
      await idle();
      assert.match(await text('transcript'), /^42 /);
    },
    { fragment: read(`${release}/page/link.txt`) },
  );
  onPage(`the work stored by ${release} opens whole`, (visitor) => showsStoredWork(visitor, release));
  onPage(
    `the source edited in ${release} builds the images that it built then`,
    async (visitor) => {
      await restore(visitor, release);
      await visitor.page.click('#bootstrap-tab');
      assert.deepEqual((await visitor.build('rebuild')).hashes, hashesOf(`${release}/page/rebuilt.txt`));
    },
    { file },
  );
}

onPage('Watch shows only the stack of the program, and steps over libraries', async ({ page, idle }) => {
  const stacksOf = async (program) => {
    await page.fill('#watched', program);
    await idle('watch');
    const seen = [];
    while (!seen.at(-1)?.story.includes('has ended.')) {
      const stack = await page.locator('#data-stack li').allTextContents();
      seen.push({ stack: stack.join(), story: await page.textContent('#story') });
      await page.click('#forward');
    }
    return seen;
  };
  await page.click('#watch-tab');
  assert.equal((await stacksOf('1 2 3')).at(-1).stack, '3,2,1');
  const compiling = (await stacksOf(': f if begin again then ;')).map(({ stack }) => stack);
  assert.deepEqual([...new Set(compiling)], ['empty', 'open :', 'open if,open :', 'open begin,open if,open :']);
  const drawing = await stacksOf('require turtle.fs : f 9 move ; f');
  assert.ok(drawing.length < 25 && drawing.some(({ story }) => story.includes('next step is “move”')));
  await page.selectOption('#grain', 'library');
  assert.ok(Number(await page.getAttribute('#moment', 'max')) > 500);
});

onPage('a kernel that an edit has broken names the edited lines', async ({ page, build }) => {
  await page.click('#bootstrap-tab');
  assert.match(await page.locator('#bootstrap .current').first().textContent(), /^:$/);
  await page.selectOption('#sources', 'stage0/kernel/stack.fs');
  await page.fill('#source', read('stage0/kernel/stack.fs').replace('tos pushd,  next,', 'next,'));
  assert.match((await build('rebuild')).verdict, /^You changed stage0\/kernel\/stack\.fs:3\. /);
  assert.equal(await page.inputValue('#sources'), 'stage0/kernel/stack.fs');
});

onPage('a broken kernel that agrees with itself does not build the next', async ({ page, build }) => {
  const source = read('stage0/kernel/console.fs');
  await page.click('#bootstrap-tab');
  await page.fill('#source', source.replace('line-feed emit ;', 'begin again ;'));
  assert.match((await build('rebuild')).verdict, /agree/);
  await page.fill('#source', source.replace('bl emit ;', 'bll emit ;'));
  assert.match((await build('rebuild')).verdict, /undefined word: bll/);
});

onPage(
  'an exported program is what the page opens on, and it can be changed and run',
  async ({ page, run, type, idle, text }) => {
    const program = read('game/small.fs');
    assert.equal(await page.inputValue('#program'), program);
    assert.equal(await page.textContent('#examples :checked'), 'small');
    assert.match(await type('side .'), /^40 /);
    await page.click('#run');
    await idle();
    assert.match(await text('transcript'), /^40 /);
    assert.match(await run(program.replace('side .', 'side 1+ .')), /^41 /);
    await page.reload();
    assert.equal(await page.textContent('#examples :checked'), 'my small');
  },
  { file: 'small.html' },
);
