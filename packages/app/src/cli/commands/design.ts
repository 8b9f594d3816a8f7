import { formatDesign } from '@tapwright/io/designs';
import { requireWritable, writeText } from '@tapwright/io/node';
import { describeMiss, type Design, type Plugin, type Spec } from '@tapwright/problems';
import { design } from '../../design.ts';
import { exitCodes } from '../exit-codes.ts';
import { loadPlugins, type PluginFlags } from '../plugins.ts';
import { openProgressLine } from '../progress-line.ts';
import { type SpecFlags, specFrom } from '../spec-source.ts';
import { formatSummary } from '../summary.ts';

export interface DesignFlags extends SpecFlags, PluginFlags {
  readonly out?: string;
  readonly json?: boolean;
}

/** `undefined` if Ctrl-C stopped it. A second Ctrl-C ends the process as usual. */
async function designUntilInterrupted(spec: Spec, plugins: readonly Plugin[]): Promise<Design | undefined> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  const line = openProgressLine();
  process.once('SIGINT', interrupt);
  try {
    return await design(spec, { signal: controller.signal, onProgress: line.update, plugins });
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    throw error;
  } finally {
    process.off('SIGINT', interrupt);
    line.close();
  }
}

export async function runDesign(source: string, flags: DesignFlags): Promise<number> {
  const { out, json } = flags;
  const spec = await specFrom(source, flags);
  if (out !== undefined) await requireWritable(out, source);
  const result = await designUntilInterrupted(spec as Spec, await loadPlugins(flags));
  if (!result) {
    console.error('Interrupted. Nothing was written.');
    return exitCodes.interrupted;
  }

  if (out !== undefined) await writeText(out, formatDesign(result));
  const saved = out === undefined ? 'Add --out FILE to save the coefficients.' : `Wrote ${out}.`;
  process.stdout.write(json ? formatDesign(result) : `${formatSummary(result)} ${saved}\n`);
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  for (const check of result.checks) if (!check.met) console.error(`missed: ${describeMiss(check)}`);
  return exitCodes[result.status];
}
