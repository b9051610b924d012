// A lead and three annotators go from a scheme to a release, with the command line and git.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { QUIET } from '../../../src/util/jobContext';
import { writeGold } from '../../../src/workspace/tasks/adjudication';
import { GoldText } from '../../../src/workspace/tasks/adjudicationText';
import { compareAnnotatorFiles } from '../../../src/workspace/tasks/agreement';
import { referent } from '../../support/cli';
import { cloneOf, commitAll, git, openOnDisk, queueOf, work } from '../../support/team';
import { makeFolder } from '../../support/workspace';

const NAMES = ['annotator-a', 'annotator-b', 'annotator-c'];
const IDS = Array.from({ length: 30 }, (_, index) => `note-${index + 10}`);
/** Every fifth text has no mention. */
const isEmpty = (id) => /[05]$/.test(id);
const textOf = (id) => `${id}\n${isEmpty(id) ? 'Nothing to report.' : 'No gout. Took aspirin.'}\n`;

const SCHEME = {
  classes: [{ name: 'Disease' }, { name: 'Drug' }],
  attributes: [{ name: 'negated' }],
  guidelines: 'guidelines.md',
};

/** Annotator-c misses the negation. */
const decisionsOf = (name) => [
  {
    words: 'gout',
    id: 'X:1',
    className: 'Disease',
    attributes: name === 'annotator-c' ? undefined : { negated: 'true' },
  },
  { words: 'aspirin', id: 'X:2', className: 'Drug' },
];

describe("a team's whole job", () => {
  it('brings all 30 texts from the scheme to the release', async () => {
    const root = makeFolder({
      'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.csv' }], scheme: SCHEME }),
      'kb.csv': 'id,name\nX:1,gout\nX:2,aspirin\n',
      'guidelines.md': 'Mark diseases and drugs.',
      ...Object.fromEntries(IDS.map((id) => [`texts/${id}.txt`, textOf(id)])),
    });
    const run = (line) => referent(line.split(' '), { cwd: root });
    const status = () => JSON.parse(run('status --json').stdout);
    const read = (name) => readFileSync(path.join(root, name), 'utf8');

    assert.equal(run(`assign texts --to ${NAMES.join(' ')} --overlap 30% --seed 1`).status, 0);
    assert.match(run('agreement -o gold').stderr, /30 unfinished texts[^]*no text is finished/);
    git(root, 'init');
    commitAll(root);
    for (const [name, clone] of NAMES.map((one) => [one, cloneOf(root, one)])) {
      for (const text of queueOf(clone, name)) {
        await work(text, name, isEmpty(path.basename(text, '.txt')) ? [] : decisionsOf(name));
      }
      commitAll(clone);
      git(root, 'pull', '--no-edit', clone);
    }

    const [a, b, c] = NAMES.map((name) =>
      queueOf(root, name).map((text) => path.basename(text, '.txt')),
    );
    const ofC = c.filter((id) => !isEmpty(id));
    const disputed = ofC.filter((id) => a.includes(id) || b.includes(id)).length;
    const before = status();
    assert.deepEqual(
      before.annotators.map(({ name, texts, done, decisions }) => [name, texts, done, decisions]),
      [a, b, c].map((ids, at) => [NAMES[at], 13, 13, 2 * ids.filter((id) => !isEmpty(id)).length]),
    );
    assert.deepEqual(
      before.pairs.map(({ documents }) => documents),
      [3, 3, 3],
    );
    assert.ok(disputed > 0);
    assert.equal(before.disagreements.open, disputed);

    assert.match(run('agreement -o gold').stderr, /30 of 30 texts \(21 with one annotator\)/);
    const release = 'convert gold --to spacy --split 80/10/10 --seed 1 -o release';
    assert.match(run(release).stderr, new RegExp(`${disputed} open disagreements`));
    await adjudicateAsNegated(root);
    assert.deepEqual(status().disagreements, { open: 0, settled: disputed, openIn: [] });
    assert.match(run('agreement -o gold').stderr, /with 0 open disagreements/);

    assert.equal(run(release).status, 0);
    const { splits, total, agreement } = JSON.parse(read('release/manifest.json'));
    const parts = [splits.train, splits.dev, splits.test];
    assert.deepEqual(
      parts.map(({ ids }) => ids.length),
      [24, 3, 3],
    );
    assert.deepEqual(parts.flatMap(({ ids }) => ids).sort(), IDS);
    const written = parts.map(({ file }) => read(`release/${file}`)).join('');
    assert.ok(IDS.every((id) => written.includes(JSON.stringify(textOf(id)))));
    assert.deepEqual(total.classes, { Disease: 24, Drug: 24 });
    // The texts that only annotator-c had are taken as they are.
    assert.equal(total.attributes.negated.true, 24 - (ofC.length - disputed));
    assert.deepEqual(
      [agreement.texts, agreement.singleTexts, agreement.overall],
      [30, 21, before.overall],
    );
  });
});

/** Stores each answer as the editor does. */
async function adjudicateAsNegated(root) {
  const annotators = NAMES.map((name) => path.join(root, 'annotators', name));
  const { texts } = await compareAnnotatorFiles({ annotators }, QUIET);
  for (const open of await writeGold(path.join(root, 'gold'), texts, assert.fail)) {
    const { kind, opinions } = open.disagreement;
    assert.equal(kind, 'attributes');
    const { mentions } = opinions.find(({ attributes }) => attributes[0].negated)!;
    const { file, save } = await openOnDisk(open.path);
    file.apply(new GoldText(file, open.merged).answering(open.disagreement, mentions, 'lead'));
    await save();
  }
}
