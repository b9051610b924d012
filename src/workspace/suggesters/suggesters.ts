// Opens a project's suggesters, and adds what they say to the linker's suggestions for a corpus.
import type { Linker } from '../../link/linker';
import { questionsAbout, withChoices } from '../../link/outside/choices';
import {
  reaches,
  withProposals,
  type JoinOptions,
  type Proposals,
} from '../../link/outside/proposals';
import type { Document } from '../../model/document';
import { isPlaced, type Mention } from '../../model/mention';
import type { ReportProblem } from '../../util/problems';
import { partOf } from '../../util/strings';
import type { LinkerSettings, TrustSettings } from '../config/linkerSettings';
import type { SuggesterSettings } from '../config/suggesterSettings';
import { permissionOfSuggester, requireConsent } from '../trust/trust';
import { AnswerCache } from './answerCache';
import { Model, type Failure } from './models';
import { Predictions, type NamedText } from './predictions';

export interface SuggesterListener {
  /** Gets the faults in files of predictions, and in parts of answers. */
  report: ReportProblem;
  onFailure(suggester: SuggesterSettings, failure: Failure): void;
}

/** One of a project's suggesters, ready to be asked. */
export class OutsideSuggester {
  /** Set unless it is a file. */
  readonly model?: Model;
  /** How many texts it has had something to say about. */
  answered = 0;
  /** How many of its mentions were not in their texts. */
  unplaced = 0;
  private predictions?: Predictions;

  constructor(
    readonly settings: SuggesterSettings,
    private readonly project: TrustSettings,
    private readonly listener: SuggesterListener,
  ) {
    const { configFile = '', trust = false } = project;
    let hasFaults = false;
    const onFault = (fault: string) => {
      const message = `a mention of the suggester "${settings.name}" is left out: ${fault}`;
      if (!hasFaults) {
        listener.report({ severity: 'warning', file: configFile, line: settings.line, message });
      }
      hasFaults = true;
    };
    const onFailure = (failure: Failure) => listener.onFailure(settings, failure);
    this.model =
      settings.kind === 'path'
        ? undefined
        : new Model(settings, { configFile, trust }, { onFailure, onFault });
  }

  get isChat(): boolean {
    return this.settings.kind === 'chat';
  }

  /** Reads its file, or checks that it may be asked. Throws an `InputError` if it cannot be used. */
  async open(): Promise<void> {
    const { settings, project, listener } = this;
    const permission = permissionOfSuggester(settings);
    if (settings.kind === 'path') {
      this.predictions = await Predictions.read(settings.path, listener.report);
    } else if (permission) {
      await requireConsent(
        { configFile: project.configFile ?? '', trust: project.trust ?? false },
        permission,
      );
    }
  }

  forgetFile(): void {
    this.predictions = undefined;
  }

  /** Returns the mentions that it finds, or undefined if it has failed or does not know the text. */
  async find(target: NamedText): Promise<Mention[] | undefined> {
    const found = await (this.model
      ? this.model.find(target.id, target.text)
      : this.predictions?.find(target));
    this.answered += Number(found !== undefined);
    this.unplaced += found?.filter((mention) => !isPlaced(mention)).length ?? 0;
    return found?.filter((mention) => reaches(mention, this.settings.minConfidence));
  }

  /** For a chat endpoint: returns its choices for the open terms among some mentions. */
  async choose(
    mentions: readonly Mention[],
    text: string,
    { resources }: Linker,
  ): Promise<Proposals> {
    const choices: Mention[] = [];
    for (const question of questionsAbout(mentions, resources.knowledgeBase)) {
      const choice = await this.model?.choose(question, text);
      choices.push(...(choice ? [choice] : []));
    }
    return { source: this.settings.name, mentions: choices };
  }
}

/** Runs some work with the suggesters, and then ends their processes. Without consent, none is started. */
export async function usingSuggesters<Result>(
  settings: Pick<LinkerSettings, 'suggesters' | 'configFile' | 'trust'>,
  listener: SuggesterListener,
  work: (suggesters: OutsideSuggester[]) => Promise<Result>,
): Promise<Result> {
  const all = (settings.suggesters ?? []).map(
    (one) => new OutsideSuggester(one, settings, listener),
  );
  try {
    for (const suggester of all) {
      await suggester.open();
    }
    return await work(all);
  } finally {
    await Promise.all(all.flatMap(({ model }) => model?.stop() ?? []));
  }
}

/** Empties the caches of the suggesters, for a model that has changed under the same name. */
export async function forgetAnswers({
  suggesters = [],
  configFile = '',
}: Pick<LinkerSettings, 'suggesters' | 'configFile'>): Promise<void> {
  for (const suggester of suggesters) {
    await (suggester.kind === 'path' ? undefined : new AnswerCache(suggester, configFile).clear());
  }
}

export function namedText({ id, text = '', source }: Document, position: number): NamedText {
  const isWholeFile = source?.stretches?.length === 1 && source.stretches[0].position.line === 0;
  return { id, text, position, path: isWholeFile ? source.textPath : undefined };
}

/** Returns the suggestions of all sources for a document whose mentions are the linker's own. */
export async function suggestWithAll(
  document: Document,
  position: number,
  {
    linker,
    suggesters,
    ...options
  }: JoinOptions & { linker: Linker; suggesters: readonly OutsideSuggester[] },
): Promise<Mention[]> {
  const target = namedText(document, position);
  const proposals = await Promise.all(
    suggesters
      .filter(({ isChat }) => !isChat)
      .map(async (one) => ({
        source: one.settings.name,
        mentions: (await one.find(target)) ?? [],
      })),
  );
  let joined: Mention[];
  do {
    joined = withProposals(document.mentions, proposals, { linker, document }, options);
  } while (await linker.resources.similarity.fetchMissing?.());
  const chats = suggesters.filter(({ isChat }) => isChat);
  const choices = await Promise.all(chats.map((chat) => chat.choose(joined, target.text, linker)));
  return withChoices(joined, choices);
}

/** A model may have been retrained without a sign of it, so the user is told of cached answers. */
export function describeReuse({ settings, model }: OutsideSuggester): string | undefined {
  const { cached = 0, asked = 0 } = model?.tally ?? {};
  return cached === 0
    ? undefined
    : `${settings.name}: ${partOf(cached, asked)} answers came from the cache. If the model has changed, ` +
        'use --refresh, or run "Referent: Refresh Suggesters".';
}

export function describeFailure({ name }: SuggesterSettings, { cause }: Failure): string {
  return `the suggester "${name}" failed: ${cause}`;
}
