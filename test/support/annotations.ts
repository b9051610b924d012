// Short ways to make decisions in a text, edit it, and see where they are.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { AnnotatedFile } from '../../src/annotations/annotatedFile';
import { mark, marked } from './core';
import { makeFolder } from './workspace';
import { SidecarSync } from '../../src/annotations/sidecarSync';
import { memoizeWeakly } from '../../src/util/collections';

export function decide(file, span, id = 'X') {
  const link = { kind: 'concepts', ids: [id] };
  const change = file.replacing({ spans: [span], status: 'REVIEWED', link, meanings: [] });
  file.apply(change);
  return change;
}

/** A file with a stored decision on each bracketed span, linked to C0, C1 and so on. */
export async function decided(source) {
  const { text, spans } = marked(source);
  const file = new AnnotatedFile(path.join(makeFolder({ 'a.txt': text }), 'a.txt'), text);
  spans.forEach((span, index) => decide(file, span, `C${index}`));
  await save(file);
  return file;
}

export const syncOf = memoizeWeakly((file) => new SidecarSync(file));
export const save = (file, textIsSaved = true) => syncOf(file).save({ textIsSaved });

/** The same file in another window, or after a restart. */
export async function reopened(file, text = file.currentText) {
  const again = new AnnotatedFile(file.textPath, text);
  await syncOf(again).reload();
  return again;
}

export function shown(file) {
  return mark(
    file.currentText,
    file.mentions().flatMap(({ spans }) => spans),
  );
}

export const idsIn = (file) => file.mentions().map(({ link }) => link.ids[0]);

export function sidecarOf(file) {
  return existsSync(file.sidecarPath) ? readFileSync(file.sidecarPath, 'utf8') : undefined;
}

/** Replaces the first occurrence of `old`, which may be an empty stretch marked as "a‸b". */
export function replace(file, old, text) {
  const start = file.currentText.indexOf(old.replace('‸', ''));
  const caret = old.indexOf('‸');
  const span =
    caret < 0 ? { start, end: start + old.length } : { start: start + caret, end: start + caret };
  file.edit([{ ...span, text }]);
}
