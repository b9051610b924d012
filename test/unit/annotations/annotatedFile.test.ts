import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { anchorProblemsIn } from '../../../src/annotations/anchorProblems';
import {
  decide,
  decided,
  idsIn,
  reopened,
  replace,
  save,
  shown,
  sidecarOf,
  syncOf,
} from '../../support/annotations';

const TEXT = 'The planet [Mercury] is small and hot.\nThe god [Mercury] has winged sandals.\n';

describe('a decision while the text is edited', () => {
  it('moves with typing before it and stays for typing after it', async () => {
    const file = await decided('a [gout] b');
    replace(file, '‸a', '😀 ');
    replace(file, 'gout‸', ',');
    assert.equal(shown(file), '😀 a [gout], b');
  });

  it('is flagged while its words are changed, and returns when they do', async () => {
    const file = await decided('a [gout] b');
    file.edit([{ start: 5, end: 6, text: '' }]);
    assert.equal(shown(file), 'a gou b');
    assert.equal(anchorProblemsIn(file)[0].kind, 'lost');
    replace(file, 'gou‸', 't');
    assert.equal(shown(file), 'a [gout] b');
  });

  it('leaves a word that grows, and survives a word typed in front of it', async () => {
    const file = await decided('a [gout] b');
    replace(file, '‸gout', 'b');
    assert.equal(shown(file), 'a bgout b');
    replace(file, 'b‸gout', 'ad ');
    assert.equal(shown(file), 'a bad [gout] b');
  });

  it('does not pass to a neighbour with the same words', async () => {
    const file = await decided('[gout] gout');
    replace(file, 'gout ', '');
    assert.equal(shown(file), 'gout');
  });

  it('follows cut and paste', async () => {
    const file = await decided(TEXT);
    const line = 'The planet Mercury is small and hot.\n';
    replace(file, line, '');
    replace(file, 'sandals.\n‸', line);
    assert.deepEqual(idsIn(file), ['C1', 'C0']);
  });

  it('survives a change of line endings, with the same sidecar', async () => {
    const file = await decided(TEXT);
    const before = sidecarOf(file);
    replace(file, file.currentText, file.currentText.replaceAll('\n', '\r\n'));
    assert.equal(shown(file), TEXT.replaceAll('\n', '\r\n'));
    await save(file);
    assert.equal(sidecarOf(file), before);
  });
});

describe('a decision after edits outside the editor', () => {
  const texts = {
    'lines are added': `A title\n\n${TEXT}`,
    'lines are swapped':
      'The god [Mercury] has winged sandals.\nThe planet [Mercury] is small and hot.\n',
    'words near it change':
      'One planet, [Mercury], is small and hot.\nThe god [Mercury] has winged shoes.\n',
    'its twin is deleted': 'The god [Mercury] has winged sandals.\n',
    'only an unrelated use is left': 'Thermometers once held Mercury in a glass tube.\n',
  };
  for (const [name, expected] of Object.entries(texts)) {
    it(`is on the right words when ${name}`, async () => {
      const file = await reopened(await decided(TEXT), expected.replace(/[[\]]/g, ''));
      assert.equal(shown(file), expected);
      for (const { spans, link } of file.mentions()) {
        assert.equal(
          link.ids[0],
          file.currentText.slice(0, spans[0].start).endsWith('god ') ? 'C1' : 'C0',
        );
      }
      assert.equal(file.stored.length, 2);
    });
  }

  it('is found when its words are wrapped onto two lines', async () => {
    const file = await decided('Smoking is the main cause of [lung cancer] in adults.');
    const wrapped = await reopened(file, 'Smoking is the main cause of lung\ncancer in adults.');
    assert.equal(shown(wrapped), 'Smoking is the main cause of [lung\ncancer] in adults.');
  });
});

describe('the sidecar', () => {
  it('is not made by opening and saving a text', async () => {
    const file = await decided('no decisions');
    assert.deepEqual(readdirSync(path.dirname(file.textPath)), ['a.txt']);
  });

  it('keeps a bad line and a record without a place through later decisions', async () => {
    const file = await decided(TEXT);
    appendFileSync(file.sidecarPath, '{"spans":[[1,2]], oops\n');
    const other = await reopened(file, 'Venus');
    decide(other, { start: 0, end: 5 });
    await save(other);
    assert.deepEqual(idsIn(await reopened(file)), ['C0', 'C1']);
    assert.match(sidecarOf(file), /oops/);
  });

  it('is never overwritten when it is of a newer version', async () => {
    const file = await decided(TEXT);
    const newer = '{"format":"referent-annotations","version":3}\n{"new":1}\n';
    writeFileSync(file.sidecarPath, newer);
    decide(file, { start: 0, end: 3 });
    await assert.rejects(save(file), /:1: this is format version 3/);
    assert.equal(sidecarOf(file), newer);
  });

  it('takes in what a second window added and replaced', async () => {
    const first = await decided(TEXT);
    const second = await reopened(first);
    decide(second, second.mentions()[0].spans[0], 'second');
    await save(second);
    decide(first, first.mentions()[1].spans[0], 'first');
    await save(first);
    assert.deepEqual(idsIn(await reopened(first)), ['second', 'first']);
  });

  it('keeps a decision that could not be written, and writes it later', async () => {
    const file = await decided('gout');
    mkdirSync(file.sidecarPath);
    decide(file, { start: 0, end: 4 });
    await assert.rejects(save(file), /this is a folder/);
    assert.equal(syncOf(file).hasUnsavedChanges, true);
    rmSync(file.sidecarPath, { recursive: true });
    await save(file);
    assert.equal(shown(await reopened(file)), '[gout]');
  });

  it('fits the saved text when edits are thrown away', async () => {
    const file = await decided(TEXT);
    replace(file, 'The planet Mercury is small and hot.\n', 'Something else. ');
    const start = file.currentText.indexOf('winged sandals');
    decide(file, { start, end: start + 6 });
    await syncOf(file).save({ textIsSaved: false });
    const saved = await reopened(file, TEXT.replace(/[[\]]/g, ''));
    assert.equal(shown(saved), TEXT.replace('winged', '[winged]'));
  });
});
