import { basename, join, resolve } from 'node:path';
import { textFileOf } from '../../formats/sidecar';
import type { Disagreement, MergedText } from '../../agreement/adjudication';
import { mergedMentions } from '../../agreement/adjudicationRecords';
import type { Comparison } from '../../agreement/report';
import { documentList, isShared } from '../../agreement/texts';
import { documentKey } from '../../model/document';
import { isXmlText } from '../../text/xml/prolog';
import { InputError, problemOf, type ReportProblem } from '../../util/problems';
import { counted } from '../../util/strings';
import { GoldText, type TextToMerge } from './adjudicationText';
import { isFromSidecar } from '../corpus/corpusFiles';
import { AnnotatedFile, type FileChange } from '../../annotations/annotatedFile';
import { readCorpus } from '../corpus/corpus';
import { followLinks, isWithin, readPackedIfExists, statIfExists } from '../../io/files';
import { filesBelow } from '../../io/folders';
import { writeTextDocument } from '../corpus/newText';
import { openText } from '../corpus/textEncoding';
import { SidecarSync } from '../../annotations/sidecarSync';
import { checkOutputFolder } from '../corpus/protectedFiles';
import { writeGoldAgreement } from '../corpus/goldAgreement';
import { ANNOTATORS_FOLDER } from '../config/names';
import { editTeam, nearestTeam, annotatorAt, type Team } from '../config/team';

export interface OpenDisagreement {
  /** The path of the gold's text. */
  path: string;
  merged: TextToMerge;
  disagreement: Disagreement;
}

export interface GoldPlan {
  /** The changes to the gold's existing texts, not yet applied. */
  changes: FileChange[];
  open: OpenDisagreement[];
}

export interface GoldOptions {
  report: ReportProblem;
  fileAt: (path: string) => Promise<AnnotatedFile>;
}

/** Refuses a folder in which the gold would mix with an annotator's files. */
export async function checkGoldFolder(folder: string, annotators: string[]): Promise<void> {
  if ((await statIfExists(resolve(folder)))?.isDirectory() === false) {
    throw new InputError(folder, undefined, 'this is a file, and the gold needs a folder');
  }
  await checkOutputFolder(folder);
  const gold = await followLinks(folder);
  const team = await teamOf(annotators);
  const ofTeam = team
    ? [join(team.root, ANNOTATORS_FOLDER), ...team.texts.filter((one) => one !== team.root)]
    : [];
  for (const place of [...annotators.filter((path) => path !== '-'), ...ofTeam]) {
    const source = await followLinks(textFileOf(place));
    if (isWithin(gold, new Set([source])) || isWithin(source, new Set([gold]))) {
      const message = `the gold needs a folder of its own, apart from ${basename(source)}`;
      throw new InputError(folder, undefined, message);
    }
  }
}

async function teamOf(annotators: string[]): Promise<Team | undefined> {
  const path = resolve(annotators[0]);
  const team = await nearestTeam(path);
  return team && annotatorAt(team, path) !== undefined ? team : undefined;
}

/**
 * Tells the annotators' team where its gold is. That makes the folder a part of the project, which
 * decides how texts are encoded there, so it precedes the merge.
 */
export async function declareGold(folder: string, annotators: string[]): Promise<void> {
  const team = await teamOf(annotators);
  await (team && editTeam(team.root, (old) => ({ ...old, gold: resolve(folder) })));
}

/**
 * Stores the agreement behind a gold. Warns of the texts that an earlier merge has put there, and that
 * this one could not update.
 */
export async function recordMerge(
  folder: string,
  comparison: Comparison,
  report: ReportProblem,
): Promise<void> {
  const { overall, pairs, texts, unfinished, leftOut } = comparison;
  await writeGoldAgreement(folder, {
    annotators: overall.annotators,
    texts: texts.length,
    singleTexts: texts.filter((text) => !isShared(text)).length,
    overall,
    pairs,
  });
  const present = await goldPaths(folder);
  const outdated = [...unfinished, ...leftOut.map((id) => ({ id }))].filter(({ id }) =>
    present.has(documentKey(id)),
  );
  if (outdated.length > 0) {
    const message = `it still has ${documentList(outdated)} from an earlier merge, which cannot be updated now`;
    report({ severity: 'warning', file: folder, message });
  }
}

/** The disagreements that a gold has not settled. Without a gold, or its text there, all are open. */
export async function openDisagreementsIn(
  folder: string | undefined,
  texts: MergedText[],
  report: ReportProblem,
): Promise<{ id: string; count: number }[]> {
  const paths = folder === undefined ? undefined : await goldPaths(folder);
  const open: { id: string; count: number }[] = [];
  for (const merged of texts.filter(({ disagreements }) => disagreements.length > 0)) {
    const { id, text } = merged;
    const path = paths?.get(documentKey(id));
    let count = merged.disagreements.length;
    try {
      if (path !== undefined && text !== undefined) {
        const { file } = await readGoldText(path, report);
        count = new GoldText(file, { ...merged, text }).openDisagreements.length;
      }
    } catch (error) {
      report(problemOf(error));
    }
    open.push({ id, count });
  }
  return open.filter(({ count }) => count > 0);
}

async function readGoldText(path: string, report: ReportProblem) {
  const file = new AnnotatedFile(path, await (await openText(path, { report })).text());
  const sidecar = new SidecarSync(file);
  await sidecar.reload();
  return { file, sidecar };
}

/**
 * Throws if records were skipped, since a mention could then be missing from the gold unnoticed.
 */
export function refuseIfReadInPart({ annotators }: Comparison): void {
  const [first] = annotators.filter(({ skipped }) => skipped > 0);
  if (first) {
    const records = counted(first.skipped, 'record was', 'records were');
    const message = `${records} skipped, so nothing is merged; mend or remove them first`;
    throw new InputError(first.name, undefined, message);
  }
}

/**
 * Writes the merged texts that the gold lacks. Returns the changes to the others, and the open
 * disagreements.
 */
export async function prepareGold(
  folder: string,
  texts: MergedText[],
  { report, fileAt }: GoldOptions,
): Promise<GoldPlan> {
  const usable = withTexts(folder, texts, report);
  await writeMissingTexts(folder, usable);
  const paths = await goldPaths(folder);
  const plan: GoldPlan = { changes: [], open: [] };
  for (const merged of usable) {
    try {
      const path = paths.get(documentKey(merged.id));
      if (path === undefined) {
        throw new InputError(folder, undefined, `${merged.id} cannot be read back as a text`);
      }
      const gold = new GoldText(await fileAt(path), merged);
      const change = gold.merging();
      if (change.added.length + change.removed.length > 0) {
        plan.changes.push(change);
      }
      plan.open.push(...gold.openDisagreements.map((one) => ({ path, merged, disagreement: one })));
    } catch (error) {
      report(problemOf(error));
    }
  }
  return plan;
}

async function writeMissingTexts(folder: string, texts: TextToMerge[]): Promise<void> {
  const present = await goldPaths(folder);
  for (const { id, text, textPath, metadata, agreed, disagreements } of texts) {
    if (!present.has(documentKey(id))) {
      const mentions = [...agreed, ...disagreements].flatMap((one) => mergedMentions(one, text));
      // XML declares its own encoding, and its export must equal the source byte for byte.
      const bytes = textPath && isXmlText(text) ? await readPackedIfExists(textPath) : undefined;
      await writeTextDocument(folder, { id, text, metadata, sections: [], mentions }, bytes);
    }
  }
}

/** Merges into the gold without an editor, and returns the disagreements that are still open. */
export async function writeGold(folder: string, texts: MergedText[], report: ReportProblem) {
  const sidecars = new Map<AnnotatedFile, SidecarSync>();
  const fileAt = async (path: string) => {
    const { file, sidecar } = await readGoldText(path, report);
    sidecars.set(file, sidecar);
    return file;
  };
  const { changes, open } = await prepareGold(folder, texts, { report, fileAt });
  for (const change of changes) {
    change.file.apply(change);
    await sidecars.get(change.file)?.save({ textIsSaved: true });
  }
  return open;
}

function withTexts(folder: string, texts: MergedText[], report: ReportProblem): TextToMerge[] {
  const usable = texts.filter((merged): merged is TextToMerge => merged.text !== undefined);
  const bare = texts.filter(({ text }) => text === undefined);
  if (texts.length === 0) {
    throw new InputError(folder, undefined, 'no text is finished, so there is nothing to merge');
  }
  const message = `no annotator has the text of ${documentList(bare)}, which the gold needs`;
  if (usable.length === 0) {
    throw new InputError(folder, undefined, message);
  }
  if (bare.length > 0) {
    report({ severity: 'warning', file: folder, message });
  }
  return usable;
}

/** The path of each text that the gold has, by its `documentKey`. */
async function goldPaths(folder: string): Promise<Map<string, string>> {
  const paths = new Map<string, string>();
  if (!(await statIfExists(folder)) || (await filesBelow(folder).next()).done) {
    return paths;
  }
  // A line that cannot be read is kept as it is, and the editor lists it.
  for await (const document of readCorpus([folder], { report: () => {}, acceptPlainText: true })) {
    const { textPath, annotationPath } = document.source ?? {};
    if (textPath !== undefined && isFromSidecar(document)) {
      paths.set(documentKey(document.id), textPath);
    } else if (annotationPath !== undefined) {
      const message = 'this corpus file would count as gold too; choose a folder without one';
      throw new InputError(annotationPath, undefined, message);
    }
  }
  return paths;
}
