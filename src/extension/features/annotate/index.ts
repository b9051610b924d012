import * as vscode from 'vscode';
import { takeOpenHover } from '../../ui/openHover';
import type { OpenText } from '../../state/openText';
import type { Services } from '../../state/services';
import { Focus } from '../../state/focus';
import { CandidatesView } from './candidatesView';
import { Choices } from './choices';
import { PlaceList } from './placeList';
import { CommandQueue } from './commandQueue';
import { Mode } from './mode';
import { registerStatusBar } from './statusBar';
import { mentionInFocus, placeIn, type CommandContext } from './target';
import { TypingGuard } from './typingGuard';
import { candidateIn } from './verdicts';
import { showStatus } from './statusMessage';
import { ASKING, COMMANDS, ESCAPE } from './commands';

/**
 * VS Code delays the first use of a command, and later keys can overtake it meanwhile. So each
 * command is run once at the start with this argument, which makes it do nothing.
 */
const WARM_UP = Symbol('warm-up');

export function registerAnnotate(services: Services): void {
  const { extensionContext, texts } = services;
  const typing = new TypingGuard(texts);
  const keys = new CommandQueue(typing);
  const shared = {
    ...services,
    choices: new Choices(),
    focus: new Focus(),
    keys,
    mode: new Mode(services, typing),
    placeList: new PlaceList(),
    typing,
  };
  const candidates = new CandidatesView(shared);
  const context: CommandContext = { ...shared, candidates };
  for (const name of Object.keys(COMMANDS)) {
    const handle = (argument: unknown) =>
      argument === WARM_UP ? undefined : enqueue(context, name, argument);
    services.commands.register(`referent.${name}`, handle);
    void vscode.commands.executeCommand(`referent.${name}`, WARM_UP);
  }
  extensionContext.subscriptions.push(
    context.focus,
    context.mode,
    context.placeList,
    candidates,
    typing,
  );
  holdFocus(context);
  registerStatusBar(context);
}

function enqueue(context: CommandContext, name: string, argument: unknown): Promise<unknown> {
  const { keys } = context;
  const command = () => COMMANDS[name](context, argument);
  const run = ASKING.has(name) ? () => keys.expectingList(command) : command;
  const place = placeIn(argument);
  // An Escape that closes a hover should not also leave the mode.
  if (!place && takeOpenHover() && argument === ESCAPE) {
    showStatus('Press Escape again to leave annotation mode.');
    return Promise.resolve();
  }
  return place
    ? keys.addClick(JSON.stringify([name, place, candidateIn(argument)]), run)
    : keys.addKey(run);
}

/** Tells each text which of its terms the next key will decide. */
function holdFocus({ extensionContext, focus, mode, texts }: CommandContext): void {
  let last: OpenText | undefined;
  const update = () => {
    const editor = vscode.window.activeTextEditor;
    const text = mode.isOn && editor ? texts.of(editor.document) : undefined;
    if (last !== text) {
      last?.file.focusOn(undefined);
    }
    last = text;
    text?.file.focusOn(editor && mentionInFocus(focus, { editor, text })?.spans);
  };
  extensionContext.subscriptions.push(
    focus.onDidChange(update),
    mode.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}
