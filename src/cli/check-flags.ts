import type { OverlapOptions } from '../scan/scale.js';
import type { OmissionKind } from '../scene/omission.js';
import type { BudgetKey } from '../scene/schema.js';
import type { SceneFlags } from './flags.js';

export interface CheckFlags extends SceneFlags, OverlapOptions, Partial<Record<BudgetKey | 'maxSpots', string>> {
  views?: number;
  frames?: number;
  exclude?: string[];
  shard?: { index: number; count: number };
  baseline?: string | false;
  update?: boolean;
  tolerance?: number;
  failStale?: boolean;
  strict?: boolean;
  allow?: OmissionKind[];
  out?: string;
  quiet?: boolean;
  verbose?: boolean;
  json?: boolean;
  junit?: string;
  markdown?: string;
  html?: string;
  github?: boolean;
}
