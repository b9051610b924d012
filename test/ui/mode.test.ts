import assert from 'node:assert/strict';
import { enterMode, locks, openSmallProject, openText } from '../support/annotating';
import { showHover } from '../support/editor';
import {
  asks,
  execute,
  exists,
  openFile,
  page,
  press,
  read,
  screenshot,
  status,
  stores,
  type,
  useWorkbench,
  workbench,
  write,
} from '../support/ui';
import { eventually } from '../support/workspace';

const TEXT = 'Some gout here.\nSome flu there.';
const SHOWN = 'Some gout here. Some flu there.';

describe('annotation mode', () => {
  useWorkbench();
  beforeEach(openSmallProject);

  /** Waits until the active editor shows this text. */
  const shows = (expected) =>
    eventually(async () => {
      const lines = page.locator('.editor-group-container.active .view-lines');
      assert.equal((await lines.first().innerText()).replace(/\s+/g, ' ').trim(), expected);
    });

  async function leave() {
    await execute('referent.toggleMode');
    await status('Annotating').waitFor({ state: 'detached' });
  }

  async function typesInto(name) {
    await workbench.goTo(1, 1);
    await type('New. ');
    await press('ControlOrMeta+s');
    await eventually(() => assert.equal(read(name), `New. ${TEXT}`));
  }

  async function sendKeys(...keys) {
    const session = await page.context().newCDPSession(page);
    for (const key of keys) {
      await session.send('Input.dispatchKeyEvent', { type: 'keyDown', text: key.key, ...key });
      await session.send('Input.dispatchKeyEvent', { type: 'keyUp', ...key });
    }
  }

  it('keeps the text from keys, the clipboard, the mouse and input methods', async () => {
    await openText({ 'routes.txt': TEXT });
    await enterMode();
    await locks().waitFor();
    const selected = await page.locator('.view-overlays .selected-text').first().boundingBox();
    await page.mouse.move(selected.x + 5, selected.y + 5);
    await page.mouse.down();
    await page.mouse.move(selected.x - 20, selected.y + 25, { steps: 5 });
    await page.mouse.up();
    await workbench.goTo(1, 8);
    await press('ControlOrMeta+x', 'ControlOrMeta+v', 'ControlOrMeta+Backspace', 'Shift+Backspace');
    await press('Shift+Delete', 'ControlOrMeta+Enter', 'Alt+ArrowDown', 'Shift+Enter');
    const session = await page.context().newCDPSession(page);
    for (const text of ['に', 'にほ']) {
      await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
    }
    await session.send('Input.insertText', { text: '日本' });
    await screenshot('read-only');
    await leave();
    await shows(SHOWN);
    assert.equal(await page.locator('.tab.dirty').count(), 0);
    await typesInto('routes.txt');
  });

  it('leaves no text locked, whether it is active, hidden or closed', async () => {
    await openText({ 'closed.txt': TEXT });
    await enterMode();
    await locks().waitFor();
    await execute('workbench.action.closeActiveEditor');
    for (const [index, name] of ['hidden.txt', 'active.txt'].entries()) {
      await openText({ [name]: TEXT });
      await locks().nth(index).waitFor();
    }
    await press('Escape');
    await status('Annotating').waitFor({ state: 'detached' });
    await locks().first().waitFor({ state: 'detached' });
    assert.deepEqual(await page.locator('.tab .label-name').allTextContents(), [
      'hidden.txt',
      'active.txt',
    ]);
    await typesInto('active.txt');
    await openFile('closed.txt');
    await typesInto('closed.txt');
  });

  it('has ended after a reload @slow', async () => {
    await openText({ 'reload.txt': TEXT });
    await enterMode();
    await locks().waitFor();
    await workbench.reloadWindow();
    await status('0 of 2 decided').filter({ hasNotText: 'Annotating' }).waitFor();
    await typesInto('reload.txt');
  });

  it('keeps unsaved edits as they are, and lets them be saved', async () => {
    await openText({ 'unsaved.txt': TEXT });
    await type('New. ');
    await enterMode();
    await press('a');
    await stores('unsaved.txt', ['gout=D1']);
    await status('Ln 2').waitFor();
    await press('Alt+ArrowUp');
    await status('Annotation mode is on').waitFor();
    await press('ControlOrMeta+s');
    await locks().waitFor();
    assert.equal(read('unsaved.txt'), `New. ${TEXT}`);
    await status('1 of 2 decided').waitFor();
  });

  it("takes back another extension's edit, with the decision that it hit", async () => {
    await openText({ 'edited.txt': TEXT });
    await enterMode();
    await press('a');
    await stores('edited.txt', ['gout=D1']);
    await workbench.driver.deleteFirstCharacters(7);
    await status('Annotation mode is on').waitFor();
    await status('1 of 2 decided').waitFor();
    await leave();
    await shows(SHOWN);
  });

  it('shows what changes on disk', async () => {
    await openText({ 'pulled.txt': TEXT });
    await enterMode();
    await press('a');
    await stores('pulled.txt', ['gout=D1']);
    write({ 'pulled.txt': `A cold.\n${TEXT}` });
    await status('1 of 3 decided').waitFor();
    await leave();
    await shows(`A cold. ${SHOWN}`);
  });

  it('stays on when Escape closes a hover, and when it is pressed twice stays off', async () => {
    await openText({ 'hover.txt': TEXT });
    await enterMode();
    const hover = await showHover(workbench);
    await press('Escape', 'a');
    await stores('hover.txt', ['gout=D1']);
    await hover.waitFor({ state: 'hidden' });
    await press('Escape', 'Escape');
    await status('Annotating').waitFor({ state: 'detached' });
    await typesInto('hover.txt');
  });

  it('lets nothing through that was typed for a list that had not opened yet', async () => {
    await openText({ 'late.txt': TEXT });
    await enterMode();
    // In one task of the page, so that the list cannot open between them.
    await page.evaluate(() => {
      for (const letter of 'CLIR') {
        const key = { code: `Key${letter}`, keyCode: letter.charCodeAt(0), bubbles: true };
        document.activeElement.dispatchEvent(new KeyboardEvent('keydown', key));
      }
    });
    await asks('⟦gout⟧');
    await press('Escape');
    await status('before the list had opened').waitFor();
    assert.equal(exists('late.txt.referent.jsonl'), false);
    await leave();
    await shows(SHOWN);
  });

  it('takes the number pad, and the letters of Cyrillic and Greek keyboards', async () => {
    await openText({ 'keyboards.txt': 'A cold, gout, flu, gout and flu.' });
    await enterMode();
    const pad = (digit) => {
      const code = `Numpad${digit}`;
      return { key: `${digit}`, code, windowsVirtualKeyCode: 96 + digit, isKeypad: true };
    };
    // Such a layout gives its own letter, and the Latin key's code.
    const letter = (key, latin) => {
      return { key, code: `Key${latin}`, windowsVirtualKeyCode: latin.charCodeAt(0) };
    };
    await sendKeys(pad(2), pad(0), letter('ф', 'A'), letter('ρ', 'R'));
    await stores('keyboards.txt', ['cold=D5', 'gout=NIL', 'flu=D2', 'gout=REJECTED']);
  });

  it('leaves no sidecar when the only decision is undone, however often it was made', async () => {
    await openText({ 'undone.txt': 'Only gout.' });
    await enterMode();
    await press('r', 'r', 'u');
    await status('Undid').waitFor();
    await status('0 of 1 decided').waitFor();
    await eventually(() => assert.ok(!exists('undone.txt.referent.jsonl')));
    await press('Shift+U');
    await stores('undone.txt', ['gout=REJECTED']);
  });
});
