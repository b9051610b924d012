import * as v from 'valibot';
import { nonEmptyString, option } from '../../io/json';
import type { Service, SourceSettings } from '../../kb/settings';
import type { LinkingSettings } from '../../link/settings';
import type { MatchSettings } from '../../match/matcher';
import type { SuggesterSettings } from './suggesterSettings';

export const learningSchema = v.strictObject({
  fromDecisions: option(
    v.boolean(),
    "Learn from the decisions in the project's texts. On by default.",
  ),
  gold: option(
    v.array(nonEmptyString),
    'Annotated files or folders to learn from, relative to referent.json.',
  ),
});

/** What a linker learns from. Plain data, for a worker. */
export interface LearningSettings {
  /** Annotated files or folders. */
  gold: string[];
  /** The referent.json of the project whose decisions are trained on. Absent if none are. */
  decisionsOf?: string;
  /** In a team's project, the one annotator whose decisions are trained on. */
  annotator?: string;
}

export interface VocabularySettings {
  knowledgeBases: SourceSettings[];
  /** Files of a person's overrides, for all knowledge bases. */
  curations?: string[];
  /** The language of the texts, as a BCP 47 tag. The default is English. */
  language?: string;
  matching?: MatchSettings;
  linking?: LinkingSettings;
}

export type ServiceSource = SourceSettings & { service: Service };

export function serviceSourcesOf({ knowledgeBases }: VocabularySettings): ServiceSource[] {
  return knowledgeBases.filter((source): source is ServiceSource => source.service !== undefined);
}

/** Identifies the project whose consents apply. */
export interface TrustSettings {
  /** The referent.json that the settings come from. */
  configFile?: string;
  /** The user consents to everything, for this run alone. */
  trust?: boolean;
}

export interface LinkerSettings extends VocabularySettings, TrustSettings {
  /** Absent without a referent.json. */
  learning?: LearningSettings;
  suggesters?: SuggesterSettings[];
}

/** Branches for all knowledge bases. `only` replaces the configured ones, and `except` adds to them. */
export type RunBranches = Pick<SourceSettings, 'only' | 'except'>;

export function withBranches<Settings extends VocabularySettings>(
  configured: Settings,
  { only, except }: RunBranches,
): Settings {
  const knowledgeBases = configured.knowledgeBases.map((source) => ({
    ...source,
    ...(only && { only }),
    ...(except && { except: [...(source.except ?? []), ...except] }),
  }));
  return { ...configured, knowledgeBases };
}

/** What one run asks for, beyond what referent.json says. */
export interface RunOptions extends RunBranches {
  learn?: readonly string[];
  nested?: boolean;
  fuzzy?: number;
  language?: string;
  trust?: boolean;
}

export function withRunOptions(
  configured: LinkerSettings,
  { learn = [], nested, fuzzy, language, trust, only, except }: RunOptions,
) {
  const matching = {
    ...configured.matching,
    ...(nested !== undefined && { nested }),
    ...(fuzzy !== undefined && { fuzzy }),
  };
  const gold = [...(configured.learning?.gold ?? []), ...learn];
  return {
    ...withBranches(configured, { only, except }),
    ...(language !== undefined && { language }),
    trust,
    matching,
    learning: { ...configured.learning, gold },
  };
}
