// People choose concepts by the knowledge base's ids. An export writes them as its corpus does.
import { splitId } from '../../kb/ids';
import { idStyleOf } from '../../kb/idStyle';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import type { Document } from '../../model/document';
import { linkTo, type Mention } from '../../model/mention';
import { memoize } from '../../util/collections';
import { QUIET } from '../../util/jobContext';
import { problemOf, type ReportProblem } from '../../util/problems';
import { idsOf } from '../corpus/importRecord';
import { nearestConfig } from '../config/nearestConfig';
import { loadVocabulary } from '../vocabulary/vocabulary';

/**
 * Rewrites the ids that people added in the style of `corpusIds`, the ids that the corpus came
 * with. `folder` identifies the project.
 */
export async function inCorpusStyle(
  documents: Document[],
  corpusIds: string[],
  { folder, report }: { folder: string; report: ReportProblem },
): Promise<Document[]> {
  const written = new Set(corpusIds);
  const added = [...new Set(documents.flatMap(idsOf))].filter((id) => !written.has(id));
  if (written.size === 0 || added.length === 0) {
    return documents;
  }
  const plain = idStyleOf(written);
  const namespaces = new Set(Array.from(written, (id) => splitId(id).namespace));
  // Only a knowledge base can tell that 672 is NCBIGene:672, and it takes long to load.
  const isEnough = added.every((id) => namespaces.has(splitId(plain(id)).namespace));
  const spell = memoize(
    isEnough ? plain : idStyleOf(written, await knowledgeBaseAt(folder, report)),
  );
  return documents.map((document) => {
    return { ...document, mentions: document.mentions.map((mention) => respelt(mention, spell)) };
  });
}

function respelt(mention: Mention, spell: (id: string) => string): Mention {
  const { link, meanings } = mention;
  return {
    ...mention,
    link: link?.kind === 'concepts' ? linkTo(...link.ids.map((id) => spell(id))) : link,
    meanings: meanings.map((meaning) => ({ ...meaning, id: spell(meaning.id) })),
  };
}

async function knowledgeBaseAt(
  folder: string,
  report: ReportProblem,
): Promise<KnowledgeBase | undefined> {
  const config = (await nearestConfig(folder)) ?? (await nearestConfig('.'));
  // The knowledge base's own problems are reported when the project is loaded.
  try {
    return config && (await loadVocabulary(config.vocabulary, QUIET)).knowledgeBase;
  } catch (error) {
    const problem = problemOf(error);
    const message = `${problem.message}; so corrected ids may be spelt unlike the corpus's`;
    report({ ...problem, severity: 'warning', message });
    return undefined;
  }
}
