import * as vscode from 'vscode';
import { anchorProblemsIn, type AnchorProblem } from '../../../annotations/anchorProblems';
import { markedSpan } from '../../../annotations/lostPlaces';
import { touches } from '../../../text/span';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { diagnosticOf } from '../../ui/describeDecisions';
import { Offer, repairsFor, selectedPlace, type Search } from './repairs';
import { MAX_PER_FILE } from '../../ui/problems';

const MAX_PROBLEMS_AT_CURSOR = 5;

/** Lists an open text's lost, moved and conflicting decisions in Problems, with quick fixes. */
export function registerDiagnostics(services: Services): void {
  const { extensionContext, texts } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.anchors');
  const waiting = new Set<vscode.TextDocument>();

  function update(): void {
    for (const { uri } of waiting) {
      const text = uri.scheme === 'file' ? texts.at(uri.fsPath) : undefined;
      const problems = text ? anchorProblemsIn(text.file).slice(0, MAX_PER_FILE) : [];
      collection.set(uri, text && problems.map((problem) => diagnosticIn(text, problem)));
    }
    waiting.clear();
  }

  function provideCodeActions(document: vscode.TextDocument, { start, end }: vscode.Range) {
    const text = texts.of(document);
    if (!text || !collection.get(document.uri)?.length) {
      return [];
    }
    const asked = { start: document.offsetAt(start), end: document.offsetAt(end) };
    const others = texts.all
      .filter((other) => other !== text && other.project === text.project)
      .map(({ file }) => file);
    const search = { selection: selectedPlace(services), others };
    return anchorProblemsIn(text.file)
      .slice(0, MAX_PER_FILE)
      .filter(
        (problem) => touches(problem.span, asked) || touches(markedSpan(text.file, problem), asked),
      )
      .slice(0, MAX_PROBLEMS_AT_CURSOR)
      .flatMap((problem) => quickFixes(text, problem, search));
  }

  extensionContext.subscriptions.push(
    collection,
    texts.onDidChange(({ document }) => {
      waiting.add(document);
      services.scheduler.afterPause(update);
    }),
    vscode.languages.registerCodeActionsProvider(
      { scheme: 'file' },
      { provideCodeActions },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  );
}

function diagnosticIn(text: OpenText, problem: AnchorProblem): vscode.Diagnostic {
  return diagnosticOf(text.project, problem, text.rangeOf(markedSpan(text.file, problem)));
}

function quickFixes(text: OpenText, problem: AnchorProblem, search: Search): vscode.CodeAction[] {
  return repairsFor(text, problem, search).map((repair) => {
    const { title, isPreferred } = repair;
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.diagnostics = [diagnosticIn(text, problem)];
    action.isPreferred = isPreferred;
    action.command = {
      title,
      command: 'referent.repair',
      arguments: [new Offer(text.file, problem, repair)],
    };
    return action;
  });
}
