import type { Contenders, TimingOptions } from '@tapwright/bench';
import { InputError } from '@tapwright/core';
import { parseQuantity } from '@tapwright/io/quantities';
import { parseCount } from './flag-values.ts';
import type { PluginFlags } from './plugins.ts';

export interface ContestFlags extends PluginFlags {
  readonly solvers?: string;
  readonly methods?: string;
  readonly timeout?: string;
  readonly repeats?: string;
}

const MOST_SECONDS = 1e6;

function namesIn(text?: string): Contenders['solvers'] {
  return text === 'all' ? text : text?.split(/[,\s]+/).filter(Boolean);
}

export function contestOf(flags: ContestFlags): Contenders & TimingOptions {
  const timeoutSeconds =
    flags.timeout === undefined ? undefined : parseQuantity('--timeout', flags.timeout, 'n');
  if (timeoutSeconds !== undefined && !(timeoutSeconds > 0 && timeoutSeconds <= MOST_SECONDS))
    throw new InputError(`--timeout is ${timeoutSeconds}. Give seconds above 0, up to ${MOST_SECONDS}.`);
  const repeats = flags.repeats === undefined ? undefined : parseCount('--repeats', flags.repeats, 0, 1000);
  return { solvers: namesIn(flags.solvers), methods: namesIn(flags.methods), timeoutSeconds, repeats };
}
