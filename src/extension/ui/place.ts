import * as v from 'valibot';

/** How a hover, a side bar item or another extension names a mention for a command. */
export const placeSchema = v.object({
  uri: v.string(),
  /** In UTF-16 code units. */
  spans: v.array(v.object({ start: v.number(), end: v.number() })),
});

export type MentionPlace = v.InferOutput<typeof placeSchema>;
