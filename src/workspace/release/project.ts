// What an export takes from the project that its input belongs to.
import { basename, dirname, resolve } from 'node:path';
import type { NameOf, WritableFormat } from '../../formats/format';
import { statIfExists } from '../../io/files';
import type { SourceSettings } from '../../kb/settings';
import type { Scheme } from '../../model/scheme';
import { memoize } from '../../util/collections';
import type { JobContext } from '../../util/jobContext';
import { readConfig, settingsOfFiles } from '../config/config';
import { CONFIG_FILE } from '../config/names';
import { nearestConfigFile } from '../config/nearestConfig';
import { loadVocabulary } from '../vocabulary/vocabulary';

export interface ExportSources {
  inputs: readonly string[];
  /** Knowledge bases or a referent.json, in place of the project's. */
  kb?: readonly string[];
}

/** Reads a project's files only when asked, as most formats need none of them. */
export class ExportedProject {
  constructor(
    private readonly sources: ExportSources,
    private readonly context: JobContext,
  ) {}

  /** The scheme of the current folder is not used: it says nothing about a corpus from elsewhere. */
  async scheme(): Promise<Scheme | undefined> {
    const named = this.sources.kb?.find((file) => basename(file) === CONFIG_FILE);
    const file = named ?? (await this.ownConfigFile());
    return file === undefined ? undefined : (await readConfig(file, () => undefined)).scheme;
  }

  async knowledgeBases(): Promise<SourceSettings[]> {
    return (await this.vocabulary()).knowledgeBases;
  }

  /** Returns the format with the project's defaults and names, if it writes those. */
  async adapt(format: WritableFormat): Promise<WritableFormat> {
    const loadNames = () => this.loadNames();
    return format.inProject ? format.inProject({ scheme: await this.scheme(), loadNames }) : format;
  }

  private async loadNames(): Promise<NameOf> {
    const settings = await this.vocabulary();
    if (settings.knowledgeBases.length > 0) {
      // The knowledge base's own problems are reported when the project is loaded.
      const quiet = { ...this.context, report: () => undefined };
      const { knowledgeBase } = await loadVocabulary(settings, quiet);
      return memoize((id: string) => knowledgeBase.find(id)?.name);
    }
    let hasWarned = false;
    return () => {
      if (!hasWarned) {
        const message = "the concepts' names are left empty, as no knowledge base is named";
        this.context.report({ severity: 'warning', file: this.sources.inputs[0], message });
        hasWarned = true;
      }
      return undefined;
    };
  }

  private async vocabulary() {
    const { kb = [] } = this.sources;
    const own = (await this.ownConfigFile()) ?? nearestConfigFile('.') ?? [];
    return settingsOfFiles(kb.length > 0 ? kb : [own].flat(), this.context.report);
  }

  private async ownConfigFile(): Promise<string | undefined> {
    const input = resolve(this.sources.inputs[0]);
    return nearestConfigFile((await statIfExists(input))?.isDirectory() ? input : dirname(input));
  }
}
