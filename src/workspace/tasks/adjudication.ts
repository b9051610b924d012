import { basename, resolve } from 'node:path';
import { textFileOf } from '../../formats/sidecar';
import type { Disagreement, MergedText } from '../../agreement/adjudication';
import { mergedMentions } from '../../agreement/adjudicationRecords';
import type { Comparison } from '../../agreement/report';
import { documentList } from '../../agreement/texts';
import { documentKey } from '../../model/document';
import { InputError, problemOf, type ReportProblem } from '../../util/problems';
import { counted } from '../../util/strings';
import { GoldText, type TextToMerge } from './adjudicationText';
import { isFromSidecar } from '../corpus/corpusFiles';
import { AnnotatedFile, type FileChange } from '../../annotations/annotatedFile';
import { readCorpus } from '../corpus/corpus';
import { followLinks, isWithin, statIfExists } from '../../io/files';
import { filesBelow } from '../../io/folders';
import { writeTextDocument } from '../corpus/newText';
import { openText } from '../corpus/textEncoding';
import { SidecarSync } from '../../annotations/sidecarSync';
import { memoizeWeakly } from '../../util/collections';
import { checkOutputFolder } from '../corpus/protectedFiles';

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
  for (const annotator of annotators.filter((path) => path !== '-')) {
    const source = await followLinks(textFileOf(annotator));
    if (isWithin(gold, new Set([source])) || isWithin(source, new Set([gold]))) {
      const message = `the gold needs a folder of its own, apart from ${basename(source)}`;
      throw new InputError(folder, undefined, message);
    }
  }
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
  for (const { id, text, metadata, agreed, disagreements } of texts) {
    if (!present.has(documentKey(id))) {
      const mentions = [...agreed, ...disagreements].flatMap((one) => mergedMentions(one, text));
      await writeTextDocument(folder, { id, text, metadata, sections: [], mentions });
    }
  }
}

/** Merges into the gold without an editor, and returns the disagreements that are still open. */
export async function writeGold(folder: string, texts: MergedText[], report: ReportProblem) {
  const sidecarOf = memoizeWeakly((file: AnnotatedFile) => new SidecarSync(file));
  const fileAt = async (path: string) => {
    const file = new AnnotatedFile(path, await (await openText(path, { report })).text());
    await sidecarOf(file).reload();
    return file;
  };
  const { changes, open } = await prepareGold(folder, texts, { report, fileAt });
  for (const change of changes) {
    change.file.apply(change);
    await sidecarOf(change.file).save({ textIsSaved: true });
  }
  return open;
}

function withTexts(folder: string, texts: MergedText[], report: ReportProblem): TextToMerge[] {
  const usable = texts.filter((merged): merged is TextToMerge => merged.text !== undefined);
  const bare = texts.filter(({ text }) => text === undefined);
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
