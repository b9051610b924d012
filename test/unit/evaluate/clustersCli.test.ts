import assert from 'node:assert/strict';
import {
  cellsByRecord,
  clusteringOf,
  readClusterTable,
} from '../../../src/evaluate/clusters/recordTables';
import { readFeatureTable } from '../../../src/evaluate/clusters/tables';
import { Input } from '../../../src/io/input';
import { referent } from '../../support/cli';
import { listener } from '../../support/core';
import { makeFolder } from '../../support/workspace';

describe('tables of clusters', () => {
  async function read(reader, text) {
    const { problems, report } = listener();
    return { table: await reader(await Input.fromString('t', text, { report })), problems };
  }

  const readClustering = async (input) =>
    clusteringOf(cellsByRecord([await readClusterTable(input)])[0], () => null);

  const forms = {
    'no heading': 'r1\t007\nr2\t\n',
    'unknown headings': 'patient,person_v2\nr1,007\nr2,None\n',
    "a pandas series' heading": ',0\nr1,007\nr2,-1.0\n',
    "R's row names": 'record_id\tcluster_id\n1\tr1\t007\n2\tr2\tNA\n',
    'no heading, and no cluster in its first row': 'r2,\nr1,007\n',
    'swapped columns': 'Cluster ID;Record ID\r\n007;r1\r\nNA;r2\r\n',
    "pandas' index": ',record_id,cluster_id\n0,r1,007\n1,r2,\n',
    'a title and a repeated heading': 'My run,\nid,cluster\nr1,007\nid,cluster\nr2,\n',
    'a heading in a comment': '# made today\n#record_id,cluster_id\nr1,007\nr2,\nr1,007\n',
  };
  for (const [form, text] of Object.entries(forms)) {
    it(`reads a table with ${form}`, async () => {
      const { table } = await read(readClustering, text);
      assert.deepEqual(Object.fromEntries(table), { r1: '007', r2: null });
    });
  }

  it('refuses a record in two clusters, and columns that it would have to guess', async () => {
    await assert.rejects(read(readClustering, 'r1,a\nr1,b\n'), /t:2: "r1" .* line 1/);
    await assert.rejects(read(readClustering, 'x,y,z\n1,2,3\n'), /t:1: there are 3 columns/);
    const twice = 'id,cluster,cluster_id\n1,a,b\n';
    await assert.rejects(read(readClustering, twice), /"cluster" or "cluster_id" could be meant/);
    for (const header of ['id1,id2', 'unique_id_l,unique_id_r,match_weight', 'source,target']) {
      await assert.rejects(read(readClustering, `${header}\n1,2\n3,4\n`), /pairs of records/);
    }
  });

  it('tells numbers from categories, and warns of a malformed number', async () => {
    const text = 'id;share;year\na;0,5;1999\nb;NA;2000\nc;2;c. 1980\n';
    const { table, problems } = await read(readFeatureTable, text);
    assert.deepEqual(table.features, [
      { name: 'share', kind: 'number', values: [0.5, null, 2] },
      { name: 'year', kind: 'category', values: ['1999', '2000', 'c. 1980'] },
    ]);
    assert.equal(problems[0].line, 4);
  });

  it('reads numbers as their column writes them, and ids that pandas made floats', async () => {
    const text = 'id;a;b;c\n1.0;1,5;1.5;1\n2.0;1.200;1,200;1,200\n3.0;1 200,5;1,200.5;2\n';
    const { table } = await read(readFeatureTable, text);
    assert.deepEqual(table.ids, ['1', '2', '3']);
    assert.deepEqual(
      table.features.map(({ values }) => values),
      [
        [1.5, 1200, 1200.5],
        [1.5, 1200, 1200.5],
        ['1', '1,200', '2'],
      ],
    );
  });

  it('joins the Unicode forms of a category, and warns of similar spellings', async () => {
    const text = 'Ids,Values\ncluster_id,kind\na,caf\u00e9\nb,cafe\u0301\nc,Cafe\n';
    const { table, problems } = await read(readFeatureTable, text);
    assert.deepEqual(table.features[0].values, ['café', 'café', 'Cafe']);
    assert.match(problems.at(-1).message, /"Cafe" and "café" count as two categories of kind/);
  });
});

describe('referent clusters', () => {
  const cwd = makeFolder({
    'true.csv': 'record_id,cluster_id\n1,A\n2,A\n3,A\n4,B\n5,B\n',
    'run.csv': 'record_id,cluster_id\n1,p\n2,p\n3,q\n4,r\n5,r\n',
    'other.csv': 'record_id,cluster_id\nr1,p\n',
    'features.csv': 'cluster_id,kind\nB,y\nA,x\n',
    'weights.csv': 'cluster_id,weight\nA,2\n',
    'gold.tsv': 'd\t0\t4\tD1\t1\tDisease\nd\t6\t9\tD1\t1\tDisease\n',
    'run.tsv': 'd\t0\t4\tD1\t1\tDisease\nd\t6\t9\tMESH:D1\t1\tDisease\n',
  });
  const run = (args, input) => referent(['clusters', ...args.split(' ')], { cwd, input });

  it('prints scores, a tree and subgroups', () => {
    const { stdout } = run(
      'true.csv run.csv --features features.csv --tree count_missing --by kind',
    );
    assert.match(stdout, /pairwise_recall +0\.500/);
    assert.match(stdout, /size > 2 +1 +1 +4\.000/);
    assert.match(stdout, /kind = x +1 +0\.500/);
    assert.match(stdout, /Without a std.*2 subgroups/);
  });

  it('prints JSON, with a side from stdin', () => {
    const json = JSON.parse(run('true.csv - --json --records', '1,p\n2,p\n3,q\n4,r\n5,r\n').stdout);
    assert.deepEqual(json.per_cluster.error_indicator, [1, 0]);
    assert.deepEqual(json.per_record.missing, [1, 1, 2, 0, 0]);
    assert.deepEqual(json.estimators.uniform.cluster_recall, { value: 0.5, std: 0.5 });
  });

  it('scores annotations', () => {
    const recall = (args) => JSON.parse(run(args).stdout).metrics.pairwise_recall;
    assert.equal(recall('gold.tsv run.tsv --json'), 1);
    assert.equal(recall('gold.tsv run.tsv --json --ignore-prefixes'), 1);
  });

  it('names what is wrong with its input', () => {
    const faults = {
      'true.csv other.csv': /none of its records, such as "r1"/,
      'true.csv run.tsv': /both must be of one kind/,
      'true.csv run.csv --weights weights.csv': /"B" has no weight/,
      'true.csv run.csv --by kind': /--by must be one of size,/,
    };
    for (const [args, message] of Object.entries(faults)) {
      const { status, stderr } = run(args);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});
