// Steps of an import, a correction and an export, by the command line.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { linkTo } from '../../src/model/mention';
import { withVerdict } from '../../src/model/operations';
import { AnnotatedFile } from '../../src/annotations/annotatedFile';
import { referent } from './cli';
import { syncOf } from './annotations';

/** Runs `referent convert`, which must succeed. */
export function convert(cwd, words) {
  const result = referent(['convert', ...words.split(' ')], { cwd });
  assert.equal(result.status, 0, result.stderr);
  return result;
}

/** Stores a person's verdict on the mention that starts at `start`, as the editor does. */
export async function judge(cwd, name, start, verdict) {
  const textPath = path.join(cwd, name);
  const file = new AnnotatedFile(textPath, readFileSync(textPath, 'utf8'));
  await syncOf(file).reload();
  const mention = file.mentions().find(({ spans }) => spans[0].start === start);
  file.apply(file.replacing(withVerdict(mention, verdict, 'kim')));
  await syncOf(file).save({ textIsSaved: true });
}

export const relink = (cwd, name, start, id) =>
  judge(cwd, name, start, { status: 'REVIEWED', link: linkTo(id) });

/** The lines of `after` that differ from those of `before`, which must be as many. */
export function changedLines(before, after) {
  const [old, lines] = [before, after].map((content) => String(content).split('\n'));
  assert.equal(lines.length, old.length);
  return lines.filter((line, index) => line !== old[index]);
}
