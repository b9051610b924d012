import assert from 'node:assert/strict';
import { expectNotification } from '../support/editor';
import {
  AUTHOR,
  clickButton,
  execute,
  openProject,
  page,
  press,
  records,
  screenshot,
  start,
  useWorkbench,
  workbench,
} from '../support/ui';
import { copyExamples, eventually } from '../support/workspace';

describe('a team of annotators', () => {
  useWorkbench();

  /** Presses a key as soon as the box shows this prompt. */
  async function answer(prompt, key, picture?) {
    await page.getByPlaceholder(prompt).waitFor();
    if (picture) {
      await screenshot(picture);
    }
    await press(key);
  }

  async function chooseAnnotators(command) {
    await start(command);
    await workbench.pick('annotator-a');
    await workbench.pick('annotator-b');
    await clickButton('OK');
  }

  async function acceptGoldFolder() {
    await page.getByText('Gold Folder').first().waitFor();
    await press('Enter');
  }

  function expectAdjudicated(expected) {
    return eventually(() => {
      const stored = ['gold-rush', 'hat-makers']
        .flatMap((name) => records(`gold/${name}.txt`))
        .filter(({ author }) => author === AUTHOR);
      assert.deepEqual(
        stored.map(({ text, ids, status }) => `${text} ${ids ?? status}`),
        expected,
      );
    });
  }

  it('is compared and adjudicated by key, with an undo and a second sitting', async () => {
    await openProject(copyExamples());
    await chooseAnnotators('referent.compareAnnotators');
    await expectNotification(workbench, /4 disagreements/);
    // They marked 19 and 18 spans. Without the unsure one that is 18 and 17, of which 16 are shared.
    await page.locator('.view-line', { hasText: /Span\sF1\s+0\.914/ }).waitFor();
    await screenshot('agreement');
    await clickButton('Adjudicate');
    await acceptGoldFolder();

    await answer('1 of 4 · Different links', '2', 'adjudicate-link');
    await answer('2 of 4', 'b');
    await answer('1 of 4 · Different links · Answered', '1');
    await answer('2 of 4', 's', 'adjudicate-boundaries');
    await answer('3 of 4', 'x');
    await answer('4 of 4', 'Escape');
    await expectAdjudicated(['bank EX:0030', 'lead REJECTED']);
    await expectNotification(workbench, /2 disagreements are still open/);
    assert.equal(await page.locator('.editor-group-container').count(), 1);

    await execute('referent.undo');
    await expectAdjudicated(['bank EX:0030']);
    await chooseAnnotators('referent.adjudicate');
    await acceptGoldFolder();

    await answer('1 of 3 · Different boundaries', 'c');
    await answer('Which words', '1');
    // The list that is going has a row with these words too.
    await page.getByPlaceholder('Search by name').waitFor();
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
