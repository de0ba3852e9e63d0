import { InputError } from '../src/errors.js';
import type { CommandSpec, Flags } from './command.js';
import { fail, Interrupted } from './failure.js';
import { layOut } from './terminal/layout.js';
import { printJson, printMessage, printText, terminalWidth } from './terminal/print.js';
import { openProgress } from './terminal/progress.js';

/** How long a command may take to stop its workers and remove its partial files. */
const GRACE_MS = 500;

/** An error about a field that was thrown after loading, or in a thread, has no place yet. The scenario is read for it. */
async function withPlace(error: unknown, source: string | undefined, flags: Flags): Promise<unknown> {
  if (!(error instanceof InputError) || error.field === undefined) return error;
  const { PlacedError, placed } = await import('../src/scenario/origin.js');
  if (error instanceof PlacedError) return error;
  const [{ loadScenario }, { scenarioOptions }] = await Promise.all([
    import('../simulate/load.js'),
    import('./options.js'),
  ]);
  const loaded = await loadScenario(source ?? {}, scenarioOptions(flags)).catch(() => undefined);
  return placed(error, loaded?.scenario);
}

/** Runs a command, prints its outcome or its error, and ends the process. */
export async function runCommand(spec: CommandSpec, args: readonly string[], flags: Flags): Promise<never> {
  const progress = await openProgress();
  const controller = new AbortController();
  const { signal } = controller;
  // Results are printed before a report is drawn, so that its failure does not lose them.
  let isPrinted = false;
  const stop = (error: unknown): Promise<never> => {
    progress.close();
    return fail(signal.aborted ? signal.reason : error, flags.json === true && !isPrinted);
  };
  process.on('uncaughtException', stop);
  for (const name of spec.synchronous && flags.report === undefined ? [] : ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      controller.abort(new Interrupted('Interrupted.'));
      setTimeout(stop, GRACE_MS);
    });
  }

  try {
    const watch = { signal, onProgress: progress.update, onNotice: progress.notice };
    const finishReport =
      flags.report === undefined
        ? undefined
        : await (await import('./report/report.js')).planReport(flags.report, { spec, args, flags, signal });
    const outcome = await spec.run(args, flags, watch);
    const { output, page, text, failed, outOfReach } = outcome;
    signal.throwIfAborted();
    progress.close();
    const shown = page ? [layOut(page, terminalWidth()), ...(text ? [text] : [])].join('\n\n') : text;
    if (shown !== undefined && !flags.json) await printText(shown);
    else if (output) await printJson(output);
    isPrinted = true;
    const { warnings = [] } = (output ?? {}) as { warnings?: string[] };
    for (const warning of warnings) await printMessage(`warning: ${warning}`);
    await finishReport?.(outcome);
    return process.exit(outOfReach ? 3 : Number(failed === true));
  } catch (error) {
    return stop(await withPlace(error, spec.argument?.[0].includes('scenario') ? args[0] : undefined, flags));
  }
}
