import assert from 'node:assert/strict';
import { expectDecorations } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const term = (id, name, ...lines) => `[Term]\nid: ${id}\nname: ${name}\n${lines.join('\n')}\n\n`;

// Left to itself, VS Code would put "Cancer antigen…" second and hide "Neoplasm" and "dancer".
const OBO =
  'format-version: 1.4\n\n' +
  term('D:1', 'Neoplasm', 'synonym: "cancer" EXACT []', 'def: "A growth of tissue." []') +
  term('D:2', 'Cancer', 'def: "A constellation $(star) of the zodiac." []') +
  term('D:3', 'Cancer antigen measurement') +
  term('D:4', 'Cancer pain') +
  term('D:5', 'lung cancer', 'is_a: D:1', 'def: "It starts in the lung." []') +
  term('D:6', 'dancer') +
  term('D:7', 'melanoma', 'is_a: D:1', 'synonym: "black tumour" EXACT []') +
  term('D:8', 'growth', 'is_a: D:1') +
  term('D:9', 'growth');

describe('searching and querying', () => {
  let workbench;
  before(async () => {
    const folder = makeFolder({
      'referent.json':
        '{"knowledgeBases": [{"path": "kb.obo"}], "linking": {"disambiguation": []}}',
      'kb.obo': OBO,
      'a.txt': 'A dancer had lung cancer.\nThe growth was small.\n',
      'b.txt': 'Notes\nAfter many years in the sun of the south, she had a melanoma on her arm.\n',
    });
    workbench = await openWorkbench({ folder, file: 'a.txt' });
    await expectDecorations(workbench, ['dancer:dashed']);
  });
  after(() => workbench?.close());

  const box = () => workbench.page.locator('.quick-input-widget:visible input[type=text]');
  const press = (key) => workbench.page.keyboard.press(key);
  const expectRows = (patterns) =>
    eventually(async () => {
      const rows = await workbench.quickPickRows();
      assert.equal(rows.length, patterns.length, rows.join('\n'));
      patterns.forEach((pattern, index) => assert.match(rows[index], pattern));
    });
  const run = async (command) => {
    await workbench.runCommand(`Referent: ${command}`);
    await workbench.page.locator('.quick-input-title', { hasText: command }).waitFor();
  };
  const expectTab = (name) => workbench.page.locator('.tab.active', { hasText: name }).waitFor();

  it('shows exact, then prefix, then fuzzy hits while the user types', async () => {
    await run('Search Concepts');
    await box().pressSequentially('cancer');
    await expectRows([
      /^Cancer D:2 A constellation \$.?\(star\)/,
      /^Neoplasm “cancer” · D:1 A growth of tissue/,
      /^Cancer pain/,
      /^Cancer antigen measurement/,
      /^lung cancer D:5 · under Neoplasm/,
      /^dancer/,
    ]);
    await workbench.screenshot('search-concepts');
  });

  it('puts the concept of a pasted URL first, and copies its id', async () => {
    await workbench.fill('http://purl.obolibrary.org/obo/D_7');
    await expectRows([/^melanoma D:7/]);
    await press('Enter');
    await workbench.pick('Copy its id');
    await eventually(async () => {
      assert.equal(await workbench.page.evaluate('navigator.clipboard.readText()'), 'D:7');
    });
  });

  it('starts from the selection, and finds the mentions of the chosen concept', async () => {
    await workbench.goTo(1, 3);
    await press('ControlOrMeta+d');
    await run('Search Concepts');
    await eventually(async () => assert.match((await workbench.quickPickRows())[0], /^dancer D:6/));
    await press('Enter');
    await workbench.pick('Find its mentions');
    await expectRows([/^dancer a\.txt:1/]);
    await press('Escape');
  });

  it('tells the column of a fault, and offers near names', async () => {
    await run('Query Mentions');
    await workbench.fill('?(Neoplasm');
    await expectRows([/Column 11: expected "\)"/]);
    await workbench.fill('under Neoplsm');
    await expectRows([/Column 7: no concept/, /^Neoplasm D:1/]);
    await workbench.screenshot('query-fault');
    await press('Escape');
  });

  it('lists mentions with unsaved ones, previews them, and jumps to one', async () => {
    await workbench.goTo(3, 1);
    await workbench.page.keyboard.type('A black tumour.');
    await run('Query Mentions');
    await workbench.fill('under Neoplasm');
    await expectRows([/Find mentions of Neoplasm and everything under it/]);
    await press('Enter');
    await expectRows([
      /^lung cancer a\.txt:1 .*A dancer had lung cancer/,
      /^black tumour a\.txt:3 · melanoma D:7/,
      /^melanoma b\.txt:2/,
      /^1 ambiguous mention left out/,
    ]);
    await press('ArrowDown');
    await press('ArrowDown');
    await expectTab('b.txt');
    await workbench.screenshot('query-results');
    await press('Enter');
    await workbench.page.locator('.statusbar', { hasText: 'Ln 2, Col 61 (8 selected)' }).waitFor();
  });

  it('remembers queries, leads to the ambiguous mentions, and goes back on Escape', async () => {
    await run('Query Mentions');
    await expectRows([/^under Neoplasm/, /^\?\(D:6\)/]);
    await press('Enter');
    await workbench.pick('1 ambiguous mention left out');
    await expectRows([/^growth a\.txt:2 · D:8 · Ambiguous/]);
    await expectTab('a.txt');
    await press('Escape');
    await expectTab('b.txt');
  });
});
