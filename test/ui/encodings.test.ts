import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import iconv from 'iconv-lite';
import { expectDecorations, expectRows, storedRecords } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const TEXT = iconv.encode('Пациент: подагра и астма.', 'windows-1251');
const SIDECAR =
  '{"format":"referent-annotations","version":1}\n' +
  '{"spans":[[9,16]],"text":"подагра","status":"REVIEWED","ids":["D1"],"before":"Пациент: ","after":" и астма."}\n';

describe('texts in Windows-1251', () => {
  let workbench;
  afterEach(() => workbench?.close());

  for (const [where, key, settings] of [
    ['referent.json', { encoding: 'windows-1251' }, {}],
    ["VS Code's settings", {}, { 'files.encoding': 'windows1251' }],
  ]) {
    it(`keep their decisions, open or closed, if the encoding is in ${where}`, async () => {
      const folder = makeFolder({
        'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'terms.tsv' }], ...key }),
        'terms.tsv': 'id\tname\nD1\tподагра\nD2\tастма\n',
        'closed.txt': TEXT,
        'closed.txt.referent.jsonl': SIDECAR,
        'open.txt': TEXT,
        'open.txt.referent.jsonl': SIDECAR,
      });
      workbench = await openWorkbench({ folder, file: 'open.txt', settings });
      await expectDecorations(workbench, ['подагра:solid', 'астма:dashed']);
      await workbench.goTo(1, 21);
      await workbench.runCommand('Referent: Accept');
      await eventually(() => {
        const stored = storedRecords(folder, 'open.txt').map(({ text, spans }) => [text, ...spans]);
        assert.deepEqual(stored, [
          ['подагра', [9, 16]],
          ['астма', [19, 24]],
        ]);
      });
      await workbench.page.locator('.activitybar a[aria-label^="Referent"]').click();
      await workbench.screenshot('encodings');
      await expectRows(workbench, 'Files', ['closed.txt 1 of 2', 'open.txt 2 of 2']);
      assert.deepEqual(readFileSync(path.join(folder, 'open.txt')), TEXT);
    });
  }
});
