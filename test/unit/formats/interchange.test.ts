// What has gone wrong in other tools' exports, for every format that we write, through real files.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { inRunningText } from '../../../src/model/xmlMentions';
import { WRITABLE_FORMATS } from '../../../src/formats/registry';
import { withText } from '../../../src/model/document';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { writeCorpus } from '../../../src/workspace/corpus/exportCorpus';
import { collect, listener, marked } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const CONCEPT = { kind: 'concepts', ids: ['A:1'] };
const scratch = makeFolder();
let exports = 0;

function documentOf({ text, spans }, link = CONCEPT) {
  const mentions = spans.map((span) => {
    return { spans: [span], className: 'T', status: 'SELECTED', link, meanings: [] };
  });
  return { id: 'd', text, sections: [], mentions };
}

/** Exports with default options, lets `change` save each file anew, and imports that. */
async function roundTrip(format, document, change) {
  const exporting = listener();
  const folder = path.join(scratch, String(exports++));
  await writeCorpus([document], { format, path: folder, isFolder: true }, exporting.report);
  for (const file of change ? readdirSync(folder).map((name) => path.join(folder, name)) : []) {
    writeFileSync(file, change(readFileSync(file, 'utf8'), file));
  }
  const importing = listener();
  const [read] = await collect(readCorpus([folder], importing));
  const losses = exporting.problems.map(({ message }) => message).join('\n');
  const back = read.text === undefined ? withText(read, document.text) : inRunningText(read);
  return { back, losses, problems: importing.problems };
}

/** Some formats turn a line break into blanks, and a text file's CRLF is read as LF. */
function wordsOf({ text, mentions }) {
  return mentions.map(({ spans }) => {
    const words = text.slice(spans[0].start, spans.at(-1).end).replace(/\s+/g, ' ');
    return [spans.length, text.slice(0, spans[0].start).replace(/\s/g, ''), words];
  });
}

async function assertSameWords(format, source, change) {
  const document = documentOf(marked(source));
  const { back, problems } = await roundTrip(format, document, change);
  assert.deepEqual([wordsOf(back), problems], [wordsOf(document), []]);
}

for (const format of WRITABLE_FORMATS) {
  describe(`an export as ${format.name}`, () => {
    // https://github.com/HumanSignal/label-studio/issues/1347
    // https://github.com/inception-project/inception/issues/1811
    it('needs no correction after and within astral characters', () =>
      assertSameWords(format, '😀😀 [a 𝒳 b] and [flu].'));

    // https://github.com/nlplab/brat/issues/853
    it('marks the same words with LF, CRLF and both', async () => {
      for (const [first, second] of [
        ['\n', '\n'],
        ['\r\n', '\r\n'],
        ['\r\n', '\n'],
      ]) {
        await assertSameWords(format, `[gout]${first}a [flu]${second}and [cold]${first}`);
      }
    });

    // https://github.com/inception-project/inception/issues/4791
    it('keeps a mention at offset 0 with a byte-order mark, in UTF-16 and gzipped', async () => {
      const utf16 = (content) => iconv.encode(content, 'utf-16le', { addBOM: true });
      const gzip = (content, file) =>
        file.endsWith('.referent.jsonl') ? content : gzipSync(content);
      for (const change of [undefined, (content) => `\ufeff${content}`, utf16, gzip]) {
        await assertSameWords(format, '[Gout] é [flu]', change);
      }
    });

    // https://github.com/nlplab/brat/issues/1169
    it('keeps spans with CR, LF and tabs inside', () =>
      assertSameWords(format, 'A [b\r\nc] [d\te] [f\ng] [h\ri].'));

    // https://github.com/doccano/doccano/issues/187
    it('round-trips the id, span, class and link, or lists what it lost', async () => {
      const unit = fc.constantFrom('a', ' ', '😀', 'e\u0301', '\r\n', '\n', '\t', '|');
      const piece = fc.string({ unit });
      const links = fc.constantFrom(
        CONCEPT,
        { kind: 'concepts', ids: ['A', 'B'] },
        { kind: 'nil' },
        { kind: 'nil', cluster: 'NIL7' },
      );
      const check = async (before, inside, after, link) => {
        const document = documentOf(marked(`${before}[x${inside}y]${after}`), link);
        const { back, losses, problems } = await roundTrip(format, document);
        // TEI reads an element without a link as no mention, and none can cross a paragraph.
        fc.pre(!format.copiesText || (link.kind !== 'nil' && !/\n\s*\n/.test(inside)));
        const id = format.copiesText ? 'd.xml' : 'd';
        assert.deepEqual([back.id, wordsOf(back), problems], [id, wordsOf(document), []]);
        const [read] = back.mentions;
        assert.equal(read.className, /them: classes \(/.test(losses) ? undefined : 'T');
        if (!/composite|NIL/.test(losses) || link === CONCEPT) {
          assert.deepEqual(read.link, link);
        }
      };
      await fc.assert(fc.asyncProperty(piece, piece, piece, links, check), {
        seed: 2,
        numRuns: 25,
      });
    });
  });
}
