import { useMemo } from 'preact/hooks';
import {
  CAUSE_CLASSES,
  ELEVANT_CATEGORIES,
  type Case,
  type ElevantCategory,
} from '../../evaluate/causes/types';
import { OUTCOMES, type Outcome } from '../../evaluate/outcomes';
import { compareText } from '../../util/strings';
import { causeKey } from '../filters';
import { describeCause, NO_CLASS, outcomeName } from '../wording';
import { useBoard } from './board';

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

export function FilterMenus() {
  const { cases, view, filter, system } = useBoard();
  const { outcomes = [], cause, review, className, documentId, elevant } = view.filters;
  const choices = useMemo(() => choicesIn(cases), [cases]);
  const addOutcome = (outcome?: Outcome) =>
    filter({ outcomes: outcome && [...new Set([...outcomes, outcome])] });
  return (
    <div class="menus">
      <Menu
        title="Outcome"
        choices={OUTCOMES.map((name) => [name, outcomeName(name, system)])}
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
