import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { withEditorDrive } from '../../../src/io/files';
import { IdRegister } from '../../../src/workspace/vocabulary/idRegister';
import { editRecords } from '../../../src/io/lineFile';
import { decodeSidecar } from '../../../src/annotations/sidecarFile';
import { replaceIfUnchanged, update } from '../../../src/io/writer';
import { makeFolder } from '../../support/workspace';

const FORMAT = { format: 'referent-reviews', version: 1 };
const HEADER = `${JSON.stringify(FORMAT)}\n`;
const fileWith = (content) =>
  path.join(makeFolder(content === undefined ? {} : { f: content }), 'f');

describe('a file that is read and written again', () => {
  it('keeps the records of two processes that add to it at once @slow', async () => {
    const file = fileWith();
    const script = path.join(__dirname, '../../support/recordWriter.ts');
    const children = ['a', 'b'].map((name) =>
      fork(script, [file, name], { execArgv: ['--import', 'tsx'] }),
    );
    await Promise.all(children.map((child) => once(child, 'message')));
    children.forEach((child) => child.send('go'));
    await Promise.all(children.map((child) => once(child, 'exit')));
    assert.equal(new Set(readFileSync(file, 'utf8').trim().split('\n')).size, 1 + 2 * 100);
    assert.deepEqual(readdirSync(path.dirname(file)), ['f']);
  });

  it('keeps what a program without locks writes meanwhile', async () => {
    const file = fileWith('old');
    await update(file, (bytes) => {
      if (String(bytes) === 'old') {
        writeFileSync(file, 'pulled');
      }
      return `${bytes} and ours`;
    });
    assert.equal(readFileSync(file, 'utf8'), 'pulled and ours');
  });

  it('is removed only if nobody has changed it', async () => {
    const file = fileWith('theirs');
    assert.equal(await replaceIfUnchanged(file, Buffer.from('ours'), undefined), false);
    assert.ok(existsSync(file));
    assert.equal(await replaceIfUnchanged(file, Buffer.from('theirs'), undefined), true);
    assert.deepEqual(readdirSync(path.dirname(file)), []);
  });

  it('loses a record however it is spelt, and no other line', async () => {
    const file = fileWith(`${HEADER}{ "b": 2, "a": 1 }\nnot JSON\n{"a":1}\n{"a":1,"b":2}\n`);
    await editRecords(file, FORMAT, { removed: [{ a: 1, b: 2, c: undefined }] });
    assert.equal(readFileSync(file, 'utf8'), `${HEADER}not JSON\n{"a":1}\n`);
  });

  it('is left untouched if it is not UTF-8', async () => {
    const bytes = Buffer.from(`${HEADER}{"note":"caf\xe9"}\n`, 'latin1');
    const file = fileWith(bytes);
    await assert.rejects(
      editRecords(file, FORMAT, { added: [{}] }),
      /f:2: this is not valid UTF-8/,
    );
    assert.deepEqual(readFileSync(file), bytes);
  });

  it('is written through a link only if that leads to a file of its kind', async () => {
    const folder = makeFolder({ '.profile': '', 'team.jsonl': '' });
    const [stray, shared] = ['.profile', 'team.jsonl'].map((target, index) => {
      symlinkSync(target, path.join(folder, `${index}.jsonl`));
      return path.join(folder, `${index}.jsonl`);
    });
    await assert.rejects(editRecords(stray, FORMAT, { added: [{}] }), /another kind of file/);
    await assert.rejects(replaceIfUnchanged(stray, Buffer.alloc(0), '{}'), /another kind of file/);
    await editRecords(shared, FORMAT, { added: [{}] });
    const contents = ['.profile', 'team.jsonl'].map((name) =>
      readFileSync(path.join(folder, name), 'utf8'),
    );
    assert.deepEqual(contents, ['', `${HEADER}{}\n`]);
  });

  it('takes no link for its lock, and so removes nothing where that leads', async () => {
    const folder = makeFolder({ 'mine/thesis.tex': 'mine' });
    utimesSync(path.join(folder, 'mine/thesis.tex'), 0, 0);
    for (const target of ['mine', 'nowhere']) {
      symlinkSync(target, path.join(folder, `.${target}.jsonl.lock`));
      await assert.rejects(
        update(path.join(folder, `${target}.jsonl`), () => '{}'),
        /is in the way/,
      );
    }
    assert.deepEqual(readdirSync(path.join(folder, 'mine')), ['thesis.tex']);
  });

  it('gives two runs at once different numbers for their ids', async () => {
    const file = fileWith();
    const runs = ['A', 'B', 'C'].map((id) =>
      IdRegister.using(file, ({ numberOf }) => numberOf(id)),
    );
    assert.deepEqual((await Promise.all(runs)).sort(), [1, 2, 3]);
  });
});

describe('a sidecar with a line that is not UTF-8', () => {
  it('reports that line, and reads the others', () => {
    const line = (text) => `{"spans":[[0,4]],"text":"${text}","status":"REJECTED"}\n`;
    const content = `{"format":"referent-annotations","version":1}\n${line('caf\xe9')}${line('gout')}`;
    const { records, unread } = decodeSidecar('f', Buffer.from(content, 'latin1'));
    assert.deepEqual(
      records.map(({ anchor, mention }) => [anchor.text, mention.sourceLine]),
      [['gout', 3]],
    );
    assert.deepEqual(
      unread.map(({ line, cause }) => [line, cause]),
      [[2, 'this line is not valid UTF-8']],
    );
  });
});

describe("a drive's letter", () => {
  it('is spelt as VS Code spells it', () => {
    const paths = ['C:\\Data\\KB.obo', 'D:/KB.obo', '/C:/x', 'HP:1'];
    assert.deepEqual(paths.map(withEditorDrive), [
      'c:\\Data\\KB.obo',
      'd:/KB.obo',
      '/C:/x',
      'HP:1',
    ]);
  });
});
