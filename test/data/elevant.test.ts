import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { explainCorpora } from '../../bench/causes/run';
import { collectCorpus } from '../../src/evaluate/corpus';
import { readCorpus } from '../../src/workspace/corpus/corpus';

const folder = path.join(process.env.REFERENT_DATA, 'elevant');
const RESULTS = '.eval_results.json';

const read = (file) =>
  collectCorpus(file, readCorpus([file], { report: ({ message }) => assert.fail(message) }));

/** The categories that need neither Wikipedia's link counts nor Wikidata's classes. */
function categoriesIn({ ner_fn: missed, ner_fp: extra, wrong_disambiguation: wrong }) {
  return {
    NER_FN_LOWERCASED: missed.lowercased.errors,
    NER_FN_PARTIALLY_INCLUDED: missed.partially_included.errors,
    NER_FN_PARTIAL_OVERLAP: missed.partial_overlap.errors,
    NER_FN_OTHER: missed.other.errors,
    NER_FP_LOWERCASED: extra.lowercased.errors,
    NER_FP_GROUNDTRUTH_UNKNOWN: extra.groundtruth_unknown.errors,
    NER_FP_OTHER: extra.other.errors,
    NER_FP_WRONG_SPAN: extra.wrong_span.errors,
    'DISAMBIGUATION_(DEMONYM|METONYMY|PARTIAL|RARE|WRONG)': wrong.all.errors,
  };
}

for (const benchmark of ['msnbc', 'kore50']) {
  describe(`ELEVANT's own results on ${benchmark}`, () => {
    const files = readdirSync(path.join(folder, 'systems'), { recursive: true })
      .filter((file) => file.endsWith(`.${benchmark}${RESULTS}`))
      .map((file) => path.join(folder, 'systems', file));
    let explanation;

    before(async () => {
      assert.equal(files.length, 6);
      const gold = await read(path.join(folder, 'benchmarks', `${benchmark}.benchmark.jsonl`));
      const linked = files.map((file) => read(file.replace(RESULTS, '.linked_articles.jsonl')));
      explanation = explainCorpora(gold, await Promise.all(linked));
    });

    for (const [index, file] of files.entries()) {
      for (const mode of ['IGNORED', 'REQUIRED']) {
        const expected = JSON.parse(readFileSync(file, 'utf8'))[mode];
        const name = `${path.basename(path.dirname(file))} in ${mode} mode`;

        it(`gives the true and false counts of ${name}`, () => {
          const { all } = expected.mention_types;
          const counts = explanation.systems[index].elevant[mode];
          assert.deepEqual(
            [counts.truePositives, counts.falsePositives, counts.falseNegatives],
            [all.true_positives, all.false_positives, all.false_negatives],
          );
        });

        it(`gives the categories of ${name}`, () => {
          const found = Object.entries(explanation.systems[index].elevant[mode].categories);
          const sum = (pattern) =>
            found.reduce((total, [key, count]) => total + (key.match(pattern) ? count : 0), 0);
          const wanted = categoriesIn(expected.error_categories);
          const actual = Object.keys(wanted).map((pattern) => [pattern, sum(pattern)]);
          assert.deepEqual(Object.fromEntries(actual), wanted);
        });
      }
    }
  });
}
