import type { Services } from '../services';

export function registerKeeping(_services: Services): void {}
