// Import a real corpus as gold, correct links, export: `diff` shows the corrections and nothing else.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { locate } from '../support/data';
import { changedLines, convert, relink } from '../support/roundTrip';
import { makeFolder } from '../support/workspace';

const bytesOf = (file) => readFileSync(locate(file));

describe("BC5CDR's test set, with four links corrected to CTD's ids", () => {
  const corpus = String(bytesOf('bc5cdr/CDR_TestSet.PubTator.txt'));
  /** The third is a composite. */
  const CORRECTIONS = [
    ['8701013', 22, 'D003704'],
    ['439781', 21, 'D006973'],
    ['24618873', 0, 'D002526'],
    ['22836123', 11, 'D012595'],
  ];
  let cwd;
  before(async () => {
    cwd = makeFolder({
      'corpus.txt': corpus,
      'ctd.tsv.gz': bytesOf('medic/CTD_diseases.tsv.gz'),
      'referent.json': '{"knowledgeBases": [{"path": "ctd.tsv.gz"}]}',
    });
    convert(cwd, 'corpus.txt --to referent -o texts/ --reviewed');
    for (const [document, start, id] of CORRECTIONS) {
      await relink(cwd, `texts/${document}.txt`, start, `MESH:${id}`);
    }
  });

  it('differs in four lines of six cells, with bare ids', () => {
    const lines = changedLines(corpus, convert(cwd, 'texts --to pubtator').stdout);
    assert.deepEqual(
      lines
        .map((line) => line.split('\t'))
        .map(([id, start, , , , ...rest]) => [id, Number(start), ...rest])
        .sort(),
      CORRECTIONS.toSorted(),
    );
  });

  it('keeps bare ids and all relations in BioC', () => {
    const { stdout } = convert(cwd, 'texts --to bioc');
    assert.ok(!stdout.includes('MESH:'));
    assert.equal(stdout.match(/<relation\b/g).length, corpus.match(/\tCID\t/g).length);
  });

  it('keeps bare ids in brat', () => {
    convert(cwd, 'texts --to brat -o brat');
    assert.match(readFileSync(path.join(cwd, 'brat/8701013.ann'), 'utf8'), /Referent:D003704/);
  });
});

describe('a corpus that is imported and exported unchanged', () => {
  for (const [file, format] of [
    ['bc5cdr/CDR_DevelopmentSet.PubTator.txt', 'pubtator'],
    ['ncbi-disease/NCBIdevelopset_corpus.txt', 'pubtator'],
    ['elevant/benchmarks/msnbc.benchmark.jsonl', 'elevant'],
    ['elevant/benchmarks/kore50.benchmark.jsonl', 'elevant'],
  ]) {
    it(`is ${file} again`, () => {
      const cwd = makeFolder({ corpus: bytesOf(file) });
      convert(cwd, 'corpus --to referent -o texts/ --reviewed');
      assert.deepEqual(
        changedLines(bytesOf(file), convert(cwd, `texts --to ${format}`).stdout),
        [],
      );
    });
  }
});
