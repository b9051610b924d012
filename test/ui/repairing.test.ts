import assert from 'node:assert/strict';
import { openSmallProject, openText } from '../support/annotating';
import { expectDecorations, showHover, viewRows } from '../support/editor';
import { annotatedText } from '../support/sidecars';
import {
  asks,
  execute,
  listCloses,
  openFile,
  page,
  pathOf,
  press,
  read,
  screenshot,
  start,
  status,
  stores,
  type,
  useWorkbench,
  workbench,
  write,
} from '../support/ui';
import { eventually } from '../support/workspace';

describe('decisions whose text changes or is copied', () => {
  useWorkbench();
  beforeEach(openSmallProject);

  async function repairs() {
    await start('referent.repair');
    await asks('is no longer here');
    return workbench.quickPickRows();
  }

  it('offers Skip first for deleted words, or else the selection', async () => {
    const rest = 'Its causes are not yet clear to anyone at all.';
    const text = `We write on breast cancer here. ${rest}`;
    await openText(annotatedText('deleted.txt', text, [{ words: 'breast cancer', id: 'D3' }]));
    await status('1 of 1 decided').waitFor();
    write({ 'deleted.txt': `Header\n${rest}` });
    await status('0 of 0 decided').waitFor();
    assert.deepEqual(await repairs(), ['Skip', 'Discard the decision on “breast cancer”']);
    await press('Enter');
    await listCloses();
    await workbench.goTo(1, 1);
    await press('Shift+End');
    await status('(6 selected)').waitFor();
    assert.deepEqual((await repairs()).slice(0, 2), ['Attach to the selection, “Header”', 'Skip']);
    await press('Enter');
    await stores('deleted.txt', ['Header=D3']);
  });

  it('moves a decision to the text that its sentence was pasted into, and back by undo', async () => {
    const text = 'The old man had gout.\nThe rest of this is about other things.';
    await openText(annotatedText('from.txt', text, [{ words: 'gout', id: 'D1' }]));
    await status('1 of 1 decided').waitFor();
    await press('Shift+End', 'ControlOrMeta+x');
    await status('0 of 0 decided').waitFor();
    await openText({ 'into.txt': 'Notes of a visit: ' });
    await press('End', 'ControlOrMeta+v');
    await status('0 of 1 decided').waitFor();
    await openFile('from.txt');
    assert.match((await repairs())[0], /^Attach to into.txt, line 1: .*The old man had gout/);
    await screenshot('repair-elsewhere');
    await press('Enter');
    await stores('into.txt', ['gout=D1']);
    await stores('from.txt', []);
    await execute('referent.undo');
    await stores('into.txt', []);
    await stores('from.txt', ['gout=D1']);
  });

  it('shows the lost decisions of a closed text in Files and Problems', async () => {
    const text = 'First gout was seen.\nThen came the flu.\nAt last a cold.';
    const decisions = Object.entries({ gout: 'D1', flu: 'D2', cold: 'D4' });
    write(
      annotatedText(
        'closed.txt',
        text,
        decisions.map(([words, id]) => ({ words, id })),
      ),
    );
    await execute('referent.files.focus');
    const row = viewRows(workbench, 'Files').filter({ hasText: 'closed.txt' });
    await row.getByText('3 of 3').waitFor();
    write({ 'closed.txt': text.replace('gout', 'pain').replace('flu', 'rain') });
    await row.getByText('1 of 1 · 2 lost').waitFor();
    await execute('workbench.action.problems.focus');
    const problem = page.locator('.markers-panel .monaco-list-row', {
      hasText: '“flu” is no longer',
    });
    await problem.waitFor();
    await screenshot('lost-in-closed');
    write({ 'closed.txt': text });
    await problem.waitFor({ state: 'detached' });
    await row.getByText('3 of 3').waitFor();
  });

  it('gives the decisions to the copy that Save As makes, with the unsaved edits', async () => {
    await openText(annotatedText('original.txt', 'Some gout here.', [{ words: 'gout', id: 'D1' }]));
    await status('1 of 1 decided').waitFor();
    const sidecar = read('original.txt.referent.jsonl');
    await type('New. ');
    await start('workbench.action.files.saveAs');
    await page.locator('.quick-input-title', { hasText: 'Save As' }).waitFor();
    await workbench.quickPickRows();
    await workbench.fill(pathOf('copy.txt'));
    await press('Enter');
    await stores('copy.txt', ['gout=D1']);
    await expectDecorations(workbench, ['gout:solid']);
    assert.match(read('copy.txt.referent.jsonl'), /\[\[10,14\]\]/);
    assert.equal(read('original.txt.referent.jsonl'), sidecar);
  });

  it('takes a double click in the hover for one', async () => {
    await openText(annotatedText('twice.txt', 'Some gout here.', [{ words: 'gout', id: 'D1' }]));
    await status('1 of 1 decided').waitFor();
    await workbench.goTo(1, 7);
    await (await showHover(workbench)).getByText('Remove').dblclick();
    await status('0 of 1 decided').waitFor();
    await execute('referent.undo');
    await status('Undid the removal').waitFor();
    await stores('twice.txt', ['gout=D1']);
  });

  it("applies a decision to identical words in Markdown's prose alone", async () => {
    const text = 'Breast cancer, [x](http://x.org/breast-cancer), `breast cancer`, breast cancer.';
    await openText({ 'like.md': text });
    await status('0 of 2 decided').waitFor();
    await start('referent.applyToFile');
    await page.locator('.quick-input-title', { hasText: 'as breast cancer' }).waitFor();
    await press('Enter');
    await stores('like.md', ['Breast cancer=D3', 'breast cancer=D3']);
  });

  it("wraps the lines of a project's texts, and of no other plain text", async () => {
    const line = 'gout and so on '.repeat(20);
    const lines = () => page.locator('.editor-group-container.active .view-line');
    await openText({ 'wrapped.txt': line });
    await eventually(async () => assert.ok((await lines().count()) >= 3));
    write({ 'other/plain.txt': line });
    await openFile('other/plain.txt');
    await status('5 concepts').waitFor();
    await status('Plain Text').waitFor();
    assert.equal(await lines().count(), 1);
  });
});
