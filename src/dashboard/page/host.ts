import type { Outcome } from '../../evaluate/report';
import type { HostMessage, PageMessage } from '../protocol';

/** What the user was looking at. VS Code keeps it while the tab is hidden and over a reload. */
export interface View {
  /** The files that this is a view of. */
  subject: string;
  system: number;
  /** None chosen means all errors. */
  outcomes: Outcome[];
  search: string;
  /** The row that Enter opens. */
  activeRow: number;
  scrollTop: number;
}

const STATE_VERSION = 1;

const api = acquireVsCodeApi<{ version: number; view: View }>();

export function send(message: PageMessage): void {
  api.postMessage(message);
}

export function listen(onMessage: (message: HostMessage) => void): void {
  window.addEventListener('message', (event: MessageEvent<HostMessage | undefined>) => {
    if (event.origin === window.origin && event.data?.type === 'state') {
      onMessage(event.data);
    }
  });
}

export function loadView(subject: string): View {
  const saved = api.getState();
  if (saved?.version === STATE_VERSION && saved.view.subject === subject) {
    return saved.view;
  }
  return { subject, system: 0, outcomes: [], search: '', activeRow: 0, scrollTop: 0 };
}

export function saveView(subject: string, change: Partial<View>): View {
  const view = { ...loadView(subject), ...change };
  api.setState({ version: STATE_VERSION, view });
  return view;
}
