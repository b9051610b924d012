import assert from 'node:assert/strict';
import { enterMode } from '../support/annotating';
import { expectNotification } from '../support/editor';
import {
  asks,
  AUTHOR,
  execute,
  listCloses,
  openFile,
  openProject,
  page,
  press,
  read,
  records,
  screenshot,
  select,
  start,
  status,
  useWorkbench,
  whenIdle,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const CONFIG = `{
  "knowledgeBases": [{ "path": "kb.tsv", "class": "Disease" }],
  "learning": { "fromDecisions": false },
  "scheme": {
    // As agreed.
    "classes": ["Disease", { "name": "Symptom", "key": "Shift+S", "help": "What the patient feels" }],
    "attributes": [
      { "name": "negated", "key": "X" },
      { "name": "certainty", "values": ["certain", "probable", "possible"], "default": "certain", "key": "V" }
    ],
    "guidelines": "guidelines.md"
  }
}
`;
const FILES = {
  'referent.json': CONFIG,
  'kb.tsv': 'id\tname\nD1\tgout\nD2\tflu\nD4\tcold\nD5\tcold\n',
  'guidelines.md': '# Guidelines\n\nMark every disease.\n',
  'a.txt': 'No gout, a cold, then gout.\n',
};

const sidecarOf = (record) =>
  `{"format":"referent-annotations","version":1}\n${JSON.stringify(record)}\n`;

/** Waits until a sidecar holds these records, each as its words, link, class and attributes. */
const holds = (name, expected) =>
  eventually(() => {
    const describe = (one) =>
      [one.text, one.ids ?? one.status, one.class, ...Object.entries(one.attributes ?? {})]
        .flat()
        .join(' ');
    assert.deepEqual(records(name).map(describe), expected);
  });

const shows = (text) => page.locator('.view-line', { hasText: text }).waitFor();

describe('a scheme', () => {
  useWorkbench();

  it('sets classes and attributes by key, and keeps them through other decisions', async () => {
    await openProject(FILES, { file: 'a.txt' });
    await whenIdle();
    await enterMode();
    await press('x', 'a', 'Shift+S', 'v', 'v', '2');
    const cold = 'cold D5 Symptom certainty possible';
    await holds('a.txt', ['gout D1 Disease negated true', cold]);
    await shows('Disease · negated');

    await press('k', 'k', 'f');
    await asks('gout');
    await press('Enter');
    await listCloses();
    await holds('a.txt', ['gout D1 Disease negated true', cold, 'gout D1 Disease']);
    await press('u', 'k', 'h', 'v');
    await holds('a.txt', ['gout D1 Disease negated true', 'a cold D5 Symptom']);

    await press('Shift+I');
    await page.getByRole('tab', { name: 'guidelines.md' }).waitFor();
    await press('i');
    await asks('Keys in Annotation Mode');
    assert.deepEqual((await workbench.quickPickRows()).slice(1, 3), [
      'Symptom Shift+S What the patient feels',
      'negated X',
    ]);
    await screenshot('scheme-keys');
    await workbench.pick('negated');
    await holds('a.txt', ['gout D1 Disease negated true', 'a cold D5 Symptom negated true']);
  });

  it('lists a misspelt class of a closed text, and renames across the project in one step', async () => {
    const flu = { spans: [[0, 3]], text: 'Flu', status: 'REVIEWED', ids: ['D2'] };
    const [b, c] = ['Disease', 'disease'].map((name) => sidecarOf({ ...flu, class: name }));
    const texts = { 'b.txt': 'Flu', 'b.txt.referent.jsonl': b };
    await openProject({ ...FILES, ...texts, 'c.txt': 'Flu', 'c.txt.referent.jsonl': c });
    await execute('workbench.actions.view.problems');
    const problem = page.locator('.markers-panel', { hasText: '“disease” is not a class' });
    await problem.waitFor();
    await openFile('c.txt');
    await whenIdle();
    await execute('editor.action.codeAction', { kind: 'quickfix', apply: 'first' });
    await holds('c.txt', ['Flu D2 Disease']);
    await problem.waitFor({ state: 'hidden' });

    await start('referent.renameInScheme');
    await workbench.pick('Disease');
    await asks('Rename the class');
    await workbench.fill('Disorder');
    await press('Enter');
    await expectNotification(workbench, /in 2 mentions of 2 texts/);
    await holds('b.txt', ['Flu D2 Disorder']);
    assert.equal(read('referent.json'), CONFIG.replaceAll('Disease', 'Disorder'));
    await execute('referent.undo');
    await holds('b.txt', ['Flu D2 Disease']);
    await holds('c.txt', ['Flu D2 Disease']);
    assert.equal(read('referent.json'), CONFIG);
  });

  it('mends values and attributes by quick fix, and undoes an addition to the scheme @slow', async () => {
    const attributes = { certainty: 'Possible', side: 'left' };
    const flu = { spans: [[0, 3]], text: 'Flu', status: 'REVIEWED', class: 'Virus', attributes };
    await openProject({ ...FILES, 'b.txt': 'Flu', 'b.txt.referent.jsonl': sidecarOf(flu) });
    await openFile('b.txt');
    async function fix(title) {
      await whenIdle();
      await execute('editor.action.quickFix');
      const row = page.locator('.action-widget .monaco-list-row', { hasText: title });
      await row.waitFor();
      // The list ignores the pointer until it has moved.
      await page.mouse.move(1, 1);
      await page.mouse.move(5, 5);
      await screenshot('scheme-fixes');
      await row.click();
    }
    await fix('Rename “Possible” in the whole project to “possible”');
    await holds('b.txt', ['Flu REVIEWED Virus certainty possible side left']);
    await fix('Remove “side” here');
    await holds('b.txt', ['Flu REVIEWED Virus certainty possible']);
    await fix('Add “Virus” to the scheme');
    const added = CONFIG.replace('feels" }', 'feels" }, "Virus"');
    await eventually(() => assert.equal(read('referent.json'), added));
    await execute('referent.undo');
    await eventually(() => assert.equal(read('referent.json'), CONFIG));
  });

  it("is not renamed by a team's annotator @slow", async () => {
    const team = {
      format: 'referent-team',
      version: 1,
      annotators: [AUTHOR, 'annotator-b'],
      texts: ['a.txt'],
    };
    const own = `annotators/${AUTHOR}/a.txt`;
    await openProject(
      { ...FILES, 'referent.team.json': JSON.stringify(team), [own]: FILES['a.txt'] },
      { file: own },
    );
    await start('referent.renameInScheme');
    await expectNotification(workbench, /Only the lead/);
    assert.equal(read('referent.json'), CONFIG);
  });

  it('makes decisions of imported gold that has classes only @slow', async () => {
    await openProject({
      'referent.json': JSON.stringify({ scheme: { classes: ['Person', 'Place'] } }),
      'names.pubtator': '7|t|Ada in Turin\n7\t0\t3\tAda\tPerson\t\n7\t7\t12\tTurin\tPlace\t\n',
    });
    await start('referent.import');
    await workbench.pick('names.pubtator');
    await workbench.pick('Gold');
    await asks('Import (3/3)');
    await press('Enter');
    await expectNotification(workbench, /1 document with 2 mentions/);
    await holds('names/7.txt', ['Ada REVIEWED Person', 'Turin REVIEWED Place']);
  });

  it('is set up with classes only, where a class decides a mention and is suggested next time', async () => {
    await openProject({ 'a.txt': 'Ada went to Turin, and Ada wrote from Turin.\n' });
    await start('referent.setUp');
    await workbench.pick('Classes only');
    await asks('Classes');
    await workbench.fill('Person, Place');
    await press('Enter');
    await status('2 classes').waitFor();
    await openFile('a.txt');
    await whenIdle();
    await press('Alt+a');
    await status('Annotating').waitFor();
    await select(1, 13, 5);
    await press('2');
    await holds('a.txt', ['Turin REVIEWED Place']);
    await status('1 of 2 decided').waitFor();
    await whenIdle();
    await screenshot('classes-only');
    await press('a');
    await holds('a.txt', ['Turin REVIEWED Place', 'Turin REVIEWED Place']);
    assert.match(read('a.txt.referent.jsonl'), /^\{"format":"referent-annotations","version":2\}/);
  });
});
