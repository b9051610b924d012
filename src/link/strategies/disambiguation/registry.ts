import type { DisambiguationEntry } from '../settings';
import { annotationLevel } from './annotationLevel';
import { defaultLabel } from './defaultLabel';
import { definedElsewhere } from './definedElsewhere';
import { gildaTfIdf } from './gildaTfIdf';
import { nearestEmbedding } from './nearestEmbedding';
import { ruled } from './ruled';
import { simple } from './simple';
import type { DisambiguationStrategy } from './strategy';
import { tfIdf } from './tfIdf';
import { thematic } from './thematic';

type Name = DisambiguationEntry['strategy'];

export const DISAMBIGUATION_STRATEGIES: Record<Name, DisambiguationStrategy> = {
  'defined-elsewhere': definedElsewhere,
  'tf-idf': tfIdf,
  'gilda-tf-idf': gildaTfIdf,
  'annotation-level': annotationLevel,
  'default-label': defaultLabel,
  'nearest-embedding': nearestEmbedding,
  simple,
  thematic,
  ruled,
};

/** Narrow scopes come before wide ones, so that one text can use a word in two senses. */
export const DEFAULT_DISAMBIGUATION: DisambiguationEntry[] = [
  { strategy: 'ruled' },
  { strategy: 'defined-elsewhere', scope: 'sentence' },
  { strategy: 'gilda-tf-idf', scope: 'sentence' },
  { strategy: 'defined-elsewhere', scope: 'paragraph' },
  { strategy: 'gilda-tf-idf', scope: 'paragraph' },
  { strategy: 'defined-elsewhere', scope: 'document' },
  { strategy: 'tf-idf', scope: 'document' },
  { strategy: 'gilda-tf-idf', scope: 'document' },
  { strategy: 'default-label' },
  { strategy: 'annotation-level', classes: ['gene'] },
];
