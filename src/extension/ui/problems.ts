import * as vscode from 'vscode';
import { uriOfFile } from './packedFiles';
import { groupBy } from '../../util/collections';
import type { Problem, ReportProblem } from '../../util/problems';

/** More problems in one file usually repeat one fault, and would slow the Problems view. */
export const MAX_PER_FILE = 500;

/** Shows problems in the Problems view. Each owner, such as a project, replaces only its own. */
export class Problems implements vscode.Disposable {
  private readonly collections = new Map<string, vscode.DiagnosticCollection>();

  set(owner: string, problems: readonly Problem[]): void {
    if (problems.length === 0) {
      this.collections.get(owner)?.dispose();
      this.collections.delete(owner);
      return;
    }
    const collection = this.collections.get(owner) ?? vscode.languages.createDiagnosticCollection();
    this.collections.set(owner, collection);
    collection.clear();
    for (const [file, inFile] of groupBy(problems, (problem) => problem.file)) {
      collection.set(uriOfFile(file), inFile.slice(0, MAX_PER_FILE).map(toDiagnostic));
    }
  }

  /** Shows what some work reports, even if it fails. `except` are files whose problems are listed already. */
  async setFrom<Result>(
    owner: string,
    work: (report: ReportProblem) => Promise<Result>,
    except: string[] = [],
  ): Promise<Result> {
    const found: Problem[] = [];
    try {
      return await work((problem) => except.includes(problem.file) || found.push(problem));
    } finally {
      this.set(owner, found);
    }
  }

  dispose(): void {
    this.collections.forEach((collection) => collection.dispose());
  }
}

function toDiagnostic({ severity, line = 1, message }: Problem): vscode.Diagnostic {
  const range = new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER);
  return newDiagnostic(range, message, severity === 'error' ? 'Error' : 'Warning');
}

export function newDiagnostic(
  range: vscode.Range,
  message: string,
  severity: keyof typeof vscode.DiagnosticSeverity,
  code?: string,
): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity[severity]);
  return Object.assign(diagnostic, { source: 'Referent', code });
}
