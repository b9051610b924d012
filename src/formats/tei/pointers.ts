// Writes ids as the file writes its own links.
import { idKey, splitPointer } from '../../kb/ids';
import { linkedIds, type Mention } from '../../model/mention';
import { elementOfClass, type MarkedWords } from '../../model/xmlMentions';
import { groupBy } from '../../util/collections';

export class Pointers {
  /** The file's spelling of each id that it has. */
  private readonly spellings = new Map<string, string>();
  /** What the file puts before a bare id, such as "#" or "persons.xml#", by element. */
  private readonly starts = new Map<string | undefined, string | undefined>();
  private readonly isLocal: boolean;

  constructor(marked: MarkedWords[]) {
    const links = marked.flatMap(({ ids, className }) =>
      ids.map((id) => ({ id, element: elementOfClass(className), pointer: splitPointer(id) })),
    );
    links.forEach(({ id }) => this.spellings.set(idKey(id), id));
    const relative = links.filter(({ id }) => !id.includes(':'));
    for (const [element, own] of groupBy(relative, (link) => link.element)) {
      const starts = new Set(own.map(({ pointer }) => pointer?.start));
      this.starts.set(element, starts.size === 1 ? [...starts][0] : undefined);
    }
    this.isLocal = relative.length > 0 && relative.every(({ pointer }) => pointer?.start === '#');
  }

  of(mention: Mention): string[] {
    const start = this.isLocal ? '#' : this.starts.get(elementOfClass(mention.className));
    return linkedIds(mention).map((id) => {
      const isName = start !== undefined && splitPointer(start + id) !== undefined;
      // A blank separates two ids, so one within an id is encoded as in an address.
      const written = isName ? start + id : id.replace(/\s/g, encodeURIComponent);
      return this.spellings.get(idKey(id)) ?? written;
    });
  }
}
