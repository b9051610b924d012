import * as vscode from 'vscode';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { linkedIds, type Mention } from '../model/mention';
import { extent } from '../text/span';
import { counted, shorten } from '../text/strings';
import { inertMarkdown } from './messages';
import type { OpenText } from './openText';
import type { Services } from './services';
import { STATUS_NAMES } from './statusNames';

const MAX_CANDIDATES = 5;
const MAX_DEFINITION = 400;

export function registerHover({ context, texts }: Services): void {
  const provider: vscode.HoverProvider = {
    provideHover(document, position) {
      const text = texts.of(document);
      const mentions = text?.mentionsAt(position) ?? [];
      if (!text || mentions.length === 0) {
        return undefined;
      }
      const contents = mentions.map((mention) => describe(mention, text));
      return new vscode.Hover(contents, text.rangeOf(extent(mentions[0].spans)));
    },
  };
  context.subscriptions.push(vscode.languages.registerHoverProvider({ scheme: 'file' }, provider));
}

function describe(mention: Mention, text: OpenText): vscode.MarkdownString {
  const knowledgeBase = text.project.vocabulary?.knowledgeBase;
  const { name, icon } = STATUS_NAMES[mention.status];
  const place = { uri: text.document.uri.toString(), spans: mention.spans };
  const query = encodeURIComponent(JSON.stringify([place]))
    .replace(/\(/g, '%28')
    .replace(/\)/g, '%29');
  const paragraphs = [
    ...linkedIds(mention).map((id) => describeConcept(id, knowledgeBase)),
    mention.link?.kind === 'nil' ? '**NIL**: not in the knowledge base' : '',
    mention.status === 'TO_DISAMBIGUATE' ? describeCandidates(mention, knowledgeBase) : '',
    `$(${icon}) ${name} · [Choose Meaning](command:referent.chooseMeaning?${query})`,
  ];
  const markdown = new vscode.MarkdownString(paragraphs.filter(Boolean).join('\n\n'), true);
  markdown.isTrusted = { enabledCommands: ['referent.chooseMeaning'] };
  return markdown;
}

function describeConcept(id: string, knowledgeBase: KnowledgeBase | undefined): string {
  const definition = knowledgeBase?.find(id)?.definition ?? '';
  return `${heading(id, knowledgeBase)}\n\n${inertMarkdown(shorten(definition, MAX_DEFINITION))}`;
}

function describeCandidates({ meanings }: Mention, knowledgeBase: KnowledgeBase | undefined) {
  const lines = meanings
    .slice(0, MAX_CANDIDATES)
    .map(({ id }) => `- ${heading(id, knowledgeBase)}`);
  if (meanings.length > MAX_CANDIDATES) {
    lines.push(`- and ${counted(meanings.length - MAX_CANDIDATES, 'other')}`);
  }
  return lines.join('\n');
}

function heading(id: string, knowledgeBase: KnowledgeBase | undefined): string {
  const concept = knowledgeBase?.find(id);
  const name = concept?.name ? `**${inertMarkdown(concept.name.trim())}**` : '';
  const unknown = knowledgeBase && !concept ? 'not in the knowledge base' : '';
  return [name, inertMarkdown(id), inertMarkdown(concept?.className ?? unknown)]
    .filter(Boolean)
    .join(' · ');
}
