import * as v from 'valibot';
import { option } from '../io/json';
import { STEP_NAMES } from './stepNames';
import { strategySettingsEntries } from './strategies/settings';

const LIST_STYLES = ['composite', 'gapped', 'extended'] as const;
export type ListStyle = (typeof LIST_STYLES)[number];

export const linkingSchema = v.strictObject({
  steps: option(
    v.array(v.picklist(STEP_NAMES)),
    'The steps, in the order in which they run. The default is all, in the order listed here.',
  ),
  lists: option(
    v.picklist(LIST_STYLES),
    'How "lung and liver cancer" is marked. composite: one mention of both concepts. gapped: "lung … cancer" and "liver cancer". extended: the same, without the gap. The default is extended with "nested", else gapped for an OBO ontology, else composite.',
  ),
  ...strategySettingsEntries,
});

export type LinkingSettings = v.InferOutput<typeof linkingSchema>;
