import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { expectDecorations, expectNotification } from '../support/editor';
import { convert } from '../support/roundTrip';
import {
  asks,
  clickButton,
  execute,
  folder,
  openFile,
  openProject,
  page,
  pathOf,
  press,
  read,
  records,
  screenshot,
  start,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const annotation = (offset, length, words) =>
  `<annotation><infon key="type">Disease</infon><infon key="identifier">D1</infon>
   <location offset="${offset}" length="${length}"/><text>${words}</text></annotation>`;

// Its offsets count UTF-16 units, and the last one is wrong in any unit.
const BIOC = `<collection><document><id>7</id><passage><infon key="type">title</infon>
  <offset>0</offset><text>😀 Podagra, gout and flu.</text>
  ${annotation(3, 7, 'Podagra')}${annotation(12, 4, 'gout')}${annotation(0, 9, 'asthma')}
</passage></document></collection>`;

describe('importing and exporting', () => {
  const files = {
    'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}]}\n',
    'kb.obo': 'format-version: 1.4\n\n[Term]\nid: D1\nname: gout\n\n[Term]\nid: D2\nname: flu\n',
    'corpus.xml': BIOC,
    'run.tsv': '7\t20\t22\tD2\t0.9\tDisease\n',
    'set.PubTator.txt': '1|t|Gout\n1|a|A flu.\n1\t0\t4\tGout\tDisease\tD1\n',
  };
  useWorkbench();
  beforeEach(() => openProject(files));

  async function enter(title) {
    await asks(title);
    await page.locator('.quick-input-box input').press('Enter');
  }

  function expectColoured(language) {
    return eventually(async () => {
      assert.match(await page.locator('.statusbar').innerText(), new RegExp(language));
      const colours = await page
        .locator('.editor-instance .view-line span span')
        .evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
      assert.ok(new Set(colours).size >= 3, `only ${[...new Set(colours)]}`);
    });
  }

  it('colours PubTator and OBO', async () => {
    await openFile('set.PubTator.txt');
    await expectColoured('PubTator');
    await screenshot('colours-pubtator');
    await openFile('kb.obo');
    await expectColoured('OBO');
  });

  it('imports gold, corrects its offsets, and lists what it skipped', async () => {
    await start('referent.import');
    await workbench.quickPickRows();
    await screenshot('import-choices');
    await workbench.pick('corpus.xml');
    await workbench.pick('Gold');
    await enter('Import (3/3)');
    await expectNotification(workbench, /1 document with 2 mentions to corpus\. 1 record skipped/);
    await expectDecorations(workbench, ['Podagra:solid', 'gout:solid', 'flu:dashed']);
    await screenshot('import-done');
    await page.getByRole('button', { name: 'Show Problems' }).click();
    await page.getByText(/the offsets count UTF-16 units/).waitFor();
    await screenshot('import-problems');
  });

  it('asks for the texts of a format that has none', async () => {
    await start('referent.import');
    await workbench.pick('run.tsv');
    await workbench.pick('Suggestions');
    await enter('Import (3/3)');
    await workbench.pick('corpus.xml');
    await expectNotification(workbench, /1 document with 1 mention to run\.$/m);
    const [{ text, status }] = records('run/7.txt');
    assert.deepEqual([text, status], ['flu', 'SELECTED']);
  });

  it('exports to brat, says what is left out, and asks before it replaces a file', async () => {
    convert(folder, 'corpus.xml --to referent -o corpus/');
    const exportToBrat = async () => {
      await start('referent.export');
      await workbench.pick('corpus');
      await asks('Export: Format');
      await workbench.pick('brat');
      await enter('Export: Folder');
    };
    await exportToBrat();
    await expectNotification(workbench, /2 mentions to corpus-brat\./);
    await page
      .locator('.monaco-editor[data-uri^="referent-outcome"]')
      .getByText('sections: 1')
      .waitFor();
    assert.match(read('corpus-brat/7.ann'), /^T1\tDisease 2 9\tPodagra\n/);
    await screenshot('export-done');
    writeFileSync(pathOf('corpus-brat/7.ann'), '');
    await exportToBrat();
    await clickButton('Replace');
    await eventually(() => assert.match(read('corpus-brat/7.ann'), /Podagra/));
    await openFile('corpus-brat/7.ann');
    await expectColoured('brat');
    await screenshot('colours-brat');
  });

  it('completes and checks referent.json', async () => {
    await openFile('referent.json');
    await workbench.goTo(1, 2);
    await page.keyboard.insertText('"include": 5, ');
    await execute('workbench.action.problems.focus');
    await execute('workbench.action.focusActiveEditorGroup');
    await page.getByText(/Incorrect type\. Expected "array"/).waitFor();
    await press('Control+Space');
    await page.locator('.suggest-widget', { hasText: 'evaluations' }).waitFor();
    await screenshot('config-completion');
  });
});
