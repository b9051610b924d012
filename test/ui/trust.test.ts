import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { permissionFor, setConsent } from '../../src/workspace/trust/trust';
import { referent } from '../support/cli';
import { expectDecorations, expectNotification } from '../support/editor';
import { JAGUARS, serveEmbeddings } from '../support/embeddings';
import { openWorkbench } from '../support/workbench';
import { makeFolder } from '../support/workspace';

const OPEN = ['jaguar:dotted'];
const LINKED = ['jaguar:dashed'];

const configFor = ({ linking }) =>
  JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], linking });

describe('a project that names an embeddings endpoint', () => {
  let endpoint, other, folder, workbench;
  beforeEach(async () => {
    [endpoint, other] = [await serveEmbeddings(), await serveEmbeddings()];
    folder = makeFolder({
      'referent.json': configFor(endpoint),
      'kb.dict': JAGUARS,
      'a.txt': 'A jaguar.',
    });
  });
  afterEach(async () => {
    await workbench?.close();
    [endpoint, other].forEach((server) => server.close());
  });

  const asksFor = ({ host }) =>
    expectNotification(workbench, new RegExp(`send the words of mentions .* to http://${host}\\?`));
  const answer = (name) => workbench.page.getByRole('button', { name, exact: true }).click();

  it('sends only while the user agrees to that very host', async () => {
    workbench = await openWorkbench({ folder, file: 'a.txt' });
    await asksFor(endpoint);
    await expectDecorations(workbench, OPEN);
    await workbench.screenshot('trust-question');
    await answer('Not Now');
    await workbench.runCommand('Referent: Trust Project');
    await asksFor(endpoint);
    assert.deepEqual(endpoint.requests, []);
    await answer('Allow');
    await expectDecorations(workbench, LINKED);

    await workbench.reloadWindow();
    await expectDecorations(workbench, LINKED);
    await workbench.runCommand('Referent: Withdraw Trust');
    await expectDecorations(workbench, OPEN);
    assert.equal(referent(['trust', folder]).status, 0);
    await expectDecorations(workbench, LINKED);

    writeFileSync(path.join(folder, 'referent.json'), configFor(other));
    await asksFor(other);
    await expectDecorations(workbench, OPEN);
    assert.deepEqual(other.requests, []);
    other.answer = (response) => response.writeHead(500).end('{"error":"Out of memory"}');
    await answer('Allow');
    await expectNotification(workbench, /by trigrams for now.*500 \(Out of memory\)/);
    await workbench.screenshot('trust-failure');
    other.answer = endpoint.answer;
    await answer('Try Again');
    await expectDecorations(workbench, LINKED);
  });

  it('sends nothing in Restricted Mode, even with consent', async () => {
    await setConsent(folder, [permissionFor('embeddings', `http://${endpoint.host}`)]);
    workbench = await openWorkbench({ folder, file: 'a.txt', trusted: false });
    await expectDecorations(workbench, OPEN);
    await workbench.runCommand('View: Focus Problems (Errors, Warnings, Infos)');
    await workbench.page
      .getByText(/by trigrams.*Restricted Mode/)
      .first()
      .waitFor();
    await workbench.screenshot('trust-restricted');
    assert.deepEqual(endpoint.requests, []);
  });
});
