import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { jsonLines } from '../support/summaries';
import { makeFolder, writeFiles } from '../support/workspace';
import { pythonOf, runPython } from './python';
import { example, printed } from './support';

const TEXTS = {
  'a.txt': '😀 Podagra struck.\r\nThen came toe pains, and podagra again.\r\n',
  'b.txt': 'Only gout.',
};
const PATTERNS = jsonLines(
  { label: 'DISEASE', pattern: [{ LOWER: 'podagra' }], id: 'D1' },
  { label: 'SYMPTOM', pattern: 'toe pains' },
  { label: 'DISEASE', pattern: 'gout', id: 'D1' },
);
const GOLD =
  '1|t|Podagra, or a gouty toe.\n1|a|\n1\t0\t7\tPodagra\tDISEASE\tD1\n1\t14\t23\tgouty toe\tDISEASE\tD1\n';

describe('a spaCy pipeline behind the example script', () => {
  let folder, command;
  before(() => {
    const kb = 'D1||gout\nD2||big toe pain\n';
    folder = makeFolder({ ...TEXTS, 'kb.dict': kb, 'patterns.jsonl': PATTERNS, gold: GOLD });
    runPython('spacy', 'save_ruler.py', ['patterns.jsonl', 'pipeline'], folder);
    command = [pythonOf('spacy'), example('models/spacy_model.py'), 'pipeline'];
    const suggesters = [{ name: 'spacy', command }];
    writeFiles(folder, {
      'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], suggesters }),
    });
  });

  function assertSuggestions(...options) {
    const lines = printed(['annotate', 'a.txt', 'b.txt', ...options], folder)
      .trim()
      .split('\n');
    const mentions = lines.flatMap((line) => JSON.parse(line).mentions);
    assert.deepEqual(
      mentions.map(({ text, ids, meanings, reason }) => [
        text,
        ids?.[0] ?? meanings[0].id,
        /^Found by (.*?)\./.exec(reason)[1],
      ]),
      [
        ['Podagra', 'D1', 'spacy'],
        ['toe pains', 'D2', 'spacy'],
        ['podagra', 'D1', 'spacy'],
        ['gout', 'D1', 'Referent and spacy'],
      ],
    );
  }

  it('suggests as a command', () => assertSuggestions('--trust'));

  it('suggests the same from a file of predictions', () => {
    const [python, ...args] = command;
    writeFiles(folder, {
      spacy: execFileSync(python, [...args, 'a.txt', 'b.txt'], { cwd: folder }),
    });
    assertSuggestions('--kb', 'kb.dict', '--suggest', 'spacy');
  });

  it('is scored as a system', () => {
    const { systems } = JSON.parse(
      printed(['evaluate', 'gold', 'suggester:spacy', '--trust', '--json'], folder),
    );
    const { ptp, fp, fn } = systems[0].measures.strong_link_match;
    assert.deepEqual({ ptp, fp, fn }, { ptp: 1, fp: 0, fn: 1 });
  });
});
