import * as vscode from 'vscode';
import { canonicalId } from '../../../kb/idRules';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { isDecided, linkedIds, type Mention, type Status } from '../../../model/mention';
import { shownStatus, type Scheme } from '../../../model/scheme';
import { plainWords } from '../../../text/runningText';
import { extent } from '../../../text/span';
import { counted, shorten } from '../../../util/strings';
import { describeConcept, dotted, LINE_BREAK, parentNames } from '../../ui/describeConcept';
import { inertMarkdown } from '../../ui/messages';
import { setHoverOpen, takeOpenHover } from '../../ui/openHover';
import type { OpenText } from '../../state/openText';
import type { MentionPlace } from '../../ui/place';
import type { Services } from '../../state/services';
import { STATUS_NAMES } from '../../ui/statusNames';
import { describeLabels } from './schemeHover';

const MAX_CANDIDATES = 4;
const MAX_NOTE = 400;
const MAX_HINT = 55;

const TITLES = {
  accept: 'Accept',
  chooseMeaning: 'Choose Meaning',
  reject: 'Reject',
  notSure: 'Not Sure',
  markNil: 'NIL',
  neverSuggest: 'Never Suggest',
  applyToFile: 'Apply to File',
  applyToWorkspace: 'Apply to Workspace',
  changeClass: 'Class',
  setAttribute: 'Attribute',
  openGuidelines: 'Guidelines',
  editNote: 'Note',
  remove: 'Remove',
};
type Action = keyof typeof TITLES;

const ACTIONS: Record<Status, Action[]> = {
  TO_DISAMBIGUATE: ['chooseMeaning', 'reject', 'notSure', 'markNil', 'neverSuggest'],
  SELECTED: ['accept', 'chooseMeaning', 'reject', 'notSure', 'markNil', 'neverSuggest'],
  REVIEWED: ['chooseMeaning', 'applyToFile', 'applyToWorkspace', 'editNote', 'remove'],
  NOT_SURE: ['chooseMeaning', 'reject', 'markNil', 'editNote', 'remove'],
  REJECTED: ['chooseMeaning', 'applyToFile', 'neverSuggest', 'editNote', 'remove'],
};

export function registerHover({ extensionContext, texts }: Services): void {
  const provider: vscode.HoverProvider = {
    provideHover(document, position) {
      const text = texts.of(document);
      const mentions = text?.mentionsAt(position) ?? [];
      setHoverOpen(mentions.length > 0 || (text !== undefined && hasProblemAt(document, position)));
      if (!text || mentions.length === 0) {
        return undefined;
      }
      const contents = mentions.map((mention) => describe(mention, text, mentions.length > 1));
      return new vscode.Hover(contents, text.rangeOf(extent(mentions[0].spans)));
    },
  };
  extensionContext.subscriptions.push(
    vscode.languages.registerHoverProvider({ scheme: 'file' }, provider),
    vscode.window.onDidChangeTextEditorSelection(takeOpenHover),
    vscode.window.onDidChangeActiveTextEditor(takeOpenHover),
  );
}

function hasProblemAt({ uri }: vscode.TextDocument, position: vscode.Position): boolean {
  return vscode.languages.getDiagnostics(uri).some(({ range }) => range.contains(position));
}

function describe(mention: Mention, text: OpenText, isOneOfMany: boolean): vscode.MarkdownString {
  const knowledgeBase = text.project.vocabulary?.knowledgeBase;
  const place = { uri: text.document.uri.toString(), spans: mention.spans };
  const words = shorten(plainWords(text.file.currentText, mention.spans));
  const scheme = text.project.config?.scheme;
  const status = shownStatus(mention, scheme);
  // A class of the scheme gets a line of its own.
  const isDeclared = scheme?.classes.some(({ name }) => name === mention.className);
  const paragraphs = [
    isOneOfMany || mention.spans.length > 1 ? `“${inertMarkdown(words)}”` : '',
    ...describeLink(isDeclared ? { ...mention, className: '' } : mention, knowledgeBase),
    describeLabels(mention, scheme),
    describeCandidates(mention, place, knowledgeBase),
    describeStatus({ ...mention, status }),
    actionsFor(status, scheme)
      .map((action) => commandLink(TITLES[action], action, place))
      .join(' · '),
  ];
  const markdown = new vscode.MarkdownString(paragraphs.filter(Boolean).join('\n\n'), true);
  markdown.isTrusted = { enabledCommands: Object.keys(TITLES).map((name) => `referent.${name}`) };
  return markdown;
}

function actionsFor(status: Status, scheme: Scheme | undefined): Action[] {
  const { classes = [], attributes = [], guidelines, classesOnly } = scheme ?? {};
  const isMention = status !== 'REJECTED';
  const usual = ACTIONS[status].flatMap((action): Action[] => {
    if (classesOnly && action === 'chooseMeaning') {
      return ['changeClass'];
    }
    return classesOnly && action === 'markNil' ? [] : [action];
  });
  const offered: [Action, boolean][] = [
    ['changeClass', isMention && classes.length > 0 && !classesOnly],
    ['setAttribute', isMention && attributes.length > 0],
    ['openGuidelines', guidelines !== undefined],
  ];
  return [...usual, ...offered.flatMap(([action, isOffered]) => (isOffered ? [action] : []))];
}

function commandLink(title: string, action: Action, argument: object): string {
  const query = encodeURIComponent(JSON.stringify([argument]))
    .replace(/\(/g, '%28')
    .replace(/\)/g, '%29');
  return `[${title}](command:referent.${action}?${query} "${TITLES[action]}")`;
}

function describeLink(mention: Mention, knowledgeBase: KnowledgeBase | undefined): string[] {
  const { link, className } = mention;
  if (link?.kind === 'concepts') {
    return link.ids.map((id) => describeConcept(id, knowledgeBase, className));
  }
  const cluster = link?.cluster === undefined ? '' : `cluster ${link.cluster}`;
  const nil = link ? '**NIL**: not in the knowledge base' : '';
  return [dotted([nil, inertMarkdown(cluster), inertMarkdown(className ?? '')])];
}

/** Lists the other candidates, each with the number key that accepts it. */
function describeCandidates(
  mention: Mention,
  place: MentionPlace,
  knowledgeBase: KnowledgeBase | undefined,
): string {
  const currentId = (id: string) => canonicalId(id, { knowledgeBase });
  const linked = linkedIds(mention).map(currentId);
  const others = mention.meanings
    .map((meaning, index) => ({ ...meaning, candidate: index + 1 }))
    .filter(({ id }) => !linked.includes(currentId(id)));
  const lines = others.slice(0, MAX_CANDIDATES).map(({ id, probability, candidate }) => {
    const concept = knowledgeBase?.find(id);
    const name = inertMarkdown(shorten(concept?.name || id));
    const hint = concept?.definition || parentNames(id, knowledgeBase);
    return dotted([
      `\`${candidate}\` ${commandLink(name, 'accept', { ...place, candidate })}`,
      describeScore(probability),
      concept?.name ? inertMarkdown(id) : '',
      inertMarkdown(shorten(hint, MAX_HINT)),
    ]);
  });
  if (others.length > MAX_CANDIDATES) {
    lines.push(`and ${counted(others.length - MAX_CANDIDATES, 'other')}`);
  }
  return lines.join(LINE_BREAK);
}

/** Another system's score need not be a probability. */
function describeScore(score: number): string {
  return score >= 0 && score <= 1 ? `${Math.round(100 * score)}%` : String(score);
}

function describeStatus(mention: Mention): string {
  const { name, icon } = STATUS_NAMES[mention.status];
  const { author, reason, confidence } = mention.provenance ?? {};
  let status = `$(${icon}) ${name}`;
  if (isDecided(mention)) {
    // The reason is left out: it is the linker's, and may be for another link.
    status += author ? ` · decided by ${inertMarkdown(author)}` : '';
  } else {
    status += confidence !== undefined && confidence !== 1 ? `, ${describeScore(confidence)}` : '';
    status += reason ? `: ${inertMarkdown(shorten(reason, MAX_NOTE))}` : '';
  }
  const note = mention.note && `$(note) ${inertMarkdown(shorten(mention.note, MAX_NOTE))}`;
  return note ? status + LINE_BREAK + note : status;
}
