import assert from 'node:assert/strict';
import { decorations, expectNotification, showHover } from '../support/editor';
import { servePages } from '../support/pages';
import {
  openFile,
  page,
  press,
  read,
  screenshot,
  shareProject,
  start,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const FILES = {
  'referent.json': JSON.stringify({
    version: 1,
    knowledgeBases: [{ path: 'diseases.dict' }],
    matching: { fuzzy: 1, patterns: [{ regex: 'rs\\d+', class: 'Variant' }] },
  }),
  'diseases.dict': 'D1||melanoma\nD2||lung cancer\n',
  'notes.md': 'A melenoma with rs1042522.\n\n`melanoma` and [lung cancer](docs/melanoma)\n',
  'saved.html': '<h1>Saved</h1><p>On <b>melanoma</b>',
  'report.txt': 'Mine',
};

const expectMarked = (expected) =>
  eventually(async () => assert.deepEqual(await decorations(workbench), expected));

async function addText(source) {
  await start('referent.addText');
  await workbench.pick(source);
}

async function addPage(address) {
  await addText('From a URL');
  await page
    .locator('.quick-input-widget:visible', { hasText: 'The address of a web page' })
    .waitFor();
  await workbench.fill(address);
  await press('Enter');
}

for (const trusted of [true, false]) {
  describe(`matchers and sources in a ${trusted ? 'trusted' : 'restricted'} workspace`, () => {
    let server;
    useWorkbench({ trusted });
    beforeEach(async () => {
      server = await servePages({ '/report.html': { body: '<h1>Report</h1>On lung cancer' } });
      await shareProject(FILES);
      await openFile('notes.md');
    });
    afterEach(() => server.close());

    it('marks a misspelling, a pattern and link text, but no code or target', async () => {
      await expectMarked(['melenoma:dashed', 'rs1042522:dotted', 'lung cancer:dashed']);
      await workbench.goTo(1, 5);
      assert.match(await (await showHover(workbench)).innerText(), /melanoma/);
      await screenshot('matchers');
    });

    if (trusted) {
      it('saves a page beside a text of the same name, and opens it', async () => {
        await addPage(`${server.origin}/report.html`);
        await expectMarked(['lung cancer:dashed']);
        assert.equal(read('report-2.txt'), 'Report\n\nOn lung cancer\n');
        assert.equal(read('report.txt'), 'Mine');
      });

      it('says why a page could not be fetched', async () => {
        await addPage(`${server.origin}/missing`);
        await expectNotification(workbench, /Not added: the server answered 404/);
        await screenshot('add-text');
      });
    } else {
      it('asks for trust instead of an address', async () => {
        await addText('From a URL');
        await expectNotification(workbench, /needs a trusted workspace/);
        assert.deepEqual(server.requests, []);
      });

      it('still adds an HTML file', async () => {
        await addText('From an HTML File');
        await workbench.pick('saved.html');
        await expectMarked(['melanoma:dashed']);
        await screenshot('add-text-restricted');
      });
    }
  });
}
