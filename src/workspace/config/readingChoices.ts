import * as v from 'valibot';
import { nonEmptyString, option } from '../../io/json';

/** The names of formats are checked on reading, so that a project opens without loading them all. */
export const readingChoiceEntries = {
  goldFormat: option(nonEmptyString, "The gold's format, such as pubtator. Detected by default."),
  systemFormat: option(nonEmptyString, "The systems' format, such as json. Detected by default."),
  texts: option(v.array(nonEmptyString), 'Files or folders with the texts, if the gold has none.'),
};

/** How the files of an evaluation are read. */
export type ReadingChoices = v.InferOutput<v.ObjectSchema<typeof readingChoiceEntries, undefined>>;
