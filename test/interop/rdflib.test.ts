// rdflib loads our NIF, and we read what it saves.
import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { nif } from '../../src/formats/nif';
import { extent } from '../../src/text/span';
import { writeAs } from '../support/core';
import { makeFolder } from '../support/workspace';
import { anyDocument } from '../unit/formats/kazuAndSemText';
import { runPython } from './python';
import { documentsIn, example } from './support';

const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();

/** A graph has no order, neither of documents nor of a composite's ids. */
function contentOf(documents) {
  return sorted(
    documents.flatMap(({ id, text, mentions }) =>
      mentions.map(({ spans, className, link, note }) => {
        return [id, text, extent(spans), className, link?.ids?.toSorted() ?? link, note];
      }),
    ),
  );
}

async function assertLoads(documents) {
  const cwd = makeFolder({ 'a.ttl': writeAs(nif, documents).content });
  const { mentions, ...saved } = JSON.parse(runPython('rdflib', 'query_nif.py', ['a.ttl'], cwd));
  const expected = documents.flatMap(({ text, mentions }) =>
    mentions.map(({ spans, link }) => {
      const words = text.slice(spans[0].start, spans.at(-1).end);
      return { anchor: words, words, links: link ? (link.ids?.length ?? 1) : 0 };
    }),
  );
  assert.deepEqual(sorted(mentions), sorted(expected));

  const folder = makeFolder(saved);
  const ours = contentOf(await documentsIn(path.join(cwd, 'a.ttl')));
  for (const syntax of ['turtle', 'nt']) {
    assert.deepEqual(contentOf(await documentsIn(path.join(folder, syntax))), ours, syntax);
  }
}

describe('rdflib', () => {
  it("finds the example's mentions in our NIF", async () =>
    assertLoads(await documentsIn(example('evaluation/gold.pubtator'))));

  it('finds the mentions of generated documents', () => {
    const documents = fc.sample(anyDocument, { seed: 17, numRuns: 60 });
    return assertLoads(
      documents.map((each, at) => ({ ...each, id: each.id + at, sections: [], sentences: [] })),
    );
  });
});
