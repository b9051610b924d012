import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { permissionFor, setConsent } from '../../src/workspace/trust/trust';
import { referent } from '../support/cli';
import { expectDecorations, expectNotification } from '../support/editor';
import { JAGUARS, serveEmbeddings } from '../support/embeddings';
import {
  clickButton,
  execute,
  folder,
  openProject,
  page,
  pathOf,
  screenshot,
  start,
  useWorkbench,
  workbench,
} from '../support/ui';
import { makeFolder } from '../support/workspace';

const OPEN = ['jaguar:dotted'];
const LINKED = ['jaguar:dashed'];

const configFor = ({ linking }) =>
  JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], linking });

describe('a project that names an embeddings endpoint', () => {
  let endpoint, other;
  beforeEach(async () => {
    [endpoint, other] = [await serveEmbeddings(), await serveEmbeddings()];
  });
  afterEach(() => [endpoint, other].forEach((server) => server.close()));

  const makeProject = () =>
    makeFolder({ 'referent.json': configFor(endpoint), 'kb.dict': JAGUARS, 'a.txt': 'A jaguar.' });
  const asksFor = ({ host }) =>
    expectNotification(workbench, new RegExp(`send the words of mentions .* to http://${host}\\?`));

  describe('in a trusted workspace', () => {
    useWorkbench();

    it('sends only while the user agrees to that very host @slow', async () => {
      await openProject(makeProject(), { file: 'a.txt' });
      await asksFor(endpoint);
      await expectDecorations(workbench, OPEN);
      await screenshot('trust-question');
      await clickButton('Not Now');
      await start('referent.trust');
      await asksFor(endpoint);
      assert.deepEqual(endpoint.requests, []);
      await clickButton('Allow');
      await expectDecorations(workbench, LINKED);

      await workbench.reloadWindow();
      await expectDecorations(workbench, LINKED);
      await start('referent.withdrawTrust');
      await expectDecorations(workbench, OPEN);
      assert.equal(referent(['trust', folder]).status, 0);
      await expectDecorations(workbench, LINKED);

      writeFileSync(pathOf('referent.json'), configFor(other));
      await asksFor(other);
      await expectDecorations(workbench, OPEN);
      assert.deepEqual(other.requests, []);
      other.answer = (response) => response.writeHead(500).end('{"error":"Out of memory"}');
      await clickButton('Allow');
      await expectNotification(workbench, /by trigrams for now.*500 \(Out of memory\)/);
      await screenshot('trust-failure');
      other.answer = endpoint.answer;
      await clickButton('Try Again');
      await expectDecorations(workbench, LINKED);
    });
  });

  describe('in Restricted Mode', () => {
    useWorkbench({ trusted: false });

    it('sends nothing, even with consent @slow', async () => {
      const project = makeProject();
      await setConsent(project, [permissionFor('embeddings', `http://${endpoint.host}`)]);
      await openProject(project, { file: 'a.txt' });
      await expectDecorations(workbench, OPEN);
      await execute('workbench.action.problems.focus');
      await page
        .getByText(/by trigrams.*Restricted Mode/)
        .first()
        .waitFor();
      await screenshot('trust-restricted');
      assert.deepEqual(endpoint.requests, []);
    });
  });
});
