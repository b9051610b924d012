import assert from 'node:assert/strict';
import { expectDecorations } from '../support/editor';
import {
  asks,
  listCloses,
  openFile,
  page,
  press,
  screenshot,
  select,
  shareProject,
  start,
  type,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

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

const FILES = {
  'referent.json': '{"knowledgeBases": [{"path": "kb.obo"}], "linking": {"disambiguation": []}}',
  'kb.obo': OBO,
  'a.txt': 'A dancer had lung cancer.\nThe growth was small.\n',
  'b.txt': 'Notes\nAfter many years in the sun of the south, she had a melanoma on her arm.\n',
};

describe('searching and querying', () => {
  useWorkbench();
  beforeEach(async () => {
    await shareProject(FILES);
    await openFile('a.txt');
    await expectDecorations(workbench, ['dancer:dashed']);
  });

  const box = () => page.locator('.quick-input-widget:visible input[type=text]');
  const expectRows = (patterns) =>
    eventually(async () => {
      const rows = await workbench.quickPickRows();
      assert.equal(rows.length, patterns.length, rows.join('\n'));
      patterns.forEach((pattern, index) => assert.match(rows[index], pattern));
    });
  const search = () => start('referent.searchConcepts').then(() => asks('Search Concepts'));
  const query = () => start('referent.query').then(() => asks('Query Mentions'));
  const expectTab = (name) => page.locator('.tab.active', { hasText: name }).waitFor();

  it('shows exact, then prefix, then fuzzy hits while the user types', async () => {
    await search();
    await box().pressSequentially('cancer');
    await expectRows([
      /^Cancer D:2 A constellation \$.?\(star\)/,
      /^Neoplasm “cancer” · D:1 A growth of tissue/,
      /^Cancer pain/,
      /^Cancer antigen measurement/,
      /^lung cancer D:5 · under Neoplasm/,
      /^dancer/,
    ]);
    await screenshot('search-concepts');
  });

  it('puts the concept of a pasted URL first, and copies its id', async () => {
    await search();
    await workbench.fill('http://purl.obolibrary.org/obo/D_7');
    await expectRows([/^melanoma D:7/]);
    await press('Enter');
    await workbench.pick('Copy its id');
    await eventually(async () => {
      assert.equal(await workbench.driver.readClipboard(), 'D:7');
    });
  });

  it('tells the column of a fault, and offers near names', async () => {
    await query();
    await workbench.fill('?(Neoplasm');
    await expectRows([/Column 11: expected "\)"/]);
    await workbench.fill('under Neoplsm');
    await expectRows([/Column 7: no concept/, /^Neoplasm D:1/]);
    await screenshot('query-fault');
  });

  it('finds the mentions of a concept and of a query, previews them, and remembers both searches', async () => {
    await select(1, 3, 6);
    await search();
    await eventually(async () => assert.match((await workbench.quickPickRows())[0], /^dancer D:6/));
    await press('Enter');
    await workbench.pick('Find its mentions');
    await expectRows([/^dancer a\.txt:1/]);
    await press('Escape');
    await listCloses();
    await whenIdle();

    await workbench.goTo(3, 1);
    await type('A black tumour.');
    await query();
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
    await screenshot('query-results');
    await press('Enter');
    await page.locator('.statusbar', { hasText: 'Ln 2, Col 61 (8 selected)' }).waitFor();

    await query();
    await expectRows([/^under Neoplasm/, /^\?\(D:6\)/]);
    await press('Enter');
    await workbench.pick('1 ambiguous mention left out');
    await expectRows([/^growth a\.txt:2 · D:8 · Ambiguous/]);
    await expectTab('a.txt');
    await press('Escape');
    await expectTab('b.txt');
  });
});
