// Connects the page to its host: the VS Code webview API, or the state embedded in an exported
// file.

import type { ScoringChoices } from '../../evaluate/choices';
import type { OptionName } from '../options';
import {
  OFFLINE_STATE_ID,
  type DashboardState,
  type HostMessage,
  type PageMessage,
} from '../protocol';

const embedded = document.getElementById(OFFLINE_STATE_ID);
const api = embedded ? undefined : acquireVsCodeApi<unknown>();

/** An exported file has no extension to talk to, and so is read-only. */
export const isOffline = api === undefined;

export function send(message: PageMessage): void {
  api?.postMessage(message);
}

/** Asks to score again with these options changed. An undefined option returns to its default. */
export function rerun(changes: ScoringChoices = {}): void {
  send({ type: 'rerun', options: changes, changed: Object.keys(changes) as OptionName[] });
}

/**
 * Returns a click handler that ignores the second click of a double click. The first click may have
 * put a different button under the pointer.
 */
export function once(act: () => void): (event: MouseEvent) => void {
  return (event) => {
    if (event.detail <= 1) {
      act();
    }
  };
}

/** The state that an exported file holds. */
export function embeddedState(): DashboardState | undefined {
  return embedded ? (JSON.parse(embedded.textContent) as DashboardState) : undefined;
}

export function listen(onMessage: (message: HostMessage) => void): void {
  window.addEventListener('message', (event: MessageEvent<HostMessage | undefined>) => {
    if (event.origin === window.origin && event.data) {
      onMessage(event.data);
    }
  });
  send({ type: 'ready' });
}

/** Returns the state that was stored before the tab was hidden or the window reloaded. */
export function restore(): unknown {
  return api ? api.getState() : history.state;
}

export function store(state: unknown): void {
  if (api) {
    api.setState(state);
    return;
  }
  try {
    history.replaceState(state, '');
  } catch {
    // Browsers limit the rate and size of history updates. The page works without saved state.
  }
}
