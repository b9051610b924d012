import * as vscode from 'vscode';
import type { Scheduler } from '../../util/scheduler';

/** Registers commands with the scheduler, which shows their failures and knows while they are running. */
export class Commands {
  constructor(
    private readonly subscriptions: vscode.Disposable[],
    private readonly scheduler: Scheduler,
  ) {}

  register<Args extends unknown[]>(id: string, handler: (...args: Args) => unknown): void {
    const run = async (...args: Args) => await handler(...args);
    this.subscriptions.push(
      vscode.commands.registerCommand(id, (...args: Args) => this.scheduler.now(run(...args))),
    );
  }
}
