import assert from 'node:assert/strict';
import { align } from '../../../src/evaluate/align';
import { prepareMentions } from '../../../src/evaluate/prepare';
import { mentionDisparities } from '../../../src/evaluate/clusters/disparities';
import { mentionRows } from '../../../src/evaluate/clusters/mentionRows';
import { clusterReportOfMentions } from '../../../src/evaluate/clusters/mentions';
import { metadataFeatures } from '../../../src/evaluate/clusters/metadataFeatures';
import { collectCorpus } from '../../../src/evaluate/corpus';
import { linkTo } from '../../../src/model/mention';
import { vocabularyOf } from '../../support/core';
import { assertClose } from './clustersOracle';

const text = 'ALS als Gout x y z w';
const NIL = { kind: 'nil' };

/** One link for each word. Null is no mention, and undefined a mention without a link. */
function corpus(links) {
  const mentions = [...text.matchAll(/\S+/g)].flatMap(({ 0: word, index: start }, place) => {
    const spans = [{ start, end: start + word.length }];
    return links[place] === null ? [] : { spans, link: links[place], status: 'REVIEWED' };
  });
  const sections = [{ name: 'title', start: 0, end: 7 }];
  return collectCorpus('side', [{ id: 'd', text, sections, mentions }]);
}

describe('clusters of mentions', () => {
  let sides;
  let knowledgeBase;
  const valuesOf = (features) => Object.fromEntries(features.map((own) => [own.name, own.values]));
  before(async () => {
    ({ knowledgeBase } = await vocabularyOf(
      'format-version: 1.2\n\n[Term]\nid: D:1\nname: ALS\nalt_id: D:9\nis_a: D:2\n\n[Term]\nid: D:2\nname: gout\n',
    ));
    const [one, two, old] = ['D:1', 'D:2', 'D:9'].map((id) => linkTo(id));
    const gold = await corpus([one, old, two, NIL, NIL, one, null]);
    const system = await corpus([one, one, one, NIL, undefined, null, one]);
    sides = prepareMentions(gold, system, { knowledgeBase });
  });

  it('joins alternative ids, leaves bare NILs alone, and counts one-sided spans', () => {
    const report = clusterReportOfMentions(align(sides), { knowledgeBase });
    assert.deepEqual(report.clusters.name, ['ALS', 'gout', 'x', 'y']);
    assert.deepEqual(report.clusters.unpredicted, [1, 0, 0, 0]);
    // Of ALS's three mentions, two are with two outsiders, and the missed one stands alone.
    assertClose(report.clusters.errors.expected_extra, [4 / 3, 3, 0, 0]);
    assertClose(report.metrics.pairwise_recall, 1 / 3);
    const dropped = clusterReportOfMentions(align(sides), { knowledgeBase, dropUnassigned: true });
    assert.deepEqual(dropped.clusters.errors.expected_extra, [2, 3, 0, 0]);
    assert.deepEqual(report.counts, { shared: 5, referenceOnly: 1, predictionOnly: 1 });
    assert.deepEqual(
      report.records.id.filter((_, row) => report.records.cluster[row] === 1),
      [sides.gold[2].spanKey],
    );
    assert.deepEqual(valuesOf(report.clusters.features).depth, [1, 0, null, null]);
  });

  it('gives each pair its errors and features', () => {
    const { targets, features } = mentionRows(align(sides), { knowledgeBase });
    assert.deepEqual(targets, {
      error: [0, 0, 1, 0, 0, 1, 1],
      missed: [0, 0, 0, 0, 0, 1, null],
      spurious: [0, 0, 0, 0, 0, null, 1],
      wrong_link: [0, 0, 1, 0, 0, null, null],
    });
    const start = features.map((own) => ({ ...own, values: own.values.slice(0, 3) }));
    assert.deepEqual(valuesOf(start), {
      length: [3, 3, 4],
      section: ['title', 'title', null],
      words: [1, 1, 1],
      case: ['upper', 'lower', 'capitalized'],
      abbreviation: ['yes', 'no', 'no'],
      frequency: [2, 2, 1],
      ambiguity: [1, 1, 1],
      candidates: [1, 1, 1],
      depth: [1, 1, 0],
    });
  });

  it('uses the metadata that groups documents, and leaves out bookkeeping', () => {
    const documents = [1999, 1999, 2004, 2004].map((year, place) => ({
      id: `d${place}`,
      metadata: {
        journal: { year, title: `Title ${place}`, quality: place / 4, authors: ['A'] },
        tool: { layout: 'iob', serial: place, judged: { start: 0, end: year } },
        ...(year > 2000 && { isReview: true }),
      },
    }));
    const ids = ['d0', 'd0', 'd1', 'd2', 'd3', 'unknown'];
    assert.deepEqual(valuesOf(metadataFeatures(ids, documents)), {
      'document.isReview': [null, null, null, 'true', 'true', null],
      'document.journal.quality': [0, 0, 0.25, 0.5, 0.75, null],
      'document.journal.year': [1999, 1999, 1999, 2004, 2004, null],
    });
  });

  it('takes no metadata from a system, where it would give away the spurious mentions', async () => {
    const side = (starts, metadata) =>
      collectCorpus(
        'side',
        starts.map((start, id) => ({
          id: String(id),
          sections: [],
          metadata,
          mentions: [{ spans: [{ start, end: 9 }] }],
        })),
      );
    const own = prepareMentions(await side([0, 0, 0]), await side([0, 1, 1], { tool: 'x' }), {});
    assert.deepEqual(Object.keys(valuesOf(mentionRows(align(own)).features)), ['length']);
  });

  it("finds a table's rows by concept or by document", () => {
    const own = (id) => {
      const features = [{ name: 'own', kind: 'number', values: [7] }];
      const options = { knowledgeBase, features: { key: 'id', ids: [id], features } };
      return valuesOf(mentionRows(align(sides), options).features).own;
    };
    assert.deepEqual(own('D:9'), [7, 7, null, null, null, 7, 7]);
    assert.deepEqual(own('d'), [7, 7, 7, 7, 7, 7, 7]);
  });

  it("gives a rate Wilson's interval, which copies within a document do not narrow", () => {
    const rate = (document, error) => {
      const features = [{ name: 'all', kind: 'number', values: error.map(() => 1) }];
      return mentionDisparities({ document, targets: { error }, features }, 'all').baseline;
    };
    const errors = [1, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    const rounded = ({ interval }) => interval.map((end) => end.toFixed(4));
    // The roots of (0.1 - p)² = 1.96² p (1 - p) / 10.
    assert.deepEqual(
      rounded(
        rate(
          errors.map(() => 0),
          errors,
        ),
      ),
      ['0.0179', '0.4042'],
    );
    const documents = [...errors.keys()];
    const once = rate(documents, errors);
    assertClose(rate([...documents, ...documents], [...errors, ...errors]).interval, once.interval);
  });
});
