import assert from 'node:assert/strict';
import path from 'node:path';
import { clusterReportOfFiles } from '../../../src/workspace/tasks/clusters';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

/** Rows are written with a blank between them. */
const table = (rows, header = 'record_id,cluster_id') =>
  `${header}\n${rows.replaceAll(' ', '\n')}\n`;

async function score(reference, prediction, options = {}) {
  const folder = makeFolder({ reference, prediction });
  const request = {
    reference: path.join(folder, 'reference'),
    prediction: path.join(folder, 'prediction'),
    ...options,
  };
  const context = listener();
  const report = await clusterReportOfFiles(request, context);
  const { pairwise_precision, pairwise_recall } = report.metrics;
  const messages = context.problems.map(({ message }) => message);
  return { ...report, pairwise: [pairwise_precision, pairwise_recall], messages };
}

describe('clusters in files', () => {
  it('are records, not mentions, if the format is said to be a table', async () => {
    const content = table('r1,a r2,a');
    assert.equal((await score(content, content, { format: 'table' })).counts.shared, 2);
  });

  it('are read from the column of their side, in a table that has both', async () => {
    const both = table('a,1,x b,1,y c,2,y', 'id,true_cluster,predicted_cluster');
    const { pairwise, messages } = await score(both, both);
    assert.deepEqual([pairwise, messages], [[0, 0], []]);
  });

  it('name a column that could have been meant too', async () => {
    const { messages } = await score(table('a,1'), table('a,p,x', 'id,label,cluster_id'));
    assert.deepEqual(messages, ['"cluster_id" is read, and not "label"']);
  });

  it('are refused where a spreadsheet has respelt the ids', () =>
    assert.rejects(
      score(table('09,a 10,a'), table('9,a 10,a')),
      /"9" where the reference has "09"/,
    ));
});

describe('a record without a predicted cluster', () => {
  // Of the true pairs ab and cd, each prediction has the first.
  const reference = table('a,1 b,1 c,2 d,2 e,3 f,4');
  const predictions = {
    'an empty cell': table('a,0 b,0 c, d, e, f,'),
    "DBSCAN's -1": table('a,0 b,0 c,-1 d,-1 e,-1 f,-1'),
    'no row': table('a,0 b,0'),
  };
  for (const [form, prediction] of Object.entries(predictions)) {
    it(`stands alone, given as ${form}`, async () => {
      const { pairwise, metrics, notes } = await score(reference, prediction);
      assert.deepEqual([...pairwise, metrics.pairwise_f], [1, 1 / 2, 2 / 3]);
      assert.match(notes[0], /4 records in no cluster/);
    });
  }

  it('is left out on request, and -1 is then a cluster', async () => {
    const options = { dropUnassigned: true };
    const pairwiseOf = async (form) =>
      (await score(reference, predictions[form], options)).pairwise;
    assert.deepEqual(await pairwiseOf('an empty cell'), [1, 1]);
    assert.deepEqual(await pairwiseOf("DBSCAN's -1"), [2 / 7, 1]);
  });

  it('is scored also if no record has a cluster', async () => {
    assert.equal((await score(reference, table('a, b,'))).metrics.pairwise_recall, 0);
  });

  it('may be labelled with a word or a sign', async () => {
    for (const label of ['unassigned', 'Outlier', '-', '?']) {
      const prediction = table(`a,0 b,0 c,${label} d,${label} e,${label}`);
      const { pairwise } = await score(table('a,0 b,0 c,1 d,1 e,2'), prediction);
      assert.deepEqual(pairwise, [1, 1 / 2], label);
    }
  });

  it('is not one in -1 where clusters are numbered downwards', async () => {
    const { pairwise } = await score(reference, table('a,-1 b,-1 c,-2 d,-2 e,-3 f,-4'));
    assert.deepEqual(pairwise, [1, 1]);
  });

  it("is no true pair with the reference's other noise", async () => {
    const { pairwise } = await score(table('a,0 b,0 c,-1 d,-1'), table('a,0 b,0 c,1 d,1'));
    assert.deepEqual(pairwise, [1 / 2, 1]);
  });
});

describe('records of several data sets', () => {
  const header = 'cluster_id,source_dataset,unique_id';
  const prediction = table('s1,shop,1 s2,shop,2 s3,shop,3 s2,mail,1 s1,mail,2 m3,mail,3', header);

  it('are named by their data set and their id', async () => {
    const reference = table('a,shop,1 b,shop,2 c,shop,3 b,mail,1 a,mail,2 c,mail,3', header);
    const { counts, pairwise } = await score(reference, prediction);
    assert.deepEqual([counts.shared, pairwise], [6, [1, 2 / 3]]);
  });

  it('are so in a sample too, in which no id happens to come twice', async () => {
    const { counts } = await score(table('a,shop,1 a,mail,2', header), prediction);
    assert.deepEqual(counts, { shared: 2, referenceOnly: 0, predictionOnly: 4 });
  });

  it('need their data set in both tables', () =>
    assert.rejects(score(table('1,a 2,a'), prediction), /"source_dataset" .* that column too/));
});

describe('clusters of annotations in files', () => {
  const pubtator = (...mentions) =>
    `1|t|gout gout gout\n1|a|x\n${mentions.map(([start, id]) => `1\t${start}\t${start + 4}\tgout\tD\t${id}\n`).join('')}`;
  const gold = pubtator([0, 'D1'], [5, 'D1'], [10, 'D1']);

  it('gain nothing from a missed mention', async () => {
    assert.deepEqual((await score(gold, pubtator([0, 'D1'], [5, 'D1']))).pairwise, [1, 1 / 3]);
  });
});
