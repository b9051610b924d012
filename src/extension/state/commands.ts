import * as vscode from 'vscode';
import { showFailure } from '../ui/messages';

/** Registers commands, shows their failures to the user, and knows which are running. */
export class Commands {
  private readonly running = new Set<Promise<unknown>>();

  constructor(private readonly subscriptions: vscode.Disposable[]) {}

  register<Args extends unknown[]>(id: string, handler: (...args: Args) => unknown): void {
    const run = async (...args: Args) => await handler(...args);
    this.subscriptions.push(
      vscode.commands.registerCommand(id, (...args: Args) => {
        const result = run(...args).catch(showFailure);
        this.running.add(result);
        return result.finally(() => this.running.delete(result));
      }),
    );
  }

  /** Resolves when no command is running. A command that waits for the user's answer is running. */
  async whenIdle(): Promise<void> {
    while (this.running.size > 0) {
      await Promise.all(this.running);
    }
  }
}
