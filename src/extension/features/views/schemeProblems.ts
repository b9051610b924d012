import * as vscode from 'vscode';
import { groupBy } from '../../../util/collections';
import { checkScheme, type SchemeFinding } from '../../../workspace/tasks/schemeChecks';
import type { ProjectIndexes } from '../../state/projectIndexes';
import type { Services } from '../../state/services';
import { newDiagnostic } from '../../ui/problems';
import { toRange } from '../../ui/ranges';
import { fixesFor, registerSchemeFixes } from './schemeFixes';

/** Lists in Problems the mentions, of open and closed texts, that break the scheme. */
export function registerSchemeProblems(services: Services, indexes: ProjectIndexes): void {
  const { extensionContext, projects, scheduler } = services;
  const collection = vscode.languages.createDiagnosticCollection('referent.scheme');
  const findingOf = new WeakMap<vscode.Diagnostic, SchemeFinding>();

  function toDiagnostic(finding: SchemeFinding): vscode.Diagnostic {
    const diagnostic = newDiagnostic(toRange(finding.place), finding.message, 'Warning', 'scheme');
    findingOf.set(diagnostic, finding);
    return diagnostic;
  }

  function check(): void {
    const findings = indexes.all.flatMap(({ project: { config }, summaries }) =>
      config?.scheme ? checkScheme(summaries, config.scheme) : [],
    );
    const byPath = groupBy(findings, ({ place }) => place.path);
    collection.clear();
    collection.set(
      [...byPath].map(([path, own]) => [vscode.Uri.file(path), own.map(toDiagnostic)]),
    );
  }

  const provider: vscode.CodeActionProvider = {
    provideCodeActions: ({ uri }, _range, { diagnostics }) =>
      diagnostics.flatMap((diagnostic) => {
        const [finding, scheme] = [findingOf.get(diagnostic), projects.of(uri)?.config?.scheme];
        return finding && scheme ? fixesFor(finding, diagnostic, scheme) : [];
      }),
  };
  registerSchemeFixes(services);
  extensionContext.subscriptions.push(
    collection,
    indexes.onDidChange((change) => change === 'decisions' && scheduler.afterPause(check)),
    vscode.languages.registerCodeActionsProvider({ scheme: 'file' }, provider, {
      providedCodeActionKinds: [vscode.CodeActionKind.QuickFix],
    }),
  );
}
