// Stand-ins for other people's models: a script and a server.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** "crane" is a label of two concepts, so the linker leaves it open. */
export const ANIMALS =
  'BIRD||wading bird|crane\nHOIST||lifting machine|crane\nD1||gout\nD2||big toe pain\n';

/** A Node script that runs `answer` for each request, with its `text`, `id` and `print(value)`. */
export const scriptThat = (answer: string) => `
  const print = (value) => console.log(JSON.stringify(value));
  require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
    const { id, text } = JSON.parse(line);
    ${answer}
  });`;

/** Links each "podagra" to D1, and logs its process and the text to the file that it is given. */
export const PODAGRA_SCRIPT = scriptThat(`
  require('node:fs').appendFileSync(process.argv[2], process.pid + ' ' + text + '\\n');
  const offsetOf = (index) => [...text.slice(0, index)].length;
  const ents = [...text.matchAll(/podagra/g)].map(({ index }) => (
    { start: offsetOf(index), end: offsetOf(index) + 7, label: 'Disease', kb_id: 'D1' }));
  print({ ents });`);

export const completion = (content: string) => ({ choices: [{ message: { content } }] });

/** A loopback server that records its requests. `answer` returns a body, or `[status, body]`. */
export async function serveModel(answer: (body) => unknown) {
  const server = createServer(async (request, response) => {
    const body = (await json(request)) as object;
    model.requests.push({ path: request.url, key: request.headers.authorization, ...body });
    const given = await model.answer(body);
    const [status, content] = Array.isArray(given) ? given : [200, given];
    response.writeHead(status).end(typeof content === 'string' ? content : JSON.stringify(content));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const model = {
    url: `http://127.0.0.1:${(server.address() as { port: number }).port}`,
    requests: [],
    answer,
    close: () => server.close().closeAllConnections(),
  };
  return model;
}
