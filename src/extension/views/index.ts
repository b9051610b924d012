import type { Services } from '../services';

export function registerViews(_services: Services): void {}
