import { canonicalIds } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { linkedIds, type Link } from '../../model/mention';
import { groupBy, memoize, sum } from '../../util/collections';
import { mapInSteps, type Steps } from '../../util/slices';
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

/** What deserves a second look among the decisions of one project. */
export function* checkLinks(usages: Usage[], knowledgeBase: KnowledgeBase): Steps<Finding[]> {
  // Without a knowledge base every id would be unknown.
  const checked = knowledgeBase.size > 0 ? usages : [];
  const faults = (yield* mapInSteps(checked, (usage) => faultsOf(usage, knowledgeBase))).flat();
  const ofIds = [...groupBy(faults, ({ kind }) => kind).values()].flatMap(atEachPlace);
  const fold = memoize(foldUnlessSymbol);
  const byWords = [...groupBy(usages, ({ words }) => fold(words)).values()];
  const differences = yield* mapInSteps(byWords, (like) => compareMeanings(like, knowledgeBase));
  return [...ofIds, ...differences.flat().slice(0, MAX_PER_KIND)];
}

/** The current concepts that an obsolete id has given way to. None for any other id. */
export function replacementsOf(id: string, knowledgeBase: KnowledgeBase): string[] {
  if (!knowledgeBase.get(id)?.obsolete) {
    return [];
  }
  const last = knowledgeBase.find(id);
  const heirs = last?.obsolete ? last.replacedBy.map((heir) => knowledgeBase.find(heir)) : [last];
  return [...new Set(heirs.flatMap((heir) => (heir && !heir.obsolete ? heir.id : [])))];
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
    const heirs = replacementsOf(id, knowledgeBase).map((heir) => nameWithId(heir, knowledgeBase));
    const advice = heirs.length > 0 ? ` It is replaced by ${heirs.join(' or ')}.` : '';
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
function compareMeanings(like: Usage[], knowledgeBase: KnowledgeBase): Finding[] {
  if (like.length === 1) {
    return [];
  }
  const meaningOf = (usage: Usage) => canonicalIds(linkedIds(usage), { knowledgeBase }).join('\n');
  const [commonest, ...rarer] = [...groupBy(like, meaningOf).values()].sort(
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

/** The usages are in the order of their first places, so the later ones cannot have any of these. */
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
