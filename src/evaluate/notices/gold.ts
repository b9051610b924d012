import { elevantLabelOf } from '../../formats/elevant';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { counted } from '../../util/strings';
import type { PreparedMentions, ScoringOptions } from '../prepare';
import { isAlternativeLabel } from '../causes/elevantMatches';
import { type Corpus, documentsOf, mentionsOf } from '../corpus';
import { hasDecisions, isSuggestion } from '../judged';
import { hasOnlyClasses } from '../labels';
import type { Notice } from '../report';
import { documentsNamed, info, sideNotices, warning } from './notice';

type GoldAndSystem = PreparedMentions<ScoringOptions>;

/** Returns the warnings and notes about the gold itself. */
export function goldNotices(gold: Corpus, sides: GoldAndSystem): Notice[] {
  const { rules: options, trimmed } = sides;
  const classesOnly =
    hasOnlyClasses(sides.gold) && sides.system.every(({ ids }) => ids.length === 0);
  return [
    ...sideNotices({
      corpus: gold,
      scored: sides.gold,
      trimmed: trimmed.gold,
      options,
      classesOnly,
    }),
    noteUnsure(gold, sides),
    options.unreviewed ? noteScoredSuggestions(gold) : checkSuggestions(gold, sides),
    checkImported(gold, sides),
    checkAlternatives(gold, sides),
    checkBranches(gold, sides),
  ].filter((notice) => notice !== undefined);
}

function checkBranches({ name }: Corpus, { gold, rules }: GoldAndSystem) {
  const branches = rules.knowledgeBase?.branches;
  if (!branches) {
    const message = 'No knowledge base has "only" or "except", so every branch is scored.';
    return rules.inBranches ? warning(message) : undefined;
  }
  const outside = gold.filter(({ ids }) => !branches.includesLink(ids)).length;
  const message = `${name} has ${counted(outside, 'mention')} outside the branches that are suggested.`;
  return outside > 0 ? { ...info(message), remedy: { kind: 'inBranches' as const } } : undefined;
}

function noteUnsure({ name }: Corpus, { leftOut: { unsure } }: GoldAndSystem) {
  return unsure > 0
    ? info(
        `${name} marks ${counted(unsure, 'span')} as not sure. Such spans are left out on both sides.`,
      )
    : undefined;
}

function checkSuggestions({ name }: Corpus, { leftOut, unjudged: { inGold } }: GoldAndSystem) {
  if (leftOut.suggestions === 0) {
    return undefined;
  }
  const documents =
    inGold.length > 0
      ? `, and so ${inGold.length > 1 ? 'are' : 'is'} ${documentsNamed(inGold)} without any decision`
      : '';
  return warning(
    `${name} holds ${counted(leftOut.suggestions, 'suggestion')} that nobody has reviewed. ` +
      `Such spans are left out on both sides${documents}.`,
    { kind: 'unreviewed' },
  );
}

function noteScoredSuggestions(gold: Corpus) {
  const count = mentionsOf(gold).filter((mention) => isSuggestion(mention, gold)).length;
  const suggestions = counted(count, 'suggestion');
  return count > 0
    ? info(`${gold.name} holds ${suggestions} that nobody has reviewed, scored as gold.`)
    : undefined;
}

/** Warns that imported suggestions count as gold only until someone makes the first decision. */
function checkImported(gold: Corpus, { gold: scored, rules }: GoldAndSystem) {
  const hasSidecars = documentsOf(gold).some(({ source }) =>
    source?.annotationPath?.endsWith(SIDECAR_SUFFIX),
  );
  const isImported = scored.some(({ mention }) => mention.link && !mention.provenance?.author);
  if (!hasSidecars || !isImported || hasDecisions(gold) || rules.unreviewed) {
    return undefined;
  }
  return warning(
    `The links of ${gold.name} were imported as suggestions. They are scored as gold, because no ` +
      'linker is named as their source. Once anybody decides a mention there, only decisions ' +
      'count. To avoid that, import the corpus as gold.',
  );
}

function checkAlternatives({ name }: Corpus, { gold }: GoldAndSystem) {
  const count = gold.filter(
    (one) => isAlternativeLabel(one) || elevantLabelOf(one.mention).optional,
  ).length;
  return count > 0
    ? warning(
        `${name} marks ${counted(count, 'label')} as optional or as another reading. neleval's measures ` +
          "ask for every label. ELEVANT's scores, which come with the causes, do not.",
      )
    : undefined;
}
