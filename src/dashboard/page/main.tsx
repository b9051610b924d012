import { render } from 'preact';
import type { Finished } from '../protocol';
import { App } from './App';
import { listen, send } from './host';
import './base.css';
import './summary.css';
import './cases.css';

const root = document.getElementById('dashboard') ?? document.body;
let previous: Finished | undefined;

listen(({ state }) => {
  if (state.status !== 'loading') {
    previous = state.status === 'finished' ? state : undefined;
  }
  render(<App state={state} previous={previous} />, root);
});
send({ type: 'ready' });
