import * as v from 'valibot';
import { nonEmptyString, option } from '../../io/json';
import type { TrustSettings } from '../trust/trust';
import type { VocabularySettings } from '../vocabulary/vocabulary';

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
  /** The referent.json whose texts' decisions teach. Absent where none do. */
  decisionsOf?: string;
}

export interface LinkerSettings extends VocabularySettings, TrustSettings {
  /** Absent without a referent.json. */
  learning?: LearningSettings;
}

/** What one run asks for, beyond what referent.json says. */
export interface RunOptions {
  learn?: readonly string[];
  nested?: boolean;
  fuzzy?: number;
  trust?: boolean;
}

export function withRunOptions(
  configured: LinkerSettings,
  { learn = [], nested, fuzzy, trust }: RunOptions,
) {
  const matching = {
    ...configured.matching,
    ...(nested !== undefined && { nested }),
    ...(fuzzy !== undefined && { fuzzy }),
  };
  const gold = [...(configured.learning?.gold ?? []), ...learn];
  return { ...configured, trust, matching, learning: { ...configured.learning, gold } };
}
