import type { ComponentChildren } from 'preact';
import { RATIO_NAMES } from '../../../evaluate/measures/score';
import { RATIO_TITLES } from '../../wording';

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
