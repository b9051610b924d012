import * as vscode from 'vscode';
import { dashboardHtml } from '../../../dashboard/html';
import { parsePageMessage, type HostMessage, type PageMessage } from '../../../dashboard/protocol';
import { showFailure } from '../../ui/messages';

export const DASHBOARD_VIEW_TYPE = 'referent.dashboard';

/** The one dashboard tab of a window. */
export class Panel {
  private panel: vscode.WebviewPanel | undefined;
  private readonly closed = new vscode.EventEmitter<void>();
  readonly onDidClose = this.closed.event;

  constructor(
    private readonly extensionUri: vscode.Uri,
    /** Called only with messages that fit the protocol. */
    private readonly receive: (message: PageMessage) => Promise<unknown>,
  ) {}

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  /** The column for documents. It is always the same, so that opening many adds no columns. */
  get neighbourColumn(): vscode.ViewColumn {
    const own = this.panel?.viewColumn ?? vscode.ViewColumn.One;
    return own === vscode.ViewColumn.One ? own + 1 : own - 1;
  }

  reveal(): void {
    if (this.panel) {
      this.panel.reveal();
    } else {
      this.adopt(
        vscode.window.createWebviewPanel(
          DASHBOARD_VIEW_TYPE,
          'Referent Dashboard',
          vscode.ViewColumn.Active,
          // A large evaluation would take seconds to send again each time the tab is shown.
          { retainContextWhenHidden: true },
        ),
      );
    }
  }

  /** Fills a new tab, or one that VS Code has restored. */
  adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.closed.fire();
    });

    const { webview } = panel;
    const folder = vscode.Uri.joinPath(this.extensionUri, 'dist');
    const address = (file: string) =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
    webview.onDidReceiveMessage((data: unknown) => {
      const message = parsePageMessage(data);
      if (message) {
        this.receive(message).catch(showFailure);
      }
    });
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
    webview.html = dashboardHtml({
      source: webview.cspSource,
      script: address('dashboard.js'),
      styles: address('dashboard.css'),
    });
  }

  /** A page that is still loading misses this, and asks again when it is ready. */
  post(message: HostMessage): void {
    void this.panel?.webview.postMessage(message);
  }
}
