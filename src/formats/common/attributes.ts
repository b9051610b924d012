// For formats in which a span has one label and any number of named values. The link may be either.
import type { Attributes, Link } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { attributesFrom } from '../attributeFields';
import { isAboutAnnotation, isLinkName, looksLikeIds } from '../linkFields';
import { parseLink } from '../links';
import { linkOfIds } from './linkFields';

export type Attribute = [name: string, value: string];

interface Labelled {
  className?: string;
  link?: Link;
  /** The attributes that are not the link. Several values of one name are joined by "|". */
  attributes?: Attributes;
}

/** An attribute that holds ids is the link. Without one, a label that is an id is. */
export function classLinkAndAttributes(
  label: { text: string; isId: boolean },
  attributes: Attribute[],
  notice: (message: string) => void,
): Labelled {
  const groups = [...groupBy(attributes, ([name]) => name)].map(([name, pairs]) => ({
    name,
    values: pairs.map(([, value]) => value),
  }));
  const [chosen, rival] = groups.filter(({ name, values }) =>
    values.every((value) =>
      isLinkName(name)
        ? !label.isId || looksLikeIds(value)
        : looksLikeIds(value) && !isAboutAnnotation(name),
    ),
  );
  if (rival) {
    notice(`both "${chosen.name}" and "${rival.name}" may hold the link; the first is read`);
  }
  const others = groups.filter((group) => group !== chosen);
  const isLink = !chosen && label.isId;
  return {
    className: (!isLink && label.text) || undefined,
    link: isLink ? parseLink(label.text) : chosen && linkOfIds(chosen.values),
    attributes: attributesFrom(others.map(({ name, values }) => [name, values.join('|')])),
  };
}
