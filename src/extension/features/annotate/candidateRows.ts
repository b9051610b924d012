import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { isSameLink, MAX_CHOICES, type Choice } from '../../../link/choices';
import { linkedIds, type Link, type Mention } from '../../../model/mention';
import { quote } from '../../../text/span';
import { collapseSpace, shorten } from '../../../util/strings';
import { describeConcept, dotted, parentNames } from '../../ui/describeConcept';
import { nameOfLink, remarkOn } from './choices';

const MAX_DEFINITION_LENGTH = 300;

/** A row of the Candidates view, as plain data. */
export interface CandidateRow {
  label: string;
  description: string;
  icon: string;
  /** The concepts that the tooltip describes. */
  ids: string[];
  /** The number key that a click stands for. */
  candidate?: number;
}

/** A row for each choice. The link that the mention has is ticked. */
export function choiceRows(
  choices: Choice[],
  { link: current }: Mention,
  knowledgeBase: KnowledgeBase | undefined,
): CandidateRow[] {
  return choices.slice(0, MAX_CHOICES).map((choice, index) => ({
    label: `${index + 1}\u2003${nameOfLink(choice.link, knowledgeBase)}`,
    description: dotted([remarkOn(choice), describe(choice.link, knowledgeBase)]),
    icon: isSameLink(choice.link, current) ? 'check' : 'blank',
    ids: linkedIds(choice),
    candidate: index + 1,
  }));
}

/** A row for each further term that Accept the Rest of the Sentence would decide or leave open. */
export function sentenceRows(
  text: string,
  mentions: Mention[],
  knowledgeBase: KnowledgeBase | undefined,
): CandidateRow[] {
  return mentions.map(({ spans, link }) => ({
    label: `${shorten(collapseSpace(quote(text, spans)))} → ${link ? nameOfLink(link, knowledgeBase) : '?'}`,
    description: link ? describe(link, knowledgeBase) : 'stays open',
    icon: link ? 'check-all' : 'question',
    ids: linkedIds({ link }),
  }));
}

/** The id comes before the definition, whose end a narrow view cuts off. */
function describe(link: Link, knowledgeBase: KnowledgeBase | undefined): string {
  const ids = linkedIds({ link });
  const concept = ids.length === 1 ? knowledgeBase?.find(ids[0]) : undefined;
  const parents = concept ? parentNames(concept.id, knowledgeBase) : '';
  const definition = shorten(collapseSpace(concept?.definition ?? ''), MAX_DEFINITION_LENGTH);
  return dotted([ids.join(' + '), parents && `under ${parents}`, definition]);
}

export function tooltipOf({ ids }: CandidateRow, knowledgeBase: KnowledgeBase | undefined) {
  const concepts = ids.map((id) => describeConcept(id, knowledgeBase));
  return new vscode.MarkdownString(concepts.join('\n\n'), true);
}
