import * as vscode from 'vscode';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { isDecided, linkedIds, linkTo, type Mention } from '../../model/mention';
import {
  checkLinks,
  describeLink,
  nameWithId,
  replacementsOf,
  type Finding,
} from '../../project/linkChecks';
import { groupBy } from '../../text/collections';
import { extent } from '../../text/span';
import { authorIn } from '../author';
import { showFailure } from '../messages';
import type { OpenText } from '../openText';
import type { MentionPlace } from '../place';
import type { Services } from '../services';
import { locationOf } from './references';
import { Soon } from '../soon';
import type { Summaries } from './summaries';

const DELAY_MS = 300;
/** With the wrong knowledge base every decision has a problem, and more would only be slow. */
const MAX_PER_KIND = 1000;
const FIXABLE: unknown[] = ['obsolete-id', 'unknown-id'] satisfies Finding['kind'][];

interface Replacement extends MentionPlace {
  oldId: string;
  newId: string;
}

export function registerLinkProblems(services: Services, summaries: Summaries): void {
  const { context, projects, texts } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.links');
  const check = new Soon(DELAY_MS, () => {
    const entries = projects.all.flatMap((project) => {
      const knowledgeBase = project.vocabulary?.knowledgeBase;
      const decisions = summaries.of(project).flatMap((summary) => summary.decisions);
      return knowledgeBase ? byFile(checkLinks(decisions, knowledgeBase), knowledgeBase) : [];
    });
    collection.clear();
    collection.set(entries);
  });
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, _range, { diagnostics }) {
      const text = texts.of(document);
      const ours = diagnostics.filter(({ code }) => FIXABLE.includes(code));
      // A composite link can have several problems, whose fixes are listed once.
      const byRange = groupBy(ours, ({ range }) => JSON.stringify(range));
      return text && [...byRange.values()].flatMap((group) => fixesFor(text, group));
    },
  };
  context.subscriptions.push(
    collection,
    check,
    summaries.onDidChange(check.request),
    vscode.languages.registerCodeActionsProvider({ scheme: 'file' }, provider, {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
    vscode.commands.registerCommand('_referent.replaceId', (replacement: Replacement) =>
      replaceId(services, replacement).catch(showFailure),
    ),
  );
}

function byFile(findings: Finding[], knowledgeBase: KnowledgeBase) {
  const kinds = [...groupBy(findings, ({ kind }) => kind).values()];
  const shown = kinds.flatMap((ofKind) => ofKind.slice(0, MAX_PER_KIND));
  return [...groupBy(shown, ({ decision }) => decision.path)].map(
    ([path, inFile]): [vscode.Uri, vscode.Diagnostic[]] => [
      vscode.Uri.file(path),
      inFile.map((finding) => toDiagnostic(finding, knowledgeBase)),
    ],
  );
}

function toDiagnostic(finding: Finding, knowledgeBase: KnowledgeBase): vscode.Diagnostic {
  const { kind, decision, message, related } = finding;
  const { Information, Warning } = vscode.DiagnosticSeverity;
  const severity = kind === 'linked-differently' ? Information : Warning;
  const diagnostic = new vscode.Diagnostic(locationOf(decision).range, message, severity);
  diagnostic.source = 'Referent';
  diagnostic.code = kind;
  diagnostic.relatedInformation = related.map((other) => ({
    location: locationOf(other),
    message: describeLink(other.link, knowledgeBase),
  }));
  return diagnostic;
}

/** The diagnostics have one range. */
function fixesFor(text: OpenText, diagnostics: vscode.Diagnostic[]): vscode.CodeAction[] {
  const [{ range }] = diagnostics;
  const knowledgeBase = text.project.vocabulary?.knowledgeBase;
  const isMeant = (mention: Mention) =>
    isDecided(mention) && text.rangeOf(extent(mention.spans)).isEqual(range);
  const mention = text.mentionsAt(range.start).find(isMeant);
  if (!mention || !knowledgeBase) {
    return [];
  }
  const place = { uri: text.document.uri.toString(), spans: mention.spans };
  const fix = (title: string, command: string, argument: MentionPlace | Replacement) => {
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.command = { title, command, arguments: [argument] };
    action.diagnostics = diagnostics;
    return action;
  };
  const replacements = linkedIds(mention).flatMap((oldId) =>
    replacementsOf(oldId, knowledgeBase).map((newId) => {
      const title = `Replace ${oldId} with ${nameWithId(newId, knowledgeBase)}`;
      return fix(title, '_referent.replaceId', { ...place, oldId, newId });
    }),
  );
  return [...replacements, fix('Choose another meaning', 'referent.chooseMeaning', place)];
}

async function replaceId({ history, texts }: Services, replacement: Replacement): Promise<void> {
  const { uri, spans, oldId, newId } = replacement;
  const text = texts.at(vscode.Uri.parse(uri).fsPath);
  if (!text) {
    return;
  }
  const author = await authorIn(text.project);
  const { file } = text;
  const removed = file.storedAt(spans).filter(({ reading }) => linkedIds(reading).includes(oldId));
  const added = removed.map(({ record: { mention } }) => {
    const ids = new Set(linkedIds(mention).map((id) => (id === oldId ? newId : id)));
    const provenance = { ...mention.provenance, author };
    return file.track({ ...mention, spans, link: linkTo(...ids), provenance });
  });
  if (added.length > 0) {
    const label = `replacing ${oldId} with ${newId}`;
    await history.perform({ label, changes: [{ file, change: { removed, added } }] });
  }
}
