import * as v from 'valibot';
import { nonEmptyString, option } from '../text/json';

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
