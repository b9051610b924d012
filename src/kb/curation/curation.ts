export interface Curation {
  action: string;
}
