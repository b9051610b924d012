// Chooses the link and class columns of a table with a header. "label" and "entity" may mean
// either.
import { looksLikeId } from '../common/toolExports';
import { columnsHeaded, type HeadedColumn, type Side } from './headings';
import { holdsCodes, holdsTitles, isOfKind, mayHoldLinks } from './linkValues';
import { freeColumns, type Sample } from './sample';

/**
 * Sets the link and class columns in `sample.columns`. The other side's link column is a last
 * resort.
 */
export function takeLinkAndClass(headings: string[], sample: Sample, side: Side | undefined): void {
  const { columns } = sample;
  const choice = new LinkChoice(headings, sample, side);
  columns.id = choice.byDistinctiveHeading();
  const hasLink = (columns.id ?? choice.ofOtherSide) !== undefined;
  columns.document ??= documentHeadedId(headings, hasLink, sample);
  columns.id ??= choice.byVagueHeading();
  columns.class = choice.ofClasses();
  columns.id ??= choice.byValues();
}

class LinkChoice {
  /** The column of the other side's links, if there is one. */
  readonly ofOtherSide: number | undefined;
  private readonly links: HeadedColumn[];
  private readonly classes: HeadedColumn[];

  constructor(
    private readonly headings: string[],
    private readonly sample: Sample,
    private readonly side: Side | undefined,
  ) {
    this.classes = columnsHeaded('class', headings, side);
    const holdsClasses = ({ column }: HeadedColumn) =>
      this.classes.some((each) => each.column === column) &&
      sample.mostly(column, (cell) => /^[A-Z_-]+$/.test(cell));
    this.links = columnsHeaded('id', headings, side).filter((each) => {
      return this.isFree(each) && mayHoldLinks(sample, each) && !holdsClasses(each);
    });
    this.ofOtherSide = this.links.find((each) => this.isOthers(each))?.column;
  }

  byDistinctiveHeading(): number | undefined {
    const best = this.links.find((each) => this.isOwn(each) || (!each.side && each.rank < 2));
    // "pred_label" beside "concept_id" is the system's link if its values look like those ids.
    const labelled = this.classes.find((label) => {
      const isAlike = ({ column }: HeadedColumn) => isOfKind(this.sample, label.column, column);
      return this.isOwn(label) && this.links.some(isAlike);
    });
    return (best?.side ? best : (labelled ?? best))?.column;
  }

  /** Finds a link column with a heading such as "id", "url" or "entity". */
  byVagueHeading(): number | undefined {
    return this.links.find((each) => {
      const fits = this.ofOtherSide === undefined || this.holdsLinks(each.column);
      return this.isFree(each) && !this.isOthers(each) && fits;
    })?.column;
  }

  /** Finds the class column. A system with its own links is never given the gold's class column. */
  ofClasses(): number | undefined {
    const hasOwnLinks = this.links.some((each) => this.isOwn(each));
    return this.classes.find((each) => {
      const namesConcepts = () =>
        this.holdsLinks(each.column) || holdsTitles(this.sample, each.column);
      const isEligible = this.isFree(each) && !(hasOwnLinks && this.isOthers(each));
      return isEligible && (each.rank === 0 || !namesConcepts());
    })?.column;
  }

  byValues(): number | undefined {
    const found = freeColumns(this.headings.length, this.sample.columns).filter((column) => {
      return !this.links.some((each) => each.column === column) && this.holdsLinks(column);
    });
    const labels = this.classes.filter(({ column }) => found.includes(column));
    return (
      labels.find((each) => !this.isOthers(each))?.column ??
      found.find((column) => !labels.some((each) => each.column === column)) ??
      this.ofOtherSide ??
      found.at(0)
    );
  }

  /** If one link column is already known, another must hold similar ids. */
  private holdsLinks(column: number): boolean {
    const known = this.sample.columns.id ?? this.ofOtherSide;
    return known === undefined
      ? holdsCodes(this.sample, column, this.headings)
      : isOfKind(this.sample, column, known);
  }

  private isFree({ column }: HeadedColumn): boolean {
    return !Object.values(this.sample.columns).includes(column);
  }

  private isOwn({ side }: HeadedColumn): boolean {
    return side !== undefined && side === this.side;
  }

  private isOthers({ side }: HeadedColumn): boolean {
    return side !== undefined && side !== this.side;
  }
}

/**
 * A plain "id" column is the document id if it maps one to one to the texts, or if another column
 * holds the links.
 */
function documentHeadedId(headings: string[], hasLink: boolean, sample: Sample) {
  const column = headings.findIndex((heading) => heading.toLowerCase() === 'id');
  const { text } = sample.columns;
  if (column < 0 || (text === undefined && (!hasLink || sample.holdsCounter(column)))) {
    return undefined;
  }
  if (text === undefined) {
    return column;
  }
  const pairs = new Set(sample.rows.map(({ cells }) => `${cells[column]}\n${cells[text]}`));
  const isOneToOne = [column, text].every((at) => new Set(sample.values(at)).size === pairs.size);
  return isOneToOne && (hasLink || !sample.mostly(column, looksLikeId)) ? column : undefined;
}
