import type { Mention } from '../../../model/mention';
import {
  attributeLabels,
  isFlag,
  valueOf,
  type Scheme,
  type SchemeEntry,
} from '../../../model/scheme';
import { shorten } from '../../../util/strings';
import { keyTitle } from '../../../workspace/config/schemeKeys';
import { dotted, LINE_BREAK } from '../../ui/describeConcept';
import { inertMarkdown } from '../../ui/messages';

const MAX_HELP = 220;

/** Markdown with a line for a mention's class and for each attribute, with their keys and help. */
export function describeLabels(mention: Mention, scheme: Scheme | undefined): string {
  const { classes = [], attributes = [] } = scheme ?? {};
  const ofClass = classes.filter(({ name }) => name === mention.className);
  const ofAttributes = attributes.map((attribute) => {
    const value = valueOf(mention, attribute);
    const answer = isFlag(attribute) ? YES_OR_NO.get(value) : undefined;
    const shown = inertMarkdown(shorten(answer ?? value ?? 'none'));
    const marked = value === attribute.default ? shown : `**${shown}**`;
    return line(attribute, `${inertMarkdown(attribute.name)}: ${marked}`);
  });
  const undeclared = Object.entries(mention.attributes ?? {}).filter(
    ([name]) => !attributes.some((attribute) => attribute.name === name),
  );
  const others = attributeLabels({ attributes: Object.fromEntries(undeclared) });
  return [
    ...ofClass.map((one) => line(one, `**${inertMarkdown(one.name)}**`)),
    ...(mention.status === 'REJECTED' ? [] : ofAttributes),
    dotted(others.map((label) => inertMarkdown(shorten(label)))),
  ]
    .filter(Boolean)
    .join(LINE_BREAK);
}

const YES_OR_NO = new Map<string | undefined, string>([
  ['true', 'yes'],
  ['false', 'no'],
]);

function line({ key, help = '' }: SchemeEntry, text: string): string {
  const keyed = key === undefined ? text : `\`${keyTitle(key)}\` ${text}`;
  return dotted([keyed, inertMarkdown(shorten(help, MAX_HELP))]);
}
