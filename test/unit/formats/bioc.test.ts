import assert from 'node:assert/strict';
import path from 'node:path';
import { biocJson } from '../../../src/formats/bioc/json';
import { biocXml } from '../../../src/formats/bioc/xml';
import { detectFormat } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { Input } from '../../../src/io/input';
import { collect, listener, mark, readAs, writeAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const infonsOf = (infons) =>
  Object.entries(infons)
    .map(([key, value]) => `<infon key="${key}">${value}</infon>`)
    .join('');

const annotation = (offset, length, text, infons = {}, id = offset) =>
  `<annotation id="${id}">${infonsOf(infons)}<location offset="${offset}" length="${length}"/>` +
  `<text>${text}</text></annotation>`;

const piece =
  (name) =>
  (offset, text, ...rest) =>
    `<${name}><offset>${offset}</offset><text>${text}</text>${rest.join('')}</${name}>\n`;
const passage = piece('passage');
const sentence = piece('sentence');

const collection = (...parts) =>
  `<collection><source/><date/><key/><document><id>d</id>\n${parts.join('')}</document></collection>`;

async function read(content, format = biocXml) {
  const { documents, problems } = await readAs(format, content);
  const [document] = documents;
  const spans = document?.mentions.flatMap((mention) => mention.spans);
  const shown = document?.text === undefined ? undefined : mark(document.text, spans);
  const messages = problems.map(({ line, message }) => `${line}: ${message}`).join('\n');
  return { document, documents, shown, messages };
}

describe('BioC', () => {
  describe('offsets', () => {
    for (const [unit, first, second, notice] of [
      ['code points', 3, 7, /^$/],
      ['bytes', 7, 11, /^$/],
      ['UTF-16 units', 4, 8, /count UTF-16 units/],
    ]) {
      it(`may count ${unit}`, async () => {
        const { shown, messages } = await read(
          collection(
            passage(0, 'é😀 flu', annotation(first, 3, 'flu')),
            passage(second, 'a cold', annotation(second + 2, 4, 'cold')),
          ),
        );
        assert.equal(shown, 'é😀 [flu]\na [cold]');
        assert.match(messages, notice);
      });
    }

    it('may count a CRLF that XML reads as LF', async () => {
      const { shown, messages } = await read(
        collection(
          passage(0, 'a\r\nflu', annotation(3, 3, 'flu')),
          passage(7, 'b\r\ncold', annotation(10, 4, 'cold')),
        ),
      );
      assert.equal(shown, 'a\r\n[flu]\nb\r\n[cold]');
      assert.match(messages, /CRLF/);
    });

    it('may start again in each sentence, even where they fit the first one too', async () => {
      const sentences =
        sentence(0, 'Flu hit.') + sentence(10, 'Flu left.', annotation(0, 3, 'Flu'));
      const { shown, document, messages } = await read(collection(passage(0, '', sentences)));
      assert.equal(shown, 'Flu hit.  [Flu] left.');
      assert.deepEqual(document.sentences, [
        { start: 0, end: 8 },
        { start: 10, end: 19 },
      ]);
      assert.match(messages, /start again in each sentence/);
    });

    it('go with a passage that overlaps the one before', async () => {
      const { shown, messages } = await read(
        collection(passage(0, 'A title'), passage(5, 'a cold', annotation(7, 4, 'cold'))),
      );
      assert.equal(shown, 'A title\na [cold]');
      assert.match(messages, /overlap/);
    });

    it('order the passages, and leave blanks for the gaps', async () => {
      const { shown } = await read(collection(passage(7, 'two'), passage(0, 'one')));
      assert.equal(shown, 'one  \n\ntwo');
    });

    it('cannot ask for a huge gap', async () => {
      const { documents, messages } = await read(collection(passage(9e12, 'far')));
      assert.deepEqual(documents, []);
      assert.match(messages, /^1: .*gaps of more than 1,000,000 characters/);
    });

    it('are kept where there is no text', async () => {
      const { document } = await read(collection(passage(40, '', annotation(44, 3, 'flu'))));
      assert.equal(document.text, undefined);
      assert.deepEqual(document.mentions[0].spans, [{ start: 44, end: 47 }]);
    });
  });

  it('reads an annotation that every passage repeats once', async () => {
    const flu = annotation(0, 3, 'Flu');
    const { shown, messages } = await read(
      collection(passage(0, 'Flu', flu), passage(4, 'Flu again', flu)),
    );
    assert.equal(shown, '[Flu]\nFlu again');
    assert.match(messages, /read once/);
  });

  it('skips a bad annotation alone, with its line', async () => {
    const annotations = [annotation(0, 1, 'a'), annotation('x', 1, 'b'), annotation(2, 1, 'zzz')];
    const { shown, messages } = await read(
      collection(passage(0, 'a b c', annotations.join('\n'), annotation(4, 1, 'c'), '<b/>')),
    );
    assert.equal(shown, '[a] b [c]');
    assert.match(messages, /3: a location needs .* not "x"/);
    assert.match(messages, /4: the offsets cover "b", not "zzz"/);
    assert.match(messages, /4: BioC has no <b> within <passage>/);
  });

  for (const [infons, link, className] of [
    [{ type: 'Disease', MESH: 'D1|D2' }, linkTo('D1', 'D2'), 'Disease'],
    [{ identifier: 'MESH:D1,MESH:D2' }, linkTo('MESH:D1', 'MESH:D2')],
    [{ 'NCBI Gene': '1;2' }, linkTo('1', '2')],
    [{ MESH: 'D1', concept_id: 'C2' }, linkTo('C2')],
    [{ CHEBI: '15377' }, linkTo('CHEBI:15377')],
    [{ identifier: 'tmVar:p|SUB|V|600|E;RS#:1' }, linkTo('tmVar:p|SUB|V|600|E;RS#:1')],
    [{ Identifier: '-' }, { kind: 'nil' }],
    [{ identifier: 'None' }, { kind: 'nil' }],
    [{ identifier: '', updated_at: '2020-01-01T10:00:00Z' }, undefined],
    [{ type: 'custom.Span', value: 'PER', kb: 'http://x.org/1' }, linkTo('http://x.org/1'), 'PER'],
  ]) {
    it(`reads and writes back the infons ${JSON.stringify(infons)}`, async () => {
      const { document } = await read(collection(passage(0, 'a', annotation(0, 1, 'a', infons))));
      assert.deepEqual(document.mentions[0].link, link);
      assert.equal(document.mentions[0].className, className);
      const [written] = JSON.parse(writeAs(biocJson, [document]).content).documents;
      assert.deepEqual(written.passages[0].annotations[0].infons, infons);
    });
  }

  it("names INCEpTION's export of an annotator by its folder", async () => {
    const content = collection(passage(0, 'a', annotation(0, 1, 'a')));
    const folder = makeFolder({
      'case.txt/d.xml': content.replace('<key/>', '<key>d</key>'),
      'case.txt/other.xml': content,
    });
    const readFile = async (name) => {
      const input = await Input.fromFile(path.join(folder, 'case.txt', name), listener());
      const [{ id, mentions }] = await collect(biocXml.read(input));
      return [id, mentions[0].provenance?.author];
    };
    assert.deepEqual(await readFile('d.xml'), ['case.txt', 'd']);
    assert.deepEqual(await readFile('other.xml'), ['d', undefined]);
  });

  describe('as JSON', () => {
    const infons = { identifier: 'MESH:D1', normalized_id: 'D1', valid: true, type: 'Disease' };
    const flu = { id: '7', infons, text: 'flu', locations: [{ offset: 2, length: 3 }] };
    const term = { id: '8', infons: { type: 'Indexing' }, text: '', locations: [] };
    const relation = { id: 'R1', infons: { type: 'Is' }, nodes: [{ refid: '7', role: 'what' }] };
    const title = { infons: { type: 'title', year: '2001' }, offset: 0, text: 'A flu' };
    const article = {
      id: '1',
      journal: 'J',
      infons: { license: 'none' },
      annotations: [],
      passages: [{ ...title, sentences: [], annotations: [flu, term], relations: [] }],
      relations: [relation],
    };
    const readArticle = async () => (await read(JSON.stringify(article), biocJson)).document;

    for (const [name, content] of Object.entries({
      'a collection': JSON.stringify({ source: '', documents: [article] }, null, 2),
      'a list of collections': JSON.stringify([{ documents: [article] }]),
      "PubTator 3's wrapper": JSON.stringify({ PubTator3: [article] }),
      'a document on each line': `${JSON.stringify(article)}\n${JSON.stringify(article)}\n`,
    })) {
      it(`may be ${name}`, async () => {
        assert.equal(detectFormat(content), biocJson);
        assert.equal((await read(content, biocJson)).shown, 'A [flu]');
      });
    }

    it('round-trips infons, relations, index terms and further keys', async () => {
      const { content, losses } = writeAs(biocJson, [await readArticle()]);
      assert.deepEqual(JSON.parse(content).documents, [article]);
      assert.deepEqual(losses, []);
    });

    it('round-trips relations through XML', async () => {
      const { document } = await read(writeAs(biocXml, [await readArticle()]).content);
      assert.deepEqual(document.metadata.bioc.relations, [relation]);
      assert.equal(document.mentions[0].metadata.bioc.id, '7');
    });

    it('keeps nothing of a link that has changed', async () => {
      const document = await readArticle();
      document.mentions[0].link = linkTo('MESH:D2');
      const [{ passages }] = JSON.parse(writeAs(biocJson, [document]).content).documents;
      const expected = { identifier: 'MESH:D2', valid: true, type: 'Disease' };
      assert.deepEqual(passages[0].annotations[0].infons, expected);
    });

    it('takes a deleted mention out of its relations', async () => {
      const { content, losses } = writeAs(biocJson, [{ ...(await readArticle()), mentions: [] }]);
      assert.deepEqual(JSON.parse(content).documents[0].relations[0].nodes, []);
      assert.deepEqual(losses, ["relations' references to missing annotations"]);
    });

    it('skips a bad document alone, with its line', async () => {
      const content = `{"documents": [\n {"id": "0"},\n ${JSON.stringify(article)}]}`;
      const { shown, messages } = await read(content, biocJson);
      assert.equal(shown, 'A [flu]');
      assert.match(messages, /^2: not a BioC document: "passages" is missing/);
    });
  });

  it('is not detected in other files', () => {
    for (const head of [
      '<collection><record><leader>1</leader></record></collection>',
      '<p>A <collection><document> is BioC.</p>',
      '[BioC](x) has {"passages": [{"infons": {}}]}',
      '{"id": "1", "text": "{\\"passages\\": [], \\"infons\\": {}}"}',
      '{"documents": [{"id": "1", "text": "a"}]}',
    ]) {
      assert.equal(biocXml.detect(head) || biocJson.detect(head), false, head);
    }
  });
});
