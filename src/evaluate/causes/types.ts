import type { Attributes, Mention } from '../../model/mention';
import { spansKey, type Span } from '../../text/span';
import type { WrongAttribute } from '../labels';
import type { Outcome } from '../outcomes';
import type { Place } from '../places';

// The types of causes and cases. All are plain data that can be sent to a worker or a webview.

/** Who or what is at fault, in the taxonomy of Braşoveanu et al. (2018). */
export const CAUSE_CLASSES = {
  KB: { title: 'Knowledge base', description: 'The knowledge base is wrong or incomplete.' },
  DS: { title: 'Dataset', description: 'The gold is wrong or incomplete.' },
  AN: { title: 'System', description: 'The system is wrong.' },
  NC: { title: 'NIL clustering', description: 'Mentions without a concept are grouped wrongly.' },
  SC: { title: 'Scorer', description: 'The comparison rejects a right answer.' },
  NE: { title: 'Not an error', description: 'The two answers are the same in effect.' },
  UN: { title: 'Unknown', description: 'Nothing at hand shows what is at fault.' },
} as const;

export type CauseClass = keyof typeof CAUSE_CLASSES;

/**
 * The named causes of each class, with descriptions. Review files store these names. Those that only
 * repeat an outcome are for people to choose, and no rule suggests them.
 */
export const CAUSES = {
  KB: {
    'Bad Mapping': 'A number or a date is listed as a name of the concept.',
    'Missing Entity': 'The knowledge base lacks the concept, or has retired it.',
    'Missing Synonym': 'The concept lacks these words as a name.',
    'Unpopulated Entity': 'The concept has an id but no name.',
    'Redirects and Multiple URIs': 'One thing has several concepts.',
    'KB Change': 'The concept came after the gold was made.',
    'Wrong Type': 'The concept has the wrong class.',
    'No Type': 'The concept has no class.',
  },
  DS: {
    'Missing Annotation': 'The gold leaves out a real mention or its link.',
    'Wrong Annotation': 'The gold has the wrong concept or span.',
    'Different Language': 'The gold links to an edition in another language.',
    'Redirects and Multiple URIs': 'The gold uses an old or other id of the concept.',
    'Wrong Type': 'The gold has the wrong class.',
    'Generic Term': 'The gold marks a common word.',
    'UTF-8 Issue': 'An id is damaged by its encoding.',
  },
  AN: {
    'Abbreviation Conflict': 'An abbreviation is taken for something else.',
    'Cross-Type Disambiguation': 'The answer is of another class.',
    'Same Type': 'The concept is another one of the same class.',
    'Too Broad': 'The concept is an ancestor of the right one.',
    'Too Narrow': 'The concept is a descendant of the right one.',
    'Sibling Concept': 'The concept has the same parent as the right one.',
    Namesake: 'The words are a name of another concept too.',
    'Candidate Not Chosen': 'The right concept was among the candidates.',
    'Several Concepts': 'The mention has several concepts, and gets fewer.',
    'Dropped Modifier': 'The first words of the mention are left out.',
    'Cut Short': 'The last words of the mention are left out.',
    'Added Words': 'Words before or after the mention are taken in.',
    'Inside a Word': 'The span starts or ends inside a word.',
    'Split Mention': 'One mention is marked as several.',
    'Joined Mentions': 'Several mentions are marked as one.',
    'Part of a Name': 'A part of a mention is marked as well as the whole.',
    'Nested Mention': 'Of two overlapping mentions, only one is found.',
    'Gapped Mention': 'A mention with a gap is not put together.',
    'Class Not Covered': 'The system finds nothing of this class.',
    'Defined Abbreviation': 'An abbreviation that the text defines is missed.',
    'Missed Repeat': 'The same words are found elsewhere in the document.',
    'Word Form': 'Another form of a known name is missed.',
    'Unknown Words': 'The words recur in the gold, and are never found.',
    'Wrong Concept': 'The concept is another one, and the classes are not known.',
    'Partial Match': 'The span is too short, too long or shifted.',
    'Missed Mention': 'The mention is not found.',
    'Missed Link': 'The mention is found but not linked.',
    'No Entity': 'Words that name nothing are marked.',
    'Generic Term': 'A common word is linked to a namesake.',
    'Not in the Text': 'The text does not have the words that the system lists.',
    'Id Not in the Knowledge Base': 'The id or name fits no concept, or several.',
    Anomaly: 'The answer makes no sense, as when its offsets miss its words.',
  },
  NC: { 'Wrong Cluster': 'A NIL mention is grouped with the wrong others.' },
  SC: { 'Redirects and Multiple URIs': 'Two spellings of one id are taken for different ids.' },
  NE: {
    'Same Answer': 'The answers differ only in case, or in punctuation around the words.',
    'Allowed Alternative': 'The gold marks the mention as optional, or as one of two readings.',
  },
  UN: { 'No Cause Found': 'No rule explains the error.' },
} as const satisfies Record<CauseClass, Record<string, string>>;

export type CauseName<Class extends CauseClass = CauseClass> = Class extends CauseClass
  ? keyof (typeof CAUSES)[Class]
  : never;

export interface Cause {
  class: CauseClass;
  name: CauseName;
  /** One sentence on why this cause was chosen. */
  evidence: string;
  /** A cause is a suggestion until a person confirms it. */
  confirmed: boolean;
  /**
   * `note`, `author` and `suggestion` are set only on a confirmed cause. `suggestion` is the
   * automatic cause that it replaced.
   */
  note?: string;
  author?: string;
  suggestion?: Cause;
}

/** What is wrong: the span, the class or the concept. */
export type Scope = 'mention' | 'type' | 'link';

/** ELEVANT's error categories, with descriptions. */
export const ELEVANT_CATEGORIES = {
  NER_FN_LOWERCASED: 'Undetected, and in lower case',
  NER_FN_PARTIALLY_INCLUDED: 'Undetected, but a part was detected',
  NER_FN_PARTIAL_OVERLAP: 'Undetected, but an overlapping span was detected',
  NER_FN_OTHER: 'Undetected for another reason',
  NER_FP_LOWERCASED: 'Falsely detected, and in lower case',
  NER_FP_GROUNDTRUTH_UNKNOWN: 'Falsely detected where the gold knows no concept',
  NER_FP_OTHER: 'Falsely detected for another reason',
  NER_FP_WRONG_SPAN: 'The right concept on the wrong span',
  DISAMBIGUATION_DEMONYM_WRONG: 'A word for a people, confused with its place or language',
  DISAMBIGUATION_METONYMY_WRONG: 'A place name that stands for something else',
  DISAMBIGUATION_PARTIAL_NAME_WRONG: 'Only a part of the name is written',
  DISAMBIGUATION_RARE_WRONG: 'The usual concept was chosen, and a rare one is meant',
  DISAMBIGUATION_WRONG_OTHER: 'Wrongly linked for another reason',
  DISAMBIGUATION_CANDIDATES_WRONG: 'The right concept was not a candidate',
  DISAMBIGUATION_MULTI_CANDIDATES_WRONG: 'The right concept was a candidate, but not chosen',
  HYPERLINK_WRONG: 'An error on a hyperlink of the source',
  COREFERENCE_FALSE_DETECTION: 'A referring word that refers to nothing',
  COREFERENCE_UNDETECTED: 'An undetected reference to an earlier mention',
  COREFERENCE_REFERENCE_WRONGLY_DISAMBIGUATED: 'It refers to a wrongly linked mention',
  COREFERENCE_WRONG_MENTION_REFERENCED: 'It refers to the wrong mention',
} as const;

export type ElevantCategory = keyof typeof ELEVANT_CATEGORIES;

/** The gold's or the system's mention in a case. */
export interface Answer {
  kind: 'concepts' | 'nil' | 'none';
  /** The ids as the file wrote them, with their names where known. */
  concepts: { id: string; name?: string }[];
  /** The cluster id of a NIL. */
  cluster?: string;
  className?: string;
  attributes?: Attributes;
  spans: Span[];
  /** The text of the spans, or their offsets if the document has no text. */
  words: string;
}

/**
 * The text around a case. `mention` covers the spans of both sides. If the document has no text,
 * `mention` holds the offsets and `before` and `after` are empty.
 */
export interface Context {
  /** The offset in the document at which `mention` starts. */
  start: number;
  before: string;
  mention: string;
  after: string;
}

/** One row of the error list: a span or a shifted span, with its outcome, context and cause. */
export interface Case {
  /**
   * Built from the document id and the spans and written ids of `answersOf`, so it is the same
   * under all scoring options.
   */
  id: string;
  documentId: string;
  outcome: Outcome;
  /** Set if a missing and an extra span overlap and were joined. `outcome` is then `missing`. */
  shifted?: true;
  /** Set on an `extra` whose offsets do not cover the words that the system quoted. */
  misplaced?: true;
  /**
   * Set if the system's answer has no place in the text, and its spans mean nothing. `idOnly` is also
   * set on a concept that a system of ids alone has missed.
   */
  unlocated?: Mention['unlocated'];
  gold?: Answer;
  system?: Answer;
  /** Set if one side has no mention of the scored class here, but has one of another class. */
  otherClass?: Answer;
  /** For a missing span: the gold's canonical ids joined by "|", which is its cluster's id. */
  missedLink?: string;
  context: Context;
  place?: Place;
  /** The system's score for its link. */
  confidence?: number;
  /** Where both sides have the span: the rank of the gold's link among the candidates, or null. */
  rank?: number | null;
  /** The attributes on which the two sides differ. They change no outcome. */
  wrongAttributes?: WrongAttribute[];
  /** Set on errors, and on a correct link or NIL whose class or cluster is wrong. */
  scope?: Scope;
  cause?: Cause;
  /** The categories in ELEVANT's IGNORED mode. Absent if there are none. */
  elevant?: ElevantCategory[];
}

/** Returns both sides' answers. A mention of an unscored class on the same span fills a gap. */
export function answersOf({ gold, system, otherClass }: Case): [gold?: Answer, system?: Answer] {
  const isOnSameWords =
    otherClass && spansKey(otherClass.spans) === spansKey((gold ?? system)?.spans ?? []);
  return isOnSameWords ? [gold ?? otherClass, system ?? otherClass] : [gold, system];
}

/** Returns the outcomes that a case counts as: both `missing` and `extra` for a shifted span. */
export function outcomesOf({ outcome, shifted }: Pick<Case, 'outcome' | 'shifted'>): Outcome[] {
  return shifted ? ['missing', 'extra'] : [outcome];
}

interface CauseCount {
  class: CauseClass;
  name: CauseName;
  count: number;
}

export interface CauseCounts {
  byClass: Record<CauseClass, number>;
  /** The causes that occur, most frequent first. */
  byName: CauseCount[];
}

/** IGNORED treats a NIL as no mention. REQUIRED scores it like a concept. */
export type ElevantMode = 'IGNORED' | 'REQUIRED';

export interface ElevantCounts {
  truePositives: number;
  falsePositives: number;
  falseNegatives: number;
  /** Only the categories that occur. */
  categories: Partial<Record<ElevantCategory, number>>;
}

export interface SystemExplanation {
  /** Sorted by `inTextOrder`. */
  cases: Case[];
  causes: CauseCounts;
  elevant: Record<ElevantMode, ElevantCounts>;
}

/** A change to the gold, at a suspect's `spans`. */
export type Correction =
  | { kind: 'relink'; ids: string[] }
  | { kind: 'add'; ids: string[]; className?: string }
  | { kind: 'remove' }
  | { kind: 'respan'; spans: Span[] }
  | { kind: 'reclass'; className: string };

/** A suspected error in the gold, as reports show it. */
export interface GoldSuspect {
  /** Built from the document id, the spans and the kind of correction. */
  id: string;
  documentId: string;
  /** The spans of the gold mention, or of the mention to add. */
  spans: Span[];
  /** Those spans' words, normalised. Empty without a text. */
  term: string;
  /** Absent if the correction adds a mention. */
  gold?: Answer;
  context: Context;
  place?: Place;
  /** From 0 to 1. Used for ranking; it is not a probability. */
  score: number;
  evidence: string;
  correction: Correction;
}

export interface Explanation {
  /** In the order of the input. */
  systems: SystemExplanation[];
  /** The most likely first. */
  suspects: GoldSuspect[];
}
