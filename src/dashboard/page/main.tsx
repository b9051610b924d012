// The page's entry point. It renders again whenever a message from the host changes what it shows.

import './base.css';
import './offline.css';
import './shell.css';
import './parts.css';
import { render } from 'preact';
import { Receiver } from '../receiver';
import { App } from './App';
import { embeddedState, isOffline, listen, send } from './host';

const root = document.getElementById('dashboard') ?? document.body;
document.documentElement.classList.toggle('offline', isOffline);

const receiver = new Receiver(send, embeddedState());

function draw(): void {
  const { state, latest, activity } = receiver;
  render(<App state={state} latest={latest} activity={activity} />, root);
}

draw();
listen((message) => receiver.receive(message) && draw());
