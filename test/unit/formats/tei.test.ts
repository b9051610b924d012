import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { tei as format } from '../../../src/formats/tei';
import { checkWellFormed } from '../../../src/io/xml';
import { linkedIds, linkTo } from '../../../src/model/mention';
import { mentionsInMarkup } from '../../../src/model/xmlMentions';
import { plainWords, runningTextOf } from '../../../src/text/runningText';
import { keyOf, wordsOf } from '../../../src/text/words';
import { referent } from '../../support/cli';
import { marked } from '../../support/core';
import { makeFolder } from '../../support/workspace';

const tei = (body) =>
  `<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><title>Paris</title></teiHeader><text><body><p>${body}</p></body></text></TEI>`;
const bodyOf = (source) => /<body><p>([^]*)<\/p><\/body>/.exec(source)[1];
const decided = (spans, fields) => {
  return { spans, status: 'REVIEWED', link: linkTo('Q1'), meanings: [], ...fields };
};

function write(text, mentions) {
  const losses = [];
  const written = format.write({ id: 'a.xml', text, sections: [], mentions }, (what) =>
    losses.push(what),
  );
  return { written, losses };
}

function writeBody(body, fields = {}) {
  const { text, spans } = marked(tei(body));
  const { written, losses } = write(
    text,
    spans.map((span) => decided([span], fields)),
  );
  return [bodyOf(written), ...losses];
}

describe('writing TEI', () => {
  const RS = '<rs ref="Q1">';
  for (const [body, expected, fields] of [
    ['in [Rome].', `in ${RS}Rome</rs>.`],
    ['[New<lb/>York]', `${RS}New<lb/>York</rs>`],
    ['<hi>[New</hi> York]', `${RS}<hi>New</hi> York</rs>`],
    ['<w>[Rome]</w>', `${RS}<w>Rome</w></rs>`],
    ['[a][b]', `${RS}a</rs>${RS}b</rs>`],
    ['[Ann]', '<persName ref="Q1">Ann</persName>', { className: 'PER' }],
    [
      '[x]',
      '<rs type="a_&quot;&#228;" ref="a%20b c&amp;">x</rs>',
      { className: 'a "ä', link: linkTo('a b', 'c&') },
    ],
    ['[x]', '<rs cert="low">x</rs>', { status: 'NOT_SURE', link: undefined }],
    ["<rs\n ref='Q1' >[x]</rs>", "<rs\n ref='Q1' >x</rs>"],
    [
      `<persName n=" ref='a'"\n ref='Q2'>[x]</persName>`,
      `<persName n=" ref='a'"\n ref="Q1">x</persName>`,
    ],
    ['<placeName>[x]</placeName>', '<placeName ref="Q1">x</placeName>'],
    ['<rs ref="Q2" n="1">[x]</rs>', '<rs n="1">x</rs>', { status: 'REJECTED', link: undefined }],
  ]) {
    it(`writes ${expected.replace('\n', '')}`, () =>
      assert.deepEqual(writeBody(body, fields), [expected]));
  }

  it('spells a link as the file spells its others, and leaves an equal one alone', () => {
    const person = (ref, words) => `<persName ref="${ref}">${words}</persName>`;
    const fields = { className: 'Person', link: linkTo('ann') };
    for (const [other, expected] of [
      ['#bo', '#ann'],
      ['../persons.xml#bo', '../persons.xml#ann'],
      ['http://example.org/#bo', 'ann'],
    ]) {
      const before = `${person(other, 'Bo')} ${person(expected, 'she')}`;
      assert.deepEqual(writeBody(`${person(other, 'Bo')} [Ann]`, fields), [
        `${person(other, 'Bo')} ${person(expected, 'Ann')}`,
      ]);
      assert.deepEqual(
        writeBody(before.replace('she', '[she]'), { ...fields, status: 'SELECTED' }),
        [before],
      );
    }
    assert.deepEqual(writeBody(`${person('persons.xml#bo', 'Bo')} [Rome]`, { className: 'LOC' }), [
      `${person('persons.xml#bo', 'Bo')} <placeName ref="Q1">Rome</placeName>`,
    ]);
  });

  it('reports a mention that would cross an element, with its line', () => {
    assert.deepEqual(writeBody('\n<hi>in [New</hi> York]'), [
      '\n<hi>in New</hi> York',
      'mentions that would cross an element: "New York" in a.xml, line 2',
    ]);
  });

  it("lets no suggestion replace the file's own link", () => {
    const [body, loss] = writeBody('<rs ref="Q2">[x]</rs>', { status: 'SELECTED' });
    assert.equal(body, '<rs ref="Q2">x</rs>');
    assert.match(loss, /undecided where the file has a link/);
  });

  it('makes a document of a plain text', () => {
    const { text, spans } = marked('[A & B] <c>\r\n\r\n[D]');
    const { written } = write(
      text,
      spans.map((span) => decided([span])),
    );
    assert.ok(written.includes(`<p>${RS}A &amp; B</rs> &lt;c&gt;\r</p>\n<p>${RS}D</rs></p>`));
  });

  it('stays well-formed, changes nothing else, and writes or reports each mention', () => {
    const { content } = fc.letrec((tie) => ({
      content: fc.array(tie('node'), { maxLength: 4 }).map((nodes) => nodes.join('')),
      node: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(
          'a ',
          'b',
          ' c d',
          '&#252;',
          '<lb/>',
          '<lb break="no"/>',
          '<![CDATA[e f]]>',
          '<!-- -->',
        ),
        fc
          .tuple(fc.constantFrom('hi', 'w', 'note', 'fw'), tie('content'))
          .map(([name, inner]) => `<${name}>${inner}</${name}>`),
      ),
    }));
    const pairs = fc.array(fc.tuple(fc.nat(), fc.nat(2)), { maxLength: 4 });
    const property = fc.property(content, pairs, (body, places) => {
      const text = tei(`z ${body}`);
      const running = runningTextOf(text);
      const words = wordsOf(running.text);
      const mentions = places.map(([first, more], index) => {
        const own = words.slice(first % words.length).slice(0, more + 1);
        const span = running.toSource({ start: own[0].start, end: own.at(-1).end });
        return decided([span], { link: linkTo(`Q${index}`) });
      });
      const { written, losses } = write(text, mentions);
      checkWellFormed('a.xml', written);
      assert.equal(written.replace(/<\/?rs[^>]*>/g, ''), text);
      const back = mentionsInMarkup(written);
      assert.equal(back.length + losses.length, mentions.length);
      for (const mention of back) {
        const { spans } = mentions[linkedIds(mention)[0].slice(1)];
        assert.equal(keyOf(plainWords(written, mention.spans)), keyOf(plainWords(text, spans)));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('TEI and JATS on the command line', () => {
  const KB = 'id\tname\nQ90\tParis\nQ60\tNew York\nQ1055\tKöln\n';
  const BODY = '<rs type="city" ref="Q90">it</rs>\r\n<hi n="Paris">New</hi><lb/>York,\nK&#246;ln é';
  const MARKED = BODY.replace('<hi', '<rs ref="Q60"><hi')
    .replace('York', 'York</rs>')
    .replace('K&#246;ln', '<rs ref="Q1055">$&</rs>');
  const run = (cwd, command) => referent(command.split(' '), { cwd });

  it('matches only running text, with the offsets of the file', () => {
    const text = tei(BODY).replace('\r', '');
    const { stdout } = run(makeFolder({ 'kb.tsv': KB, 't/a.xml': text }), 'annotate t --kb kb.tsv');
    const found = JSON.parse(stdout).mentions.map(({ spans, ids }) => [
      text.slice(...spans[0]),
      ...ids,
    ]);
    assert.deepEqual(found, [
      ['New</hi><lb/>York', 'Q60'],
      ['K&#246;ln', 'Q1055'],
    ]);
  });

  for (const [encoding, addBOM, option] of [
    ['utf-8', true, ''],
    ['utf-16be', true, ''],
    ['latin1', false, ' --encoding latin1'],
  ]) {
    it(`keeps every other byte in ${encoding}`, () => {
      const saved = (body) => iconv.encode(tei(body), encoding, { addBOM });
      const cwd = makeFolder({ 'kb.tsv': `\ufeff${KB}`, 'a.tei': saved(BODY) });
      assert.equal(run(cwd, `annotate a.tei --kb kb.tsv --to tei -o out${option}`).status, 0);
      assert.deepEqual(readFileSync(path.join(cwd, 'out', 'a.tei')), saved(MARKED));
    });
  }

  it("reads the file's links as gold, and trains on words without tags", () => {
    const cwd = makeFolder({ 'a.xml': tei(MARKED), 'b.xml': tei(BODY) });
    const { stdout } = run(cwd, 'convert a.xml --to conll');
    assert.deepEqual(
      stdout
        .split('\n')
        .filter((line) => /\tQ\d/.test(line))
        .map((line) => line.split('\t')[0]),
      ['it', 'New', 'York', 'Köln'],
    );
    const [{ measures }] = JSON.parse(run(cwd, 'evaluate a.xml a.xml --json').stdout).systems;
    assert.equal(measures.strong_link_match.ptp, 3);
    assert.match(
      run(cwd, 'convert a.xml b.xml --to tei').stderr,
      /there are 2; write them to a folder/,
    );
  });

  it('goes by the running text and by bare ids: in a table, in scores and in a split', () => {
    const letter = (body) => tei(`From ${body}, with love`);
    const cwd = makeFolder({
      'kb.csv': 'id,name\nny,New York\nrome,Rome\n',
      'gold/a.xml': letter(
        '<rs ref="#ny">New<lb/>York</rs> and <rs ref="places.xml#rome">Rome</rs>',
      ),
      'gold/b.xml': letter('<hi>New York</hi> and Rome').replace('Paris', 'A copy'),
      'run/a.xml': letter('<hi><rs ref="ny">New York</rs></hi> and <rs ref="rome">Rome</rs>'),
    });
    run(cwd, 'convert gold/a.xml --to table --kb kb.csv -o table.csv');
    assert.match(
      readFileSync(path.join(cwd, 'table.csv'), 'utf8'),
      /,New York,,"#ny",New York,[^]*#rome,Rome,/,
    );
    for (const system of ['run', 'table.csv']) {
      const { stdout, stderr } = run(cwd, `evaluate gold/a.xml ${system} --json`);
      const { ptp, fp, fn } = JSON.parse(stdout).systems[0].measures.strong_link_match;
      assert.deepEqual([ptp, fp, fn], [2, 0, 0]);
      assert.doesNotMatch(stderr, /offsets|differs/);
    }
    assert.match(
      run(cwd, 'convert gold --to conll --split 50/0/50 -o out').stderr,
      /1 different text cannot/,
    );
  });

  it("gives the file's own mentions the scheme's classes", () => {
    const cwd = makeFolder({
      'referent.json': JSON.stringify({ scheme: { classes: ['Person', 'GPE', 'LOC'] } }),
      'a.xml': tei('<persName ref="#a">Ann</persName> in <placeName ref="#r">Rome</placeName>'),
    });
    const { stdout } = run(cwd, 'convert a.xml --to conll');
    assert.deepEqual(stdout.match(/B-\w+/g), ['B-Person', 'B-placeName']);
  });

  it('names the line at which a file is not well-formed', () => {
    const { status, stderr } = run(
      makeFolder({ 'a.xml': tei('\n<hi>a') }),
      'convert a.xml --to tei',
    );
    assert.equal(status, 2);
    assert.match(stderr, /a\.xml:2: .*not valid XML/);
  });
});
