// The folder of real data, and what its manifest says of each file.
import { readFileSync } from 'node:fs';
import path from 'node:path';

export const locate = (file) => path.join(process.env.REFERENT_DATA, file);

export function manifest() {
  const rows = readFileSync(locate('MANIFEST.tsv'), 'utf8').trim().split('\n').slice(1);
  return rows.map((row) => {
    const cells = row.split('\t');
    const counts = [...cells.at(-1).matchAll(/(\w+)=(\d+)/g)].map(([, key, n]) => [key, Number(n)]);
    return { file: cells[0], format: cells[5], counts: Object.fromEntries(counts) };
  });
}

export function manifestCounts(file) {
  return manifest().find((row) => row.file === file).counts;
}
