import { basename, dirname } from 'node:path';
import { mergeTexts } from '../../agreement/adjudication';
import { type Agreement, measureAgreement } from '../../agreement/agreement';
import type { Comparison, UnfinishedText } from '../../agreement/report';
import { isShared, shareTexts } from '../../agreement/texts';
import type { Notice } from '../../evaluate/report';
import type { IdOptions } from '../../kb/idRules';
import { documentKey, type Document } from '../../model/document';
import { InputError, type Problem } from '../../util/problems';
import { compareText, counted } from '../../util/strings';
import type { JobContext } from '../../util/jobContext';
import { loadVocabulary } from '../vocabulary/vocabulary';
import type { LinkerSettings } from '../config/linkerSettings';
import { nearestConfig } from '../config/nearestConfig';
import {
  isHandedIn,
  readAnnotators,
  unfinishedTexts,
  usesDoneMarks,
  type AnnotatorInput,
} from './annotatorInputs';
import { compareOriginals } from './originals';

export interface ComparisonOptions extends IdOptions {
  vocabulary?: LinkerSettings;
  /** Takes every text that has a decision for finished. */
  takesUnfinished?: boolean;
}

export interface AgreementRequest extends ComparisonOptions {
  /** A file or a folder for each annotator. */
  annotators: string[];
  /** Overrides the detection of formats. */
  format?: string;
  encoding?: string;
}

/** Throws if there is nothing to compare or to merge, unless texts are only unfinished. */
export async function compareAnnotatorFiles(
  request: AgreementRequest,
  context: JobContext,
): Promise<Comparison> {
  const { format, encoding } = request;
  const inputs = await readAnnotators(request.annotators, { format, encoding }, context);
  const comparison = await compareInputs(inputs, request, context);
  if (comparison.texts.length + comparison.unfinished.length === 0) {
    const causes = comparison.notices.slice(0, 4).map(({ message }) => ` ${message}`);
    const message = `no document can be compared with another annotator's.${causes.join('')}`;
    throw new InputError(inputs[0].path, undefined, message);
  }
  return comparison;
}

export async function compareInputs(
  inputs: AnnotatorInput[],
  options: ComparisonOptions,
  context: JobContext,
): Promise<Comparison> {
  const { vocabulary, ignorePrefixes, exactIds, takesUnfinished = false } = options;
  const knowledgeBase = vocabulary && (await loadVocabulary(vocabulary, context)).knowledgeBase;
  const project = vocabulary?.configFile ? dirname(vocabulary.configFile) : inputs[0].path;
  const { scheme } = (await nearestConfig(project)) ?? {};

  context.progress('Comparing');
  const { annotators, unfinished, keepsSingles } = finishedWork(inputs, takesUnfinished);
  const sharing = { knowledgeBase, ignorePrefixes, exactIds, scheme, keepsSingles };
  const { texts, leftOut, notices } = shareTexts(annotators, sharing, (problem) => {
    const input = inputs.find((one) => one.documents.some((own) => isAbout(problem, own)));
    if (input && problem.severity === 'error') {
      input.skipped++;
    }
    context.report(problem);
  });
  const names = inputs.map(({ name }) => name);
  const { overall, pairs } = measureAgreement(names, texts.filter(isShared));
  const waiting = new Set(unfinished.map(({ id }) => documentKey(id)));
  const absent = await absentWork(inputs);
  return {
    annotators: inputs.map(summaryOf).sort((a, b) => compareText(a.name, b.name)),
    overall,
    pairs,
    texts: mergeTexts(texts.filter(({ id }) => !waiting.has(documentKey(id)))),
    unfinished,
    leftOut: [...leftOut.filter((id) => !waiting.has(documentKey(id))), ...absent.unassigned],
    knowledgeBases: vocabulary?.knowledgeBases.map(({ path }) => basename(path)) ?? [],
    notices: [
      ...pairs.flatMap(foreignIdsNotice),
      ...inputs.flatMap(skippedNotice),
      ...absent.notices,
      ...notices,
      ...inputs.flatMap(unreviewedNotice),
    ],
  };
}

/** Each annotator's documents that count, and the texts that wait for someone. */
function finishedWork(inputs: AnnotatorInput[], takesUnfinished: boolean) {
  const needsMarks = !takesUnfinished && usesDoneMarks(inputs);
  const annotators = inputs.map(({ name, documents }) => {
    return { name, documents: needsMarks ? documents.filter(isHandedIn) : documents };
  });
  const started = new Set(
    inputs.flatMap(({ documents }) => documents.map(({ id }) => documentKey(id))),
  );
  const isWaiting = ({ id }: UnfinishedText) => needsMarks || !started.has(documentKey(id));
  const unfinished = unfinishedTexts(inputs).filter(isWaiting);
  return { annotators, unfinished, keepsSingles: needsMarks || takesUnfinished };
}

/** What a team has beyond these annotators' folders, and a gold would therefore lack. */
async function absentWork(inputs: AnnotatorInput[]) {
  const team = inputs.find((input) => input.team)?.team;
  const given = inputs.flatMap((input) => (input.team ? input.name : []));
  const others = team?.annotators.filter((name) => !given.includes(name)) ?? [];
  const copies = inputs.flatMap(({ documents, unstarted }) => [...documents, ...unstarted]);
  const { unassigned = [], warnings = [] } =
    team && others.length === 0 ? await compareOriginals(team, copies) : {};
  const messages =
    others.length > 0
      ? [`The team also has ${others.join(', ')}, whose work is not included.`]
      : warnings;
  return {
    unassigned,
    notices: messages.map((message): Notice => ({ severity: 'warning', message })),
  };
}

function summaryOf({ name, documents, skipped }: AnnotatorInput) {
  return { name, documents: new Set(documents.map(({ id }) => id)).size, skipped };
}

/** A document from stdin has no path, and its problems go by its id. */
function isAbout({ file }: Problem, { id, source }: Document): boolean {
  return file === (source?.annotationPath ?? id);
}

function skippedNotice({ name, skipped }: AnnotatorInput): Notice[] {
  const records = counted(skipped, 'record was', 'records were');
  const message = `${name} was read in part: ${records} skipped. The scores take them as not marked.`;
  return skipped > 0 ? [{ severity: 'warning', message }] : [];
}

function unreviewedNotice({ name, unreviewed }: AnnotatorInput): Notice[] {
  const message = `${name} has ${counted(unreviewed, 'unreviewed suggestion')}: not counted.`;
  return unreviewed > 0 ? [{ severity: 'info', message }] : [];
}

function foreignIdsNotice({ annotators, spans, links }: Agreement): Notice[] {
  const message =
    `${annotators.join(' and ')} share ${counted(spans.shared, 'span')} but not one link. ` +
    'If they write ids differently, compare them through a knowledge base.';
  return spans.shared > 0 && links.f1 === 0 ? [{ severity: 'warning', message }] : [];
}
