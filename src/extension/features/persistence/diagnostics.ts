import * as vscode from 'vscode';
import { anchorProblemsIn, type AnchorProblem } from '../../../annotations/anchorProblems';
import { markedSpan } from '../../../annotations/lostPlaces';
import { touches } from '../../../text/span';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { Debouncer } from '../../state/debouncer';
import { diagnosticOf } from '../../ui/describeDecisions';
import { Offer, repairsFor, selectedPlace, type Search } from './repairs';

/** A word that is being retyped is not worth a warning. */
const DELAY_MS = 300;
const MAX_PER_FILE = 500;
const MAX_DOUBTS_AT_CURSOR = 5;

/** Lists an open text's lost, moved and conflicting decisions in Problems, with quick fixes. */
export function registerDiagnostics(services: Services): void {
  const { extensionContext, texts } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.keeping');
  const waiting = new Set<vscode.TextDocument>();
  const check = new Debouncer(DELAY_MS, update);

  function update(): void {
    for (const { uri } of waiting) {
      const text = uri.scheme === 'file' ? texts.at(uri.fsPath) : undefined;
      const doubts = text ? anchorProblemsIn(text.file).slice(0, MAX_PER_FILE) : [];
      collection.set(uri, text && doubts.map((doubt) => diagnosticIn(text, doubt)));
    }
    waiting.clear();
  }

  function provideCodeActions(document: vscode.TextDocument, { start, end }: vscode.Range) {
    const text = texts.of(document);
    if (!text || !collection.get(document.uri)?.length) {
      return [];
    }
    const asked = { start: document.offsetAt(start), end: document.offsetAt(end) };
    const others = vscode.workspace.textDocuments
      .flatMap((one) => texts.of(one) ?? [])
      .filter((other) => other !== text && other.project === text.project)
      .map(({ file }) => file);
    const search = { selection: selectedPlace(services), others };
    return anchorProblemsIn(text.file)
      .slice(0, MAX_PER_FILE)
      .filter((doubt) => touches(doubt.span, asked) || touches(markedSpan(text.file, doubt), asked))
      .slice(0, MAX_DOUBTS_AT_CURSOR)
      .flatMap((doubt) => quickFixes(text, doubt, search));
  }

  extensionContext.subscriptions.push(
    collection,
    check,
    texts.onDidChange((document) => {
      waiting.add(document);
      check.cancel();
      check.requestFor(texts.of(document));
    }),
    vscode.languages.registerCodeActionsProvider(
      { scheme: 'file' },
      { provideCodeActions },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  );
}

function diagnosticIn(text: OpenText, doubt: AnchorProblem): vscode.Diagnostic {
  return diagnosticOf(text.project, doubt, text.rangeOf(markedSpan(text.file, doubt)));
}

function quickFixes(text: OpenText, doubt: AnchorProblem, search: Search): vscode.CodeAction[] {
  return repairsFor(text, doubt, search).map((repair) => {
    const { title, isPreferred } = repair;
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.diagnostics = [diagnosticIn(text, doubt)];
    action.isPreferred = isPreferred;
    action.command = {
      title,
      command: 'referent.repair',
      arguments: [new Offer(text.file, doubt, repair)],
    };
    return action;
  });
}
