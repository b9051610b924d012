import * as vscode from 'vscode';
import { doubtsIn, type Doubt } from '../../project/doubts';
import { touches } from '../../text/span';
import type { OpenText } from '../openText';
import type { Services } from '../services';
import { Soon } from '../soon';
import { describeDoubt, Offer, repairsFor } from './repairs';

/** A word that is being retyped is not worth a warning. */
const DELAY_MS = 300;
const MAX_PER_FILE = 500;
const MAX_DOUBTS_AT_CURSOR = 5;

/** Lists an open text's lost, moved and conflicting decisions in Problems, with quick fixes. */
export function registerDiagnostics({ context, texts }: Services): void {
  const collection = vscode.languages.createDiagnosticCollection('referent.keeping');
  const waiting = new Set<vscode.TextDocument>();
  const check = new Soon(DELAY_MS, update);

  function update(): void {
    for (const { uri } of waiting) {
      const text = uri.scheme === 'file' ? texts.at(uri.fsPath) : undefined;
      const doubts = text ? doubtsIn(text.file).slice(0, MAX_PER_FILE) : [];
      collection.set(uri, text && doubts.map((doubt) => diagnosticOf(text, doubt)));
    }
    waiting.clear();
  }

  function provideCodeActions(document: vscode.TextDocument, { start, end }: vscode.Range) {
    const text = texts.of(document);
    if (!text || !collection.get(document.uri)?.length) {
      return [];
    }
    const asked = { start: document.offsetAt(start), end: document.offsetAt(end) };
    return doubtsIn(text.file)
      .filter(({ span }) => touches(span, asked))
      .slice(0, MAX_DOUBTS_AT_CURSOR)
      .flatMap((doubt) => quickFixes(text, doubt));
  }

  context.subscriptions.push(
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

function diagnosticOf(text: OpenText, doubt: Doubt): vscode.Diagnostic {
  const { Information, Warning } = vscode.DiagnosticSeverity;
  const severity = doubt.kind === 'moved' ? Information : Warning;
  const diagnostic = new vscode.Diagnostic(
    text.rangeOf(doubt.span),
    describeDoubt(text, doubt),
    severity,
  );
  diagnostic.source = 'Referent';
  diagnostic.code = doubt.kind;
  return diagnostic;
}

function quickFixes(text: OpenText, doubt: Doubt): vscode.CodeAction[] {
  return repairsFor(text, doubt).map((repair) => {
    const { title, isPreferred } = repair;
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.diagnostics = [diagnosticOf(text, doubt)];
    action.isPreferred = isPreferred;
    action.command = {
      title,
      command: 'referent.repair',
      arguments: [new Offer(text, doubt, repair)],
    };
    return action;
  });
}
