import type { DisambiguationEntry } from '../settings';
import { annotationLevel } from './annotationLevel';
import { broadest } from './broadest';
import { defaultLabel } from './defaultLabel';
import { definedElsewhere } from './definedElsewhere';
import { gildaTfIdf } from './gildaTfIdf';
import { hierarchy } from './hierarchy';
import { nearestEmbedding } from './nearestEmbedding';
import { prior } from './prior';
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
  hierarchy,
  broadest,
  prior,
};

/** A few shared words are often chance, so they outweigh the document's links only with this lead. */
const STRONG_LEAD = 0.06;

/** Narrow scopes come before wide ones, so that one text can use a word in two senses. */
export const DEFAULT_DISAMBIGUATION: DisambiguationEntry[] = [
  { strategy: 'ruled' },
  { strategy: 'defined-elsewhere', scope: 'sentence' },
  { strategy: 'broadest' },
  { strategy: 'gilda-tf-idf', scope: 'sentence', threshold: STRONG_LEAD },
  { strategy: 'defined-elsewhere', scope: 'paragraph' },
  { strategy: 'gilda-tf-idf', scope: 'paragraph', threshold: STRONG_LEAD },
  { strategy: 'defined-elsewhere', scope: 'document' },
  { strategy: 'hierarchy', scope: 'document' },
  { strategy: 'gilda-tf-idf' },
  { strategy: 'default-label' },
  { strategy: 'prior' },
  { strategy: 'annotation-level', classes: ['gene'] },
];
