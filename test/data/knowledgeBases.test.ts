// Every knowledge base in the data folder, from its path alone, against the counts in its manifest.
import assert from 'node:assert/strict';
import { readSource } from '../../src/kb/source';
import { listener } from '../support/core';
import { locate, manifestCounts } from '../support/data';

async function read(file) {
  const { problems, report } = listener();
  const source = await readSource({ path: locate(file) }, { report });
  assert.deepEqual(
    problems.filter(({ severity }) => severity === 'error'),
    [],
  );
  return source;
}

const FORMATS = {
  'medic/medic_06Jul2012.txt': 'dictionary',
  'medic/CTD_diseases.tsv.gz': 'table',
  'mesh/mesh_id_label_mappings.tsv': 'table',
  'prodigy/entities.csv': 'table',
  'hpo-gsc/hp-2017-04-13.obo.gz': 'obo',
  'ontologies/doid-2016-03-04.obo': 'obo',
  'ontologies/DO_cancer_slim.obo': 'obo',
  'ontologies/DO_cancer_slim.json': 'obographs',
  'ontologies/DO_cancer_slim.owl': 'rdfxml',
  'skos/unesco-thesaurus.ttl': 'turtle',
  'skos/yso-archaeology.rdf': 'rdfxml',
  'skos/yso-archaeology.ttl': 'turtle',
};

/** Without what OBO and OBO Graphs cannot say: languages, and an order. */
function comparable({ concepts }) {
  const entries = concepts.map((concept) => {
    const labels = concept.labels.map(({ scope, text }) => `${scope} ${text}`);
    const fields = Object.entries({ ...concept, labels: [...new Set(labels)] });
    const sorted = fields.map(([key, value]) => [
      key,
      Array.isArray(value) ? value.toSorted() : value,
    ]);
    return [concept.id, Object.fromEntries(sorted)];
  });
  return new Map(entries);
}

describe('real knowledge bases', function () {
  this.timeout(120_000);

  for (const [file, format] of Object.entries(FORMATS)) {
    it(`reads ${file}`, async () => {
      const { concepts, summary } = await read(file);
      const counts = manifestCounts(file);
      assert.equal(summary.format, format);
      assert.equal(
        concepts.length,
        counts.concepts ?? counts.terms ?? counts.classes ?? counts.lines,
      );
      if (counts.obsolete !== undefined) {
        assert.equal(summary.obsolete, counts.obsolete);
      }
      if (counts.alt_ids !== undefined) {
        const distinct = new Set(concepts.flatMap(({ alternativeIds }) => alternativeIds));
        assert.equal(distinct.size, counts.alt_ids);
      }
    });
  }

  for (const extension of ['json', 'owl']) {
    it(`gives the Disease Ontology slim's OBO concepts from its ${extension} file`, async () => {
      const expected = comparable(await read('ontologies/DO_cancer_slim.obo'));
      const actual = comparable(await read(`ontologies/DO_cancer_slim.${extension}`));
      assert.equal(actual.size, expected.size);
      expected.forEach((concept, id) => assert.deepEqual(actual.get(id), concept));
    });
  }

  it('gives the same YSO concepts from Turtle and RDF/XML', async () => {
    const turtle = await read('skos/yso-archaeology.ttl');
    assert.deepEqual((await read('skos/yso-archaeology.rdf')).concepts, turtle.concepts);
    assert.equal(turtle.summary.concepts, 130);
  });

  it('gives every UNESCO concept a label', async () => {
    assert.equal((await read('skos/unesco-thesaurus.ttl')).summary.concepts, 4420);
  });
});
