import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** "jaguar" is a label of both concepts, and only embeddings tell which is nearer. */
export const JAGUARS = 'CAR||sports car|jaguar\nCAT||big cat|jaguar\n';

export const VECTORS = { jaguar: [3, 4], 'big cat': [4, 3], 'sports car': [-4, 3] };

export function answerWith(vectors) {
  return (response, { input }) => {
    const data = input.map((text, index) => ({
      index,
      embedding: vectors[text] ?? vectors.jaguar,
    }));
    response.end(JSON.stringify({ data: data.reverse() }));
  };
}

/** A loopback endpoint that records its requests. Set `answer` to make it misbehave. */
export async function serveEmbeddings() {
  const server = createServer(async (request, response) => {
    const body = await json(request);
    endpoint.requests.push({ url: request.url, key: request.headers.authorization, ...body });
    endpoint.answer(response, body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const endpoint = {
    host,
    requests: [],
    answer: answerWith(VECTORS),
    linking: {
      steps: ['dictionary', 'disambiguation'],
      disambiguation: [{ strategy: 'nearest-embedding' }],
      embeddings: { url: `http://${host}/v1/`, model: 'tiny' },
    },
    close: () => server.close().closeAllConnections(),
  };
  return endpoint;
}
