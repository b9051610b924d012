import type { Services } from '../../state/services';
import { registerDecorations } from './decorations';
import { registerHover } from './hover';
import { registerWordWrap } from './wordWrap';

export function registerHighlight(services: Services): void {
  registerDecorations(services);
  registerHover(services);
  registerWordWrap(services);
}
