import { once } from 'node:events';
import { createServer } from 'node:http';

/** A loopback server. A page is `{ status, headers, body }`; one with `stalls` never ends. */
export async function servePages(pages) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const { status = 200, headers, body = '', stalls } = pages[request.url] ?? { status: 404 };
    response.writeHead(status, { 'content-type': 'text/html', ...headers });
    response[stalls ? 'write' : 'end'](body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, close };
}
