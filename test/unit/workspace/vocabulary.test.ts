import assert from 'node:assert/strict';
import path from 'node:path';
import { loadVocabulary } from '../../../src/workspace/vocabulary/vocabulary';
import { makeFolder } from '../../support/workspace';

describe('a vocabulary of several knowledge bases', () => {
  const turtle = (body) =>
    `@prefix : <http://e/> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n${body}`;

  it('reports a faulty rule against the file that gave it', async () => {
    const folder = makeFolder({
      'first.ttl': turtle(':oak skos:prefLabel "oak" ; :rule "1 +" . :elm skos:prefLabel "elm" .'),
      'second.ttl': turtle(`:oak :rule "1" ; skos:altLabel "oak tree" .
        :elm :rule "c(\\"Atlantis\\")" ; skos:altLabel "elm tree" .
        :ash skos:prefLabel "ash" ; :rule "(" . :yew skos:prefLabel "yew" ; :rule "1" .`),
    });
    const knowledgeBases = ['first.ttl', 'second.ttl'].map((name) => {
      return { path: path.join(folder, name), predicates: { rule: ['http://e/rule'] } };
    });
    const problems = [];
    const report = ({ severity, file, message }) =>
      problems.push(`${severity} ${path.basename(file)} ${/rule of (\w+)/.exec(message)?.[1]}`);
    await loadVocabulary({ knowledgeBases }, { report, progress() {} });
    assert.deepEqual(problems, [
      'error first.ttl oak',
      'error second.ttl ash',
      'error second.ttl elm',
    ]);
  });

  it('sorts concepts by name, whatever their case and accents', async () => {
    const folder = makeFolder({ kb: 'D0||Zebra\nD1||émeu\nD2||ant\nD3||Fox\n' });
    const { knowledgeBase } = await loadVocabulary(
      { knowledgeBases: [{ path: path.join(folder, 'kb') }] },
      { report: assert.fail, progress() {} },
    );
    assert.deepEqual(knowledgeBase.sortedByName([0, 1, 3]), [1, 3, 0]);
  });
});
