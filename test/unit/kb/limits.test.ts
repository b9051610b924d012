// Knowledge bases past the stated limits, with so little memory that compiling them would crash.
import assert from 'node:assert/strict';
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
  const dictionary = (count) => lines(count, (n) => `D${n}||term ${n}|name ${n}`);

  it('is refused for its labels, which count over all files', () => {
    assert.match(refusalOf(dictionary(500_000)), TOO_MANY);
    const files = { first: dictionary(25_000), kb: dictionary(25_000) };
    assert.match(refusal(files, 'first', 'kb'), TOO_MANY);
  });

  it('does not count a name again on each row', () => {
    const rows = lines(50_000, (n) => `D${n % 5000}\tterm ${n % 5000}\tname ${n}`);
    const cwd = makeFolder({ kb: `id\tname\tsynonym\n${rows}` });
    assert.match(referent(['kb', 'kb'], { cwd, env }).stdout, /5,000 concepts, 55,000 labels/);
  });

  it('is refused before the end of a file of triples', () => {
    const label = 'http://www.w3.org/2004/02/skos/core#altLabel';
    const triples = lines(100_000, (n) => `<http://e/${n % 9}> <${label}> "term ${n}" .`);
    assert.match(refusalOf(triples), TOO_MANY);
  });

  it('is refused when braces multiply its labels', () => {
    const content = lines(1000, (n) => `D${n}||term ${n} ${'{a,b,c,d,e,f,g,h,i,j}'.repeat(4)}`);
    assert.match(refusal(withSettings(content, { expandBraces: true })), TOO_MANY);
  });

  it('is refused when its edges or its variants fill the memory', () => {
    const edges = lines(500_000, (n) => `:s${n} :p :o${n} .`);
    assert.match(refusalOf(`@prefix : <http://e/> .\n${edges}`), TOO_LARGE);
    const varied = lines(60_000, (n) => `D${n}||Bell's tumour alpha type 2 IL-6 ${n} cell`);
    assert.match(refusalOf(varied), TOO_LARGE);
  });
});

describe('a knowledge base that is made to explode', () => {
  const rdf = (entities, body) =>
    `<?xml version="1.0"?><!DOCTYPE rdf:RDF [${entities}]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/">${body}`;
  const long = `<!ENTITY e0 "${'a'.repeat(999)}">`;

  it('is refused for entities within entities, used without end, or too many', () => {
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

  it('is refused for nesting without end', () => {
    assert.match(refusalOf(rdf('', '<e:A><e:p>'.repeat(1e6))), /kb:2: .*more than 100 levels/);
    assert.match(refusalOf(`{"graphs": ${'['.repeat(1e7)}`), /kb:1: .*more than 100 levels/);
    const turtle = `@prefix : <http://e/> .\n:a :p\n${'[ :p\n'.repeat(5e6)}`;
    assert.match(refusalOf(turtle), /kb: the knowledge base does not fit/);
  });
});
