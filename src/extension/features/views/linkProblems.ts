import * as vscode from 'vscode';
import { isDecided, linkedIds, linkTo, type Mention } from '../../../model/mention';
import {
  checkLinks,
  nameWithId,
  replacementsOf,
  type Finding,
} from '../../../workspace/tasks/linkChecks';
import { concatMap, groupBy } from '../../../util/collections';
import { inSlices } from '../../../util/slices';
import { extent } from '../../../text/span';
import { authorIn } from '../../state/author';
import { showFailure } from '../../ui/messages';
import type { OpenText } from '../../state/openText';
import type { MentionPlace } from '../../ui/place';
import type { Project } from '../../state/project';
import type { Services } from '../../state/services';
import { locationOf } from './references';
import { Debouncer } from '../../../util/scheduler';
import type { Summaries } from '../../state/summaries';

const DELAY_MS = 300;
const FIXABLE: unknown[] = ['obsolete-id', 'unknown-id'] satisfies Finding['kind'][];

interface Replacement extends MentionPlace {
  oldId: string;
  newId: string;
}

export function registerLinkProblems(services: Services, summaries: Summaries): void {
  const { extensionContext, projects, texts } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.links');
  /** What the latest check went by. */
  let checked: unknown[] = [];
  async function checkAll(): Promise<void> {
    const inputs = projects.all.flatMap((project) => [
      project.vocabulary,
      ...summaries.of(project).map(({ usages }) => usages),
    ]);
    if (inputs.length === checked.length && inputs.every((one, at) => one === checked[at])) {
      return;
    }
    checked = inputs;
    const findings = await Promise.all(projects.all.map((one) => findingsIn(one, summaries)));
    if (checked === inputs) {
      collection.clear();
      collection.set(byFile(findings.flat()));
    }
  }
  const check = new Debouncer(DELAY_MS, () => void checkAll().catch(showFailure));
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, _range, { diagnostics }) {
      const text = texts.of(document);
      const ours = diagnostics.filter(({ code }) => FIXABLE.includes(code));
      // A composite link can have several problems, whose fixes are listed once.
      const byRange = groupBy(ours, ({ range }) => JSON.stringify(range));
      return text && [...byRange.values()].flatMap((group) => fixesFor(text, group));
    },
  };
  extensionContext.subscriptions.push(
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

async function findingsIn(project: Project, summaries: Summaries): Promise<Finding[]> {
  const knowledgeBase = project.vocabulary?.knowledgeBase;
  const usages = concatMap(summaries.of(project), (summary) => summary.usages);
  return knowledgeBase ? inSlices(checkLinks(usages, knowledgeBase)) : [];
}

function byFile(findings: Finding[]): [vscode.Uri, vscode.Diagnostic[]][] {
  return [...groupBy(findings, ({ place }) => place.path)].map(([path, inFile]) => [
    vscode.Uri.file(path),
    inFile.map(toDiagnostic),
  ]);
}

function toDiagnostic({ kind, place, message, related }: Finding): vscode.Diagnostic {
  const { Information, Warning } = vscode.DiagnosticSeverity;
  const severity = kind === 'linked-differently' ? Information : Warning;
  const diagnostic = new vscode.Diagnostic(locationOf(place).range, message, severity);
  diagnostic.source = 'Referent';
  diagnostic.code = kind;
  diagnostic.relatedInformation = related.map((other) => ({
    location: locationOf(other.place),
    message: other.message,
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

async function replaceId({ store, texts }: Services, replacement: Replacement): Promise<void> {
  const { uri, spans, oldId, newId } = replacement;
  const text = texts.at(vscode.Uri.parse(uri).fsPath);
  if (!text) {
    return;
  }
  const author = await authorIn(text.project);
  const { file } = text;
  const removed = file.storedAt(spans).filter(({ data }) => linkedIds(data).includes(oldId));
  const added = removed.map(({ record: { mention } }) => {
    const ids = new Set(linkedIds(mention).map((id) => (id === oldId ? newId : id)));
    const provenance = { ...mention.provenance, author };
    return file.track({ ...mention, spans, link: linkTo(...ids), provenance });
  });
  if (added.length > 0) {
    const label = `replacing ${oldId} with ${newId}`;
    await store.apply({ label, files: [{ file, removed, added }] });
  }
}
