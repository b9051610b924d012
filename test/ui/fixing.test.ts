import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { FIXES } from '../../src/evaluate/fixes';
import { annotatedText } from '../support/sidecars';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const TEXT = 'Podagra and asthma ease. A cold comes with fever.';
const MARKUP = '[x](command:y) <b>z</b>';

function pubtator(links) {
  const lines = Object.entries(links).map(([words, id]) => {
    const start = TEXT.indexOf(words);
    return ['1', start, start + words.length, words, 'Disease', id].join('\t');
  });
  return [`1|t|${TEXT}`, ...lines, ''].join('\n');
}

const GOLD = pubtator({ Podagra: 'D1', asthma: 'D2', cold: 'D3' });
/** One of its three links is right, so F1 is 1/3. */
const RUN = pubtator({ asthma: 'D2', cold: 'D4', fever: 'D5' });

describe('fixing errors in the dashboard', function () {
  this.bail(true);
  const evaluations = {
    stored: { gold: 'gold.pubtator', systems: ['run.pubtator'] },
    own: { gold: 'gold.pubtator', systems: ['referent:linker'] },
    sidecars: { gold: 'texts', systems: ['run.pubtator'] },
  };
  const folder = makeFolder({
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], evaluations }),
    'kb.dict': `D1||gout\nD2||asthma\nD3||cold\nD4||lung disease ${MARKUP}\nD5||fever\n`,
    'gold.pubtator': GOLD,
    'run.pubtator': RUN,
    ...annotatedText('texts/1.txt', TEXT, [
      { words: 'asthma', id: 'D2', className: 'Disease' },
      { words: 'cold', id: 'D3', className: 'Disease' },
    ]),
  });
  let workbench;

  before(async () => {
    workbench = await openWorkbench({ folder });
  });
  after(() => workbench?.close());

  const read = (name) => readFileSync(path.join(folder, name), 'utf8');
  const page = () => workbench.webview();
  const button = (name) => page().getByRole('button', { name });
  const shows = (text) => page().getByText(text).first().waitFor();
  const box = () => workbench.page.locator('.quick-input-widget input[type=text]:visible');
  const row = (words) => page().locator(`.case:has(mark:text-is("${words}"))`);

  async function run(name, title) {
    await workbench.runCommand('Referent: Run Named Evaluation');
    await workbench.pick(name);
    await shows(title);
    await page().getByRole('tab', { name: 'Errors' }).click();
  }

  async function fix(words, kind) {
    await row(words).click();
    await button(FIXES[kind]).click();
  }

  async function movesAndUndoes(before, after) {
    await shows(`Link F1 ${before} → ${after}`);
    await button('Undo').click();
    await shows(`Link F1 ${after} → ${before}`);
  }

  async function saveAs(name) {
    await eventually(async () => assert.match(await box().inputValue(), /gold\.\w+\.\w+$/));
    await workbench.page.locator('.quick-input-list').getByText('texts').waitFor();
    await workbench.fill(path.join(folder, name));
    await workbench.page.getByRole('button', { name: 'OK', exact: true }).click();
    return eventually(() => read(name));
  }

  it("starts from the Explorer's menu", async () => {
    const { page: window } = workbench;
    await eventually(async () => {
      await window.keyboard.press('Escape');
      await window.getByRole('treeitem', { name: 'gold.pubtator' }).click({ button: 'right' });
      await window.getByRole('menuitem', { name: 'Evaluate' }).hover({ timeout: 2000 });
    });
    await window.keyboard.press('Enter');
    await workbench.quickPickRows();
    await window.keyboard.type('run.pubtator');
    await window.keyboard.press('Enter');
    await shows('0.333');
    await page().getByRole('tab', { name: 'Errors' }).click();
  });

  for (const [kind, words, f1] of [
    ['takeSystem', 'fever', '0.571'],
    ['removeGold', 'Podagra', '0.400'],
    ['sameIds', 'cold', '0.667'],
  ]) {
    it(`does and undoes "${FIXES[kind]}"`, async () => {
      await fix(words, kind);
      await shows('The gold has 1 correction. Link F1 on the original is 0.333.');
      await movesAndUndoes('0.333', f1);
      assert.equal(read('gold.pubtator'), GOLD);
    });
  }

  it('links the gold to another concept, and exports the corrected corpus', async () => {
    await fix('cold', 'relinkGold');
    await workbench.quickPickRows();
    await workbench.fill('lung');
    await workbench.pick('lung disease');
    await shows('Link F1 0.333 → 0.667');
    await workbench.screenshot('fixing-relinked');
    await workbench.runCommand('Referent: Export Corrected Gold');
    await workbench.pick('PubTator');
    assert.match(await saveAs('out.pubtator'), /cold\tDisease\tD4/);
    await movesAndUndoes('0.333', '0.667');
  });

  it('keeps a review when the output changes, and scores again by itself', async () => {
    await row('cold').click();
    await button('Confirm').click();
    await shows('1 confirmed');
    writeFileSync(path.join(folder, 'run.pubtator'), pubtator({ asthma: 'D2', cold: 'D4' }));
    await shows('Link F1 0.333 → 0.400');
    await row('cold').getByText('✓').waitFor();
    assert.match(read('gold.pubtator.reviews.jsonl'), /"text":"cold"/);
  });

  it('shows both answers over the text of a corpus, with markup as text', async () => {
    await row('cold').dblclick();
    const editor = workbench.page.locator('.monaco-editor[data-uri*="1.txt"]');
    await editor.locator('.view-line').getByText('Podagra').waitFor();
    await editor.locator('.view-lines').click({ position: { x: 5, y: 5 } });
    await workbench.goTo(1, TEXT.indexOf('cold') + 2);
    await workbench.runCommand('Show or Focus Hover');
    const hover = editor.locator('.monaco-hover:visible');
    await hover.getByText(`lung disease ${MARKUP} D4`).waitFor();
    await hover.getByText('cold D3').waitFor();
    assert.equal(await hover.locator('a[data-href^="command:y"]').count(), 0);
    await workbench.screenshot('fixing-viewer');
    await workbench.runCommand('View: Close Editor');
  });

  it('exports one file that needs no other', async () => {
    await button('Export').click();
    await button('Dashboard as HTML…').click();
    const html = await saveAs('out.html');
    assert.match(html, /Content-Security-Policy/);
    assert.ok(!html.includes('<b>z</b>') && !html.includes(folder));
  });

  it('scores our own linker, and says that it is cross-validated', async () => {
    await run('own', 'system Referent (cross-validated)');
    await row('fever').waitFor();
  });

  for (const [kind, words, f1] of [
    ['addSynonym', 'Podagra', '0.857'],
    ['blockTerm', 'fever', '0.800'],
  ]) {
    it(`does and undoes "${FIXES[kind]}", which moves our own linker`, async () => {
      await fix(words, kind);
      await eventually(() => assert.ok(read('referent.curations.jsonl').includes(words)));
      await movesAndUndoes('0.667', f1);
      assert.ok(!read('referent.curations.jsonl').includes(words));
    });
  }

  it('corrects gold in its sidecar', async () => {
    await run('sidecars', '2 mentions in 1 document');
    await fix('cold', 'takeSystem');
    await eventually(() => assert.match(read('texts/1.txt.referent.jsonl'), /"D4"/));
    await movesAndUndoes('0.500', '1.000');
    assert.match(read('texts/1.txt.referent.jsonl'), /"D3"/);
    assert.ok(!existsSync(path.join(folder, 'texts.corrections.jsonl')));
  });
});
