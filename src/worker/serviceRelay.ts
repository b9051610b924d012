// VS Code applies its proxy settings and certificates in the editor's own thread alone. So a worker
// sends nothing itself: it asks the editor, which also knows whether the workspace is trusted.
import type { MessagePort } from 'node:worker_threads';
import { InputError, messageOf } from '../util/problems';
import {
  sendThrough,
  type Send,
  type ServiceAnswer,
  type ServiceRequest,
} from '../workspace/trust/service';

export interface RelayRequest {
  type: 'send';
  call: number;
  request: ServiceRequest;
}

export type RelayReply = { type: 'sent'; call: number } & (
  { answer: ServiceAnswer } | { failure: string }
);

/** The worker's end. It listens only while it waits, as a listener keeps a worker alive. */
export function relayRequests(port: MessagePort): void {
  let calls = 0;
  sendThrough(
    (request) =>
      new Promise((resolve, reject) => {
        const call = calls++;
        const listen = (reply: RelayReply | { type?: undefined }) => {
          if (reply.type === 'sent' && reply.call === call) {
            port.off('message', listen);
            return 'answer' in reply ? resolve(reply.answer) : reject(new Error(reply.failure));
          }
        };
        port.on('message', listen);
        port.postMessage({ type: 'send', call, request } satisfies RelayRequest);
      }),
  );
}

/** The editor's end. */
export async function replyTo({ call, request }: RelayRequest, send: Send): Promise<RelayReply> {
  try {
    return { type: 'sent', call, answer: await send(request) };
  } catch (error) {
    const failure = error instanceof InputError ? error.problem.message : messageOf(error);
    return { type: 'sent', call, failure };
  }
}
