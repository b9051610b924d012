import { offersFor, type Offer } from '../../../annotations/offers';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import type { Basis, Choice } from '../../../link/choices';
import type { Link } from '../../../model/mention';
import type { Verdict } from '../../../model/operations';
import { counted } from '../../../util/strings';
import { dotted } from '../../ui/describeConcept';
import type { Subject } from './target';

const REMARKS: Record<Basis, string> = {
  candidate: '',
  current: 'suggested',
  chosen: '',
  list: 'several concepts',
  text: 'in this text',
  similar: 'similar',
  longer: 'longer span',
};

/** Remembers the last answer, so that a number key takes the choice that the user was shown. */
export class Choices {
  private last?: { file: unknown; key: string; offers: Promise<Offer[]> };

  /** A list of places has no use for other spans. */
  of({ text: { file, project }, mention, isInList }: Subject): Promise<Offer[]> {
    if (project.config?.scheme?.classesOnly) {
      return Promise.resolve([]);
    }
    const { spans, link, meanings } = mention;
    const key = JSON.stringify([file.revision, spans, link, meanings, isInList]);
    if (this.last?.file !== file || this.last.key !== key) {
      const offers = offersFor(file, mention, project.linking.askForOffers, {
        withSpans: !isInList,
      });
      const asked = (this.last = { file, key, offers });
      offers.catch(() => this.last === asked && (this.last = undefined));
    }
    return this.last.offers;
  }
}

export function verdictFor({ link, className }: Choice): Verdict {
  return { status: 'REVIEWED', link, className };
}

export function nameOfLink(
  link: Link,
  knowledgeBase: KnowledgeBase | undefined,
  { withIds = false } = {},
): string {
  if (link.kind === 'nil') {
    return link.cluster === undefined ? 'NIL' : `NIL ${link.cluster}`;
  }
  const nameOf = (id: string) => {
    const name = knowledgeBase?.find(id)?.name;
    return name ? (withIds ? `${name} ${id}` : name) : id;
  };
  return link.ids.map(nameOf).join(' + ');
}

/** Why a choice is listed, and how often people have taken it. */
export function remarkOn({ basis, probability, timesChosen }: Choice): string {
  const { forWords = 0, inAll = 0 } = timesChosen ?? {};
  const all = inAll > forWords ? ` (${inAll} in all)` : '';
  const chosen =
    forWords > 0
      ? `chosen ${counted(forWords, 'time')}${all}`
      : inAll > 0 && `chosen ${counted(inAll, 'time')} for other words`;
  const reason = probability === undefined ? REMARKS[basis] : `${Math.round(100 * probability)}%`;
  return dotted([reason, chosen || '']);
}
