// The gold mentions for which the linker has to choose among several concepts.
import type { Linker } from '../../src/link/linker';
import { currentId } from '../../src/kb/idRules';
import type { Document } from '../../src/model/document';
import { linkedIds, type Mention } from '../../src/model/mention';
import { spansKey } from '../../src/text/span';

/** One document's ambiguous mentions. The lists are in the same order. */
export interface AmbiguousMentions {
  document: Document;
  gold: string[];
  /** The candidates that come first before disambiguation. */
  first: string[];
  /** The ids that these mentions have among some suggestions. */
  linksIn(suggestions: Mention[]): string[][];
}

/** Finds the gold mentions that reach disambiguation with several candidates, the right one among them. */
export function ambiguousMentionsOf(linker: Linker, documents: Document[]): AmbiguousMentions[] {
  const { knowledgeBase } = linker.resources;
  const all = documents.map((document) => {
    const gold = linksBySpans(document.mentions);
    const cases = linker.run(document, {}, 'disambiguation').drafts.flatMap((draft) => {
      const key = spansKey(draft.spans);
      const ids = gold.get(key)?.map((id) => currentId(id, knowledgeBase)) ?? [];
      const candidates = draft.meanings.map(({ id }) => id);
      const isOpen = !draft.link && !draft.isTentative && candidates.length > 1;
      return isOpen && ids.length === 1 && candidates.includes(ids[0])
        ? { key, gold: ids[0], first: candidates[0] }
        : [];
    });
    return {
      document,
      gold: cases.map((one) => one.gold),
      first: cases.map((one) => one.first),
      linksIn(suggestions: Mention[]) {
        const links = linksBySpans(suggestions);
        return cases.map(({ key }) => links.get(key) ?? []);
      },
    };
  });
  return all.filter(({ gold }) => gold.length > 0);
}

function linksBySpans(mentions: Mention[]): Map<string, string[]> {
  return new Map(mentions.map((mention) => [spansKey(mention.spans), linkedIds(mention)]));
}

/** "right / wrong / open", for the ids that `linksOf` gives each document's mentions. */
export function tally(
  all: AmbiguousMentions[],
  linksOf: (mentions: AmbiguousMentions) => string[][],
): string {
  const outcomes = all.flatMap((mentions) =>
    linksOf(mentions).map(([id], at) => {
      if (id === undefined) {
        return 'open';
      }
      return id === mentions.gold[at] ? 'right' : 'wrong';
    }),
  );
  return ['right', 'wrong', 'open']
    .map((kind) => outcomes.filter((outcome) => outcome === kind).length)
    .join(' / ');
}
