import type * as vscode from 'vscode';
import type { SidecarRecord } from '../../formats/sidecar';
import { isClassDecision, linkedIds, type MentionData } from '../../model/mention';
import { attributeLabels } from '../../model/scheme';
import type { AnchorProblem } from '../../annotations/anchorProblems';
import { shorten } from '../../util/strings';
import type { Vocabulary } from '../../workspace/vocabulary/vocabulary';
import { STATUS_NAMES } from './statusNames';
import { newDiagnostic } from './problems';

interface HasVocabulary {
  vocabulary?: Vocabulary;
}

export function quotedWords({ anchor }: SidecarRecord): string {
  return `“${shorten(anchor.text)}”`;
}

/** For example, "Mercury (EX:0004) by Ada". */
export function describeDecision(project: HasVocabulary, mention: MentionData): string {
  const concepts = linkedIds(mention).map((id) => {
    const name = project.vocabulary?.knowledgeBase.find(id)?.name;
    return name ? `${name} (${id})` : id;
  });
  const unlinked = mention.link ? 'NIL' : STATUS_NAMES[mention.status].name;
  const meaning = isClassDecision(mention) ? mention.className : concepts.join(' + ') || unlinked;
  const decision = [meaning, ...attributeLabels(mention)].join(', ');
  return mention.provenance?.author ? `${decision} by ${mention.provenance.author}` : decision;
}

interface Described {
  kind: AnchorProblem['kind'];
  mentions: { record: SidecarRecord }[];
}

export function describeAnchorProblem(
  project: HasVocabulary,
  { kind, mentions }: Described,
): string {
  const decisions = mentions
    .map(({ record }) => describeDecision(project, record.mention))
    .join('; ');
  const words = quotedWords(mentions[0].record);
  return {
    lost: `${words} is no longer here. Its decision is kept: ${decisions}.`,
    moved: `The text around ${words} has changed. Check that its decision still fits: ${decisions}.`,
    conflict: `${words} has more than one decision: ${decisions}.`,
  }[kind];
}

export function diagnosticOf(
  project: HasVocabulary,
  problem: Described,
  range: vscode.Range,
): vscode.Diagnostic {
  const severity = problem.kind === 'moved' ? 'Information' : 'Warning';
  return newDiagnostic(range, describeAnchorProblem(project, problem), severity, problem.kind);
}
