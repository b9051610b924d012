import * as vscode from 'vscode';
import { suggestedVerdict } from '../../../annotations/deciding';
import type { Offer } from '../../../annotations/offers';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { isSameLink, MAX_CHOICES } from '../../../link/choices';
import { linkedIds, type Link, type Mention } from '../../../model/mention';
import type { Scheme } from '../../../model/scheme';
import { plainWords } from '../../../text/runningText';
import type { Span } from '../../../text/span';
import { collapseSpace, shorten } from '../../../util/strings';
import { keyTitle } from '../../../workspace/config/schemeKeys';
import { describeConcept, dotted, parentNames } from '../../ui/describeConcept';
import { inertMarkdown } from '../../ui/messages';
import { nameOfLink, remarkOn } from './choices';
import type { Subject } from './target';

const MAX_DEFINITION_LENGTH = 300;

/** A row of the Candidates view, as plain data. */
export interface CandidateRow {
  label: string;
  description: string;
  icon: string;
  /** The concepts that the tooltip describes. */
  ids: string[];
  /** The command of the key that a click stands for. */
  click?: { command: string; argument: unknown };
}

/** A row for each choice. The link that the mention has is ticked. */
export function choiceRows(
  offers: Offer[],
  { text: { file, project }, mention }: Subject,
): CandidateRow[] {
  const knowledgeBase = project.vocabulary?.knowledgeBase;
  return offers.slice(0, MAX_CHOICES).map((offer, index) => {
    const { link, spans } = offer;
    const words = spans ? `${wordsAt(file, spans)} → ` : '';
    return {
      label: `${index + 1}\u2003${words}${nameOfLink(link, knowledgeBase)}`,
      description: dotted([remarkOn(offer), describe(link, knowledgeBase)]),
      icon: spans ? 'arrow-both' : isSameLink(link, mention.link) ? 'check' : 'blank',
      ids: linkedIds(offer),
      click: { command: 'referent.accept', argument: { candidate: index + 1 } },
    };
  });
}

function wordsAt({ currentText }: Subject['text']['file'], spans: Span[]): string {
  return `“${shorten(collapseSpace(plainWords(currentText, spans)))}”`;
}

/** With classes only, the keys choose among the classes. */
export function classRows({ classes }: Scheme, { className }: Mention): CandidateRow[] {
  return classes.map(({ name, key, help = '' }) => ({
    label: key === undefined ? name : `${keyTitle(key)}\u2003${name}`,
    description: collapseSpace(help),
    icon: name === className ? 'check' : 'blank',
    ids: [],
    click: key === undefined ? undefined : { command: 'referent.schemeKey', argument: key },
  }));
}

/** A row for each further term that Accept the Rest of the Sentence would decide or leave open. */
export function sentenceRows(
  { file, project }: Subject['text'],
  mentions: Mention[],
): CandidateRow[] {
  const knowledgeBase = project.vocabulary?.knowledgeBase;
  return mentions.map((mention) => {
    const { spans, link, className } = mention;
    const isAccepted = suggestedVerdict(mention, project.config?.scheme) !== undefined;
    const name = link ? nameOfLink(link, knowledgeBase) : isAccepted ? className : '?';
    return {
      label: `${wordsAt(file, spans)} → ${name}`,
      description: link ? describe(link, knowledgeBase) : isAccepted ? '' : 'stays open',
      icon: isAccepted ? 'check-all' : 'question',
      ids: linkedIds(mention),
    };
  });
}

/** The id comes before the definition, whose end a narrow view cuts off. */
function describe(link: Link, knowledgeBase: KnowledgeBase | undefined): string {
  const ids = linkedIds({ link });
  const concept = ids.length === 1 ? knowledgeBase?.find(ids[0]) : undefined;
  const parents = concept ? parentNames(concept.id, knowledgeBase) : '';
  const definition = shorten(collapseSpace(concept?.definition ?? ''), MAX_DEFINITION_LENGTH);
  return dotted([ids.join(' + '), parents && `under ${parents}`, definition]);
}

export function tooltipOf(
  { ids, description }: CandidateRow,
  knowledgeBase: KnowledgeBase | undefined,
) {
  const concepts = ids.map((id) => describeConcept(id, knowledgeBase));
  return new vscode.MarkdownString(concepts.join('\n\n') || inertMarkdown(description), true);
}
