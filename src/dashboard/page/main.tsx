// The page's entry point. It renders again on every message from the host.

import './base.css';
import './offline.css';
import './shell.css';
import './parts.css';
import { render } from 'preact';
import { countCauses } from '../../evaluate/causes/counts';
import type { Activity, DashboardState, Finished, HostMessage } from '../protocol';
import { App } from './App';
import { isOffline, listen } from './host';

const root = document.getElementById('dashboard') ?? document.body;
document.documentElement.classList.toggle('offline', isOffline);

let state: DashboardState = { status: 'loading' };
let activity: Activity = { isRefreshing: false };
let latest: Finished | undefined;

listen((message) => {
  if (message.type === 'state') {
    state = message.state;
  } else if (message.type === 'activity') {
    activity = message.activity;
  } else if (latest && (!('run' in message) || latest.run === message.run)) {
    latest = updated(latest, message);
    state = state.status === 'finished' ? latest : state;
  }
  if (state.status !== 'loading') {
    latest = state.status === 'finished' ? state : undefined;
  }
  render(<App state={state} latest={latest} activity={activity} />, root);
});

function updated(finished: Finished, message: HostMessage): Finished {
  switch (message.type) {
    case 'reviewed':
      return withReviews(finished, message);
    case 'history':
      return { ...finished, history: message.history };
    case 'answers':
      return {
        ...finished,
        keptAnswers: { ...finished.keptAnswers, [message.digest]: message.answers },
      };
    default:
      return finished;
  }
}

function withReviews(
  finished: Finished,
  { causes, unmatched }: Extract<HostMessage, { type: 'reviewed' }>,
): Finished {
  const systems = finished.evaluation.systems.map((system) => {
    const cases = (system.cases ?? []).map((item) =>
      Object.hasOwn(causes, item.id) ? { ...item, cause: causes[item.id] } : item,
    );
    return { ...system, cases, causes: countCauses(cases) };
  });
  const reviews = finished.evaluation.reviews && { ...finished.evaluation.reviews, unmatched };
  return { ...finished, evaluation: { ...finished.evaluation, systems, reviews } };
}
