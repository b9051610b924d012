// The Python package bioc finds every mention and relation in our PubTator and BioC exports.
import assert from 'node:assert/strict';
import path from 'node:path';
import { formatLink } from '../../src/formats/links';
import { formatNamed } from '../../src/formats/registry';
import { linkTo } from '../../src/model/mention';
import { quote } from '../../src/text/span';
import { marked, writeAs } from '../support/core';
import { makeFolder } from '../support/workspace';
import { runPython } from './python';
import { documentsIn, example, printed } from './support';

const withBlanks = (words) => words.replace(/[\s\x85]/g, ' ');

function loaded(name, content) {
  const file = path.join(makeFolder({ file: content }), 'file');
  return JSON.parse(runPython('bioc', 'load_bioc.py', [name, file])).map((document) => {
    const mentions = document.mentions.map(([words, ...rest]) => [withBlanks(words), ...rest]);
    return { ...document, mentions };
  });
}

function expected(documents) {
  return documents.map(({ id, text, mentions, metadata }) => ({
    id,
    mentions: mentions.map(({ spans, className = '', link }) => {
      return [withBlanks(quote(text, spans)), className, formatLink(link)];
    }),
    relations: metadata?.pubtator?.relations ?? [],
  }));
}

function documentOf(id, source, ...fields) {
  const { text, spans } = marked(source);
  const mentions = spans.map((span, index) => {
    const status = fields[index].link ? 'SELECTED' : 'TO_DISAMBIGUATE';
    return { spans: [span], status, meanings: [], ...fields[index] };
  });
  return { id, text, sections: [], mentions };
}

const disease = { className: 'Disease', link: linkTo('D1') };

/** A composite of three parts that was corrected to two concepts. */
const corrected = {
  link: linkTo('D1', 'D2'),
  metadata: { pubtator: { id: 'D1|D2|D3', cells: ['a|b|c'] } },
};

const AWKWARD = [
  documentOf(
    'no ids',
    '[Gout] and [flu]\nand [acne]',
    { className: 'Disease' },
    {},
    { link: { kind: 'nil' } },
  ),
  documentOf(
    'breaks',
    'A\u2028[b\fc]\nd\x85[e\u2029f]\v[g\th]\r\n[i]',
    disease,
    disease,
    disease,
    disease,
  ),
  documentOf('signs', '😀 <[a & "b"]>\n[é𝒳]', disease, { link: linkTo('p|SUB|A|7|T') }),
  {
    ...documentOf('related', '[a, b and c]', corrected),
    metadata: { pubtator: { relations: [['CID', 'D4', 'D1']] } },
  },
];

for (const name of ['pubtator', 'bioc', 'bioc-json']) {
  describe(`bioc, given ${name},`, () => {
    it("finds the example's gold", async () => {
      const gold = example('evaluation/gold.pubtator');
      const content = printed(['convert', gold, '--to', name]);
      assert.deepEqual(loaded(name, content), expected(await documentsIn(gold)));
    });

    it('finds mentions without ids, among any line breaks, and relations', () => {
      assert.deepEqual(
        loaded(name, writeAs(formatNamed(name), AWKWARD).content),
        expected(AWKWARD),
      );
    });
  });
}
