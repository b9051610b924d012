// Every file of annotations in the data folder, from its path alone, against its manifest.
import assert from 'node:assert/strict';
import path from 'node:path';
import { WRITABLE_FORMATS } from '../../src/formats/registry';
import { readCorpus } from '../../src/workspace/corpus/corpus';
import { writeCorpus } from '../../src/workspace/corpus/exportCorpus';
import { collect, listener } from '../support/core';
import { locate, manifest } from '../support/data';
import { makeFolder } from '../support/workspace';

async function read(file) {
  const { problems, report } = listener();
  const documents = await collect(readCorpus([file], { report }));
  const errors = problems.filter(({ severity }) => severity === 'error');
  return { documents, mentions: documents.flatMap(({ mentions }) => mentions), errors };
}

/** The manifest counts this run's B- tags alone. HIPE's own scorer gives it 161 + 283 mentions. */
const CORRECTED = { 'conll-links/hipe/systems/team2_bundle1_hipe2020_en_1.tsv': 444 };
/** It has a chain member of no width, which is reported. */
const WITH_ERROR = 'webanno-tsv/fixtures/testSubtokenChain.tsv';

/** These hold no annotations. */
const UNREAD_FORMATS = ['plain text', 'JATS'];

const isUnread = ({ format }) => UNREAD_FORMATS.includes(format);
const withCounts = manifest().filter(({ counts }) => counts.docs ?? counts.mentions);
const counted = withCounts.filter((row) => !isUnread(row));

describe('each folder without annotations that Referent reads', () => {
  for (const { file } of withCounts.filter(({ format }) => format === 'plain text')) {
    it(`${file} is refused as gold`, async () => {
      await assert.rejects(read(locate(file)), /no annotation files in this folder/);
    });
  }
});

describe('each file that the manifest counts', () => {
  for (const { file, counts } of counted) {
    it(`${file} has those counts`, async () => {
      const { documents, mentions, errors } = await read(locate(file));
      assert.equal(errors.length, file === WITH_ERROR ? 1 : 0);
      assert.equal(documents.length, counts.docs ?? documents.length);
      const expected = CORRECTED[file] ?? counts.mentions ?? counts.predictions;
      assert.equal(mentions.length, expected ?? mentions.length);
    });
  }
});

describe('the start of one corpus of each kind', () => {
  // Most formats cannot be written without the texts, which Knowtator keeps elsewhere.
  const withTexts = counted.filter(({ format }) => format !== 'Knowtator XML');
  const kinds = new Map(withTexts.map(({ file }) => [file.split('/')[0], file]));
  for (const file of kinds.values()) {
    it(`${file} keeps its mentions in every format that we write`, async () => {
      const documents = (await read(locate(file))).documents.slice(0, 10);
      const kept = documents.flatMap(({ mentions }) => mentions).filter(isMention);
      // TEI holds mentions without a link too, but only those with one are read.
      for (const format of WRITABLE_FORMATS.filter(({ copiesText }) => !copiesText)) {
        const { problems, report } = listener();
        const isFolder = format.hasTextApart === true || format.name === 'referent';
        const out = path.join(makeFolder(), isFolder ? 'out' : `out${format.extension}`);
        await writeCorpus(documents, { format, path: out, isFolder }, report);
        const back = await read(out);
        assert.deepEqual(back.errors, [], format.name);
        const hasLost = problems.some(({ message }) =>
          /them: [a-z ]*mentions[a-z ]* \(/.test(message),
        );
        const count = back.mentions.filter(isMention).length;
        assert.ok(count === kept.length || hasLost, `${format.name}: ${count} of ${kept.length}`);
      }
    });
  }
});

function isMention({ status }) {
  return status !== 'REJECTED';
}
