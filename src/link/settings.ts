import * as v from 'valibot';
import { option } from '../io/json';
import { STEP_NAMES } from './stepNames';
import { strategySettingsEntries } from './strategies/settings';

export const linkingSchema = v.strictObject({
  steps: option(
    v.array(v.picklist(STEP_NAMES)),
    'The steps, in the order in which they run. The default is all, in the order listed here.',
  ),
  ...strategySettingsEntries,
});

export type LinkingSettings = v.InferOutput<typeof linkingSchema>;
