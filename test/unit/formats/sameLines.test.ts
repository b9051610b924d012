// An export of a corpus differs from it only where something was changed.
import assert from 'node:assert/strict';
import path from 'node:path';
import { formatNamed } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { readCorpus } from '../../../src/workspace/corpus/corpus';
import { writeCorpus } from '../../../src/workspace/corpus/exportCorpus';
import { ConvertedDocuments } from '../../../src/workspace/tasks/conversionInput';
import { collect, listener, writeAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';

/** An arrow stands for a tab. */
const file = (...lines) => lines.map((line) => `${line.replaceAll(' → ', '\t')}\n`).join('');

/** Imports the first file as gold into texts with sidecars, and reads those. */
async function imported(files) {
  const folder = makeFolder(files);
  const inputs = [path.join(folder, Object.keys(files)[0])];
  const { report } = listener();
  const texts = {
    format: formatNamed('referent'),
    path: path.join(folder, 'texts'),
    isFolder: true,
  };
  await writeCorpus(
    new ConvertedDocuments({ inputs, to: 'referent', reviewed: true }, { report }),
    texts,
    report,
  );
  const documents = await collect(readCorpus([texts.path], { report }));
  return documents.map(({ metadata: { 'referent-import': _, ...metadata } = {}, ...rest }) => ({
    ...rest,
    metadata,
  }));
}

function exported(name, documents) {
  const format = formatNamed(name);
  return writeAs(format.styledAfter?.(documents[0]) ?? format, documents);
}

const added = (start, end, link) => ({
  spans: [{ start, end }],
  className: 'X',
  status: link ? 'SELECTED' : 'TO_DISAMBIGUATE',
  link,
  meanings: [],
});

describe('an export of imported PubTator', () => {
  const content = file(
    '',
    '1|t|Lung and liver cancer.',
    '1|a|A "flu" and A7T.',
    '1 → 26 → 29 → Flu → Disease →  D3 → ',
    '1 → 0 → 21 → Lung and liver cancer → Disease → D1|D2 → Lung cancer|liver cancer',
    '1 → 9 → 14 → liver → Organ',
    '1 → 35 → 38 → A7T → Variant → p|SUB|A|7|T → RSID:9',
    '1 → CID → D4 → D1',
    '1 → Bind → 91 → D4 → Novel',
    '',
    '2|t|Gout and acne.',
    '2 → 0 → 13 → Gout and acne → Disease → D5,D6',
  );

  it('has the same lines', async () => {
    assert.equal(exported('pubtator', await imported({ a: content })).content, content);
  });

  it('drops the seventh column where it no longer fits the link', async () => {
    const documents = await imported({ a: content });
    const [composite, , , variant] = documents[0].mentions;
    composite.link = linkTo('D1', 'D9');
    documents[1].mentions[0].link = linkTo('D5', 'D7');
    const corrected = content.replace('D1|D2', 'D1|D9').replace('D5,D6', 'D5,D7');
    assert.equal(exported('pubtator', documents).content, corrected);
    composite.link = linkTo('D9');
    variant.link = linkTo('rs8');
    const expected = corrected.replace(/D1\|D9.*/, 'D9').replace(/p\|SUB.*/, 'rs8');
    assert.equal(exported('pubtator', documents).content, expected);
  });

  for (const name of ['bioc', 'bioc-json']) {
    it(`keeps its relations through ${name}, and names what that leaves out`, async () => {
      const bioc = exported(name, await imported({ a: content }));
      assert.deepEqual([...new Set(bioc.losses)], ['PubTator columns after the id']);
      const documents = await imported({ b: bioc.content });
      assert.deepEqual(
        documents[0].metadata.bioc.relations.map(({ infons }) => infons),
        [
          { relation: 'CID', Chemical: 'D4', Disease: 'D1' },
          { type: 'Bind', entity1: '91', entity2: 'D4', novel: 'Novel' },
        ],
      );
      assert.match(
        exported('pubtator', documents).content,
        /^1\tCID\tD4\tD1\n1\tBind\t91\tD4\tNovel\n\n/m,
      );
    });
  }

  it('counts each relation that another format leaves out', async () => {
    const { losses } = exported('brat', await imported({ a: content }));
    assert.equal(losses.filter((loss) => loss === 'relations').length, 2);
  });
});

describe('an export of imported BioC', () => {
  const annotation = (id, offset, words, ...infons) => [
    `<annotation id='${id}'>`,
    ...infons.map(([key, value]) => `<infon key="${key}">${value}</infon>`),
    `<location offset='${offset}' length='${words.length}' />`,
    `<text>${words}</text>`,
    '</annotation>',
  ];
  const collection = (...annotations) =>
    file(
      "<?xml version='1.0' encoding='UTF-8'?><!DOCTYPE collection SYSTEM 'BioC.dtd'>",
      '<collection>\n<source>Lab</source>\n<date>0/0/0</date>\n<key>lab.key</key>',
      '<document>\n<id>1</id>\n<passage>\n<infon key="year">2001</infon>\n<infon key="type">title</infon>',
      '<offset>0</offset>\n<text>Gout and flu in Ann&apos;s ship</text>',
      ...annotations.flat(),
      '</passage>\n</document>\n</collection>',
    );
  const flu = annotation(1, 9, 'flu', ['MESH', 'D2'], ['type', 'X'], ['annotator', 'Bo']);
  const both = (...infons) => annotation(2, 0, 'Gout and flu', ['type', 'X'], ...infons);
  const composite = both(['CompositeRole', 'CompositeMention'], ['MESH', 'D1|D2']);

  it('has the same lines', async () => {
    const content = collection(flu, composite);
    assert.deepEqual(exported('bioc', await imported({ a: content })), { content, losses: [] });
  });

  it("changes no other annotation's id, and uses the corpus's infon for a new link", async () => {
    const [document] = await imported({ a: collection(flu, composite) });
    document.mentions = [
      { ...document.mentions[0], link: linkTo('D9') },
      added(22, 26, linkTo('D3')),
    ];
    const content = collection(
      both(['MESH', 'D9']),
      annotation(3, 22, 'ship', ['type', 'X'], ['MESH', 'D3']),
    );
    assert.deepEqual(exported('bioc', [document]), { content, losses: [] });
  });

  it('has the status of what a person decided', async () => {
    const [document] = await imported({ a: collection(flu) });
    document.mentions[0].provenance = { author: 'Cy' };
    assert.match(exported('bioc', [document]).content, /"status">REVIEWED<[^]*"annotator">Cy</);
  });

  it('has the same lines as JSON', async () => {
    const annotations = [
      {
        text: 'é',
        id: 'a',
        infons: { cui: 'C1', type: 'X' },
        locations: [{ length: 1, offset: 0 }],
      },
    ];
    const passages = [
      {
        infons: { type: 'title' },
        offset: 0,
        text: 'é',
        sentences: [],
        annotations,
        relations: [],
      },
    ];
    const documents = [{ id: '1', infons: {}, passages, relations: [] }];
    const json = JSON.stringify(
      { date: '', source: 'Lab', key: '', documents, infons: {} },
      null,
      4,
    );
    const content = `${json.replaceAll('é', '\\u00e9')}\n`;
    assert.deepEqual(exported('bioc-json', await imported({ a: content })), {
      content,
      losses: [],
    });
  });
});

describe('an export of imported brat', () => {
  const pair = (content) => ({ 'a.ann': content, 'a.txt': 'Sleepy with sore left knees' });
  const content = file(
    'T2 → Sign 12 16;22 27 → sore ... knees',
    'T1 → Sign 0 6 → Sleepy',
    'R1 → With Arg1:T1 Arg2:T2',
    '#4 → AnnotatorNotes T1 → how much?',
    'N7 → Reference T1 A:1 → Somnolence',
    'N3 → Reference T2 A:2 → Knee pain',
  );

  it('has the same lines', async () => {
    assert.deepEqual(exported('brat', await imported(pair(content))), { content, losses: [] });
  });

  it('has a changed link on its old line, and a new mention under new ids', async () => {
    const [document] = await imported(pair(content));
    document.mentions[0].link = linkTo('A:9');
    document.mentions.push(added(17, 21, linkTo('A:3')));
    const expected =
      content.replace('A:1\tSomnolence', 'A:9\tSleepy') +
      file('T3 → X 17 21 → left', 'N1 → Reference T3 A:3 → left');
    assert.equal(exported('brat', [document]).content, expected);
  });

  for (const [where, code, lines] of [
    ['types', '279900001 | Drowsy |', (each) => [`TT1 → ${each} 0 6 → Sleepy`]],
    ['notes', '8995/3', (each) => ['T1 → X 0 6 → Sleepy', `#1 → AnnotatorNotes T1 → ${each}`]],
    ['attributes', 'C0990001', (each) => ['T1 → X 0 6 → Sleepy', `A1 → CUI T1 ${each}`]],
  ]) {
    it(`keeps codes in the ${where}, while they can be read from there`, async () => {
      const [document] = await imported(pair(file(...lines(code))));
      assert.equal(exported('brat', [document]).content, file(...lines(code)));
      document.mentions[0].link = linkTo('279900002');
      assert.equal(exported('brat', [document]).content, file(...lines('279900002')));
      document.mentions[0].link = linkTo('Sleep');
      const [again] = await imported(pair(exported('brat', [document]).content));
      assert.deepEqual(again.mentions[0].link, linkTo('Sleep'));
    });
  }
});

describe('an export of a file from Windows', () => {
  const passage = '<passage>\n<offset>0</offset>\n<text>Gout</text>\n</passage>';
  const header = '<source>Lab</source>\n<date></date>\n<key></key>';
  const xml = file(
    `<collection>\n${header}\n<document>\n<id>1</id>`,
    passage,
    '</document>\n</collection>',
  );
  for (const [name, fileName, lines] of [
    ['pubtator', 'a', file('1|t|Gout', '1|a|', '1 → 0 → 4 → Gout → X → D1', '')],
    ['brat', 'a.ann', file('T1 → X 0 4 → Gout', 'N1 → Reference T1 A:1 → Gout')],
    ['bioc', 'a', xml.replace('<offset>', '<infon key="type">title</infon>\n<offset>')],
  ]) {
    it(`has its line ends as ${name}`, async () => {
      const content = lines.replaceAll('\n', '\r\n');
      const documents = await imported({
        [fileName]: content,
        ...(name === 'brat' && { 'a.txt': 'Gout' }),
      });
      assert.equal(exported(name, documents).content, content);
    });
  }
});

describe('ids with separators', () => {
  const links = [
    ['D1+D2'],
    ['1,2'],
    ['A:1;A:2'],
    ['a|b', 'C++'],
    ['p|SUB|A|7|T'],
    ['p|SUB|A|7|T', 'D1'],
  ];
  for (const name of ['pubtator', 'bioc', 'bioc-json', 'brat']) {
    it(`come back from ${name}`, async () => {
      const mentions = links.map((ids, at) => added(at, at + 1, linkTo(...ids)));
      const { content } = exported(name, [{ id: 'a', text: 'abcdef', sections: [], mentions }]);
      const files = name === 'brat' ? { 'a.ann': content, 'a.txt': 'abcdef' } : { a: content };
      const [document] = await imported(files);
      assert.deepEqual(
        document.mentions.map(({ link }) => link.ids),
        links,
      );
    });
  }
});

describe('a class that looks like an id', () => {
  for (const name of ['pubtator', 'bioc']) {
    it(`comes back from ${name} as a class`, async () => {
      const mentions = [{ ...added(0, 4), className: 'CL:0000540' }];
      const { content } = exported(name, [{ id: 'a', text: 'Cell', sections: [], mentions }]);
      const [
        {
          mentions: [{ className, link }],
        },
      ] = await imported({ a: content });
      assert.deepEqual([className, link], ['CL:0000540', undefined]);
    });
  }
});
