// A client of the W3C Reconciliation API 0.2.
import { setTimeout as delay } from 'node:timers/promises';
import * as v from 'valibot';
import type { Service } from '../../../kb/settings';
import type { TrustSettings } from '../../config/linkerSettings';
import { askService, Refusal, type AskOptions } from '../../trust/service';
import {
  entitySchema,
  extensionSchema,
  manifestSchema,
  parseAnswer,
  proposalSchema,
  resultSchema,
  type Entity,
  type Manifest,
} from './answers';

const LIMITS = { seconds: 30, megabytes: 5 };

/** The properties in which services keep an entity's name and description. */
const NAME = /^(name|label|title|preferred[ _]?name|pref[ _]?label)$/i;
const DESCRIPTION = /^(description|definition)$/i;

export interface Query {
  query: string;
  type?: string;
  limit: number;
}

export interface NamingProperties {
  name: string;
  description?: string;
}

/** The errors that its methods throw have messages for users. */
export class ReconciliationClient {
  private knownManifest?: Manifest;
  /** A server's Retry-After also holds for the requests that follow a cancelled one. */
  private busyUntil = 0;

  constructor(
    readonly service: Service,
    private readonly project: Required<TrustSettings>,
    private readonly options: Omit<AskOptions, 'onBusy'> = {},
  ) {}

  get host(): string {
    return new URL(this.service.url).host;
  }

  async manifest(signal: AbortSignal): Promise<Manifest> {
    if (!this.knownManifest) {
      const manifest = parseAnswer(manifestSchema, await this.ask(this.service.url, signal));
      const { versions = [] } = manifest;
      if (versions.length > 0 && !versions.some((version) => /^0\.[12]$/.test(version))) {
        throw new Error(`it speaks version ${versions[0]} of the Reconciliation API, not 0.2`);
      }
      this.knownManifest = manifest;
    }
    return this.knownManifest;
  }

  /** Sends one batch, and returns the candidates of each query. */
  async reconcile(queries: Query[], signal: AbortSignal): Promise<Entity[][]> {
    const batch = Object.fromEntries(queries.map((query, index) => [`q${index}`, query]));
    const schema = v.object(v.entriesFromList(Object.keys(batch), resultSchema));
    const results = parseAnswer(schema, await this.post('queries', batch, signal));
    return Object.keys(batch).map((key) => results[key].result);
  }

  /** The entities whose names start so. None if the service has no suggest service. */
  async suggest(prefix: string, signal: AbortSignal): Promise<Entity[]> {
    const { suggest } = await this.manifest(signal);
    // `type` is not in the specification, but OpenRefine sends it and some services use it.
    const url = this.ownAddress(suggest?.entity, { prefix, type: this.service.type });
    return url === undefined ? [] : parseAnswer(resultSchema, await this.ask(url, signal)).result;
  }

  /** Undefined unless data extension offers a property that holds the name. */
  async namingProperties(signal: AbortSignal): Promise<NamingProperties | undefined> {
    const { extend, defaultTypes } = await this.manifest(signal);
    const type = this.service.type ?? defaultTypes?.at(0)?.id ?? '';
    const url = this.ownAddress(extend?.propose_properties, { type });
    const proposal = url && parseAnswer(proposalSchema, await this.ask(url, signal));
    const [name, description] = [NAME, DESCRIPTION].map(
      (pattern) => (proposal ? proposal.properties : []).find(({ id }) => pattern.test(id))?.id,
    );
    return name === undefined ? undefined : { name, description };
  }

  /** Reads the names of entities by data extension. Ids without a name are left out. */
  async extend(ids: string[], naming: NamingProperties, signal: AbortSignal): Promise<Entity[]> {
    const properties = [naming.name, naming.description].flatMap((id) => (id ? [{ id }] : []));
    const body = await this.post('extend', { ids, properties }, signal);
    return Object.entries(parseAnswer(extensionSchema, body).rows).flatMap(([id, row]) => {
      const [name, description] = properties.map((property) => row?.[property.id]?.at(0)?.str);
      const entity = v.safeParse(entitySchema, { id, name, description });
      return entity.success ? [entity.output] : [];
    });
  }

  /** A manifest may name any host, but consent is only for the service's own. */
  private ownAddress(
    address: string | undefined,
    parameters: Record<string, string | undefined>,
  ): string | undefined {
    const own = new URL(this.service.url);
    const url = address && URL.canParse(address, own) ? new URL(address, own) : undefined;
    for (const [key, value] of Object.entries(parameters)) {
      if (value !== undefined) {
        url?.searchParams.set(key, value);
      }
    }
    return url?.origin === own.origin ? url.href : undefined;
  }

  private post(field: string, value: unknown, signal: AbortSignal): Promise<string> {
    const form = new URLSearchParams({ [field]: JSON.stringify(value) });
    return this.ask(this.service.url, signal, form.toString());
  }

  private async ask(url: string, signal: AbortSignal, form?: string): Promise<string> {
    const { project, options } = this;
    const wait = this.busyUntil - Date.now();
    if (wait > 1000 * (options.patience?.seconds ?? Infinity)) {
      throw new Refusal(`it asks to wait ${Math.ceil(wait / 1000)} more seconds`, 429);
    }
    await (wait > 0 && delay(wait, undefined, { signal }));
    const onBusy = (seconds: number) => (this.busyUntil = Date.now() + 1000 * seconds);
    const request = { project, url, body: form, isForm: true, limits: LIMITS };
    return askService({ ...request, purpose: 'reconciliation' }, signal, { ...options, onBusy });
  }
}
