// Annotators at work on real files, through the store that the editor uses.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { AnnotatedFile } from '../../src/annotations/annotatedFile';
import { SidecarSync } from '../../src/annotations/sidecarSync';

export async function openOnDisk(textPath, encoding: BufferEncoding = 'utf8') {
  const file = new AnnotatedFile(textPath, readFileSync(textPath, encoding));
  const sidecar = new SidecarSync(file);
  await sidecar.reload();
  return { file, sidecar, save: () => sidecar.save({ textIsSaved: true }) };
}

/** Each decision has `words`, found at their first place, an `id` or not, and a mention's fields. */
export async function work(
  textPath,
  author,
  decisions,
  { done = true, encoding = undefined } = {},
) {
  const { file, save } = await openOnDisk(textPath, encoding);
  for (const { words, id, ...fields } of decisions) {
    const start = file.currentText.indexOf(words);
    const spans = [{ start, end: start + words.length }];
    const link = id && { kind: 'concepts', ids: [id] };
    const mention = { spans, status: 'REVIEWED', link, meanings: [], provenance: { author } };
    file.apply(file.replacing({ ...mention, ...fields }));
  }
  file.apply({ removed: [], added: [], done: done ? file.finishing(author) : undefined });
  await save();
}

/** The paths of an annotator's texts. */
export function queueOf(root, annotator) {
  const folder = path.join(root, 'annotators', annotator);
  const names = readdirSync(folder).filter((name) => name.endsWith('.txt'));
  return names.map((name) => path.join(folder, name));
}

/** Runs git without the user's own settings. */
export function git(cwd, ...args) {
  const settings = ['user.name=annotator', 'user.email=annotator@example.org', 'pull.rebase=false'];
  const env = {
    ...process.env,
    GIT_CONFIG_GLOBAL: path.join(cwd, 'none'),
    GIT_CONFIG_NOSYSTEM: '1',
  };
  const options = settings.flatMap((setting) => ['-c', setting]);
  return execFileSync('git', [...options, ...args], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

export function commitAll(cwd) {
  git(cwd, 'add', '--all');
  git(cwd, 'commit', '--message', 'Work');
}

export function cloneOf(origin, name, ...options) {
  const clone = path.join(origin, '..', name);
  git(origin, 'clone', ...options, '.', clone);
  return clone;
}
