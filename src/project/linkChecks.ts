import { canonicalIds } from '../kb/idRules';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { linkedIds, type Link } from '../model/mention';
import { groupBy, memoize } from '../text/collections';
import { counted, shorten } from '../text/strings';
import type { Decision } from './survey';

const MAX_RELATED_PER_MEANING = 5;

export interface Finding {
  kind: 'obsolete-id' | 'unknown-id' | 'linked-differently';
  decision: Decision;
  message: string;
  related: Decision[];
}

/** What deserves a second look among the decisions of one project. */
export function checkLinks(decisions: Decision[], knowledgeBase: KnowledgeBase): Finding[] {
  const isCurrent = memoize((id: string) => knowledgeBase.get(id)?.obsolete === false);
  // Without a knowledge base every id would be unknown.
  const checked = knowledgeBase.size > 0 ? decisions : [];
  const suspect = checked.filter((decision) => !linkedIds(decision).every(isCurrent));
  return [
    ...suspect.flatMap((decision) => checkIds(decision, knowledgeBase)),
    ...checkConsistency(decisions, knowledgeBase),
  ];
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

export function describeLink(link: Link, knowledgeBase: KnowledgeBase): string {
  return link.kind === 'nil'
    ? 'NIL'
    : link.ids.map((id) => nameWithId(id, knowledgeBase)).join(' + ');
}

function checkIds(decision: Decision, knowledgeBase: KnowledgeBase): Finding[] {
  return linkedIds(decision).flatMap((id): Finding[] => {
    const concept = knowledgeBase.get(id);
    if (concept && !concept.obsolete) {
      return [];
    }
    const subject = `“${shorten(decision.words)}” is linked to ${id}`;
    if (!concept) {
      const message = `${subject}, which is not in the knowledge base.`;
      return [{ kind: 'unknown-id', decision, message, related: [] }];
    }
    const heirs = replacementsOf(id, knowledgeBase).map((heir) => nameWithId(heir, knowledgeBase));
    const advice = heirs.length > 0 ? ` It is replaced by ${heirs.join(' or ')}.` : '';
    const message = `${subject}, which is obsolete.${advice}`;
    return [{ kind: 'obsolete-id', decision, message, related: [] }];
  });
}

/** Homonyms are legitimate, so each rarer meaning is reported once, and the commonest not at all. */
function checkConsistency(decisions: Decision[], knowledgeBase: KnowledgeBase): Finding[] {
  const canonical = memoize((ids: string) =>
    canonicalIds(ids.split('\n'), { knowledgeBase }).join('\n'),
  );
  const meaningOf = (decision: Decision) => canonical(linkedIds(decision).join('\n'));
  const fold = memoize(foldUnlessSymbol);
  const tally = (group: Decision[]) =>
    `${describeLink(group[0].link, knowledgeBase)} ${group.length === 1 ? 'once' : counted(group.length, 'time')}`;

  return [...groupBy(decisions, ({ words }) => fold(words)).values()].flatMap((like) => {
    const groups = [...groupBy(like, meaningOf).values()].sort((a, b) => b.length - a.length);
    return groups.slice(1).map((group): Finding => {
      const [decision] = group;
      const commonest = groups[0];
      const words = shorten(decision.words);
      return {
        kind: 'linked-differently',
        decision,
        message: `“${words}” is linked to ${tally(group)}, but to ${tally(commonest)}.`,
        related: [commonest, group.slice(1)].flatMap((places) =>
          places.slice(0, MAX_RELATED_PER_MEANING),
        ),
      };
    });
  });
}

/** "Gout" is "gout" at the start of a sentence, but "CAT" is not "cat". */
function foldUnlessSymbol(words: string): string {
  return /\p{L}\p{Lu}/u.test(words) ? words : words.toLowerCase();
}
