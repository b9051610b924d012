import type { ComponentChildren } from 'preact';
import { RATIO_NAMES, type Score } from '../../../evaluate/measures/score';
import { formatCount, formatScore, NO_CLASS, RATIO_TITLES } from '../../wording';

export function RatioHeadings() {
  return (
    <>
      {RATIO_NAMES.map((ratio) => (
        <th key={ratio} scope="col">
          {RATIO_TITLES[ratio]}
        </th>
      ))}
    </>
  );
}

interface ScoresTableProps {
  label: string;
  heading: string;
  rows: (Score & { name: string })[];
  onChoose: (name: string) => void;
}

/** A clickable row for each class, document or value, with its gold count and its scores. */
export function ScoresTable({ label, heading, rows, onChoose }: ScoresTableProps) {
  return (
    <table class="parts" aria-label={label}>
      <thead>
        <tr>
          <th scope="col">{heading}</th>
          <th scope="col">In gold</th>
          <RatioHeadings />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.name} onClick={() => onChoose(row.name)}>
            <th scope="row">
              <button class="plain">{row.name || NO_CLASS}</button>
            </th>
            <td>{formatCount(row.rtp + row.fn)}</td>
            {RATIO_NAMES.map((ratio) => (
              <td key={ratio}>{formatScore(row[ratio])}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface RankedRowProps {
  /** How much of the bar is filled, from 0 to 1. */
  share: number;
  figure: string;
  title?: string;
  onClick: () => void;
  children: ComponentChildren;
}

/** A clickable row with a label, a bar and a number. */
export function RankedRow({ share, figure, title, onClick, children }: RankedRowProps) {
  return (
    <button class="ranked" title={title} onClick={onClick}>
      <span>{children}</span>
      <span class="meter">
        <span style={{ width: `${share * 100}%` }} />
      </span>
      <strong>{figure}</strong>
    </button>
  );
}

interface CardProps {
  title: string;
  hint: ComponentChildren;
  isWide?: boolean;
  children: ComponentChildren;
}

export function Card({ title, hint, isWide, children }: CardProps) {
  return (
    <section class={isWide ? 'card wide' : 'card'}>
      <h2>{title}</h2>
      <p class="muted">{hint}</p>
      {children}
    </section>
  );
}
