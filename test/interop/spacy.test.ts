// spaCy's rulers are the systems, and our scores of their output equal those of spaCy's scorer.
import { runPython } from './python';
import { jsonLines } from '../support/summaries';
import { makeFolder } from '../support/workspace';
import { assertSameNumbers, example, printed } from './support';

/** Some are wrong in some texts, and "lead" is nested in "lead poisoning". */
const PATTERNS = [
  ['Mercury', 'Sky', 'EX:0004'],
  ['mercury', 'Element', 'EX:0013'],
  ['Venus', 'Sky', 'EX:0005'],
  ['Paris', 'Place', 'EX:0025'],
  ['lead', 'Element', 'EX:0014'],
  ['lead poisoning', 'Disease', 'EX:0035'],
  ['anaemia', 'Disease', 'EX:0037'],
].map(([pattern, label, id]) => ({ pattern, label, id }));

/** Python counts the telescope as one character, and JavaScript as two. */
const ASTRAL = {
  id: 'astral',
  text: '🔭 Venus sets.',
  mentions: [{ spans: [[2, 7]], class: 'Sky', ids: ['EX:0005'] }],
};

describe('spaCy as a system', () => {
  let cwd, expected;
  before(() => {
    const gold = printed(
      ['convert', example('evaluation/gold.pubtator'), '--to', 'referent'],
      makeFolder({}),
    );
    cwd = makeFolder({
      'gold.jsonl': gold + jsonLines(ASTRAL),
      'patterns.json': JSON.stringify(PATTERNS),
    });
    expected = JSON.parse(runPython('spacy', 'run_spacy.py', ['gold.jsonl', 'patterns.json'], cwd));
  });

  const OUTPUTS = {
    'ents.jsonl': { strong_typed_mention_match: 'ents' },
    'spans.jsonl': { strong_typed_mention_match: 'spans' },
    'displacy-ents.jsonl': { strong_typed_mention_match: 'ents', strong_link_match: 'links' },
    'displacy-spans.jsonl': { strong_typed_mention_match: 'spans' },
  };
  for (const [file, scores] of Object.entries(OUTPUTS)) {
    it(`gets the scores of spaCy's scorer from ${file}`, () => {
      const args = ['evaluate', 'gold.jsonl', file, '--json'];
      const [{ measures }] = JSON.parse(printed(args, cwd)).systems;
      for (const [measure, name] of Object.entries(scores)) {
        assertSameNumbers(measures[measure], expected[name], measure);
      }
    });
  }
});
