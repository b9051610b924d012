import * as vscode from 'vscode';
import { serviceSourcesOf, type LinkerSettings } from '../../workspace/config/linkerSettings';
import { sendWithConsent, type Send } from '../../workspace/trust/service';
import {
  describePermission,
  permissionOfEmbeddings,
  permissionOfService,
  permissionOfSuggester,
  permissionsOf,
  setConsent,
  trustFile,
  withoutConsent,
  type Permission,
} from '../../workspace/trust/trust';
import { messageOf, type ReportProblem } from '../../util/problems';
import { inertMessage, inform, showFailure } from '../ui/messages';
import { watchPaths } from './watch';

const RESTRICTED = 'nothing is run or sent from a workspace in Restricted Mode';

/** Sends a worker's network request, if the workspace is trusted and the user has consented. */
export const sendFromEditor: Send = (request, cancel) =>
  vscode.workspace.isTrusted
    ? sendWithConsent(request, cancel)
    : Promise.reject(new Error(RESTRICTED));

/** Asks for the consent that one project needs, and watches for it to be given or withdrawn. */
export class ProjectTrust implements vscode.Disposable {
  /** Each question is asked once per window, however often the project is loaded. */
  private readonly asked = new Set<string>();
  private listeners?: vscode.Disposable;

  constructor(
    private readonly folder: vscode.WorkspaceFolder,
    private readonly onChange: () => void,
  ) {}

  /** Returns the settings without the parts that lack consent. Reports those, and asks for consent. */
  async allowedPartOf(settings: LinkerSettings, report: ReportProblem): Promise<LinkerSettings> {
    const refusalOf = await this.judge(permissionsOf(settings));
    const isAllowed = (permission: Permission | undefined, effect: string, line?: number) => {
      const refusal = permission && refusalOf(permission);
      if (refusal !== undefined) {
        const message = `${effect}: ${refusal}`;
        report({ severity: 'warning', file: settings.configFile ?? '', line, message });
      }
      return refusal === undefined;
    };
    for (const { service } of serviceSourcesOf(settings)) {
      isAllowed(permissionOfService(service), `${new URL(service.url).host} is not searched`);
    }
    const withoutEmbeddings = 'texts are compared by trigrams, not by embeddings';
    return {
      ...settings,
      linking: isAllowed(permissionOfEmbeddings(settings), withoutEmbeddings)
        ? settings.linking
        : { ...settings.linking, embeddings: undefined },
      suggesters: settings.suggesters?.filter((one) =>
        isAllowed(permissionOfSuggester(one), `the suggester "${one.name}" is off`, one.line),
      ),
    };
  }

  /** Returns a function that says why a permission is refused, if it is. */
  private async judge(wanted: Permission[]): Promise<(one: Permission) => string | undefined> {
    if (wanted.length === 0) {
      return () => undefined;
    }
    this.listeners ??= vscode.Disposable.from(
      watchPaths([trustFile()], this.onChange),
      vscode.workspace.onDidGrantWorkspaceTrust(this.onChange),
    );
    if (!vscode.workspace.isTrusted) {
      return () => RESTRICTED;
    }
    let lacking: string[];
    try {
      lacking = (await withoutConsent(this.folder.uri.fsPath, wanted)).map(describePermission);
    } catch (error) {
      // An unreadable trust file allows nothing, but the project still loads.
      return () => messageOf(error);
    }
    if (lacking.length > 0 && !this.asked.has(describe(wanted))) {
      this.ask(wanted).catch(showFailure);
    }
    return (one) =>
      lacking.includes(describePermission(one))
        ? `to let the project ${describePermission(one)}, run "Referent: Trust Project"`
        : undefined;
  }

  /** Asks in a notification, because a key meant for the text could answer a dialog. */
  async ask(wanted: Permission[]): Promise<void> {
    this.asked.add(describe(wanted));
    const question = `Allow the project "${this.folder.name}" to ${describe(wanted)}?`;
    const answer = await vscode.window.showWarningMessage(
      inertMessage(question),
      'Allow',
      'Not Now',
    );
    if (answer === 'Allow') {
      await setConsent(this.folder.uri.fsPath, wanted);
      this.onChange();
    }
  }

  async withdraw(wanted: Permission[]): Promise<void> {
    this.asked.add(describe(wanted));
    await setConsent(this.folder.uri.fsPath, []);
    this.onChange();
    inform(`The project "${this.folder.name}" may not run or send anything.`);
  }

  dispose(): void {
    this.listeners?.dispose();
  }
}

function describe(permissions: Permission[]): string {
  return permissions.map(describePermission).join(', and to ');
}
