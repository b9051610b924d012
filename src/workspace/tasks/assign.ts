// Shares out texts: copies each into the folders of the annotators who get it.
import { basename, join, resolve } from 'node:path';
import { sharedCount, shareOut, type Holders, type Sharing } from '../../agreement/assignment';
import { documentList } from '../../agreement/texts';
import type { Notice } from '../../evaluate/report';
import { followLinks, isWithin } from '../../io/files';
import { update } from '../../io/writer';
import { isFromMarkup } from '../../model/xmlMentions';
import { addTo, groupBy } from '../../util/collections';
import type { JobContext } from '../../util/jobContext';
import { InputError } from '../../util/problems';
import { compareText, counted, isSameText } from '../../util/strings';
import { ANNOTATORS_FOLDER, CONCEPTS_FILE } from '../config/names';
import { nearestConfig } from '../config/nearestConfig';
import { annotatorNamed, editTeam, emptyTeam, folderOf, readTeam, type Team } from '../config/team';
import { checkOutputFolder } from '../corpus/protectedFiles';
import {
  hasWork,
  isHandedOn,
  readCopies,
  removeCopy,
  writeCopy,
  type Copy,
} from '../corpus/teamCopies';
import { readOriginals, type TeamText } from '../corpus/teamTexts';
import { checksumOf, checksumWhenCopied, withCopied } from './originals';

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

export async function assignTexts(
  request: AssignRequest,
  context: JobContext,
): Promise<Assignment> {
  const { team, sharing } = await teamFor(request);
  context.progress('Reading texts');
  const given = await originalsOf(request, team, context);
  const { copies, renewed } = await renewCopies(team, given);
  const { originals, differing } = matchCopies(given, copies);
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
  await editTeam(team.root, ({ gold }) => ({ ...withCopied(team, originals), gold }));
  await letGitMergeSavedConcepts(team.root);
  for (const [index, copy] of added.entries()) {
    context.progress('Copying texts', index / added.length);
    await writeCopy(team, copy);
  }
  for (const copy of removed) {
    await removeCopy(team, copy);
  }

  const annotators = team.annotators.map((name) => {
    const [had, got, lost] = [copies, added, removed].map(
      (some) => some.filter(({ annotator }) => annotator === name).length,
    );
    return { name, texts: had + got - lost, added: got, removed: lost };
  });
  const shared = [...plan.values()].filter(({ length }) => length > 1).length;
  const outcome = { annotators, texts: plan.size, shared };
  const notices = [
    ...renewedNotice(renewed),
    ...differingNotice(differing),
    ...decisionsNotice(added),
  ];
  return { ...outcome, notices: [...notices, ...shortfallNotices(outcome, sharing)] };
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

/** Copies edited originals again where that loses nothing. Returns all copies as they are then. */
async function renewCopies(team: Team, originals: TeamText[]) {
  const copies = await readCopies(team);
  const outdated = await outdatedCopies(team, originals, copies);
  for (const [copy, original] of outdated) {
    await removeCopy(team, copy);
    await writeCopy(team, { ...original, name: copy.name, annotator: copy.annotator });
  }
  return {
    copies: outdated.size > 0 ? await readCopies(team) : copies,
    renewed: [...new Set(outdated.values())],
  };
}

/**
 * The copies of originals that were edited since. All copies of a text must stay alike, so none is
 * renewed if someone has begun or edited one.
 */
async function outdatedCopies(team: Team, originals: TeamText[], copies: Copy[]) {
  const byName = groupBy(copies, keyOf);
  const outdated = new Map<Copy, TeamText>();
  for (const original of originals) {
    const [own = [], earlier] = [byName.get(keyOf(original)), checksumWhenCopied(team, original)];
    const areAsCopied =
      earlier !== checksumOf(original) && own.every((copy) => checksumOf(copy) === earlier);
    if (areAsCopied && !(await Promise.all(own.map(hasWork))).includes(true)) {
      own.forEach((copy) => outdated.set(copy, original));
    }
  }
  return outdated;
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
  return original?.document.text === copy.document.text && !(await hasWork(copy));
}

function renewedNotice(originals: TeamText[]): Notice[] {
  const list = documentList(originals.map(({ name }) => ({ id: name })));
  const message = `The originals of ${list} have changed. Nobody had started them, so they are copied again.`;
  return originals.length > 0 ? [{ severity: 'info', message }] : [];
}

function differingNotice(originals: TeamText[]): Notice[] {
  const list = documentList(originals.map(({ name }) => ({ id: name })));
  const message =
    `The annotators have other texts under the names of ${list}, and those stay as they are. ` +
    'If these are new texts, rename them and assign again. Otherwise, correct each copy.';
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
