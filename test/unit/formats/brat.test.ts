import assert from 'node:assert/strict';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { brat } from '../../../src/formats/brat';
import { detectFormat } from '../../../src/formats/registry';
import { linkTo } from '../../../src/model/mention';
import { Input } from '../../../src/io/input';
import { collect, listener, mark, marked, readAs, writeAs } from '../../support/core';
import { makeFolder } from '../../support/workspace';

async function readFiles(files, name = 'a.ann') {
  const folder = makeFolder(files);
  const { problems, report } = listener();
  const input = await Input.fromFile(path.join(folder, name), { report });
  const [document] = await collect(brat.read(input));
  const messages = problems.map(({ severity, line, message }) => `${severity} ${line}: ${message}`);
  return { document, messages, folder };
}

const file = (...lines) => lines.map((line) => `${line}\n`).join('');
const read = (text, ...lines) => readFiles({ 'a.txt': text, 'a.ann': file(...lines) });
const write = (document) => writeAs(brat, [document]);
const marks = ({ text, mentions }) => mentions.map(({ spans }) => mark(text, spans));

function documentOf(source, fields = {}) {
  const { text, spans } = marked(source);
  const mention = { spans, className: 'X', status: 'TO_DISAMBIGUATE', meanings: [], ...fields };
  return { id: 'a', text, sections: [], mentions: [mention] };
}

const STORY = 'Ann moved to Paris, or Lutetia';
const STORY_LINES = [
  'T1\tPerson 0 3\tAnn',
  '#2\tAnnotatorNotes T1\twhich one?',
  'T7\tMove 4 9\tmoved',
  'T3\tCity 13 18\tParis',
  'N1\tReference T3 Wikidata:Q90\tParis, France',
  'T4\tCity 23 30\tLutetia',
  'E1\tMove:T7 Agent:T1 Goal:T3 Goal2:T4',
  'A1\tCertainty E1 High',
  'M1\tOld T4',
  'R1\tLives_in Arg1:T1 Arg2:T3\t',
  '#1\tAnnotatorNotes R1\tsince when?',
  '*\tAlias T3 T4',
];

describe('brat', () => {
  describe('detection', () => {
    it('knows a file, whichever kind of line comes first', () => {
      assert.equal(detectFormat(file(...STORY_LINES)), brat);
      assert.equal(detectFormat(file(...STORY_LINES.toReversed())), brat);
      assert.equal(detectFormat('T1\tCity 0 5\tParis\r\nT2\tCi'), brat);
    });

    it('rejects tables, other formats and prose', () => {
      const heads = [
        '',
        'T047\tDisease or Syndrome\nT048\tMental Dysfunction\n',
        'A1\tVitamin E1\nA2\tVitamin A2\n',
        'T1\t0\t4\tQ90\t1.0\tCity\n',
        'A span looks like this:\n\nT1\tCity 0 5\tParis\n\nIts end is exclusive.\n',
      ];
      assert.deepEqual(heads.filter(brat.detect), []);
    });

    it('finds the annotations of a text', () => {
      const names = ['x.txt/a.txt', 'a.b.txt.gz', 'a.md'];
      assert.deepEqual(names.map(brat.mainFilesOf), [
        ['x.txt/a.ann', 'x.txt/a.a1'],
        ['a.b.ann.gz', 'a.b.a1.gz'],
        [],
      ]);
    });
  });

  describe('reading', () => {
    it('reads spans, links and notes, and says where they stand', async () => {
      const { document, messages, folder } = await read(STORY, ...STORY_LINES);
      assert.deepEqual(messages, []);
      assert.deepEqual(
        document.mentions.map((m) => [m.className, m.status, m.link, m.note, m.sourceLine]),
        [
          ['Person', 'TO_DISAMBIGUATE', undefined, 'which one?', 1],
          ['Move', 'TO_DISAMBIGUATE', undefined, undefined, 3],
          ['City', 'SELECTED', linkTo('Wikidata:Q90'), undefined, 4],
          ['City', 'TO_DISAMBIGUATE', undefined, undefined, 6],
        ],
      );
      assert.equal(document.id, 'a');
      assert.equal(document.source.annotationPath, path.join(folder, 'a.ann'));
      assert.equal(document.source.textPath, path.join(folder, 'a.txt'));
    });

    const links = [
      [['Reference T1 A:1\tone', 'Reference T1 B:2', 'Reference T1 A:1'], linkTo('A:1', 'B:2')],
      [['Reference T1 A:1|A:2'], linkTo('A:1', 'A:2')],
      [['Reference T1 Wikidata:NULL\t'], { kind: 'nil' }],
      [['Reference T1 UMLS:CUI-less'], { kind: 'nil' }],
      [['Reference T1 KB:NIL007'], { kind: 'nil', cluster: 'NIL007' }],
      [['Reference T1 A:NULL', 'Reference T1 B:2'], linkTo('B:2')],
      [['Reference T1 Wikipedia:NILE'], linkTo('Wikipedia:NILE')],
      [['Reference Annotation:T1 Referent:OBT:27'], linkTo('OBT:27')],
      [['NCBI_Taxonomy Referent:1280 Annotation:T1'], linkTo('1280')],
    ];
    for (const [normalisations, link] of links) {
      it(`reads ${normalisations.join(' and ')}, and writes what brat takes`, async () => {
        const lines = normalisations.map((line, index) => `N${index + 1}\t${line}`);
        const { document, messages } = await read('abc', ...lines, 'T1\tX 0 3\tabc');
        assert.deepEqual([document.mentions[0].link, messages], [link, []]);
        const { content } = write(document);
        assert.equal(content.match(/^N\d\t\S+ T1 \S+:\S+\t/gm).length, lines.length);
        assert.deepEqual((await read('abc', content)).document.mentions[0].link, link);
      });
    }

    const spans = [
      ['fragments', '[a] b [c]', 'X 0 1;4 5\ta c'],
      ['fragments in any order', '[a] b [c]', 'X 4 5;0 1\tc a'],
      ['fragments that a blank parts', '[a] [c]', 'X 0 1;2 3\ta c'],
      ['fragments at a line break as one span', '[a \r\n\tc] d', 'X 0 1;5 6\ta c'],
      ['a quote with line breaks in it', '[ab\r\ncd\r\nef] g', 'X 0 10\tab\r\ncd\r\nef'],
      ['a quote with a tab in it', '[a\tb] c', 'X 0 3\ta\tb'],
      ['code points', '😀 [a😀] b', 'X 2 4\ta😀'],
      ['CRLF as two characters', 'a\r\nb\n[c]', 'X 5 6\tc'],
      ['a span without its words', '[a] b', 'X 0 1'],
      ['a class of several words', '[a] b', 'Type 2 diabetes 0 1\ta'],
    ];
    for (const [title, source, line] of spans) {
      it(`reads ${title}`, async () => {
        const { document, messages } = await read(marked(source).text, `T1\t${line}`);
        assert.deepEqual([marks(document), messages], [[source], []]);
      });
    }

    it('corrects offsets that count CRLF as one', async () => {
      const { document, messages } = await read('a\r\nb\r\ncd\r\nef', 'T1\tX 4 6;7 9\tcd ef');
      assert.deepEqual(marks(document), ['a\r\nb\r\n[cd\r\nef]']);
      assert.match(messages.join(), /^warning 1: the offsets count CRLF as one/);
    });

    it('finds the first word whether or not a byte-order mark is counted', async () => {
      for (const range of ['0 3', '1 4']) {
        const { document } = await read('\ufeffAnn is', `\ufeffT1\tX ${range}\tAnn`);
        assert.deepEqual(marks(document), ['[Ann] is']);
      }
    });

    it('reads the same with CRLF, blank lines and blanks at the ends of lines', async () => {
      const clean = await read(STORY, ...STORY_LINES);
      const { document, messages } = await read(STORY, STORY_LINES.join(' \r\n\r\n'));
      assert.deepEqual([write(document), messages], [write(clean.document), []]);
    });

    it('reports cells after the words', async () => {
      const { document, messages } = await read('ab c', 'T1\tX 0 2\tab\t0.9');
      assert.deepEqual(marks(document), ['[ab] c']);
      assert.deepEqual(messages, ['warning 1: cells after the words of a span are left out']);
    });

    it('skips each bad line with its cause, and what depends on it', async () => {
      const { document, messages } = await read(
        STORY,
        'T1\tPerson 0 3\tAnn',
        'T1\tCity 13 18\tParis',
        'T2 City 13 18 Paris',
        'T3\tCity 13\tParis',
        'R1\tNear T1 T3',
        'T4\tMove 4 9\tstayed',
        'E1\tMove:T4',
        'A1\tNegated E1',
      );
      assert.deepEqual(marks(document), ['[Ann] moved to Paris, or Lutetia']);
      assert.equal(document.metadata.brat.lines, undefined);
      const causes = [
        /^error 2: T1 is already the id of line 1/,
        /^error 3: expected an id/,
        /^error 4: expected a class, a start and an end/,
        /^error 5: expected a type and two roles/,
        /^error 6: the offsets cover "moved", not "stayed"/,
        /^error 7: this refers to T4/,
        /^error 8: this refers to E1/,
      ];
      assert.equal(messages.length, causes.length);
      causes.forEach((cause, index) => assert.match(messages[index], cause));
    });

    it('does not keep a status that the link contradicts', async () => {
      const { document, messages } = await read(
        'a',
        'T1\tX 0 1\ta',
        'A1\tReferent_status T1 REVIEWED',
      );
      assert.equal(document.mentions[0].status, 'TO_DISAMBIGUATE');
      assert.match(messages.join(), /^warning 2: the status of a mention without a link/);
    });

    it('takes an empty file for a text without mentions', async () => {
      const { document, messages } = await read('Nothing.');
      assert.deepEqual([document.text, document.mentions, messages], ['Nothing.', [], []]);
    });

    it('reads gzipped pairs', async () => {
      const files = { 'a.1.ann.gz': gzipSync('T1\tX 0 1\ta'), 'a.1.txt.gz': gzipSync('a b') };
      const { document } = await readFiles(files, 'a.1.ann.gz');
      assert.deepEqual([document.id, marks(document)], ['a.1', ['[a] b']]);
    });

    it('gives offsets alone, with a notice, where the text is missing', async () => {
      const { documents, problems } = await readAs(brat, 'T1\tX 2 4\tab\n');
      assert.equal(documents[0].text, undefined);
      assert.deepEqual(documents[0].mentions[0].spans, [{ start: 2, end: 4 }]);
      assert.match(problems[0].message, /no \.txt of the same name/);
      assert.deepEqual(write(documents[0]), {
        content: 'T1\tX 2 4\tab\n',
        losses: ['texts, which the input does not have'],
      });
    });
  });

  describe('writing', () => {
    it('writes back what it read', async () => {
      const { document } = await read(STORY, ...STORY_LINES);
      assert.deepEqual(write(document), { content: file(...STORY_LINES), losses: [] });
    });

    it('drops what refers to a removed mention, and gives its id to no other', async () => {
      const { document } = await read(STORY, ...STORY_LINES, '*\tSame T1 T3 T4');
      document.mentions[0] = documentOf('Ann moved [to]').mentions[0];
      const { content, losses } = write(document);
      assert.deepEqual(
        content.split('\n').filter((line) => !/^(T[347]|N)/.test(line)),
        [
          'T2\tX 10 12\tto',
          'A2\tCertainty T7 High',
          'M1\tOld T4',
          '*\tAlias T3 T4',
          '*\tSame T3 T4',
          '',
        ],
      );
      assert.deepEqual(
        losses.map((loss) => loss.split(' ')[1]),
        ['events', 'relations', 'notes', 'equivalences'],
      );
    });

    it('gives a copy a new id, and a changed link a new normalisation', async () => {
      const { document } = await read(STORY, ...STORY_LINES);
      document.mentions.push({ ...document.mentions[2], link: linkTo('Geo:1') });
      assert.match(
        write(document).content,
        /^T5\tCity 13 18\tParis\nN2\tReference T5 Geo:1\tParis$/m,
      );
    });

    it('puts the link and class of a trigger on its event', async () => {
      const { document } = await read('ran', 'T1\tMove 0 3\tran', 'E1\tMove:T1');
      Object.assign(document.mentions[0], { className: 'v:Run', link: linkTo('F:1') });
      const { content } = write(document);
      assert.equal(
        content,
        file('T1\tv_Run 0 3\tran', 'N1\tReference E1 F:1\tran', 'E1\tv_Run:T1'),
      );
      assert.deepEqual((await read('ran', content)).document.mentions[0].link, linkTo('F:1'));
    });

    it('writes fragments at line breaks, a database for every id, and decisions', () => {
      const link = linkTo('D1', 'New York');
      const document = documentOf('😀 [a \r\nb]', {
        link,
        status: 'REVIEWED',
        className: undefined,
      });
      const lines = [
        'T1\tNo_class 2 3;6 7\ta b',
        'N1\tReference T1 Referent:D1\ta b',
        'N2\tReference T1 Referent:New%20York\ta b',
        'A1\tReferent_status T1 REVIEWED',
      ];
      assert.deepEqual(write(document), { content: file(...lines), losses: [] });
    });

    const losses = [
      ['[a]', { status: 'REJECTED' }, 'rejected mentions'],
      ['a[ \n]b', {}, 'mentions of nothing but white space'],
      ['[a\n]b', {}, 'edges of spans at line breaks'],
      ['[a]\n[b]', {}, 'edges of spans at line breaks'],
      ['[a]', { note: 'x\ny' }, 'line breaks in notes, and blanks around them'],
      ['[a]', { meanings: [{ id: 'A:1', probability: 1 }] }, 'lists of candidates'],
      ['[a]', { provenance: { author: 'x' } }, 'authors of decisions'],
      ['[a]', { provenance: { confidence: 0 } }, 'scores and reasons of links'],
      ['[a]', { metadata: { other: 1 } }, 'metadata "other" of mentions'],
    ];
    for (const [source, fields, loss] of losses) {
      it(`counts ${loss} in ${JSON.stringify(source)}`, () => {
        assert.deepEqual(write(documentOf(source, fields)).losses, [loss]);
      });
    }

    it('declares the types of a folder', async () => {
      const settings = brat.folderSettings();
      settings.add((await read(STORY, ...STORY_LINES)).document);
      settings.add(documentOf('[a]', { className: 'Cell line', status: 'NOT_SURE' }));
      settings.add(documentOf('[a]', { className: '[events]' }));
      const content = file(
        '[entities]\nCell_line\nCity\nPerson\n',
        '[relations]',
        '<OVERLAP>\tArg1:<ANY>, Arg2:<ANY>, <OVL-TYPE>:<ANY>',
        'Lives_in\tArg1:<ANY>, Arg2:<ANY>',
        'Alias\tArg1:<ANY>, Arg2:<ANY>, <REL-TYPE>:symmetric-transitive\n',
        '[events]\nMove\tAgent*:<ANY>, Goal*:<ANY>\n',
        '[attributes]',
        'Certainty\tArg:<ANY>, Value:High',
        'Old\tArg:<ANY>',
        'Referent_status\tArg:<ANY>, Value:REVIEWED|NOT_SURE',
      );
      assert.deepEqual(settings.files(), { 'annotation.conf': content });
    });

    it('round-trips any text, with offsets that slice it in code points', async () => {
      await fc.assert(fc.asyncProperty(fc.array(anyDocument, { maxLength: 2 }), checkRoundTrips), {
        seed: 8,
        numRuns: 100,
      });
    });
  });
});

const WORDS = ['a', 'Zü', '😀', 'e\u0301', '\x01'];
const BREAKS = ['\r', '\n', '\r\n', '\f', '\x1c', '\x85', '\u2028'];
const anyWord = fc.constantFrom(...WORDS);
const anyFiller = fc.string({
  unit: fc.constantFrom(...WORDS, ...BREAKS, ' ', '\t'),
  maxLength: 5,
});
const anyFragment = fc.tuple(anyWord, anyFiller, anyWord).map((parts) => `[${parts.join('')}]`);
const anyId = fc.string({
  unit: fc.constantFrom('A:', 'NIL', 'NULL', 'Referent:', ':', '%20', '|', '1', '😀', ' ', '\n'),
  minLength: 1,
  maxLength: 3,
});
const anyDecision = fc.oneof(
  fc.record({ status: fc.constantFrom('TO_DISAMBIGUATE', 'NOT_SURE') }),
  fc.record({
    status: fc.constantFrom('SELECTED', 'REVIEWED'),
    link: fc.oneof(
      fc.uniqueArray(anyId, { minLength: 1, maxLength: 3 }).map((ids) => linkTo(...ids)),
      anyId.map((cluster) => ({ kind: 'nil', cluster })),
      fc.constant({ kind: 'nil' }),
    ),
  }),
);
const anyMention = fc.record({
  fragments: fc.array(anyFragment, { minLength: 1, maxLength: 3 }),
  after: anyFiller,
  decision: anyDecision,
  className: fc.constantFrom(undefined, 'City', 'dbo:Ort'),
  note: fc.constantFrom(undefined, 'a\t😀'),
});

/** The document's first mention is at offset 0. */
const anyDocument = fc.array(anyMention, { maxLength: 4 }).map((parts) => {
  const source = parts.map(({ fragments, after }) => fragments.join(',\n') + after).join('');
  const { text, spans } = marked(source);
  const mentions = parts.map(({ fragments, decision, className, note }) => {
    return { spans: spans.splice(0, fragments.length), className, note, meanings: [], ...decision };
  });
  return { id: 'a', text, sections: [], mentions };
});

async function checkRoundTrips(documents) {
  const essence = (m) => [m.spans, m.className, m.status, m.link, m.note];
  for (const original of documents) {
    const { content, losses } = write(original);
    const { document, messages } = await read(original.text, content);
    assert.deepEqual([losses, messages, document.text], [[], [], original.text]);
    assert.deepEqual(document.mentions.map(essence), original.mentions.map(essence));
    for (const line of content.split('\n').slice(0, -1)) {
      assertAccepted(line, Array.from(original.text));
    }
  }
}

/** The conditions of the parser in brat's server/src/annotation.py. */
function assertAccepted(line, characters) {
  assert.ok(!BREAKS.some((lineBreak) => line.includes(lineBreak)));
  if (!line.startsWith('T')) {
    assert.match(line, /^(N\d+\t\S+ T\d+ \S+:\S+\t|A\d+\t\S+ T\d+ \S+$|#\d+\t\S+ T\d+\t)/);
    return;
  }
  const [, ranges, words] = /^T\d+\t\S+ ([\d ;]+)\t(.*)$/.exec(line);
  const parts = ranges.split(';').map((range) => characters.slice(...range.split(' ').map(Number)));
  assert.equal(words, parts.map((part) => part.join('')).join(' '));
}
