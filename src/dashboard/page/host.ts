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

/** Scores again with these options changed. One that is undefined goes back to its default. */
export function rerun(changes: ScoringChoices = {}): void {
  send({ type: 'rerun', options: changes, changed: Object.keys(changes) as OptionName[] });
}

/**
 * A click handler that passes over the second click of a double click. By then the first has done its
 * work, and may have put another button under the pointer.
 */
export function once(act: () => void): (event: MouseEvent) => void {
  return (event) => {
    if (event.detail <= 1) {
      act();
    }
  };
}

export function listen(onMessage: (message: HostMessage) => void): void {
  if (embedded) {
    onMessage({ type: 'state', state: JSON.parse(embedded.textContent) as DashboardState });
    return;
  }
  window.addEventListener('message', (event: MessageEvent<HostMessage | undefined>) => {
    if (event.origin === window.origin && event.data) {
      onMessage(event.data);
    }
  });
  send({ type: 'ready' });
}

/** What was stored before the tab was hidden or the window reloaded. */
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
    // Browsers limit how often and how much. The page works without.
  }
}
