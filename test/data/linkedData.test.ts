import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { nif } from '../../src/formats/nif';
import { detectFormat } from '../../src/formats/registry';
import { webAnnotation } from '../../src/formats/webAnnotation';
import { linkedIds } from '../../src/model/mention';
import { quote } from '../../src/text/span';
import { readAs, writeAs } from '../support/core';
import { comparable } from '../unit/formats/linkedData';

const dataPath = (name) => path.join(process.env.REFERENT_DATA, name);
const load = (name) => readFileSync(dataPath(name), 'utf8');

describe('NIF on real files', () => {
  it('reads Reuters-128 with its NIL clusters, and gives it back whole', async () => {
    const { documents, problems } = await readAs(nif, load('n3/Reuters-128.ttl'));
    const mentions = documents.flatMap((document) => document.mentions);
    assert.deepEqual(problems, []);
    assert.deepEqual([documents.length, mentions.length], [128, 880]);
    assert.equal(mentions.filter(({ link }) => link.kind === 'nil').length, 230);
    // One is a bare aksw:notInWiki.
    assert.equal(mentions.filter(({ link }) => link.cluster).length, 229);
    const { content, losses } = writeAs(nif, documents);
    assert.deepEqual(losses, []);
    assert.deepEqual(comparable((await readAs(nif, content)).documents), comparable(documents));
  });

  it("repairs KORE50's offsets, so that each mention covers its anchor", async () => {
    const content = load('kore50/kore50.ttl');
    const { documents, problems } = await readAs(nif, content);
    const [{ text, mentions, sentences }] = documents;
    assert.deepEqual(
      problems.map(({ message }) => message),
      ['the offsets count the backslashes of Turtle escapes; they are corrected'],
    );
    assert.deepEqual([mentions.length, new Set(mentions.flatMap(linkedIds)).size], [144, 127]);
    const lines = content.split('\n');
    for (const { spans, sourceLine } of mentions) {
      const anchor = /anchorOf "(.*)"/.exec(lines.slice(sourceLine, sourceLine + 6).join('\n'));
      assert.equal(quote(text, spans), anchor[1]);
    }
    assert.deepEqual(
      sentences.map((sentence) => quote(text, [sentence])),
      text.trimEnd().split('\n'),
    );
  });

  it('does not claim a thesaurus', () => {
    assert.ok(!nif.detect(load('skos/yso-archaeology.ttl')));
  });
});

describe("Web Annotation on the W3C's samples", () => {
  it('reads the one with plain offsets, and gives a cause for each of the others', async () => {
    const names = readdirSync(dataPath('web-annotation')).filter((name) => name.endsWith('.json'));
    assert.equal(names.length, 43);
    for (const name of names) {
      const content = load(`web-annotation/${name}`);
      assert.equal(detectFormat(content), webAnnotation, name);
      const { documents, problems } = await readAs(webAnnotation, content);
      const errors = problems.filter(({ severity }) => severity === 'error');
      if (name === 'anno24.json') {
        assert.deepEqual(documents[0].mentions[0].spans, [{ start: 412, end: 795 }]);
        assert.deepEqual([documents[0].mentions[0].link, errors], [undefined, []]);
      } else {
        assert.deepEqual(documents, [], name);
        assert.match(errors[0].message, /marks no words: it|a quote without offsets/, name);
      }
    }
  });

  it('does not take the context for an annotation', () => {
    assert.ok(!webAnnotation.detect(load('web-annotation/anno.jsonld')));
  });
});
