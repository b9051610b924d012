import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expectDecorations, expectRows } from '../support/editor';
import {
  execute,
  openFile,
  openProject,
  pathOf,
  records,
  screenshot,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const TEXT = iconv.encode('Пациент: подагра и астма.', 'windows-1251');
const SIDECAR =
  '{"format":"referent-annotations","version":1}\n' +
  '{"spans":[[9,16]],"text":"подагра","status":"REVIEWED","ids":["D1"],"before":"Пациент: ","after":" и астма."}\n';

describe('texts in Windows-1251', () => {
  useWorkbench();

  for (const [where, key, settings] of [
    ['referent.json', { encoding: 'windows-1251' }, {}],
    ["VS Code's settings", {}, { 'files.encoding': 'windows1251' }],
  ]) {
    it(`keep their decisions, open or closed, if the encoding is in ${where}`, async () => {
      await openProject({
        '.vscode/settings.json': JSON.stringify(settings),
        'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'terms.tsv' }], ...key }),
        'terms.tsv': 'id\tname\nD1\tподагра\nD2\tастма\n',
        'closed.txt': TEXT,
        'closed.txt.referent.jsonl': SIDECAR,
        'open.txt': TEXT,
        'open.txt.referent.jsonl': SIDECAR,
      });
      await openFile('open.txt');
      await expectDecorations(workbench, ['подагра:solid', 'астма:dashed']);
      await workbench.goTo(1, 21);
      await execute('referent.accept');
      await eventually(() => {
        const stored = records('open.txt').map(({ text, spans }) => [text, ...spans]);
        assert.deepEqual(stored, [
          ['подагра', [9, 16]],
          ['астма', [19, 24]],
        ]);
      });
      await execute('workbench.view.extension.referent');
      await screenshot('encodings');
      await expectRows(workbench, 'Files', ['closed.txt 1 of 2', 'open.txt 2 of 2']);
      assert.deepEqual(readFileSync(pathOf('open.txt')), TEXT);
    });
  }
});
