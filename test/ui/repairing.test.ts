import assert from 'node:assert/strict';
import { annotatingWorkbench } from '../support/annotating';
import { expectDecorations, showHover, viewRows } from '../support/editor';
import { annotatedText } from '../support/sidecars';
import { eventually } from '../support/workspace';

describe('decisions whose text changes or is copied', () => {
  const desk = annotatingWorkbench();
  const { open, press, status, stores } = desk;

  async function repairs() {
    await desk.workbench.runCommand('Referent: Repair Lost Decisions');
    await desk.page.locator('.quick-input-title', { hasText: 'is no longer here' }).waitFor();
    return desk.workbench.quickPickRows();
  }

  afterEach(async () => {
    await desk.workbench.runCommand('File: Save All Files');
    await desk.workbench.runCommand('View: Close All Editors');
  });

  it('offers Skip first for deleted words, or else the selection', async () => {
    const rest = 'Its causes are not yet clear to anyone at all.';
    const text = `We write on breast cancer here. ${rest}`;
    await open(annotatedText('deleted.txt', text, [{ words: 'breast cancer', id: 'D3' }]));
    await status('1 of 1 decided').waitFor();
    desk.write({ 'deleted.txt': `Header\n${rest}` });
    await status('0 of 0 decided').waitFor();
    assert.deepEqual(await repairs(), ['Skip', 'Discard the decision on “breast cancer”']);
    await press('Enter');
    await desk.workbench.goTo(1, 1);
    await press('Shift+End');
    await status('(6 selected)').waitFor();
    assert.deepEqual((await repairs()).slice(0, 2), ['Attach to the selection, “Header”', 'Skip']);
    await press('Enter');
    await stores('deleted.txt', ['Header=D3']);
  });

  it('moves a decision to the text that its sentence was pasted into, and back by undo', async () => {
    const text = 'The old man had gout.\nThe rest of this is about other things.';
    await open(annotatedText('from.txt', text, [{ words: 'gout', id: 'D1' }]));
    await status('1 of 1 decided').waitFor();
    await press('Shift+End', 'ControlOrMeta+x');
    await status('0 of 0 decided').waitFor();
    await open({ 'into.txt': 'Notes of a visit: ' });
    await press('End', 'ControlOrMeta+v');
    await status('0 of 1 decided').waitFor();
    await desk.workbench.openFile('from.txt');
    assert.match((await repairs())[0], /^Attach to into.txt, line 1: .*The old man had gout/);
    await desk.workbench.screenshot('repair-elsewhere');
    await press('Enter');
    await stores('into.txt', ['gout=D1']);
    await stores('from.txt', []);
    await desk.workbench.runCommand('Referent: Undo Annotation');
    await stores('into.txt', []);
    await stores('from.txt', ['gout=D1']);
  });

  it('shows the lost decisions of a closed text in Files and Problems', async () => {
    const { page, workbench } = desk;
    const text = 'First gout was seen.\nThen came the flu.\nAt last a cold.';
    const decisions = Object.entries({ gout: 'D1', flu: 'D2', cold: 'D4' });
    desk.write(
      annotatedText(
        'closed.txt',
        text,
        decisions.map(([words, id]) => ({ words, id })),
      ),
    );
    await workbench.runCommand('Referent: Focus on Files View');
    const row = viewRows(workbench, 'Files').filter({ hasText: 'closed.txt' });
    await row.getByText('3 of 3').waitFor();
    desk.write({ 'closed.txt': text.replace('gout', 'pain').replace('flu', 'rain') });
    await row.getByText('1 of 1 · 2 lost').waitFor();
    await workbench.runCommand('Problems: Focus on Problems View');
    const problem = page.locator('.markers-panel .monaco-list-row', {
      hasText: '“flu” is no longer',
    });
    await problem.waitFor();
    await workbench.screenshot('lost-in-closed');
    desk.write({ 'closed.txt': text });
    await problem.waitFor({ state: 'detached' });
    await row.getByText('3 of 3').waitFor();
    await workbench.runCommand('View: Toggle Panel Visibility');
  });

  it('gives the decisions to the copy that Save As makes, with the unsaved edits', async () => {
    await open(annotatedText('original.txt', 'Some gout here.', [{ words: 'gout', id: 'D1' }]));
    await status('1 of 1 decided').waitFor();
    const sidecar = desk.read('original.txt.referent.jsonl');
    await desk.page.keyboard.type('New. ');
    await desk.workbench.runCommand('File: Save As...');
    await desk.page.locator('.quick-input-title', { hasText: 'Save As' }).waitFor();
    await desk.workbench.quickPickRows();
    await desk.workbench.fill(desk.pathOf('copy.txt'));
    await press('Enter');
    await stores('copy.txt', ['gout=D1']);
    await expectDecorations(desk.workbench, ['gout:solid']);
    assert.match(desk.read('copy.txt.referent.jsonl'), /\[\[10,14\]\]/);
    assert.equal(desk.read('original.txt.referent.jsonl'), sidecar);
  });

  it('takes a double click in the hover for one', async () => {
    await open(annotatedText('twice.txt', 'Some gout here.', [{ words: 'gout', id: 'D1' }]));
    await status('1 of 1 decided').waitFor();
    await desk.workbench.goTo(1, 7);
    await (await showHover(desk.workbench)).getByText('Remove').dblclick();
    await desk.workbench.runCommand('Referent: Undo Annotation');
    await status('Undid the removal').waitFor();
    await stores('twice.txt', ['gout=D1']);
  });

  it("applies a decision to like words in Markdown's prose alone", async () => {
    const text = 'Breast cancer, [x](http://x.org/breast-cancer), `breast cancer`, breast cancer.';
    await open({ 'like.md': text });
    await status('0 of 2 decided').waitFor();
    await desk.workbench.runCommand('Referent: Apply to Like Mentions in This File');
    await desk.page.locator('.quick-input-title', { hasText: 'as breast cancer' }).waitFor();
    await press('Enter');
    await stores('like.md', ['Breast cancer=D3', 'breast cancer=D3']);
  });

  it("wraps the lines of a project's texts, and of no other plain text", async () => {
    const line = 'gout and so on '.repeat(20);
    const lines = () => desk.page.locator('.editor-group-container.active .view-line');
    await open({ 'wrapped.txt': line });
    await eventually(async () => assert.ok((await lines().count()) >= 3));
    desk.write({ 'other/plain.txt': line });
    await desk.workbench.openFile('other/plain.txt');
    await status('5 concepts').waitFor();
    await status('Plain Text').waitFor();
    assert.equal(await lines().count(), 1);
  });
});
