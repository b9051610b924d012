import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { doccano } from '../../src/formats/doccano';
import { labelStudio } from '../../src/formats/labelStudio';
import { mentionTable } from '../../src/formats/mentionTable';
import { prodigy } from '../../src/formats/prodigy';
import { linkedIds } from '../../src/model/mention';
import { quote } from '../../src/text/span';
import { readAs } from '../support/core';
import { jsonLines } from '../support/summaries';

const contentOf = (file) => readFileSync(path.join(process.env.REFERENT_DATA, file), 'utf8');
const linesOf = (content) => content.split(/\r?\n/).filter(Boolean);

async function read(format, content, options = {}) {
  assert.ok(format.detect(content.slice(0, 64 * 1024)));
  const { documents, problems } = await readAs(format, content, options);
  assert.deepEqual(
    problems.filter(({ severity }) => severity === 'error'),
    [],
  );
  return documents;
}

const wordsOf = (documents) =>
  documents.flatMap(({ text, mentions }) => mentions.map(({ spans }) => quote(text, spans)));

describe("annotation tools' exports and tables", () => {
  it("reads the links that people chose in Prodigy's linking tutorial", async () => {
    const content = contentOf('prodigy/emerson_annotated_text.jsonl');
    const mentions = (await read(prodigy, content)).flatMap((document) => document.mentions);
    assert.deepEqual(
      mentions.map(linkedIds),
      linesOf(content).map((line) => JSON.parse(line).accept),
    );
    assert.ok(
      mentions.every(({ status, meanings }) => status === 'REVIEWED' && meanings.length === 3),
    );
    assert.equal(mentionTable.detect(contentOf('prodigy/entities.csv')), false);
  });

  it("reads Label Studio's annotations, and not its drafts or predictions", async () => {
    const content = contentOf('label-studio/label_studio_export.json');
    const results = JSON.parse(content).flatMap(({ annotations }) => annotations[0].result);
    assert.deepEqual(
      wordsOf(await read(labelStudio, content)),
      results.map(({ value }) => value.text),
    );
  });

  it("leaves doccano's offsets alone in a script without blanks", async () => {
    const records = linesOf(contentOf('doccano/cbdb.admin.jsonl')).map((line) => JSON.parse(line));
    assert.deepEqual(
      wordsOf(await read(doccano, jsonLines(...records))),
      records.flatMap(({ data, label }) => label.map(([start, end]) => data.slice(start, end))),
    );
  });

  for (const corpus of ['kore50', 'rbb', 'reuters50']) {
    it(`reads every row of the nel_errors table for ${corpus}`, async () => {
      const content = contentOf(`nel-errors/${corpus} - Annotations.tsv`);
      const rows = (await read(mentionTable, content, { side: 'system' })).flatMap(
        ({ id, mentions }) =>
          mentions.map((mention) => {
            const [{ start, end }] = mention.spans;
            return [id, start, end, linkedIds(mention).join('|')].join('\t');
          }),
      );
      const written = linesOf(content)
        .slice(1)
        .map((line) => line.split('\t', 4).join('\t'));
      assert.deepEqual(rows.sort(), written.sort());
    });
  }
});
