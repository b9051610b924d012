export const strategySettingsEntries = {};
