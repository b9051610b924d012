import assert from 'node:assert/strict';
import { referent } from '../support/cli';
import { expectRows } from '../support/editor';
import {
  asks,
  execute,
  folder,
  listCloses,
  openFile,
  openProject,
  page,
  press,
  read,
  records,
  screenshot,
  start,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const letter = (body) => `<TEI xmlns="http://www.tei-c.org/ns/1.0">
<teiHeader><title>Paris</title></teiHeader>
<text><body>
<p n="Paris">${body}</p>
</body></text></TEI>
`;

describe('a TEI file', () => {
  useWorkbench();

  it('is set up, annotated as it is, and exported as a copy', async () => {
    const source = letter(
      '<placeName ref="Q1">Rome</placeName> to <hi>New</hi><lb/>York and <placeName>Paris</placeName>',
    );
    await openProject({
      'places.tsv': 'id\tname\nQ90\tParis\nQ60\tNew York\nQ220\tRome\n',
      'letters/a.xml': source,
    });
    await start('referent.setUp');
    await asks('Set Up Referent');
    await page.locator('.quick-input-list .monaco-list-row', { hasText: 'places.tsv' }).click();
    await eventually(() => assert.match(read('referent.json'), /"letters\/\*\*\/\*\.xml"/));
    // Either of the two open words may come first.
    await asks('1 place in 1 text');
    await press('Escape');
    await listCloses();
    await execute('workbench.view.extension.referent');
    await openFile('letters/a.xml');
    await whenIdle();
    await expectRows(workbench, 'Files', ['letters 1 of 3', ' a.xml 1 of 3']);
    await expectRows(workbench, 'Mentions', ['Rome Q1', 'New York Q60', 'Paris Q90']);
    await press('Alt+A');
    await whenIdle();
    await screenshot('tei');
    await press('a', 'a');
    await whenIdle();
    await press('Escape');
    await workbench.goTo(4, 35);
    await execute('referent.reject');
    await eventually(() =>
      assert.deepEqual(
        records('letters/a.xml').map(({ text }) => text),
        ['Rome', 'New</hi><lb/>York', 'Paris'],
      ),
    );
    await screenshot('tei-decided');
    assert.equal(read('letters/a.xml'), source);
    assert.equal(
      referent(['convert', 'letters', '--to', 'tei'], { cwd: folder }).stdout,
      letter(
        '<placeName>Rome</placeName> to <rs ref="Q60"><hi>New</hi><lb/>York</rs> and <placeName ref="Q90">Paris</placeName>',
      ),
    );
  });
});
