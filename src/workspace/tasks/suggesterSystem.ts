// Runs one of the project's suggesters on the gold's texts, as a system.
import { collectCorpus, documentsOf, type Corpus } from '../../evaluate/corpus';
import type { Notice } from '../../evaluate/report';
import type { Linker } from '../../link/linker';
import { withChoices } from '../../link/outside/choices';
import { readingsOf, withCurrentIds } from '../../link/outside/proposals';
import type { Document } from '../../model/document';
import { isPlaced, type Mention } from '../../model/mention';
import { spansKey } from '../../text/span';
import type { JobContext } from '../../util/jobContext';
import { InputError } from '../../util/problems';
import { counted, partOf } from '../../util/strings';
import type { LinkerSettings } from '../config/linkerSettings';
import { CONFIG_FILE, SUGGESTER_PREFIX } from '../config/names';
import type { SuggesterSettings } from '../config/suggesterSettings';
import { suggestFully } from '../learning/learning';
import type { Failure } from '../suggesters/models';
import {
  describeFailure,
  describeReuse,
  namedText,
  usingSuggesters,
  type OutsideSuggester,
} from '../suggesters/suggesters';
import { requireEmbeddings } from '../vocabulary/embeddings';

export interface SuggesterRequest {
  /** `SUGGESTER_PREFIX` and a name. */
  system: string;
  gold: Corpus;
  /** It must not have been trained, since the gold may be the decisions that it would learn from. */
  linker?: Linker;
  settings?: LinkerSettings;
}

/** The notices say what the linker has added, and what the model has left unanswered. */
export async function runSuggester(
  { system, gold, linker: plain, settings = { knowledgeBases: [] } }: SuggesterRequest,
  context: JobContext,
): Promise<{ corpus: Corpus; notices: Notice[] }> {
  const chosen = suggesterNamed(system, settings);
  const documents = [...gold.documents.values()].flatMap(
    (copies) => copies.find(({ text }) => text !== undefined) ?? [],
  );
  if (documents.length === 0 || (chosen.kind === 'chat' && !plain)) {
    const lack = documents.length > 0 ? 'a knowledge base' : 'texts, and this gold has none';
    throw new InputError(gold.name, undefined, `the suggester "${chosen.name}" needs ${lack}`);
  }
  const linker = plain && (await requireEmbeddings(plain, settings));
  const failures: Failure[] = [];
  const refuse = (failure: Failure) =>
    new InputError(
      settings.configFile ?? CONFIG_FILE,
      chosen.line,
      describeFailure(chosen, failure),
    );
  // A bad answer is the model's error, and is scored. Without an answer there is nothing to score.
  const onFailure = (_: unknown, failure: Failure) => {
    if (!failure.isBadAnswer || failure.isGivenUp) {
      throw refuse(failure);
    }
    failures.push(failure);
  };
  const listener = { report: context.report, onFailure };
  return usingSuggesters({ ...settings, suggesters: [chosen] }, listener, async ([suggester]) => {
    const output: Document[] = [];
    for (const [position, document] of documents.entries()) {
      context.progress(`Asking ${chosen.name}`, position / documents.length);
      const mentions = await mentionsOf(suggester, document, position, linker, context);
      output.push(...(mentions ? [{ ...document, mentions, source: sourceOf(document) }] : []));
    }
    if (failures.length > 0 && failures.length === suggester.model?.tally.asked) {
      throw refuse(failures[0]);
    }
    if (chosen.kind === 'path' && output.length === 0) {
      throw new InputError(
        chosen.path,
        undefined,
        "it has no predictions for any of the gold's texts",
      );
    }
    const corpus = await collectCorpus(chosen.name, output);
    return { corpus, notices: noticesOn(suggester, corpus, failures) };
  });
}

function suggesterNamed(
  system: string,
  { suggesters = [], configFile = CONFIG_FILE }: LinkerSettings,
): SuggesterSettings {
  const wanted = system.slice(SUGGESTER_PREFIX.length);
  const found = suggesters.find(({ name }) => name === wanted);
  if (!found) {
    const names = suggesters.map(({ name }) => `"${name}"`).join(', ') || 'none';
    throw new InputError(
      configFile,
      undefined,
      `there is no suggester "${wanted}"; the project has ${names}`,
    );
  }
  return found;
}

/** The model's mentions are in no file. */
function sourceOf({ source }: Document): Document['source'] {
  return source && { ...source, annotationPath: undefined };
}

async function mentionsOf(
  suggester: OutsideSuggester,
  document: Document,
  position: number,
  linker: Linker | undefined,
  { report }: JobContext,
): Promise<Mention[] | undefined> {
  const target = namedText(document, position);
  if (linker && suggester.isChat) {
    const own = await suggestFully(linker, document, { report, file: target.path ?? target.id });
    return withChoices(own, [await suggester.choose(own, target.text, linker)]);
  }
  const found = (await suggester.find(target)) ?? (suggester.model && []);
  return found && linker ? withLinks(found, linker, document) : found;
}

/** Gives the linker's candidates to the mentions that have neither a link nor candidates of their own. */
async function withLinks(found: Mention[], linker: Linker, document: Document): Promise<Mention[]> {
  const isBare = (mention: Mention) =>
    isPlaced(mention) && !mention.link && mention.meanings.length === 0;
  let readings: Mention[];
  do {
    readings = readingsOf(found.filter(isBare), linker, document);
  } while (await linker.resources.similarity.fetchMissing?.());
  const bySpan = new Map(readings.map((reading) => [spansKey(reading.spans), reading]));
  return found.map((mention) => {
    const reading = isBare(mention) ? bySpan.get(spansKey(mention.spans)) : undefined;
    if (!reading) {
      return { ...mention, ...withCurrentIds(mention, linker.resources.knowledgeBase) };
    }
    const confidence = mention.provenance?.confidence;
    const className = mention.className ?? reading.className;
    return { ...reading, className, provenance: { ...reading.provenance, confidence } };
  });
}

function noticesOn(suggester: OutsideSuggester, corpus: Corpus, failures: Failure[]): Notice[] {
  const { settings, model, isChat } = suggester;
  const { name } = settings;
  const ours = documentsOf(corpus).flatMap(({ mentions }) =>
    mentions.filter((one) => one.link && one.provenance?.reason),
  );
  const notes = [
    isChat &&
      `${name} chooses for the open terms of Referent's untaught linker. Compare it with that linker alone.`,
    !isChat &&
      ours.length > 0 &&
      `${name}: Referent's untaught linker has linked ${counted(ours.length, 'mention')} that had no link.`,
    describeReuse(suggester),
  ];
  const notices = notes.flatMap((message): Notice[] =>
    message ? [{ severity: 'info', message }] : [],
  );
  if (failures.length > 0 && model) {
    const message = `${name}: ${partOf(failures.length, model.tally.asked)} answers could not be used, and count as empty. The first: ${failures[0].cause}`;
    notices.push({ severity: 'warning', message });
  }
  return notices;
}
