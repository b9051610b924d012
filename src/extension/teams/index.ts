import type { Services } from '../services';

export function registerTeams(_services: Services): void {}
