// Shares out texts: copies each into the folders of the annotators who get it.
import { readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { sharedCount, shareOut, type Holders, type Sharing } from '../../agreement/assignment';
import { documentList } from '../../agreement/texts';
import { decodeSidecar } from '../../annotations/sidecarFile';
import type { Notice } from '../../evaluate/report';
import { emptySidecar, formatSidecar, SIDECAR_SUFFIX } from '../../formats/sidecar';
import { followLinks, isWithin, readIfExists } from '../../io/files';
import { createIfAbsent, removeFile, update } from '../../io/writer';
import { documentKey, idOfFile } from '../../model/document';
import { checksumOfText } from '../../model/done';
import { isDecided, type MentionData } from '../../model/mention';
import { isFromMarkup } from '../../model/xmlMentions';
import { addTo, groupBy } from '../../util/collections';
import { QUIET, type JobContext } from '../../util/jobContext';
import { ignoreInputError, InputError } from '../../util/problems';
import { compareText, counted, isSameText } from '../../util/strings';
import { ANNOTATORS_FOLDER, CONCEPTS_FILE } from '../config/names';
import { nearestConfig } from '../config/nearestConfig';
import { annotatorNamed, editTeam, emptyTeam, folderOf, readTeam, type Team } from '../config/team';
import { textDocumentFiles } from '../corpus/newText';
import { checkOutputFolder } from '../corpus/protectedFiles';
import { readFolderTexts, readOriginals, type TeamText } from '../corpus/teamTexts';
import type { AnnotatorInput } from './annotatorInputs';

export const DEFAULT_OVERLAP = 0.2;

export interface AssignRequest extends Partial<Omit<Sharing, 'annotators'>> {
  /** The project's folder. */
  root: string;
  /** Files and folders. */
  texts: string[];
  /** Each has passed `nameFault`. */
  annotators: string[];
  /** Takes back the texts that nobody has started, and shares them out again. */
  reassign?: boolean;
}

export interface Assignment {
  annotators: { name: string; texts: number; added: number; removed: number }[];
  texts: number;
  /** How many of the texts have several annotators. */
  shared: number;
  notices: Notice[];
}

interface Copy extends TeamText {
  annotator: string;
}

export async function assignTexts(
  request: AssignRequest,
  context: JobContext,
): Promise<Assignment> {
  const { team, sharing } = await teamFor(request);
  context.progress('Reading texts');
  const copies = await readCopies(team);
  const { originals, differing } = matchCopies(await originalsOf(request, team, context), copies);
  const byName = new Map(originals.map((original) => [original.name, original]));
  const returned = new Set<Copy>();
  for (const copy of request.reassign ? copies : []) {
    if (await isUnstarted(copy, byName.get(copy.name))) {
      returned.add(copy);
    }
  }
  const held = holdersOf(copies.filter((copy) => !returned.has(copy)));
  const plan = shareOut([...byName.keys()], held, sharing);

  const before = holdersOf(copies);
  const added = originals.flatMap((original) =>
    (plan.get(original.name) ?? [])
      .filter((annotator) => !before.get(original.name)?.includes(annotator))
      .map((annotator): Copy => ({ ...original, annotator })),
  );
  const removed = [...returned].filter(
    ({ name, annotator }) => !plan.get(name)?.includes(annotator),
  );
  // Written first, so that a run which is cut short can be continued.
  await editTeam(team.root, ({ gold }) => ({ ...team, gold }));
  await letGitMergeSavedConcepts(team.root);
  for (const [index, copy] of added.entries()) {
    context.progress('Copying texts', index / added.length);
    await writeCopy(copy, folderOf(team, copy.annotator));
  }
  for (const { name, annotator } of removed) {
    const path = join(folderOf(team, annotator), name);
    await removeFile(path + SIDECAR_SUFFIX);
    await removeFile(path);
  }

  const annotators = team.annotators.map((name) => {
    const [had, got, lost] = [copies, added, removed].map(
      (some) => some.filter(({ annotator }) => annotator === name).length,
    );
    return { name, texts: had + got - lost, added: got, removed: lost };
  });
  const shared = [...plan.values()].filter(({ length }) => length > 1).length;
  const outcome = { annotators, texts: plan.size, shared };
  const notices = [...differingNotice(differing), ...decisionsNotice(added)];
  return { ...outcome, notices: [...notices, ...shortfallNotices(outcome, sharing)] };
}

/** The ids of the team's originals that no annotator has. An original that is gone is not missed. */
export async function unassignedTexts(team: Team, inputs: AnnotatorInput[]): Promise<string[]> {
  const copies = inputs.flatMap(({ documents, unstarted }) => [...documents, ...unstarted]);
  const ids = new Set(copies.map(({ id }) => documentKey(id)));
  const texts = new Set(copies.map(({ text = '' }) => checksumOfText(text)));
  const missing = new Set<string>();
  for (const source of team.texts) {
    const originals = await readOriginals(source, team, QUIET).catch(ignoreInputError);
    for (const { id, text = '' } of originals?.map(({ document }) => document) ?? []) {
      if (!ids.has(documentKey(id)) && !texts.has(checksumOfText(text))) {
        missing.add(id);
      }
    }
  }
  return [...missing];
}

/** Reads a share as people write it: 0.2, 0,2 or 20%. Undefined if it is none. */
export function parseShare(written: string): number | undefined {
  const [, digits, percent] = /^\s*(\d+[.,]?\d*|[.,]\d+)\s*(%?)\s*$/.exec(written) ?? [];
  const share = Number(digits?.replace(',', '.')) / (percent ? 100 : 1);
  return share <= 1 ? share : undefined;
}

/** Names may be separated by commas. */
export function parseNames(written: string[]): string[] {
  return written.flatMap((names) => names.split(',').flatMap((name) => name.trim() || []));
}

export function describeAssignment({ texts, shared, annotators }: Assignment): string {
  const total = `${counted(texts, 'text is', 'texts are')} assigned, ${shared} to several annotators.`;
  const isChanged = annotators.some(({ added, removed }) => added + removed > 0);
  return isChanged ? total : `Nothing is new. ${total}`;
}

/** The team as it will be, and how its texts are shared out. */
async function teamFor(request: AssignRequest): Promise<{ team: Team; sharing: Sharing }> {
  const root = resolve(request.root);
  const old = (await readTeam(root)) ?? emptyTeam(root);
  const all = [...old.annotators];
  const annotators = new Set<string>();
  for (const given of request.annotators) {
    const name = annotatorNamed(all, given) ?? given.normalize();
    annotators.add(name);
    all.push(...(all.includes(name) ? [] : [name]));
    await checkOutputFolder(folderOf(old, name));
  }
  const overlap = request.overlap ?? old.overlap;
  const copies = request.copies ?? old.copies;
  const needed = overlap ? (copies ?? 2) : 0;
  if (needed > all.length) {
    const message = `an overlap needs ${needed} annotators here, and the team has ${all.length}`;
    throw new InputError(request.texts[0], undefined, message);
  }
  const texts = [...new Set([...old.texts, ...request.texts.map((path) => resolve(path))])];
  return {
    team: { ...old, annotators: all.sort(compareText), texts, overlap, copies },
    sharing: {
      annotators: [...annotators],
      overlap: overlap ?? (all.length > 1 ? DEFAULT_OVERLAP : 0),
      copies: copies ?? 2,
      seed: request.seed ?? 0,
    },
  };
}

/** The concepts saved from a service are the one file that all annotators add to. */
async function letGitMergeSavedConcepts(root: string): Promise<void> {
  const { knowledgeBases = [] } = (await nearestConfig(root))?.vocabulary ?? {};
  if (knowledgeBases.some(({ service }) => service)) {
    const rule = `${CONCEPTS_FILE} merge=union\n`;
    const file = join(root, '.gitattributes');
    // A cloned project could make this name a link to any file of the user's.
    if ((await followLinks(file)) === join(await followLinks(root), '.gitattributes')) {
      await update(file, (bytes) =>
        bytes?.includes(CONCEPTS_FILE)
          ? undefined
          : Buffer.concat([Buffer.from(rule), bytes ?? Buffer.alloc(0)]),
      );
    }
  }
}

/** Throws unless each name stands for one text, also on a file system that ignores case. */
async function originalsOf({ texts }: AssignRequest, team: Team, { report }: JobContext) {
  const byName = new Map<string, TeamText>();
  for (const source of texts) {
    if (isWithin(resolve(source), new Set([join(team.root, ANNOTATORS_FOLDER)]))) {
      throw new InputError(
        source,
        undefined,
        "these are the annotators' copies; name the originals",
      );
    }
    const found = await readOriginals(resolve(source), team, { report });
    if (found.length === 0) {
      throw new InputError(source, undefined, 'there are no texts to assign here');
    }
    for (const original of found) {
      const other = byName.get(keyOf(original));
      if (other && !hasSameText(other, original)) {
        const message = `${other.path ?? other.name} is another text with this name; rename one of them`;
        throw new InputError(original.path ?? source, undefined, message);
      }
      byName.set(keyOf(original), other ?? original);
    }
  }
  return [...byName.values()];
}

async function readCopies(team: Team): Promise<Copy[]> {
  const copies: Copy[] = [];
  for (const annotator of team.annotators) {
    const texts = await readFolderTexts(folderOf(team, annotator), QUIET);
    texts.forEach((text) => copies.push({ ...text, annotator }));
  }
  return copies;
}

/**
 * Gives each original the name of its copies, which differs if it was first assigned from another
 * folder. An original is `differing` if its name is taken by copies of another text.
 */
function matchCopies(given: TeamText[], copies: TeamText[]) {
  const byName = groupBy(copies, keyOf);
  const byFile = groupBy(copies, (copy) => basename(keyOf(copy)));
  const names = new Set(given.map(keyOf));
  const originals: TeamText[] = [];
  const differing: TeamText[] = [];
  for (const original of given) {
    const candidates =
      byName.get(keyOf(original)) ??
      byFile.get(basename(keyOf(original)))?.filter((copy) => !names.has(keyOf(copy)));
    const same = candidates?.find((copy) => hasSameText(copy, original));
    if (!same && byName.has(keyOf(original))) {
      differing.push(original);
    } else {
      originals.push({ ...original, name: same?.name ?? original.name });
    }
  }
  return { originals, differing };
}

function keyOf({ name }: TeamText): string {
  return name.normalize().toLowerCase();
}

function hasSameText(a: TeamText, b: TeamText): boolean {
  return isSameText(a.document.text ?? '', b.document.text ?? '');
}

function holdersOf(copies: Copy[]): Holders {
  const holders: Holders = new Map();
  copies.forEach(({ name, annotator }) => addTo(holders, name, annotator));
  return holders;
}

/** Whether a copy holds nobody's work, so that deleting it loses nothing. */
async function isUnstarted(copy: Copy, original: TeamText | undefined): Promise<boolean> {
  const { done, records, unread } = await sidecarOf(copy.path ?? '');
  const isUntouched = !records.some(({ mention }) => isByPerson(mention));
  const isSame = original !== undefined && original.document.text === copy.document.text;
  return isSame && isUntouched && done.length + unread.length === 0;
}

function isByPerson(mention: MentionData): boolean {
  return isDecided(mention) || mention.provenance?.author !== undefined;
}

/** An annotator gets the stored suggestions and their own decisions, and nobody else's. */
function isHandedOn(mention: MentionData, annotator: string): boolean {
  return !isByPerson(mention) || mention.provenance?.author === annotator;
}

async function sidecarOf(text: string) {
  return decodeSidecar(text + SIDECAR_SUFFIX, await readIfExists(text + SIDECAR_SUFFIX));
}

async function writeCopy(copy: Copy, folder: string): Promise<void> {
  const { text, sidecar } = await contentOf(copy, folder);
  // A sidecar without a record would say that the text has no mentions.
  if (sidecar !== formatSidecar(emptySidecar())) {
    await createIfAbsent(join(folder, copy.name + SIDECAR_SUFFIX), sidecar);
  }
  await createIfAbsent(join(folder, copy.name), text);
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

function differingNotice(originals: TeamText[]): Notice[] {
  const list = documentList(originals.map(({ name }) => ({ id: name })));
  const message =
    `The annotators have other texts under the names of ${list}, and those stay as they are. ` +
    'If these are new texts, rename them and assign again.';
  return originals.length > 0 ? [{ severity: 'warning', message }] : [];
}

function decisionsNotice(added: Copy[]): Notice[] {
  const annotated = added.filter(({ document, path, annotator }) =>
    document.mentions.some(
      (mention) => path === undefined || !(isHandedOn(mention, annotator) || isFromMarkup(mention)),
    ),
  );
  const names = [...new Set(annotated.map(({ name }) => name))].map((id) => ({ id }));
  const message = `The annotations of ${documentList(names)} stay with the originals, and are not copied.`;
  return names.length > 0 ? [{ severity: 'info', message }] : [];
}

function shortfallNotices(outcome: Omit<Assignment, 'notices'>, sharing: Sharing): Notice[] {
  const wanted = sharedCount(outcome.texts, sharing);
  const idle = outcome.annotators.filter(
    ({ name, texts }) => texts === 0 && sharing.annotators.includes(name),
  );
  const messages = idle.map(
    ({ name }) =>
      `No text is left for ${name}. Add texts, raise the overlap, or reassign the unstarted texts.`,
  );
  if (outcome.shared < wanted) {
    messages.push(`The overlap is short of ${counted(wanted, 'text')}. Name more annotators.`);
  }
  return messages.map((message) => ({ severity: 'warning', message }));
}
