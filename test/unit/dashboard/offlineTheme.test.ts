import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../../../scripts/lib/paths';

const PAGE = path.join(root, 'src/dashboard/page');
const read = (file) => readFileSync(path.join(PAGE, file), 'utf8');

describe('the exported page', () => {
  it('has a value for each theme variable that is used without a fallback', () => {
    const used = readdirSync(PAGE, { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.(css|tsx?)$/.test(file))
      .flatMap((file) => [...read(file).matchAll(/var\(\s*(--vscode-[\w-]+)\s*\)/g)])
      .map(([, name]) => name);
    const theme = read('offline.css');
    assert.ok(used.length > 0);
    assert.deepEqual(
      used.filter((name) => !theme.includes(`${name}:`)),
      [],
    );
  });
});
