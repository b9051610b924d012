import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { distFolder } from '../../../scripts/lib/paths';
import { fetchText } from '../../../src/io/fetchText';
import { saveNewText } from '../../../src/workspace/corpus/newText';
import { htmlToText } from '../../../src/text/html';
import { referent } from '../../support/cli';
import { servePages } from '../../support/pages';
import { makeFolder } from '../../support/workspace';

const redirect = (location) => ({ status: 302, headers: { location } });
const typed = (type, body) => ({ headers: { 'content-type': type }, body });
const PAGES = {
  '/page': { body: '<p>Melanoma<img src="/image">' },
  '/moved': redirect('/page'),
  '/header': typed('text/plain; charset=KOI8-R', Buffer.from([0xd2, 0xc1, 0xcb])),
  '/meta': { body: Buffer.from('<html><meta charset="iso-8859-1">\x93caf\xe9\x94', 'latin1') },
  '/commented': {
    body: Buffer.from(
      '<!-- <meta charset="big5"> --><meta charset="koi8-r"><meta charset="gbk">\xd2\xc1\xcb',
      'latin1',
    ),
  },
  '/ascii': typed('text/html; charset=us-ascii', Buffer.from('\x93caf\xe9\x94', 'latin1')),
  '/japanese': typed('text/plain; charset="ISO-2022-JP"', '\x1b$BF|K\\\x1b(B'),
  '/marked': typed('text/plain; charset=koi8-r', '\ufeffé'),
  '/plain': typed('text/plain', 'Write <meta charset="koi8-r"> é'),
  '/unnamed': { body: Buffer.from('caf\xe9', 'latin1') },
  // Node writes a header's characters as bytes, so these are the two bytes of "é" in UTF-8.
  '/accented': redirect('/caf\xc3\xa9'),
  '/caf%C3%A9': { body: 'Found' },
  '/loop': redirect('/loop'),
  '/away': redirect('data:text/plain,hello'),
  '/pdf': typed('application/pdf', '%PDF'),
  '/binary': { body: Buffer.from([1, 0, 0, 2]) },
  '/empty': { body: '<script>write()</script>' },
  '/large': { headers: { 'content-encoding': 'gzip' }, body: gzipSync('a'.repeat(11e6)) },
  '/stalls': { body: 'a', stalls: true },
};

describe('HTML as text', () => {
  it('keeps inline and block text, and nothing unseen', () => {
    const html =
      '<title>T</title><style>p{}</style><div>a <em>b</em>c\r\n &amp;&#233;<br> d<p>e' +
      '<script>"<p>"</script><!-- x --></div><table><tr><td>f<td>g</table><pre>h\n  i</pre>j';
    assert.equal(htmlToText(html), 'T\n\na bc &é\nd\n\ne\n\nf\n\ng\n\nh\n  i\n\nj\n');
  });
});

describe('fetching a text', () => {
  let server;
  before(async () => (server = await servePages(PAGES)));
  after(() => server.close());
  const get = (page, limits) => fetchText(server.origin + page, { limits });

  it('follows a redirect, and fetches nothing else', async () => {
    server.requests.length = 0;
    assert.equal(await get('/moved'), 'Melanoma\n');
    assert.deepEqual(server.requests, ['/moved', '/page']);
  });

  it('reads the declared charset', async () => {
    assert.equal(await get('/header'), 'рак');
    assert.equal(await get('/meta'), '“café”\n');
  });

  it('chooses the encoding as the HTML standard says', async () => {
    assert.equal(await get('/commented'), 'рак\n');
    assert.equal(await get('/ascii'), '“café”\n');
    assert.equal(await get('/japanese'), '日本');
    assert.equal(await get('/marked'), 'é');
    assert.equal(await get('/plain'), 'Write <meta charset="koi8-r"> é');
  });

  it('takes the encoding that the user names', async () => {
    const getAs = (encoding) => fetchText(`${server.origin}/unnamed`, { encoding });
    assert.equal(await getAs('latin1'), 'café\n');
    await assert.rejects(getAs('latin-one'), /"latin-one" is not an encoding/);
  });

  it('follows a redirect to an address in UTF-8', async () => {
    assert.equal(await get('/accented'), 'Found\n');
  });

  for (const [page, cause] of Object.entries({
    '/missing': /404 Not Found/,
    '/loop': /redirect count exceeded/,
    '/away': /must be a HTTP\(S\) scheme/,
    '/pdf': /application\/pdf, not HTML or text/,
    '/binary': /binary data/,
    '/empty': /no text/,
    '/unnamed': /not valid UTF-8.*--encoding/,
    '/large': /larger than 10 MB/,
  })) {
    it(`refuses ${page} with the cause`, () => assert.rejects(get(page), cause));
  }

  it('gives up on a page that never ends', () =>
    assert.rejects(get('/stalls', { megabytes: 1, seconds: 0.2 }), /0.2 seconds/));

  it('writes a new file from the command line, and replaces none', async () => {
    const file = path.join(makeFolder(), 'page.txt');
    const args = [path.join(distFolder, 'cli.js'), 'fetch', `${server.origin}/page`, '-o', file];
    const run = () => promisify(execFile)(process.execPath, args);
    await run();
    assert.equal(readFileSync(file, 'utf8'), 'Melanoma\n');
    await assert.rejects(run(), /exists already/);
  });

  it('saves under a name that no text or sidecar has', async () => {
    const folder = makeFolder({ 'a-b.txt': 'old', 'a-b-2.txt.referent.jsonl': '' });
    const file = await saveNewText(folder, new URL(`${server.origin}/..%2Fa%20b.html`), 'new');
    assert.equal(file, path.join(folder, 'a-b-3.txt'));
    assert.equal(readFileSync(path.join(folder, 'a-b.txt'), 'utf8'), 'old');
  });
});

describe('what annotate reads', () => {
  const cwd = makeFolder({
    kb: 'C1||melanoma\n',
    'a.md': '`melanoma` melanoma',
    'b.html': '<p class="melanoma">A mela<b>noma</b>',
  });
  const annotate = (...args) => referent(['annotate', '--kb', 'kb', ...args], { cwd });

  it('takes strings, Markdown and HTML', () => {
    const { stdout } = annotate('--text', 'melenoma', 'a.md', 'b.html', '--fuzzy', '1');
    const documents = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      documents.map(({ id, mentions }) => [id, ...mentions.flatMap(({ spans }) => spans)]),
      [
        ['text-1', [0, 8]],
        ['a.md', [11, 19]],
        ['b.html', [2, 10]],
      ],
    );
  });

  it('refuses a distance that is not from 0 to 3', () => {
    assert.match(annotate('a.md', '--fuzzy', '9').stderr, /--fuzzy must be/);
  });
});
