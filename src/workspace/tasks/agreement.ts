import { basename } from 'node:path';
import { mergeTexts } from '../../agreement/adjudication';
import { type Agreement, measureAgreement } from '../../agreement/agreement';
import type { Comparison } from '../../agreement/report';
import { shareTexts } from '../../agreement/texts';
import { collectCorpus } from '../../evaluate/corpus';
import { isSuggestion } from '../../evaluate/judged';
import type { Notice } from '../../evaluate/report';
import type { IdOptions } from '../../kb/idRules';
import type { Document } from '../../model/document';
import { isDecided, type Mention } from '../../model/mention';
import { collect } from '../../util/collections';
import { InputError, type Problem } from '../../util/problems';
import { compareText, counted } from '../../util/strings';
import { type CorpusOptions, readCorpus } from '../corpus/corpus';
import { isFromSidecar } from '../corpus/corpusFiles';
import { shortPath } from '../../io/files';
import type { JobContext } from '../../util/jobContext';
import { loadVocabulary } from '../vocabulary/vocabulary';
import type { VocabularySettings } from '../config/linkerSettings';

export interface AgreementRequest extends IdOptions {
  /** A file or a folder for each annotator. */
  annotators: string[];
  vocabulary?: VocabularySettings;
  /** Overrides the detection of formats. */
  format?: string;
  encoding?: string;
}

interface AnnotatorInput {
  path: string;
  documents: Document[];
  /** The stored suggestions that were left out. */
  unreviewed: number;
  /** The records that could not be read, or placed in another annotator's text. */
  skipped: number;
}

export async function compareAnnotatorFiles(
  request: AgreementRequest,
  context: JobContext,
): Promise<Comparison> {
  const { vocabulary, format, encoding, ignorePrefixes, exactIds } = request;
  const inputs: AnnotatorInput[] = [];
  for (const path of request.annotators.toSorted(compareText)) {
    context.progress(`Reading ${basename(path)}`, inputs.length / request.annotators.length);
    inputs.push(await readAnnotator(path, { report: context.report, format, encoding }));
  }
  const knowledgeBase = vocabulary && (await loadVocabulary(vocabulary, context)).knowledgeBase;

  context.progress('Comparing');
  const names = namesOf(inputs);
  const annotators = inputs.map(({ documents }, index) => ({ name: names[index], documents }));
  const rules = { knowledgeBase, ignorePrefixes, exactIds };
  const { texts, notices } = shareTexts(annotators, rules, (problem) => {
    const input = inputs.find((one) => one.documents.some((own) => isAbout(problem, own)));
    if (input && problem.severity === 'error') {
      input.skipped++;
    }
    context.report(problem);
  });
  notices.unshift(...inputs.flatMap((input, index) => skippedNotice(input, names[index])));
  notices.push(...inputs.flatMap((input, index) => unreviewedNotice(input, names[index])));
  if (texts.length === 0) {
    const causes = notices.slice(0, 4).map(({ message }) => ` ${message}`);
    const message = `no document can be compared with another annotator's.${causes.join('')}`;
    throw new InputError(inputs[0].path, undefined, message);
  }
  const { overall, pairs } = measureAgreement(names, texts);
  return {
    annotators: inputs
      .map((input, index) => summaryOf(input, names[index]))
      .sort((a, b) => compareText(a.name, b.name)),
    overall,
    pairs,
    texts: mergeTexts(texts),
    knowledgeBases: vocabulary?.knowledgeBases.map(({ path }) => basename(path)) ?? [],
    notices: [...pairs.flatMap(foreignIdsNotice), ...notices],
  };
}

/**
 * Reads the mentions that a person judged. A corpus file that lists a document without mentions
 * says that it has none, while a text without decisions has not been started.
 */
async function readAnnotator(path: string, options: CorpusOptions): Promise<AnnotatorInput> {
  const input: AnnotatorInput = { path, documents: [], unreviewed: 0, skipped: 0 };
  const report = (problem: Problem) => {
    input.skipped += Number(problem.severity === 'error');
    options.report(problem);
  };
  const all = await collect(readCorpus([path], { ...options, report, side: 'gold' }));
  const corpus = await collectCorpus(
    path,
    all.filter((document) => !isFromSidecar(document)),
  );
  for (const document of all) {
    const inSidecar = isFromSidecar(document);
    const mentions = document.mentions.filter((mention) =>
      inSidecar ? isByPerson(mention) : !isSuggestion(mention, corpus),
    );
    input.unreviewed += document.mentions.length - mentions.length;
    if (mentions.length > 0 || (!inSidecar && document.mentions.length === 0)) {
      input.documents.push({ ...document, mentions });
    }
  }
  return input;
}

/** Other tools let a person mark a span without linking it. */
function isByPerson(mention: Mention): boolean {
  return isDecided(mention) || (!mention.link && mention.provenance?.author !== undefined);
}

/**
 * Names each annotator after the author, if all decisions have the same, or else after the path.
 * Equal names get their paths added.
 */
function namesOf(inputs: AnnotatorInput[]): string[] {
  const paths = inputs.map(({ path }) => path).map((path, _, all) => shortPath(path, all));
  const plain = inputs.map(({ documents }, index) => {
    const mentions = documents.flatMap((document) => document.mentions);
    const authors = new Set(mentions.flatMap(({ provenance }) => provenance?.author || []));
    return authors.size === 1 ? [...authors][0] : paths[index];
  });
  const withPaths = tellApart(plain, (index) => paths[index]);
  return tellApart(withPaths, (index) => String(index + 1));
}

function tellApart(names: string[], detail: (index: number) => string): string[] {
  return names.map((name, index) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${detail(index)})`,
  );
}

function summaryOf({ documents, skipped }: AnnotatorInput, name: string) {
  return { name, documents: new Set(documents.map(({ id }) => id)).size, skipped };
}

/** A document from stdin has no path, and its problems go by its id. */
function isAbout({ file }: Problem, { id, source }: Document): boolean {
  return file === (source?.annotationPath ?? id);
}

function skippedNotice({ skipped }: AnnotatorInput, name: string): Notice[] {
  const records = counted(skipped, 'record was', 'records were');
  const message = `${name} was read in part: ${records} skipped. The scores take them as not marked.`;
  return skipped > 0 ? [{ severity: 'warning', message }] : [];
}

function unreviewedNotice({ unreviewed }: AnnotatorInput, name: string): Notice[] {
  const message = `${name} has ${counted(unreviewed, 'unreviewed suggestion')}: not counted.`;
  return unreviewed > 0 ? [{ severity: 'info', message }] : [];
}

function foreignIdsNotice({ annotators, spans, links }: Agreement): Notice[] {
  const message =
    `${annotators.join(' and ')} share ${counted(spans.shared, 'span')} but not one link. ` +
    'If they write ids differently, compare them through a knowledge base.';
  return spans.shared > 0 && links.f1 === 0 ? [{ severity: 'warning', message }] : [];
}
