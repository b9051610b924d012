// The annotators' copies of a team's texts.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeSidecar } from '../../annotations/sidecarFile';
import { emptySidecar, formatSidecar, SIDECAR_SUFFIX } from '../../formats/sidecar';
import { readIfExists } from '../../io/files';
import { createIfAbsent, removeFile } from '../../io/writer';
import { idOfFile } from '../../model/document';
import { isDecided, type MentionData } from '../../model/mention';
import { QUIET } from '../../util/jobContext';
import { folderOf, type Team } from '../config/team';
import { textDocumentFiles } from './newText';
import { readFolderTexts, type TeamText } from './teamTexts';

export interface Copy extends TeamText {
  annotator: string;
}

export async function readCopies(team: Team): Promise<Copy[]> {
  const copies: Copy[] = [];
  for (const annotator of team.annotators) {
    const texts = await readFolderTexts(folderOf(team, annotator), QUIET);
    texts.forEach((text) => copies.push({ ...text, annotator }));
  }
  return copies;
}

/** Whether a copy's sidecar has anything of a person's. */
export async function hasWork({ path = '' }: Copy): Promise<boolean> {
  const { done, records, unread } = await sidecarOf(path);
  return done.length + unread.length > 0 || records.some(({ mention }) => isByPerson(mention));
}

function isByPerson(mention: MentionData): boolean {
  return isDecided(mention) || mention.provenance?.author !== undefined;
}

/** An annotator gets the stored suggestions and their own decisions, and nobody else's. */
export function isHandedOn(mention: MentionData, annotator: string): boolean {
  return !isByPerson(mention) || mention.provenance?.author === annotator;
}

async function sidecarOf(text: string) {
  return decodeSidecar(text + SIDECAR_SUFFIX, await readIfExists(text + SIDECAR_SUFFIX));
}

/** `copy` has the path of its original. Files that are there already stay. */
export async function writeCopy(team: Team, copy: Copy): Promise<void> {
  const folder = folderOf(team, copy.annotator);
  const { text, sidecar } = await contentOf(copy, folder);
  // A sidecar without a record would say that the text has no mentions.
  if (sidecar !== formatSidecar(emptySidecar())) {
    await createIfAbsent(join(folder, copy.name + SIDECAR_SUFFIX), sidecar);
  }
  await createIfAbsent(join(folder, copy.name), text);
}

export async function removeCopy(team: Team, { name, annotator }: Copy): Promise<void> {
  const path = join(folderOf(team, annotator), name);
  await removeFile(path + SIDECAR_SUFFIX);
  await removeFile(path);
}

async function contentOf({ name, path, document, annotator }: Copy, folder: string) {
  if (path === undefined) {
    // The metadata of an annotated document may refer to its mentions.
    const metadata = document.mentions.length === 0 ? document.metadata : undefined;
    const bare = { ...document, mentions: [], metadata };
    const [text, sidecar] = Object.values(await textDocumentFiles(bare, idOfFile(name), folder));
    return { text, sidecar };
  }
  const { header, records } = await sidecarOf(path);
  const own = records.filter(({ mention }) => isHandedOn(mention, annotator));
  const sidecar = formatSidecar({ ...emptySidecar(), header, records: own });
  return { text: await readFile(path), sidecar };
}
