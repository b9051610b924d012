import assert from 'node:assert/strict';
import { expectNotification, storedRecords } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { copyExamples, eventually } from '../support/workspace';

describe('a team of annotators', () => {
  let workbench;
  let folder;
  before(async () => {
    folder = copyExamples();
    workbench = await openWorkbench({
      folder,
      settings: {
        // The tooltip of "Toggle all checkboxes" would cover a list's first row.
        'workbench.hover.delay': 600_000,
        'referent.author': 'judge',
      },
    });
  });
  after(() => workbench?.close());

  /** Presses a key as soon as the box shows this prompt. */
  async function answer(prompt, key, screenshot?) {
    await workbench.page.getByPlaceholder(prompt).waitFor();
    if (screenshot) {
      await workbench.screenshot(screenshot);
    }
    await workbench.page.keyboard.press(key);
  }

  async function chooseAnnotators(command) {
    await workbench.runCommand(`Referent: ${command}`);
    await workbench.pick('annotator-a');
    await workbench.pick('annotator-b');
    await workbench.page.getByRole('button', { name: 'OK', exact: true }).click();
  }

  async function acceptGoldFolder() {
    await workbench.page.getByText('Gold Folder').first().waitFor();
    await workbench.page.keyboard.press('Enter');
  }

  function expectAdjudicated(expected) {
    return eventually(() => {
      const records = ['gold-rush', 'hat-makers']
        .flatMap((name) => storedRecords(folder, `gold/${name}.txt`))
        .filter(({ author }) => author === 'judge');
      assert.deepEqual(
        records.map(({ text, ids, status }) => `${text} ${ids ?? status}`),
        expected,
      );
    });
  }

  it('is compared, which leads on to adjudicating by key', async () => {
    await chooseAnnotators('Compare Annotators');
    await expectNotification(workbench, /4 disagreements/);
    // They marked 19 and 18 spans. Without the unsure one that is 18 and 17, of which 16 are shared.
    await workbench.page.locator('.view-line', { hasText: /Span\sF1\s+0\.914/ }).waitFor();
    await workbench.screenshot('agreement');
    await workbench.page.getByRole('button', { name: 'Adjudicate', exact: true }).click();
    await acceptGoldFolder();

    await answer('1 of 4 · Different links', '2', 'adjudicate-link');
    await answer('2 of 4', 'b');
    await answer('1 of 4 · Different links · Answered', '1');
    await answer('2 of 4', 's', 'adjudicate-boundaries');
    await answer('3 of 4', 'x');
    await answer('4 of 4', 'Escape');
    await expectAdjudicated(['bank EX:0030', 'lead REJECTED']);
    await expectNotification(workbench, /2 disagreements are still open/);
    assert.equal(await workbench.page.locator('.editor-group-container').count(), 1);
  });

  it('takes an answer back, and goes on with what is open', async () => {
    await workbench.runCommand('Referent: Undo Annotation');
    await expectAdjudicated(['bank EX:0030']);
    await chooseAnnotators('Adjudicate Disagreements');
    await acceptGoldFolder();

    await answer('1 of 3 · Different boundaries', 'c');
    await answer('Which words', '1');
    // The list that is going has a row with these words too.
    await workbench.page.getByPlaceholder('Search by name').waitFor();
    await workbench.pick('mercury poisoning');
    await answer('2 of 3', '1');
    await answer('3 of 3', 'Enter');
    await expectNotification(workbench, /No disagreement is open/);
    await expectAdjudicated([
      'bank EX:0030',
      'mercury poisoning EX:0034',
      'lead EX:0014',
      'planet EX:0002',
    ]);
  });
});
