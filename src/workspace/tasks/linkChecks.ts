import { canonicalIds } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { linkedIds, type Link } from '../../model/mention';
import { concatMap, groupBy, sum } from '../../util/collections';
import { compareText, counted, shorten } from '../../util/strings';
import { countOf, firstPlacesOf, type TextRange, type Usage } from './textSummary';

const MAX_RELATED_PER_MEANING = 5;
/** With the wrong knowledge base every decision has a problem, and more would only be slow. */
const MAX_PER_KIND = 1000;

export interface Finding {
  kind: 'obsolete-id' | 'unknown-id' | 'linked-differently';
  place: TextRange;
  message: string;
  /** Other places, each with its link in words. */
  related: { place: TextRange; message: string }[];
}

/** Finds decisions with obsolete or unknown ids, and words that are linked in several ways. */
export function checkLinks(usages: Usage[], knowledgeBase: KnowledgeBase): Finding[] {
  // Without a knowledge base every id would be unknown.
  const checked = knowledgeBase.size > 0 ? usages : [];
  const faults = concatMap(checked, (usage) => faultsOf(usage, knowledgeBase));
  const ofIds = [...groupBy(faults, ({ kind }) => kind).values()].flatMap(atEachPlace);
  const byWords = [...groupBy(usages, ({ words }) => foldUnlessSymbol(words)).values()];
  const differences = concatMap(byWords, (identical) => compareMeanings(identical, knowledgeBase));
  return [...ofIds, ...differences.slice(0, MAX_PER_KIND)];
}

/** Returns the current concepts that replace an obsolete id, and none for any other id. */
export function replacementsOf(id: string, knowledgeBase: KnowledgeBase): string[] {
  if (!knowledgeBase.get(id)?.obsolete) {
    return [];
  }
  const last = knowledgeBase.find(id);
  const successors = last?.obsolete
    ? last.replacedBy.map((successor) => knowledgeBase.find(successor))
    : [last];
  return [
    ...new Set(
      successors.flatMap((successor) => (successor && !successor.obsolete ? successor.id : [])),
    ),
  ];
}

/** "gout (D006073)". */
export function nameWithId(id: string, knowledgeBase: KnowledgeBase): string {
  const name = knowledgeBase.get(id)?.name;
  return name ? `${shorten(name)} (${id})` : id;
}

function describeLink(link: Link, knowledgeBase: KnowledgeBase): string {
  return link.kind === 'nil'
    ? 'NIL'
    : link.ids.map((id) => nameWithId(id, knowledgeBase)).join(' + ');
}

type Fault = Pick<Finding, 'kind' | 'message'> & { usage: Usage };

function faultsOf(usage: Usage, knowledgeBase: KnowledgeBase): Fault[] {
  return linkedIds(usage).flatMap((id): Fault[] => {
    const concept = knowledgeBase.get(id);
    if (concept && !concept.obsolete) {
      return [];
    }
    const subject = `“${shorten(usage.words)}” is linked to ${id}`;
    if (!concept) {
      const message = `${subject}, which is not in the knowledge base.`;
      return [{ kind: 'unknown-id', usage, message }];
    }
    const successors = replacementsOf(id, knowledgeBase).map((successor) =>
      nameWithId(successor, knowledgeBase),
    );
    const advice = successors.length > 0 ? ` It is replaced by ${successors.join(' or ')}.` : '';
    return [{ kind: 'obsolete-id', usage, message: `${subject}, which is obsolete.${advice}` }];
  });
}

function atEachPlace(faults: Fault[]): Finding[] {
  const findings: Finding[] = [];
  for (const { kind, message, usage } of faults) {
    for (const place of firstPlacesOf(usage, MAX_PER_KIND - findings.length)) {
      findings.push({ kind, place, message, related: [] });
    }
  }
  return findings;
}

/** Homonyms are legitimate, so each rarer meaning is reported once, and the commonest not at all. */
function compareMeanings(identical: Usage[], knowledgeBase: KnowledgeBase): Finding[] {
  // Most words have one link, and then no id needs to be looked up.
  const writtenIds = (usage: Usage) => linkedIds(usage).join('\n');
  const first = writtenIds(identical[0]);
  if (identical.every((usage) => writtenIds(usage) === first)) {
    return [];
  }
  const meaningOf = (usage: Usage) => canonicalIds(linkedIds(usage), { knowledgeBase }).join('\n');
  const [commonest, ...rarer] = [...groupBy(identical, meaningOf).values()].sort(
    (a, b) => totalOf(b) - totalOf(a),
  );
  const linkOf = ([{ link }]: Usage[]) => describeLink(link, knowledgeBase);
  const tally = (meaning: Usage[]) =>
    `${linkOf(meaning)} ${totalOf(meaning) === 1 ? 'once' : counted(totalOf(meaning), 'time')}`;
  const examplesOf = (meaning: Usage[], limit: number) =>
    firstPlacesAmong(meaning, limit).map((place) => ({ place, message: linkOf(meaning) }));

  return rarer.map((meaning): Finding => {
    const [{ place }, ...others] = examplesOf(meaning, MAX_RELATED_PER_MEANING + 1);
    const words = shorten(meaning[0].words);
    return {
      kind: 'linked-differently',
      place,
      message: `“${words}” is linked to ${tally(meaning)}, but to ${tally(commonest)}.`,
      related: [...examplesOf(commonest, MAX_RELATED_PER_MEANING), ...others],
    };
  });
}

function totalOf(usages: Usage[]): number {
  return sum(usages.map(countOf));
}

/** The usages are in the order of tsuccessor first places, so the later ones cannot have any of these. */
function firstPlacesAmong(usages: Usage[], limit: number): TextRange[] {
  return usages
    .slice(0, limit)
    .flatMap((usage) => firstPlacesOf(usage, limit))
    .sort(
      (a, b) =>
        compareText(a.path, b.path) ||
        a.start.line - b.start.line ||
        a.start.column - b.start.column,
    )
    .slice(0, limit);
}

/** "Gout" is "gout" at the start of a sentence, but "CAT" is not "cat". */
function foldUnlessSymbol(words: string): string {
  return /\p{L}\p{Lu}/u.test(words) ? words : words.toLowerCase();
}
