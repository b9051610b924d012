import { useMemo, useState } from 'preact/hooks';
import {
  CAUSE_CLASSES,
  ELEVANT_CATEGORIES,
  type Case,
  type ElevantCategory,
} from '../../evaluate/causes/types';
import { OUTCOMES, type Outcome } from '../../evaluate/report';
import { compareText } from '../../text/strings';
import { causeKey, isFiltered, type Filters } from '../filters';
import { describeCause, NO_CLASS } from '../wording';
import { chooseSystem, useBoard } from './board';

export const SEARCH_ID = 'search';

export function FilterBar() {
  const board = useBoard();
  const { view, names, filter, change } = board;
  const [isOpen, setOpen] = useState(false);
  return (
    <div class="filters" role="group" aria-label="Filters">
      {names.length > 1 && (
        <select
          aria-label="System"
          value={view.system}
          onChange={(event) => chooseSystem(board, Number(event.currentTarget.value))}
        >
          {names.map((name, index) => (
            <option key={index} value={index}>
              {name}
            </option>
          ))}
        </select>
      )}
      <input
        id={SEARCH_ID}
        type="search"
        aria-label="Search"
        placeholder="Search mentions, concepts, documents, notes"
        value={view.filters.search ?? ''}
        onInput={(event) => filter({ search: event.currentTarget.value || undefined })}
      />
      <button class="secondary" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Filter
      </button>
      {chipsOf(view.filters).map(({ label, without }) => (
        <button
          key={label}
          class="chip"
          aria-label={`Remove filter ${label}`}
          title={label}
          onClick={() => filter(without)}
        >
          <span>{label}</span>×
        </button>
      ))}
      {isFiltered(view.filters) && (
        <button class="link" onClick={() => change({ filters: {}, place: undefined })}>
          Clear filters
        </button>
      )}
      {isOpen && <Menus />}
    </div>
  );
}

function chipsOf(filters: Filters): { label: string; without: Filters }[] {
  const { outcomes = [], cause, review, className, documentId, search, elevant, drill } = filters;
  const labels: Partial<Record<keyof Filters, string>> = {
    drill: drill?.label,
    cause: cause && `Cause: ${causeTitle(cause)}`,
    review: review && `Cause ${review}`,
    className: className === undefined ? undefined : `Class: ${className || NO_CLASS}`,
    documentId: documentId === undefined ? undefined : `Document: ${documentId}`,
    search: search && `“${search}”`,
    elevant,
  };
  return [
    ...outcomes.map((outcome) => {
      const others = outcomes.filter((other) => other !== outcome);
      return { label: outcome, without: { outcomes: others.length > 0 ? others : undefined } };
    }),
    ...Object.entries(labels).flatMap(([name, label]) =>
      label ? { label, without: { [name]: undefined } } : [],
    ),
  ];
}

function causeTitle(key: string): string {
  const [causeClass, name] = key.split('/') as [keyof typeof CAUSE_CLASSES, string?];
  return [CAUSE_CLASSES[causeClass].title, name].filter(Boolean).join(', ');
}

type Choice = [value: string, title: string];

function choicesOf(cases: Case[], of: (item: Case) => Choice[]): Choice[] {
  return [...new Map(cases.flatMap(of))].sort((a, b) => compareText(a[1], b[1]));
}

function choicesIn(cases: Case[]) {
  return {
    causes: choicesOf(cases, ({ cause }) =>
      cause
        ? [
            [cause.class, CAUSE_CLASSES[cause.class].title],
            [causeKey(cause), describeCause(cause)],
          ]
        : [],
    ),
    classes: choicesOf(cases, ({ gold, system }) =>
      [gold, system]
        .filter((side) => side !== undefined)
        .map(({ className }) => [className ?? '', className ?? NO_CLASS]),
    ),
    documents: choicesOf(cases, ({ documentId }) => [[documentId, documentId]]),
    elevant: choicesOf(cases, ({ elevant = [] }) =>
      elevant.map((name) => [name, ELEVANT_CATEGORIES[name]]),
    ),
  };
}

const REVIEWS: Choice[] = [
  ['suggested', 'Only suggested'],
  ['confirmed', 'Confirmed'],
];

function Menus() {
  const { cases, view, filter } = useBoard();
  const { outcomes = [], cause, review, className, documentId, elevant } = view.filters;
  const choices = useMemo(() => choicesIn(cases), [cases]);
  const addOutcome = (outcome?: Outcome) =>
    filter({ outcomes: outcome && [...new Set([...outcomes, outcome])] });
  return (
    <div class="menus">
      <Menu
        title="Outcome"
        choices={OUTCOMES.map((name) => [name, name])}
        value={outcomes.at(-1)}
        onChange={addOutcome}
      />
      <Menu
        title="Cause"
        choices={choices.causes}
        value={cause}
        onChange={(cause) => filter({ cause })}
      />
      <Menu
        title="Review"
        choices={REVIEWS}
        value={review}
        onChange={(review) => filter({ review })}
      />
      <Menu
        title="Class"
        choices={choices.classes}
        value={className}
        onChange={(className) => filter({ className })}
      />
      <Menu
        title="Document"
        choices={choices.documents}
        value={documentId}
        onChange={(documentId) => filter({ documentId })}
      />
      <Menu<ElevantCategory>
        title="ELEVANT category"
        choices={choices.elevant}
        value={elevant}
        onChange={(elevant) => filter({ elevant })}
      />
    </div>
  );
}

interface MenuProps<Value> {
  title: string;
  choices: Choice[];
  value: Value | undefined;
  onChange: (value: Value | undefined) => void;
}

function Menu<Value extends string>({ title, choices, value, onChange }: MenuProps<Value>) {
  return (
    <label>
      <span class="muted">{title}</span>
      <select
        aria-label={title}
        value={choices.findIndex(([own]) => own === value)}
        onChange={(event) =>
          onChange(choices[Number(event.currentTarget.value)]?.[0] as Value | undefined)
        }
      >
        <option value={-1}>Any</option>
        {choices.map(([own, name], index) => (
          <option key={own} value={index}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}
