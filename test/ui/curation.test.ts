import assert from 'node:assert/strict';
import { expectDecorations } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

describe('curating in the editor', () => {
  let workbench;
  before(async () => {
    const folder = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "kb.dict"}]}',
      'kb.dict': 'D1||gout\nD2||flu|cold\nD3||coryza|cold\n',
      'a.txt': 'Podagra or gout.',
    });
    workbench = await openWorkbench({ folder, file: 'a.txt' });
  });
  after(() => workbench?.close());

  it('applies an override once it is saved', async () => {
    await expectDecorations(workbench, ['gout:dashed']);
    await workbench.runCommand('Referent: Open Curations');
    await workbench.page
      .getByRole('tab', { name: 'referent.curations.jsonl', selected: true })
      .waitFor();
    await workbench.goTo(2, 1);
    await workbench.page.keyboard.type('{"action":"add","text":"podagra","ids":["D1"]}');
    await workbench.runCommand('File: Save');
    await workbench.openFile('a.txt');
    await expectDecorations(workbench, ['Podagra:dashed', 'gout:dashed']);
  });

  it('shows what was read and which labels conflict', async () => {
    await workbench.runCommand('Referent: Show Knowledge Base Report');
    await eventually(async () => {
      const shown = await workbench.page.locator('.editor-instance .view-lines').innerText();
      assert.match(
        shown.replaceAll('\u00a0', ' '),
        /kb\.dict \(dictionary\): 3 concepts, 5 labels[^]*"cold" \(D2, D3\)/,
      );
    });
    await workbench.screenshot('report');
  });
});
