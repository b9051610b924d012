// What users have stored must open in every later release. The fixtures are never edited.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { referent } from '../../../src/formats/referent';
import { formatSidecar, parseSidecar } from '../../../src/formats/sidecar';
import { parseConfig } from '../../../src/workspace/config/config';
import { readTeam } from '../../../src/workspace/config/team';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { readGoldAgreement } from '../../../src/workspace/corpus/goldAgreement';
import { quote } from '../../../src/text/span';
import { collect, listener, readAs } from '../../support/core';

const fixture = (name) => path.join(__dirname, '../../fixtures/stored', name);
const contentOf = (name) => readFileSync(fixture(name), 'utf8');
const asNewer = (content) => content.replace(/"version": ?1/, '"version":99');

describe('version 1', () => {
  it('of a sidecar opens whole and is written back to the byte', async () => {
    const content = contentOf('v1.txt.referent.jsonl');
    assert.equal(formatSidecar(parseSidecar('f', content)), content);
    const context = listener();
    const [{ text, mentions }] = await collect(readCorpus([fixture('v1.txt')], context));
    assert.deepEqual(
      mentions.map(({ spans, status }) => `${quote(text, spans)} ${status}`),
      [
        'Mercury REVIEWED',
        'lung cancer NOT_SURE',
        'lung and liver cancer SELECTED',
        'Cassini REVIEWED',
        'Lead REJECTED',
      ],
    );
    assert.deepEqual(
      context.problems.map(({ line, message }) => [line, message]),
      [[7, '"Venus" is no longer found in the text']],
    );
  });

  it("of a sidecar keeps an imported document's id, sections and sentences", async () => {
    const content = contentOf('v1-layout.txt.referent.jsonl');
    assert.equal(formatSidecar(parseSidecar('f', content)), content);
    const [read] = await collect(readCorpus([fixture('v1-layout.txt')], listener()));
    const parts = [...read.sections, ...read.sentences].map((part) => quote(read.text, [part]));
    assert.deepEqual([read.id, ...parts], ['a/1', '😀 Gout', 'A flu.']);
  });

  it('of a documents file opens whole and is written back to the byte', async () => {
    const content = contentOf('v1.documents.jsonl');
    const {
      documents: [document],
    } = await readAs(referent, content);
    assert.equal(quote(document.text, document.mentions[0].spans), 'Mercury');
    assert.equal(referent.write(document, assert.fail), content);
  });

  it('of referent.json opens whole', () => {
    const root = path.resolve('project');
    const config = parseConfig(path.join(root, 'referent.json'), contentOf('v1.referent.json'));
    assert.equal(config.vocabulary.knowledgeBases[0].path, path.join(root, 'kb', 'terms.csv'));
    assert.equal(config.vocabulary.matching.nested, true);
    assert.equal(config.covers(path.join(root, 'texts', 'a.xml')), true);
    assert.equal(config.covers(path.join(root, 'texts', 'drafts', 'a.txt')), false);
  });
});

describe('version 2', () => {
  const SAID = [
    ['Ada', 'REVIEWED', 'Person', undefined],
    ['gout', 'REVIEWED', 'Disease', { negated: 'true' }],
    ['flu', 'NOT_SURE', undefined, { certainty: 'possible', negated: 'false' }],
  ];
  const saidIn = ({ text, mentions }) =>
    mentions.map((one) => [quote(text, one.spans), one.status, one.className, one.attributes]);

  it('of a sidecar opens whole and is written back to the byte', async () => {
    const content = contentOf('v2.txt.referent.jsonl');
    assert.equal(formatSidecar(parseSidecar('f', content)), content);
    const [document] = await collect(readCorpus([fixture('v2.txt')], listener()));
    assert.deepEqual(saidIn(document), SAID);
  });

  it('of a documents file opens whole and is written back to the byte', async () => {
    const content = contentOf('v2.documents.jsonl');
    const { documents } = await readAs(referent, content);
    assert.deepEqual(saidIn(documents[0]), SAID);
    assert.equal(referent.write(documents[0], assert.fail), content);
  });

  it('is written only for a sidecar that needs it', () => {
    const sidecar = parseSidecar('f', contentOf('v2.txt.referent.jsonl'));
    const versionOf = (changes) =>
      JSON.parse(formatSidecar({ ...sidecar, ...changes }).split('\n')[0]).version;
    const [classAlone, negated] = sidecar.records;
    const plain = { ...negated, mention: { ...negated.mention, attributes: undefined } };
    assert.equal(versionOf({ records: [classAlone] }), 2);
    assert.equal(versionOf({ records: [negated] }), 2);
    assert.equal(versionOf({ records: [plain] }), 1);
    assert.equal(versionOf({ records: [plain], unread: [{ text: '{' }] }), 2);
  });
});

describe("a team's files", () => {
  it('open whole', async () => {
    const root = fixture('v1-team');
    const { annotators, overlap, gold } = (await readTeam(root))!;
    assert.deepEqual([annotators, overlap], [['annotator-a', 'annotator-b'], 1]);
    assert.equal((await readGoldAgreement(gold!, assert.fail))?.texts, 1);
    const text = 'v1-team/annotators/annotator-a/a.txt';
    const [{ finishedBy }] = await collect(readCorpus([fixture(text)], listener()));
    assert.deepEqual(finishedBy, ['annotator-a']);
    const content = contentOf(`${text}.referent.jsonl`);
    assert.equal(formatSidecar(parseSidecar('f', content)), content);
  });
});

describe('a newer version', () => {
  it('is refused in every stored format', async () => {
    const refusal = /f?:\d+: this is format version 99, .* update Referent/;
    assert.throws(() => parseSidecar('f', asNewer(contentOf('v1.txt.referent.jsonl'))), refusal);
    assert.throws(() => parseConfig('f', asNewer(contentOf('v1.referent.json'))), refusal);
    await assert.rejects(readAs(referent, asNewer(contentOf('v1.documents.jsonl'))), refusal);
  });
});
