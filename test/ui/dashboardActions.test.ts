import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { FIXES } from '../../src/evaluate/fixes';
import {
  assertAccessible,
  button,
  chooseSystem,
  dashboard,
  errorList,
  holds,
  lists,
  row,
  runEvaluation,
  shows,
} from '../support/dashboard';
import { expectNotification } from '../support/editor';
import { annotatedText } from '../support/sidecars';
import {
  clickButton,
  exists,
  openProject,
  page,
  pathOf,
  press,
  read,
  screenshot,
  shareProject,
  start,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const TEXT = 'Gout, asthma, cold, fever and aspirin. Then asthma, asthma and asthma again.';

/** Each mention is "words id" or "words id class", at the words' next place in the text. */
function pubtator(...mentions) {
  let start = -1;
  const lines = mentions.map((mention) => {
    const [words, id, className = 'Disease'] = mention.split(' ');
    start = TEXT.indexOf(words, start + 1);
    return ['1', start, start + words.length, words, className, id].join('\t');
  });
  return [`1|t|${TEXT}`, ...lines, ''].join('\n');
}

/** The run misses Gout, is right about asthma, wrong about cold and alone with fever. */
const USUAL = {
  gold: pubtator('Gout D1', 'asthma D2', 'cold D3'),
  run: pubtator('asthma D2', 'cold D4', 'fever D5'),
};
const IN_SIDECAR = [
  { words: 'Gout', id: 'D1', className: 'Disease' },
  { words: 'asthma', id: 'D2', className: 'Disease' },
  { words: 'cold', id: 'D3', className: 'Disease' },
];

/** The gold, the system's output and the options of each test. */
const EVALUATIONS = {
  twice: USUAL,
  fast: USUAL,
  overtaken: USUAL,
  elsewhere: USUAL,
  blocked: USUAL,
  reviewed: USUAL,
  noted: USUAL,
  layouts: USUAL,
  exported: USUAL,
  withdrawn: USUAL,
  survivor: USUAL,
  compared: { gold: pubtator('Gout D1', 'asthma D2'), run: pubtator('Gout X:D1', 'asthma X:D2') },
  sidecar: { decisions: IN_SIDECAR, run: USUAL.run },
  unreviewed: {
    decisions: [IN_SIDECAR[1], { ...IN_SIDECAR[2], status: 'SELECTED' }],
    run: pubtator('asthma D2', 'cold D4'),
  },
  suspect: {
    gold: pubtator('asthma D2', 'asthma D2', 'asthma D2'),
    run: pubtator('asthma D2', 'asthma D2', 'asthma D2', 'asthma D2'),
  },
  classes: {
    gold: pubtator('asthma D2', 'aspirin C1 Drug'),
    run: pubtator('asthma D2', 'aspirin D9'),
    class: 'Disease',
  },
  warnings: {
    gold: pubtator('Gout A:1', 'asthma A:2', 'aspirin A:3 Drug'),
    run: pubtator('Gout B:1', 'asthma B:2'),
  },
  remembered: {
    gold: pubtator('Gout A:1', 'aspirin A:3 Drug'),
    run: pubtator('Gout B:1'),
    class: 'Disease',
    ignorePrefixes: true,
  },
};

function projectFiles() {
  const files = { 'kb.dict': 'D3||cold\nD5||fever\n' };
  const evaluations = {};
  for (const [name, { gold, decisions, run, ...options }] of Object.entries(EVALUATIONS)) {
    const goldFiles = gold
      ? { [`${name}.gold`]: gold }
      : annotatedText(`${name}.gold/1.txt`, TEXT, decisions);
    Object.assign(files, goldFiles, { [`${name}.run`]: run });
    evaluations[name] = { gold: `${name}.gold`, systems: [`${name}.run`], ...options };
  }
  const config = {
    knowledgeBases: [{ path: 'kb.dict' }],
    learning: { fromDecisions: false },
    evaluations,
  };
  return { ...files, 'referent.json': JSON.stringify(config) };
}

const PROJECT = projectFiles();

describe('fixes and reviews in the dashboard', () => {
  useWorkbench();

  const notifies = (pattern) => expectNotification(workbench, pattern);
  const scoresF1 = (f1) =>
    holds(dashboard().getByRole('table', { name: 'Links' }).locator('.score.fscore'), [f1]);
  const recordsIn = (name) =>
    exists(name)
      ? read(name)
          .trim()
          .split('\n')
          .slice(1)
          .map((line) => JSON.parse(line))
      : [];

  /** Presses keys in the list with no time between them, so that the page cannot catch up. */
  const pressAtOnce = (...presses) =>
    errorList().evaluate(
      (element, events) => {
        for (const init of events) {
          element.dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, ...init }));
        }
      },
      presses.map((key) => (typeof key === 'string' ? { key } : key)),
    );

  async function open(name, view = 'Errors') {
    await shareProject(PROJECT);
    await runEvaluation(name, view);
  }

  async function choose(words) {
    await row(words).click();
    await dashboard().locator('.details mark', { hasText: words }).waitFor();
  }

  it('makes a fix once for a double click, and undoes it once', async () => {
    await open('twice');
    await choose('Gout');
    await button(FIXES.removeGold).dblclick();
    await lists('cold', 'fever');
    await choose('fever');
    await pressAtOnce('1', '1');
    await lists('cold');
    assert.equal(recordsIn('twice.gold.corrections.jsonl').length, 2);
    await button('Undo').dblclick();
    await lists('cold', 'fever');
    await shows('The gold has 1 correction.');
  });

  it('lists corrections after a reload, and withdraws one by keyboard alone @slow', async () => {
    await open('withdrawn');
    await errorList().focus();
    await press('3');
    await lists('cold', 'fever');
    await press('1');
    await lists('fever');
    await workbench.reloadWindow();
    await dashboard().getByRole('tab', { name: 'Errors' }).focus();
    for (const key of ['End', 'ArrowLeft', 'Tab']) {
      await press(key);
    }
    await holds(dashboard().locator('.entries mark'), ['cold', 'Gout']);
    await press('Enter');
    await holds(dashboard().locator('.entries mark'), ['Gout']);
    await shows('Link F1 0.800 → 0.400');
    assert.equal(recordsIn('withdrawn.gold.corrections.jsonl').length, 1);
    await assertAccessible('corrections');
    for (const key of ['Tab', 'Enter']) {
      await press(key);
    }
    await shows('Link F1 0.400 → 0.800');
  });

  it('goes on after its job has died, and after the gold has changed on disk', async () => {
    await open('survivor');
    await workbench.driver.killJobProcess();
    await choose('Gout');
    await pressAtOnce('3');
    await lists('cold', 'fever');
    writeFileSync(pathOf('survivor.gold'), pubtator('Gout D1', 'asthma D2', 'cold D4'));
    await lists('fever');
    await pressAtOnce('z');
    await lists('Gout', 'fever');
    await shows('Link F1 0.800 → 0.667');
  });

  it('applies a suspect once', async () => {
    await open('suspect', 'Suspects');
    await button('Apply').dblclick();
    await shows('No likely mistakes in the gold');
    assert.equal(recordsIn('suspect.gold.corrections.jsonl').length, 1);
  });

  it('makes fixes in order while the scores are being updated', async () => {
    await open('fast');
    await choose('Gout');
    await pressAtOnce('3', 'z', '3');
    await choose('cold');
    await pressAtOnce('4', '4');
    await choose('fever');
    await pressAtOnce('1');
    await shows('No errors in fast.run');
    const actions = recordsIn('fast.gold.corrections.jsonl').map(({ action }) => action);
    assert.deepEqual(actions, ['edit', 'sameIds', 'edit']);
  });

  it('says so if a fix does not apply, or if an earlier fix has overtaken it', async () => {
    await open('overtaken');
    await choose('Gout');
    await pressAtOnce('z');
    await shows('There is nothing to undo.');
    await pressAtOnce('1');
    await shows(`“${FIXES.takeSystem}” does not apply to “Gout”.`);
    await choose('cold');
    await pressAtOnce('1', '3');
    await notifies(/The gold has changed at “cold” since it was scored, so this fix was not made/);
    await lists('Gout', 'fever');
    assert.equal(recordsIn('overtaken.gold.corrections.jsonl').length, 1);
  });

  it("makes no fix over another window's correction", async () => {
    await open('elsewhere');
    await choose('Gout');
    await pressAtOnce('2');
    await workbench.quickPickRows();
    const removal = {
      action: 'edit',
      document: '1',
      remove: { spans: [[0, 4]], class: 'Disease' },
    };
    const lines = [{ format: 'referent-corrections', version: 1 }, removal].map((one) =>
      JSON.stringify(one),
    );
    writeFileSync(pathOf('elsewhere.gold.corrections.jsonl'), lines.join('\n'));
    await workbench.fill('fever');
    await workbench.pick('fever');
    await notifies(/The gold has changed at “Gout”/);
    assert.deepEqual(recordsIn('elsewhere.gold.corrections.jsonl'), [removal]);
  });

  it('makes a repeated fix once in a sidecar', async () => {
    await open('sidecar');
    const links = () =>
      recordsIn('sidecar.gold/1.txt.referent.jsonl').map(({ ids }) => String(ids));
    await choose('fever');
    await pressAtOnce('1', '1');
    await choose('cold');
    await pressAtOnce('1', 'z', '1', '1');
    await lists('Gout');
    await eventually(() => assert.deepEqual(links(), ['D1', 'D2', 'D4', 'D5']));
    await pressAtOnce('z', 'z');
    await lists('Gout', 'cold', 'fever');
    assert.deepEqual(links(), ['D1', 'D2', 'D3']);
  });

  it('blocks a term once, though its error stays', async () => {
    await openProject(PROJECT);
    await runEvaluation('blocked', 'Errors');
    await choose('fever');
    await pressAtOnce('6');
    await shows('Link F1 stays');
    await pressAtOnce('6');
    await shows('That fix of “fever” has already been made.');
    assert.equal(recordsIn('referent.curations.jsonl').length, 1);
    await pressAtOnce('z');
    await eventually(() => assert.deepEqual(recordsIn('referent.curations.jsonl'), []));
  });

  it("replaces the gold's mention of another class, which the row shows", async () => {
    await open('classes');
    await row('aspirin').getByText('of another class: C1 · Drug').waitFor();
    await button(FIXES.takeSystem).click();
    await shows('No errors in classes.run');
    const [{ remove, add }] = recordsIn('classes.gold.corrections.jsonl');
    assert.deepEqual([remove.class, add.class, add.ids], ['Drug', 'Disease', ['D9']]);
  });

  it('keeps its reviews under other options and over a reload, and counts one that is outdated @slow', async () => {
    await open('reviewed');
    await dashboard().getByLabel('Group by').selectOption('text');
    for (const count of [1, 2, 3]) {
      await errorList().press('c');
      await shows(`in 3 groups · ${count} confirmed`);
    }
    await dashboard().getByLabel('Group by').selectOption('');
    await dashboard().getByLabel('How ids are compared').selectOption('exactIds');
    await holds(dashboard().locator('.heading p'), [
      'Gold: 3 mentions in 1 document · system reviewed.run',
    ]);
    await shows('3 confirmed');
    await choose('Gout');
    await pressAtOnce('3');
    await shows('1 review matches no error');
    await workbench.reloadWindow();
    await shows('2 confirmed');
    await shows('1 review matches no error');
    assert.equal(recordsIn('reviewed.gold.reviews.jsonl').length, 3);
  });

  it("removes a review's note when it is emptied", async () => {
    await open('noted');
    for (const notes of [['see'], []]) {
      await button('Change Cause…').click();
      await dashboard().getByLabel('Note', { exact: true }).fill(notes.join());
      await button('Save').click();
      await holds(dashboard().locator('blockquote'), notes);
    }
    assert.deepEqual(
      recordsIn('noted.gold.reviews.jsonl').map(({ note }) => note),
      [undefined],
    );
  });

  it('takes Cyrillic and Greek keys and the number pad', async () => {
    await open('layouts');
    await choose('Gout');
    await pressAtOnce({ key: 'с', code: 'KeyC' });
    await shows('1 confirmed');
    await choose('Gout');
    await pressAtOnce({ key: 'ς', code: 'KeyW' });
    await shows('0 confirmed');
    await pressAtOnce({ key: '3', code: 'Numpad3' });
    await lists('cold', 'fever');
  });

  it('applies the buttons of two warnings, one right after the other', async () => {
    await open('warnings', 'Overview');
    await button('Score Only Disease').waitFor();
    await holds(dashboard().locator('.notice button'), ['Ignore Prefixes', 'Score Only Disease']);
    await dashboard()
      .locator('.notice button')
      .evaluateAll((all) => all.forEach((one) => one.click()));
    await scoresF1('1.000');
  });

  it('turns on the option that a notice offers, and off again in the header', async () => {
    await open('unreviewed', 'Overview');
    await scoresF1('1.000');
    await button('Score Suggestions as Gold').click();
    await scoresF1('0.500');
    await screenshot('dashboard-option');
    await button('Turn off: Suggestions as gold').click();
    await scoresF1('1.000');
  });

  it('keeps the options when the same gold is evaluated again', async () => {
    await open('remembered', 'Overview');
    await start('referent.evaluate');
    await workbench.pick('remembered.gold');
    await chooseSystem('remembered.run');
    await shows('Link F1 stays 1.000');
  });

  it('compares with a kept run that had other options, and says so', async () => {
    await open('compared', 'Compare');
    await button('Keep This Run').click();
    await dashboard().getByLabel('Compare against').waitFor();
    await dashboard().getByLabel('How ids are compared').selectOption('exactIds');
    await shows('The options changed from “all classes, ids in any spelling”');
    await holds(dashboard().locator('.tallies button'), ['0 fixed', '0 broken', '2 wrong in both']);
    await screenshot('dashboard-compared');
  });

  it('includes a fix in an export that is asked for right after it', async () => {
    await open('exported');
    await choose('Gout');
    await pressAtOnce('3');
    await button('Export').click();
    await button('Error Report…').click();
    const box = page.locator('.quick-input-widget input[type=text]:visible');
    await eventually(async () => assert.match(await box.inputValue(), /exported\.errors\.csv$/));
    await clickButton('OK');
    const report = await eventually(() => read('exported.errors.csv'));
    assert.deepEqual(report.match(/\bD\d/g), ['D4', 'D3', 'D5']);
  });
});
