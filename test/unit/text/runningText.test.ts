import assert from 'node:assert/strict';
import { grow, shrink, tidySpans, wordAt } from '../../../src/text/resize';
import { plainWords, runningTextOf } from '../../../src/text/runningText';
import { isXmlText } from '../../../src/text/xml/prolog';
import { mark, marked } from '../../support/core';

const tei = (body, prolog = '') =>
  `${prolog}<TEI><teiHeader><title>Header</title></teiHeader><text><body>${body}</body></text></TEI>`;
const textOf = (source) => runningTextOf(source).text;

describe('the running text', () => {
  for (const [what, body, expected] of [
    ['paragraphs', '<head>A</head><p n="Rome">b</p>\n<p>c</p>', 'A\n\nb\n\nc'],
    ['inline elements', '<p><hi rend="x">P</hi>aris <!-- no --> is<?pi no?></p>', 'Paris is'],
    [
      'line breaks',
      '<p>New<lb/>York and  \n\n\t New <pb n="2"/>Delhi</p>',
      'New\nYork and\nNew\nDelhi',
    ],
    [
      'a broken word',
      '<p>Ber-\n <lb break="no"/> lin Ro<pc>¬</pc><lb break="no"/>me</p>',
      'Berlin Rome',
    ],
    [
      'a page break in a word',
      '<p>Ber<pb break="no"/><fw>12</fw><lb break="no"/>lin</p>',
      'Berlin',
    ],
    ['references', '<p>M&#252;ller &amp; &#x1D4B3; &alpha;&nbsp;b</p>', 'Müller & 𝒳 α\u00a0b'],
    ['CDATA', '<p>a <![CDATA[<b> &amp;]]> c</p>', 'a <b> &amp; c'],
    ['a choice', '<p>Pa<choice>\n<sic>z</sic>\n<corr>r</corr>\n</choice>is</p>', 'Paris'],
    [
      'a note',
      '<p>New<note>York</note> Delhi <gap><desc>x</desc></gap>b</p>',
      'New\n\nYork\n\nDelhi\n\nb',
    ],
    ['a half-typed tag', '<p>a <hi>b</p><p>c</p>', 'a b\n\nc'],
  ]) {
    it(`of TEI with ${what}`, () => assert.equal(textOf(tei(body)), expected));
  }

  it('has the entities that the file declares as plain text, and no others', () => {
    const prolog = `<?xml version="1.0"?>\n<!DOCTYPE TEI [ <!-- it's ] > -->
      <!ENTITY ue "&#252;"> <!ENTITY file SYSTEM "other.txt"> <!ENTITY twice "&ue;&ue;"> %more; ]>\n`;
    assert.equal(textOf(tei('<p>M&ue;ller&file;a&twice;b&none;</p>', prolog)), 'Müller\n\na\n\nb');
  });

  it('of TEI without a text element leaves out its stand-off lists', () => {
    assert.equal(textOf('<TEI><standOff><persName>a</persName></standOff><p>b</p></TEI>'), 'b');
  });

  it('of TEI with a prefix, and of a corpus', () => {
    assert.equal(textOf(tei('<p>a</p>').replace(/<(\/?)/g, '<$1tei:')), 'a');
    const corpus = `<teiCorpus><teiHeader>no</teiHeader>${tei('<p>a</p>')}${tei('<p>b</p>')}</teiCorpus>`;
    assert.equal(textOf(corpus), 'a\n\nb');
  });

  it('of JATS has title, abstract and body, without authors, citations and formulas', () => {
    const source = `<article article-type="x"><front><journal-meta><journal-title>J</journal-title></journal-meta>
      <article-meta><title-group><article-title>T <italic>i</italic></article-title></title-group>
      <contrib-group><name>N</name></contrib-group><abstract><p>A</p></abstract></article-meta></front>
      <body><sec><title>S</title><p>Ca<sup>2+</sup> gout<xref>1</xref>.<inline-formula>x</inline-formula></p></sec></body>
      <back><ref-list><ref><article-title>R</article-title></ref></ref-list></back></article>`;
    assert.equal(textOf(source), 'T i\n\nA\n\nS\n\nCa2+ gout\n.');
  });

  it('is not sought in prose, HTML or other XML', () => {
    const others = ['TEI', '<Ann> Hi', '<article><h1>a</h1></article>', '<collection/>', '<!--'];
    assert.deepEqual(others.filter(isXmlText), []);
  });

  it('gives the words of a mention without tags', () => {
    const { text, spans } = marked(tei('<p>[M&#252;l</hi>ler] [a &amp; b]</p>'));
    assert.deepEqual(
      spans.map((span) => plainWords(text, [span])),
      ['Müller', 'a & b'],
    );
  });

  it('lets a span grow and shrink by words, and not by tags', () => {
    const change = (body, work) => {
      const { text, spans } = marked(tei(`<p>${body}</p>`));
      return /<p>(.*)<\/p>/.exec(mark(text, work(text, spans)))[1];
    };
    const right = (text, spans) => grow(text, spans, 'right');
    assert.equal(change('[New]<lb n="2"/>York', right), '[New<lb n="2"/>York]');
    assert.equal(
      change('[New<lb/>York]', (text, spans) => shrink(text, spans, 'left')),
      'New<lb/>[York]',
    );
    assert.equal(change('[<hi>Rome</hi> ]is', tidySpans), '<hi>[Rome]</hi> is');
    assert.equal(
      change('<hi>P</hi>a[r]is', (text, [{ start }]) => [wordAt(text, start)]),
      '<hi>[P</hi>aris]',
    );
  });
});
