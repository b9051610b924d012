// Finds the faults that explain many of a system's errors, and what fixing each would gain.
import { linkedIds } from '../../model/mention';
import { confusedClasses } from './classes';
import { errorKey } from './errorKey';
import * as extras from './extras';
import * as links from './links';
import * as recurring from './recurring';
import { rescorer } from './rescoring';
import * as silence from './silence';
import { spellingSlices, tellingSlices } from './slices';
import { hopelessTest, widelyWorseTests, worseTests } from './sliceTests';
import { BOUNDARY_TESTS } from './spans';
import * as structure from './structure';
import {
  Survey,
  type AlignedRun,
  type Draft,
  type Item,
  type Resources,
  type Test,
} from './survey';
import { lowConfidence } from './threshold';
import type { Finding } from './types';
import { examplesOf } from './wording';

const MAX_FINDINGS = 8;
const EXAMPLES = 4;
/** Bounds the work for a gold with hundreds of classes, each of which is a test. */
const MAX_ROUNDS = 12;

/**
 * An error belongs to the first finding that takes it, so the more specific explanations come first.
 * The tests in one list compete by their evidence.
 */
function stagesOf(survey: Survey): (Test | Test[])[] {
  const telling = tellingSlices(survey);
  const slices = [...telling, ...spellingSlices(survey)];
  return [
    structure.wordsNotInText,
    structure.misplacedOffsets,
    silence.emptyDocuments,
    structure.allowedAlternatives,
    structure.foreignClasses,
    links.otherPrefixes,
    links.otherSpellings,
    structure.noGaps,
    structure.noNesting,
    slices.map(hopelessTest),
    structure.noComposites,
    structure.linksForNil,
    silence.truncatedDocuments,
    confusedClasses,
    links.undecided,
    links.parent,
    links.secondCandidate,
    links.otherVocabulary,
    links.unknownIds,
    links.ancestor,
    links.descendant,
    links.sibling,
    ...BOUNDARY_TESTS,
    structure.partsOfMentions,
    telling.flatMap(widelyWorseTests),
    [
      recurring.missedWords,
      recurring.missedConcepts,
      recurring.confusedConcepts,
      recurring.defaultConcepts,
      ...slices.flatMap(worseTests),
    ],
    recurring.extraWords,
    recurring.extraConcepts,
    extras.unmarkedRepeats,
    extras.commonNouns,
    lowConfidence,
  ];
}

/** Returns a system's findings, with the one that would gain the most first. */
export function findingsOf(run: AlignedRun, resources: Resources): Finding[] {
  const survey = new Survey(run, resources);
  if (survey.errors().length === 0) {
    return [];
  }
  const drafts = stagesOf(survey).flatMap((stage) => compete([stage].flat(), survey));
  const { present, ifFixed } = rescorer(survey);
  return drafts
    .map((draft) => ({ draft, fscoreIfFixed: draft.fscoreIfFixed ?? ifFixed(draft.errors).fscore }))
    .filter(({ fscoreIfFixed }) => fscoreIfFixed > present.fscore)
    .sort((a, b) => b.fscoreIfFixed - a.fscoreIfFixed)
    .slice(0, MAX_FINDINGS)
    .map(
      ({ draft: { kind, summary, errors, advice, action, exampleCount = 0 }, fscoreIfFixed }) => ({
        kind,
        summary,
        count: errors.length,
        fscoreIfFixed,
        measure: survey.measure,
        examples: examplesOf(errors, Math.max(EXAMPLES, exampleCount), survey.concepts),
        advice,
        action,
        errors: errors.map((item) => keyOf(item, survey)),
      }),
    );
}

/** Lets the test with the most evidence take its errors, and runs the others again on the rest. */
function compete(tests: Test[], survey: Survey): Draft[] {
  const waiting = new Set(tests);
  const drafts: Draft[] = [];
  while (drafts.length < MAX_ROUNDS) {
    const results = [...waiting].flatMap((test) => {
      const draft = test(survey);
      return draft && !survey.excluded.has(draft.kind) ? [{ test, draft }] : [];
    });
    const best = results.sort((a, b) => b.draft.evidence - a.draft.evidence).at(0);
    if (!best) {
      break;
    }
    waiting.delete(best.test);
    survey.take(best.draft);
    drafts.push(best.draft);
  }
  return drafts;
}

function keyOf({ subject: { document, mention } }: Item, { hasSpans }: Survey): string {
  const concept =
    !hasSpans || mention.unlocated === 'idOnly' ? linkedIds(mention).at(0) : undefined;
  return errorKey({ documentId: document.id, spans: mention.spans, concept });
}
