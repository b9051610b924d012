// Knowledge bases past the stated limits, with so little memory that compiling them would crash.
import assert from 'node:assert/strict';
import path from 'node:path';
import { MAX_LABELS } from '../../../src/kb/capacity';
import { readSourceTable } from '../../../src/kb/source';
import { referent } from '../../support/cli';
import { makeFolder } from '../../support/workspace';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

const env = { NODE_OPTIONS: '--max-old-space-size=100' };

function refusal(files, ...args) {
  const { status, stderr } = referent(['kb', ...args], { cwd: makeFolder(files), env });
  assert.equal(status, 2, stderr);
  return stderr;
}

const refusalOf = (content) => refusal({ kb: content }, 'kb');
const withSettings = (content, settings) => ({
  kb: content,
  'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb', ...settings }] }),
});

describe('a knowledge base that is too large', () => {
  // 100 MB at 1,200 bytes a label, rounded down.
  const TOO_MANY = /kb: the knowledge base has over 87,000 labels, the most that the 100 MB of/;
  const TOO_LARGE = /kb: the knowledge base does not fit into the 100 MB of memory/;
  const OVER_THE_LIMIT =
    /kb: the knowledge base has over 20,000,000 labels, the most that Referent/;
  const dictionary = (count) => lines(count, (n) => `D${n}||term ${n}|name ${n}`);

  /** Reads a file after others that have left room for so many labels. */
  function readWithRoom(room, content, settings = {}) {
    const file = path.join(makeFolder({ kb: content }), 'kb');
    const options = { report: assert.fail, labelsBefore: MAX_LABELS - room };
    return readSourceTable({ path: file, ...settings }, options);
  }

  it('is refused at the label that passes the limit, which counts over all files', async () => {
    assert.equal((await readWithRoom(200, dictionary(100))).summary.labels, 200);
    await assert.rejects(readWithRoom(199, `${dictionary(100)}\nnever read`), OVER_THE_LIMIT);
  });

  it('does not count a name again on each row', async () => {
    const rows = lines(500, (n) => `D${n % 50}\tterm ${n % 50}\tname ${n}`);
    const { summary } = await readWithRoom(550, `id\tname\tsynonym\n${rows}`);
    assert.deepEqual([summary.concepts, summary.labels], [50, 550]);
  });

  it('is refused before the end of a file of triples', () => {
    const label = 'http://www.w3.org/2004/02/skos/core#altLabel';
    const triples = lines(100_000, (n) => `<http://e/${n % 9}> <${label}> "term ${n}" .`);
    assert.match(refusalOf(triples), TOO_MANY);
  });

  it('is refused when braces multiply its labels', async () => {
    const content = `D1||term ${'{a,b,c,d,e,f,g,h,i,j}'.repeat(3)}`;
    await assert.rejects(readWithRoom(999, content, { expandBraces: true }), OVER_THE_LIMIT);
  });

  it('is refused when its triples fill the memory @slow', () => {
    const edges = lines(500_000, (n) => `:s${n} :p :o${n} .`);
    assert.match(refusalOf(`@prefix : <http://e/> .\n${edges}`), TOO_LARGE);
  });
});

describe('a knowledge base that is made to explode', () => {
  const rdf = (entities, body) =>
    `<?xml version="1.0"?><!DOCTYPE rdf:RDF [${entities}]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/">${body}`;
  const long = `<!ENTITY e0 "${'a'.repeat(999)}">`;

  it('is refused for entities within entities, used without end, or too many @slow', () => {
    const levels = lines(30, (n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`);
    assert.match(refusalOf(rdf(`<!ENTITY e0 "ha">${levels}`, '')), /"e3" expands to over 1000/);
    for (const start of ['<e:A><e:name>', '<e:A e:name="']) {
      const used = rdf(long, start + '&e0;'.repeat(2e6));
      assert.match(refusalOf(used), /kb:2: .*entities expand it to over 20 times its size/);
    }
    // Far more of them can fill the small heap before the parser hands over the DOCTYPE.
    const copies = lines(20_000, (n) => `<!ENTITY c${n} "&e0;">`);
    assert.match(refusal(withSettings(rdf(long + copies, ''), { format: 'rdfxml' })), /10,000 ent/);
  });

  it('is refused for nesting without end @slow', () => {
    assert.match(refusalOf(rdf('', '<e:A><e:p>'.repeat(1e6))), /kb:2: .*more than 100 levels/);
    assert.match(refusalOf(`{"graphs": ${'['.repeat(1e7)}`), /kb:1: .*more than 100 levels/);
    const turtle = `@prefix : <http://e/> .\n:a :p\n${'[ :p\n'.repeat(5e6)}`;
    assert.match(refusalOf(turtle), /kb: the knowledge base does not fit/);
  });
});
