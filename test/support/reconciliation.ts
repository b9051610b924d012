import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

const PLANET = { id: 'planet', name: 'Planet' };

/** Made-up records. Two share a name, and only their descriptions tell them apart. */
export const ENTITIES = [
  { id: 'Q308', name: 'Mercury', description: 'the innermost planet', type: [PLANET] },
  { id: 'Q925', name: 'Mercury', description: 'a liquid metal', type: [{ id: 'element' }] },
  { id: 'Q313', name: 'Venus', description: 'the second planet', type: [PLANET] },
  { id: 'Q111', name: 'Mars', description: 'the red planet', type: [PLANET] },
];

function candidatesFor({ query, type }) {
  return ENTITIES.filter(
    (entity) =>
      (entity.id === query || entity.name.toLowerCase().includes(query.toLowerCase())) &&
      (type === undefined || entity.type[0].id === type),
  );
}

/**
 * A reconciliation service on loopback that records its requests. To make it misbehave, set
 * `intercept` to a function that returns true if it has dealt with a request.
 */
export async function serveReconciliation(manifest = {}, address = '127.0.0.1') {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, service.url);
    const form = new URLSearchParams(await text(request));
    const queries = form.has('queries') ? JSON.parse(form.get('queries')) : undefined;
    const prefix = url.searchParams.get('prefix') ?? undefined;
    const seen = { queries: queries && Object.values(queries), prefix, time: Date.now() };
    service.requests.push(seen);
    if (service.intercept?.(response, seen)) {
      return;
    }
    const results = Object.entries(queries ?? {}).map(([key, query]) => {
      return [key, { result: candidatesFor(query) }];
    });
    const suggested = ENTITIES.filter(({ name }) => name.startsWith(prefix)).map(
      ({ id, name }) => ({ id, name }),
    );
    const plain = prefix === undefined ? service.manifest : { result: suggested };
    response.end(JSON.stringify(queries ? Object.fromEntries(results) : plain));
  });
  await once(server.listen(0, address), 'listening');
  const host = `${address}:${server.address().port}`;
  const service = {
    host,
    url: `http://${host}/api`,
    manifest: {
      versions: ['0.2'],
      name: 'Sky',
      identifierSpace: `http://${host}/entity/`,
      view: { url: `http://${host}/page/{{id}}` },
      suggest: { entity: { service_url: `http://${host}`, service_path: '/suggest' } },
      ...manifest,
    },
    requests: [],
    intercept: undefined,
    /** The words of the queries so far, batch by batch. */
    batches: () =>
      service.requests.flatMap(({ queries }) =>
        queries ? [queries.map(({ query }) => query)] : [],
      ),
    close: () => server.close().closeAllConnections(),
  };
  return service;
}
