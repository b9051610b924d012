import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { formatBackup, parseBackup, restoreBackup } from '../../../src/annotations/backupFormat';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { anchorProblemsIn } from '../../../src/annotations/anchorProblems';
import { changedWords, isCopyOf, placesInPassage } from '../../../src/annotations/lostPlaces';
import { changesNothing } from '../../../src/annotations/identity';
import { renameCandidatesOf } from '../../../src/workspace/corpus/renameCandidates';
import { writeTextDocument } from '../../../src/workspace/corpus/newText';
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
import { collect, listener, mark } from '../../support/core';
import { makeFolder } from '../../support/workspace';
import { moveSidecar } from '../../../src/annotations/sidecarFile';

const TEXT = 'The planet [Mercury] is small and hot.\nThe god [Mercury] has winged sandals.\n';
const PLANET = { start: 11, end: 18 };
const kinds = (file) => anchorProblemsIn(file).map(({ kind }) => kind);
const undo = (file, { added, removed }) => file.apply({ added: removed, removed: added });
const linesOf = (file) => sidecarOf(file).trim().split('\n');
const rewrite = (file, lines) => writeFileSync(file.sidecarPath, `${lines.join('\n')}\n`);

describe('a merge', () => {
  for (const style of ['merge', 'diff3']) {
    it(`keeps both sides of a conflict in ${style} style, and makes identical ones one`, async () => {
      const file = await decided(TEXT);
      const [header, planet, god] = linesOf(file);
      const shifted = (line) =>
        line.replace(/\[(\d+),(\d+)\]/, (_, a, b) => `[${+a + 5},${+b + 5}]`);
      const base = style === 'diff3' ? ['||||||| base', planet] : [];
      const ours = [planet.replace('C0', 'ours'), god];
      const theirs = [planet.replace('C0', 'theirs'), god].map(shifted);
      rewrite(file, [header, '<<<<<<< HEAD', ...ours, ...base, '=======', ...theirs, '>>>>>>> b']);
      await syncOf(file).reload();
      for (const merged of [file, await reopened(file)]) {
        assert.deepEqual(idsIn(merged).sort(), ['C1', 'ours', 'theirs']);
        assert.deepEqual(kinds(merged), ['conflict']);
        assert.match(syncOf(merged).problems[0].message, /merge conflict/);
      }
      const [document] = await collect(readCorpus([file.textPath], listener()));
      assert.equal(document.mentions.length, 3);
      file.apply({ removed: [anchorProblemsIn(file)[0].mentions[1]], added: [] });
      await save(file);
      assert.equal(linesOf(file).length, 3);
    });
  }

  it('of a set with itself returns it', async () => {
    const file = await decided(TEXT);
    const lines = linesOf(file);
    rewrite(file, [...lines, ...lines]);
    const merged = await reopened(file);
    assert.equal(syncOf(merged).content.toString(), `${lines.join('\n')}\n`);
    assert.deepEqual(kinds(merged), []);
  });

  it('lists what two windows decided differently, and joins what they agree on', async () => {
    const first = await decided('gout and rash');
    const second = await reopened(first);
    for (const [file, id] of [
      [first, 'A'],
      [second, 'B'],
    ]) {
      decide(file, { start: 0, end: 4 }, id);
      decide(file, { start: 9, end: 13 }, 'same');
      await save(file);
    }
    assert.deepEqual(idsIn(await reopened(first)), ['A', 'B', 'same']);
    assert.deepEqual(kinds(second), ['conflict']);
  });

  it('takes in what others wrote even while the sidecar cannot be written', async () => {
    const mine = await decided('gout and rash');
    await save(mine);
    const theirs = await reopened(mine);
    decide(theirs, { start: 9, end: 13 }, 'theirs');
    await save(theirs);
    const { dir, base } = path.parse(mine.sidecarPath);
    // A file stands where the lock's folder belongs.
    writeFileSync(path.join(dir, `.${base}.lock`), '');
    decide(mine, { start: 0, end: 4 }, 'mine');
    await assert.rejects(save(mine));
    assert.deepEqual(idsIn(mine), ['mine', 'theirs']);
    writeFileSync(mine.sidecarPath, syncOf(mine).content);
    await save(mine);
    assert.equal(syncOf(mine).hasUnsavedChanges, false);
  });

  it('is not taken back by an undo or a redo', async () => {
    const mine = await decided(TEXT);
    const change = decide(mine, PLANET, 'mine');
    await save(mine);
    const theirs = await reopened(mine);
    decide(theirs, PLANET, 'theirs');
    await save(theirs);
    await syncOf(mine).reload();
    assert.equal(undo(mine, change).length, 1);
    assert.deepEqual(idsIn(mine), ['theirs', 'C1']);
    assert.ok(mine.apply(change).length > 0);
    assert.deepEqual(idsIn(mine), ['theirs', 'C1']);
  });
});

describe('a damaged sidecar', () => {
  it('keeps its bad bytes through a rewrite, and its other records', async () => {
    const file = await decided(TEXT);
    const bad = Buffer.from([0xff, 0xfe, 0x81, 0x00, 0x7b, 0xe9, 0x0a]);
    appendFileSync(file.sidecarPath, bad);
    for (const id of ['once', 'twice']) {
      const again = await reopened(file);
      decide(again, PLANET, id);
      await save(again);
      assert.deepEqual(idsIn(again), [id, 'C1']);
      assert.deepEqual(readFileSync(file.sidecarPath).subarray(-bad.length), bad);
    }
  });

  it('changes in no byte by being opened, nor by a save that has nothing to add', async () => {
    const file = await decided(TEXT);
    const [header, planet, god] = linesOf(file);
    const untidy = `\ufeff${[header, god, '', 'oops', planet].join('\r\n')}`;
    writeFileSync(file.sidecarPath, untidy);
    await save(await reopened(file));
    assert.equal(sidecarOf(file), untidy);
  });

  it('loses no decision to a null or to a key of its own, but names a misspelt link', async () => {
    const file = await decided(TEXT);
    const [header, planet, god] = linesOf(file);
    rewrite(file, [
      header,
      planet.replace('{', '{"note":null,"batch":7,'),
      god.replace('"ids"', '"id"'),
    ]);
    const again = await reopened(file);
    assert.deepEqual(idsIn(again), ['C0']);
    assert.match(syncOf(again).content.toString(), /"metadata":\{"json":\{"batch":7\}\}/);
    assert.match(syncOf(again).problems[0].message, /"id" is not a known key/);
  });

  it('is not overwritten if it cannot be parsed at all', async () => {
    const file = await decided(TEXT);
    writeFileSync(file.sidecarPath, 'a shopping list');
    decide(file, PLANET);
    await assert.rejects(save(file), /header is missing/);
    assert.equal(sidecarOf(file), 'a shopping list');
  });

  const damages = {
    deleted: (file) => rmSync(file.sidecarPath),
    'cut short': (file) => writeFileSync(file.sidecarPath, sidecarOf(file).slice(0, 70)),
  };
  for (const [name, damage] of Object.entries(damages)) {
    it(`that is ${name} leaves unsaved work, and the rest can be restored`, async () => {
      const file = await decided(TEXT);
      decide(file, PLANET, 'unsaved');
      damage(file);
      await save(file);
      assert.deepEqual(idsIn(await reopened(file)), ['unsaved']);
      file.apply(file.reviving(syncOf(file).takeWiped()));
      assert.deepEqual(idsIn(file), ['unsaved', 'C1']);
    });
  }

  it('that was empty only for a moment leaves undo working', async () => {
    const file = await decided(TEXT);
    const change = decide(file, PLANET, 'new');
    await save(file);
    for (const content of ['', sidecarOf(file)]) {
      writeFileSync(file.sidecarPath, content);
      await syncOf(file).reload();
    }
    assert.deepEqual(
      [syncOf(file).takeWiped(), undo(file, change), idsIn(file)],
      [[], [], ['C0', 'C1']],
    );
  });
});

describe('a mended typo', () => {
  const TYPO = 'Smoking causes [lung cancre] in adults.\nSo it is said.';
  const offered = (file) => {
    const span = changedWords(file, anchorProblemsIn(file)[0]);
    return span && file.currentText.slice(span.start, span.end);
  };

  it('is offered, also after saving and reopening', async () => {
    const file = await decided(TYPO);
    replace(file, 'cre', 'cer');
    replace(file, '‸Smoking', 'A long introduction comes first. ');
    assert.equal(offered(file), 'lung cancer');
    await save(file);
    assert.equal(offered(await reopened(file)), 'lung cancer');
  });

  it('is offered after an edit outside, open or closed', async () => {
    const file = await decided(TYPO);
    const text = `Title\n${file.currentText.replace('cancre', 'cancers')}`;
    assert.equal(offered(await reopened(file, text)), 'lung cancers');
    file.replaceText(text);
    assert.equal(offered(file), 'lung cancers');
  });

  it('is not seen in the neighbours of deleted words', async () => {
    const file = await decided(TYPO);
    replace(file, 'lung cancre ', '');
    assert.equal(offered(file), undefined);
  });
});

describe('the default repair', () => {
  const TEXT = 'Smoking does not cause [breast cancer] in adults, they say.';
  const found = async (source, edit) => {
    const file = await decided(source);
    file.replaceText(edit(file.currentText));
    const words = changedWords(file, anchorProblemsIn(file)[0]);
    return words && [file.currentText.slice(words.start, words.end), words.areRespelt];
  };

  for (const [words, isDefault] of Object.entries({
    'breast cancers': true,
    'Breast-Cancer': true,
    'braest cancer': true,
    'lung cancer': false,
    'hay fever': false,
  })) {
    it(`is ${isDefault ? '' : 'not '}“${words}” in the place of “breast cancer”`, async () => {
      const edit = (text) => text.replace('breast cancer', words);
      assert.deepEqual(await found(TEXT, edit), [words, isDefault]);
    });
  }

  it('is not another number', async () => {
    const edit = (text) => text.replace('1', '2');
    assert.deepEqual(await found('We sought [BRCA1] in the family.', edit), ['BRCA2', false]);
  });

  it('is never what has moved up to the old offsets', async () => {
    const edit = () => 'A header\nThe causes are not yet clear to anyone.';
    assert.equal(await found(TEXT, edit), undefined);
  });
});

describe('a sentence that has gone to another text', () => {
  const TEXT = 'It rained all day long. The 😀 man had [gout] again. Then he went home.';
  const OTHER = 'No gout here! The 😀 man had gout again. The end.';

  it('is found there, whether the cut was seen or not', async () => {
    const file = await decided(TEXT);
    replace(file, 'The 😀 man had gout again. ', '');
    for (const one of [file, await reopened(file)]) {
      const places = placesInPassage(one.stored[0], OTHER);
      assert.equal(mark(OTHER, places.flat()), OTHER.replace('gout again', '[gout] again'));
    }
  });

  it("is told from the same sentence in a second annotator's copy", async () => {
    const file = await decided(TEXT);
    const copy = file.currentText;
    replace(file, 'The 😀 man had gout again. ', '');
    assert.deepEqual(
      [copy, OTHER].map((text) => isCopyOf(file.currentText, text)),
      [true, false],
    );
  });
});

describe('a sidecar without a mention', () => {
  it('is removed, and comes back with the next decision', async () => {
    const file = await decided('gout');
    const change = decide(file, { start: 0, end: 4 });
    await save(file);
    const written = sidecarOf(file);
    undo(file, change);
    await save(file);
    assert.deepEqual([sidecarOf(file), syncOf(file).hasUnsavedChanges], [undefined, false]);
    file.apply(change);
    await save(file);
    assert.equal(sidecarOf(file), written);
  });

  const HEADER = '{"format":"referent-annotations","version":1';
  for (const [name, content] of Object.entries({
    'it came that way': `${HEADER}}\n`,
    'its header has an id': `${HEADER},"id":"a/b"}\n`,
    'it has a line that cannot be read': `${HEADER}}\noops\n`,
  })) {
    it(`stays if ${name}`, async () => {
      const file = await decided('gout');
      writeFileSync(file.sidecarPath, content);
      await syncOf(file).reload();
      const change = decide(file, { start: 0, end: 4 });
      await save(file);
      undo(file, change);
      await save(file);
      assert.equal(sidecarOf(file), content);
    });
  }

  it('stays if another window has decided meanwhile', async () => {
    const mine = await decided('[gout] and rash');
    const theirs = await reopened(mine);
    decide(theirs, { start: 9, end: 13 }, 'theirs');
    await save(theirs);
    mine.apply({ removed: mine.stored, added: [] });
    await save(mine);
    assert.deepEqual(idsIn(await reopened(mine)), ['theirs']);
  });
});

describe('a decision', () => {
  it('that was found by a similar context is flagged until it is saved', async () => {
    const file = await decided('The planet [Mercury] is small and hot, they say.');
    const again = await reopened(file, file.currentText.replace('The', 'One'));
    assert.deepEqual(kinds(again), ['moved']);
    await save(again);
    assert.deepEqual(kinds(again), []);
  });

  it('that is made again changes nothing', async () => {
    const file = await decided(TEXT);
    const changes = ['C0', 'other'].map((id) => decide(file, PLANET, id));
    assert.deepEqual(changes.map(changesNothing), [true, false]);
  });

  it('in the making lands on its own words, whatever is typed meanwhile', async () => {
    const file = await decided('gout, gout');
    const pending = file.track({
      spans: [{ start: 6, end: 10 }],
      status: 'NOT_SURE',
      meanings: [],
    });
    replace(file, '‸gout', 'gout, ');
    assert.deepEqual(pending.spans, [{ start: 12, end: 16 }]);
  });

  it('does not pass to a repeated passage when its words are deleted', async () => {
    const line =
      'A sentence that is long enough to hold all of gout and the whole of its context within it.\n';
    const file = await decided(line + line.replace('gout', '[gout]') + line);
    const start = line.length + line.indexOf('gout');
    file.restore([{ start, end: start + 4, text: '' }]);
    await save(file);
    assert.deepEqual([kinds(file), kinds(await reopened(file))], [['lost'], ['lost']]);
  });

  it('comes back when edits are thrown away', async () => {
    const file = await decided(TEXT);
    const saved = file.currentText;
    replace(file, 'planet Mercury', 'x');
    replace(file, 'Mercury has', 'Mercury Mercury');
    file.replaceText(saved);
    assert.equal(shown(file), TEXT);
  });

  it('keeps its author and note from one installation to another', async () => {
    const folder = makeFolder();
    const mention = {
      spans: [PLANET],
      status: 'NOT_SURE',
      meanings: [],
      note: 'a\n"b"',
      provenance: { author: 'Zoë' },
    };
    await writeTextDocument(folder, {
      id: 'a',
      text: 'The planet Mercury',
      sections: [],
      mentions: [mention],
    });
    renameSync(folder, `${folder}-moved`);
    const [{ mentions }] = await collect(readCorpus([`${folder}-moved`], listener()));
    assert.deepEqual(mentions, [{ ...mention, sourceLine: 2 }]);
  });
});

describe('a renamed text', () => {
  it('never takes its sidecar over another', async () => {
    const [file, other] = [await decided(TEXT), await decided('[gout]')];
    const before = [sidecarOf(file), sidecarOf(other)];
    await assert.rejects(moveSidecar(file.sidecarPath, other.sidecarPath), /exists already/);
    assert.deepEqual([sidecarOf(file), sidecarOf(other)], before);
  });

  it('is known by its content', async () => {
    const file = await decided(TEXT);
    const folder = makeFolder({ same: file.currentText, other: 'Mercury is a metal, and toxic.' });
    const [same, other] = ['same', 'other'].map((name) => path.join(folder, name));
    assert.deepEqual(await renameCandidatesOf(file.textPath, [other, same]), [
      { textPath: same, share: 1 },
    ]);
  });
});

describe('a backup', () => {
  const content = readFileSync(
    path.join(__dirname, '../../fixtures/stored/v1.backup.json'),
    'utf8',
  );

  it('of version 1 is restored, however often, and a newer one is refused', async () => {
    const file = await decided('a [gout] b');
    restoreBackup(file, parseBackup('f', content));
    restoreBackup(file, parseBackup('f', content));
    assert.deepEqual(idsIn(file), ['new']);
    assert.throws(() => parseBackup('f', content.replace(':1,', ':3,')), /format version 3/);
  });

  it('of version 2 is restored with its attributes and its done mark', async () => {
    const file = await decided('a [gout] b');
    const stored = path.join(__dirname, '../../fixtures/stored/v2.backup.json');
    restoreBackup(file, parseBackup('f', readFileSync(stored, 'utf8')));
    const [{ link, className, attributes }, ...others] = file.mentions();
    assert.deepEqual(
      [link, className, attributes, others],
      [undefined, 'Disease', { negated: 'true' }, []],
    );
    assert.deepEqual(file.finishedBy, ['annotator-a']);
  });

  it('of version 1 puts a mention at its place in unsaved text', async () => {
    const file = await decided('one [gout] two');
    replace(file, 'one gout two', 'gout, gout, gout and gout');
    const again = await reopened(file);
    const stored = path.join(__dirname, '../../fixtures/stored/v1-places.backup.json');
    restoreBackup(again, parseBackup('f', readFileSync(stored, 'utf8')));
    assert.equal(shown(again), 'gout, gout, [gout] and gout');
  });

  it('keeps apart decisions on the same words, made at the same offsets before and after an edit', async () => {
    const file = await decided('[Cold] weather came early.');
    replace(file, '‸Cold', 'Cold and cough were common.\n');
    decide(file, { start: 0, end: 4 }, 'A1');
    await syncOf(file).save({ textIsSaved: false });
    const again = await reopened(file);
    restoreBackup(again, parseBackup('f', [...formatBackup(file, syncOf(file).unsaved)].join('')));
    assert.deepEqual(idsIn(again), ['A1', 'C0']);
  });

  it('has the places in unsaved text, where no context is left', async () => {
    const file = await decided('one [gout] two');
    replace(file, 'one', 'gout, gout,');
    replace(file, 'two', 'and gout');
    const again = await reopened(file);
    restoreBackup(again, parseBackup('f', [...formatBackup(file, syncOf(file).unsaved)].join('')));
    assert.equal(shown(again), 'gout, gout, [gout] and gout');
  });
});
