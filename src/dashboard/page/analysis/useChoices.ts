import { useRef, useState } from 'preact/hooks';
import { type Choices, parseChoices } from './choices';

export function useChoices(saved?: unknown, save?: (choices: Choices) => void) {
  const [choices, setChoices] = useState(() => parseChoices(saved));
  // A ref, because two changes can arrive before the next render.
  const latest = useRef(choices);
  function choose(change: Partial<Choices>) {
    latest.current = { ...latest.current, ...change };
    setChoices(latest.current);
    save?.(latest.current);
  }
  return [choices, choose] as const;
}
