import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { biocJson } from '../../../src/formats/bioc/json';
import { biocXml } from '../../../src/formats/bioc/xml';
import { brat } from '../../../src/formats/brat';
import { formatNamed } from '../../../src/formats/registry';
import { formatSidecar, parseSidecar } from '../../../src/formats/sidecar';
import { linkTo } from '../../../src/model/mention';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { collect, listener, readAs, writeAs } from '../../support/core';
import { relink } from '../../support/roundTrip';
import { makeFolder } from '../../support/workspace';

const documentWith = (attributes, fields = {}) => ({
  id: 'a',
  text: 'No gout.',
  sections: [],
  mentions: [
    {
      spans: [{ start: 3, end: 7 }],
      className: 'Disease',
      attributes,
      status: 'SELECTED',
      link: linkTo('X:1'),
      meanings: [],
      ...fields,
    },
  ],
});

const readOne = async (format, content) => (await readAs(format, content)).documents[0];
const write = (format, document) => writeAs(format, [document]).content;

describe('attributes', () => {
  describe('in brat', () => {
    const LINES = [
      'A9\tCertainty T1 Low',
      'T1\tDisease 3 7\tgout',
      'M2\tNegated T1',
      'A3\tFamily T1 true',
      'T2\tDenial 0 2\tNo',
      'E1\tDenial:T2 Theme:T1',
      'A4\tSpeculated E1',
      'A5\tShort T2',
      'R1\tOf Arg1:T2 Arg2:T1',
      'A6\tDoubtful R1',
    ].map((line) => `${line}\n`);

    it('belong to the mention or its event, and are written back to the byte', async () => {
      const document = await readOne(brat, LINES.join(''));
      assert.deepEqual(
        document.mentions.map(({ attributes }) => attributes),
        [
          { Certainty: 'Low', Negated: 'true', Family: 'true' },
          { Speculated: 'true', Short: 'true' },
        ],
      );
      assert.deepEqual(writeAs(brat, [document]).content, LINES.join(''));
    });

    it('change, go and come without touching other lines', async () => {
      const document = await readOne(brat, LINES.join(''));
      document.mentions[0].attributes = { Certainty: 'High', Family: 'true', Side: 'left' };
      const expected = LINES.with(0, 'A9\tCertainty T1 High\n').toSpliced(
        2,
        2,
        LINES[3],
        'A1\tSide T1 left\n',
      );
      assert.equal(write(brat, document), expected.join(''));
    });

    it('are declared in annotation.conf, and a blank in a name is counted', () => {
      const document = documentWith({ 'body side': 'left', negated: 'true' });
      const settings = brat.folderSettings();
      settings.add(document);
      assert.match(
        settings.files()['annotation.conf'],
        /\[attributes\]\nbody_side\tArg:<ANY>, Value:left\nnegated\tArg:<ANY>\n/,
      );
      assert.match(writeAs(brat, [document]).losses.join(), /^spellings of attributes/);
    });
  });

  describe('in BioC', () => {
    const withInfons = (infons) => {
      const collection = JSON.parse(write(biocJson, documentWith()));
      collection.documents[0].passages[0].annotations[0].infons = infons;
      return JSON.stringify(collection);
    };
    const infonsOf = (document) =>
      JSON.parse(write(biocJson, document)).documents[0].passages[0].annotations[0].infons;
    const INFONS = {
      negated: true,
      type: 'Disease',
      identifier: 'X:1',
      updated_at: '2020',
      name: 'Gout',
      valid: true,
      status: 'past',
    };

    it('are the infons that are neither bookkeeping nor about the concept', async () => {
      const document = await readOne(biocJson, withInfons(INFONS));
      assert.deepEqual(document.mentions[0].attributes, { negated: 'true', status: 'past' });
      assert.deepEqual(Object.entries(infonsOf(document)), Object.entries(INFONS));
      document.mentions[0].attributes = { status: 'current' };
      const { negated: _, ...others } = INFONS;
      assert.deepEqual(infonsOf(document), { ...others, status: 'current' });
    });

    it('come back under any name, and never pass for a class, link or status', async () => {
      const name = fc.constantFrom(
        ...'negated type class identifier status note source hpo_id Disease attribute:x'.split(' '),
      );
      const value = fc.constantFrom('true', 'false', 'low', 'MESH:D000001', 'REVIEWED', '2');
      const fields = fc.constantFrom(
        {},
        { status: 'REVIEWED', note: 'Sure?' },
        { status: 'TO_DISAMBIGUATE', link: undefined, className: undefined },
      );
      const attributes = fc.dictionary(name, value, { minKeys: 1, noNullPrototype: true });
      const saidBy = ({ mentions: [one] }) => [one.attributes, one.className, one.link, one.status];
      const comesBack = async (given, more, format) => {
        const document = documentWith(given, more);
        assert.deepEqual(saidBy(await readOne(format, write(format, document))), saidBy(document));
      };
      await fc.assert(
        fc.asyncProperty(attributes, fields, fc.constantFrom(biocXml, biocJson), comesBack),
        { seed: 1, numRuns: 200 },
      );
    });
  });

  it("are a table's further columns, however a spreadsheet spells them", async () => {
    const { documents, problems } = await readAs(
      formatNamed('table'),
      'document,start,end,concept_id,negated,side,created_at\na,3,7,X:1,TRUE,NA,2020\n',
    );
    assert.deepEqual(documents[0].mentions[0].attributes, { negated: 'true' });
    assert.match(problems[0].message, /read "negated" as attributes; kept "side", "created_at"/);
  });

  for (const name of ['pubtator', 'nif', 'neleval', 'elevant', 'web-annotation', 'semtext-plain']) {
    it(`are counted when ${name} leaves them out`, () => {
      const { losses } = writeAs(formatNamed(name), [documentWith({ negated: 'true' })]);
      assert.equal(losses.filter((what) => what === 'attributes "negated"').length, 1);
    });
  }

  describe('that version 1 kept in metadata', () => {
    const folder = path.join(__dirname, '../../fixtures/stored/v1-attributes');
    const readStored = async (name) =>
      (await collect(readCorpus([path.join(folder, `${name}.txt`)], listener())))[0];
    const EXPECTED = {
      brat: [{ Negated: 'true' }, { Certainty: 'Low' }],
      bioc: [{ negated: 'true', severity: 'mild' }],
      webanno: [{ negated: 'true' }],
      table: [{ assertion: 'absent' }],
    };

    for (const [name, expected] of Object.entries(EXPECTED)) {
      it(`show for ${name}, and stay removed once they are removed`, async () => {
        const attributesIn = (mentions) => mentions.map(({ attributes }) => attributes);
        assert.deepEqual(attributesIn((await readStored(name)).mentions), expected);
        const stored = readFileSync(path.join(folder, `${name}.txt.referent.jsonl`), 'utf8');
        const sidecar = parseSidecar('f', stored);
        sidecar.records.forEach(({ mention }) => delete mention.attributes);
        const { records } = parseSidecar('f', formatSidecar(sidecar));
        assert.deepEqual(
          attributesIn(records.map(({ mention }) => mention)),
          expected.map(() => undefined),
        );
      });
    }

    it('outlast a decision, which saves the sidecar anew', async () => {
      const cwd = makeFolder();
      cpSync(folder, cwd, { recursive: true });
      await relink(cwd, 'brat.txt', 3, 'X:2');
      const [{ mentions }] = await collect(readCorpus([path.join(cwd, 'brat.txt')], listener()));
      assert.deepEqual(
        mentions.map(({ attributes }) => attributes),
        EXPECTED.brat,
      );
      assert.deepEqual(mentions[0].link, linkTo('X:2'));
    });

    it('are exported once, with their ids', async () => {
      const lines = write(brat, await readStored('brat')).split('\n');
      assert.deepEqual(
        lines.filter((line) => line.startsWith('A')),
        ['A7\tNegated T1', 'A2\tCertainty T2 Low', 'A3\tDoubtful R1'],
      );
      assert.match(write(biocJson, await readStored('bioc')), /"negated":true/);
    });
  });
});
