import * as vscode from 'vscode';
import type { Change } from '../../annotations/store';
import type { Concept } from '../../kb/concept';
import type { Override } from '../../kb/curation/curation';
import type { ConceptLookup } from '../../kb/idRules';
import { conceptOfSaved } from '../../kb/readers/savedConcepts';
import { InputError, messageOf } from '../../util/problems';
import type { Config } from '../../workspace/config/config';
import { serviceSourcesOf, type ServiceSource } from '../../workspace/config/linkerSettings';
import { pageOf, type Entity, type Manifest } from '../../workspace/vocabulary/services/answers';
import { ReconciliationClient } from '../../workspace/vocabulary/services/client';
import { editSavedConcepts, knownOrNew, toSaved } from '../../workspace/vocabulary/services/saving';
import { searchService } from '../../workspace/vocabulary/services/search';
import type { RecordEdit } from '../../io/lineFile';
import { warn } from '../ui/messages';
import type { Choosable, SearchableServices, ServiceHit, ServiceResult } from '../ui/serviceSearch';
import { sendFromEditor } from './projectTrust';

/** A person is waiting, so a busy server gets one more try, and soon. */
const PATIENCE = { attempts: 2, seconds: 10 };

interface ServedProject {
  readonly configPath: string;
  readonly conceptsPath: string;
  readonly config?: Config;
  /** Shows saved concepts as new ones, until they are compiled. */
  previewSaved(edit: RecordEdit<Override>): void;
}

/** Searches a project's reconciliation services, and saves the concepts chosen from them. */
export class ProjectServices implements SearchableServices {
  private readonly clients = new Map<string, ReconciliationClient>();
  /** The user is told once that a host fails, and again only after it has answered. */
  private readonly failing = new Set<string>();
  private readonly consentChanges = new vscode.EventEmitter<void>();
  readonly onDidChangeConsent = this.consentChanges.event;

  constructor(private readonly project: ServedProject) {}

  noteConsentChange(): void {
    this.consentChanges.fire();
  }

  get sources(): ServiceSource[] {
    const { config } = this.project;
    return config ? serviceSourcesOf(config.vocabulary) : [];
  }

  async search(
    source: ServiceSource,
    { words, knowledgeBase }: { words: string; knowledgeBase: ConceptLookup },
    signal: AbortSignal,
    show: (result: ServiceResult) => void,
  ): Promise<void> {
    const client = this.clientOf(source);
    const result: ServiceResult = { host: client.host, hits: [], state: 'searching' };
    const update = (change: Partial<ServiceResult>) =>
      signal.aborted || show({ ...Object.assign(result, change) });
    try {
      const manifest = await client.manifest(signal);
      for await (const entities of searchService(client, words, signal)) {
        update({ hits: entities.map((one) => hitOf(one, manifest, source, knowledgeBase)) });
      }
      this.failing.delete(client.host);
      update({ state: 'done' });
    } catch (error) {
      const isUnconsented = error instanceof InputError || !vscode.workspace.isTrusted;
      if (!signal.aborted && !isUnconsented) {
        this.reportFailure(client.host, error);
      }
      update({ state: isUnconsented ? 'unconsented' : 'failed' });
    }
  }

  /** The effect of an undo step that saves those of the concepts that the project lacks. */
  saving(chosen: readonly Choosable[]): Change['effect'] {
    const file = this.project.conceptsPath;
    const additions = chosen.flatMap(({ concept, unsaved }) =>
      unsaved ? [{ unsaved, override: asNewConcept(concept) }] : [],
    );
    let written = additions;
    const apply = async () => {
      const lines = await editSavedConcepts(file, { added: additions.map((one) => one.unsaved) });
      // Undoing must not remove a line that the file already held.
      written = additions.filter(({ unsaved }) => lines.includes(unsaved));
      this.project.previewSaved({ added: additions.map(({ override }) => override) });
    };
    const revert = async () => {
      await editSavedConcepts(file, { removed: written.map(({ unsaved }) => unsaved) });
      this.project.previewSaved({ removed: written.map(({ override }) => override) });
    };
    return additions.length > 0 ? { apply, revert } : undefined;
  }

  private clientOf({ service }: ServiceSource): ReconciliationClient {
    const key = JSON.stringify(service);
    const project = { configFile: this.project.configPath, trust: false };
    const client =
      this.clients.get(key) ??
      new ReconciliationClient(service, project, { patience: PATIENCE, send: sendFromEditor });
    this.clients.set(key, client);
    return client;
  }

  private reportFailure(host: string, error: unknown): void {
    if (!this.failing.has(host)) {
      this.failing.add(host);
      warn(`${host} cannot be searched: ${messageOf(error)}. The saved concepts still work.`);
    }
  }
}

function hitOf(
  entity: Entity,
  manifest: Manifest,
  source: ServiceSource,
  knowledgeBase: ConceptLookup,
): ServiceHit {
  const found = knownOrNew(toSaved(entity, manifest, source.service), knowledgeBase);
  return {
    concept: found.unsaved ? conceptOfSaved(found.unsaved, source.class) : found.known,
    unsaved: found.unsaved,
    kind: entity.types.at(0)?.name,
    page: pageOf(manifest, entity.id),
  };
}

function asNewConcept({ id, name, definition, className }: Concept): Override {
  return { action: 'newConcept', id, name, definition, class: className };
}
