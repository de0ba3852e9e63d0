import { checkOutput, writeOutput } from '../../files/output.js';
import { workerCount } from '../../simulate/jobs/chunks.js';
import type { RunOptions } from '../../simulate/jobs/job.js';
import { InputError, NoSolution } from '../../src/errors.js';
import { VERSION } from '../../src/version.generated.js';
import { dolmas } from './dolmas.js';
import { type Figure, judge, type Verdict } from './figure.js';
import { guasoniHuberman } from './guasoni-huberman.js';
import { replicationPage } from './markdown.js';
import { meyerheim } from './meyerheim.js';
import type { Omission, Paper } from './paper.js';
import { tsaiWachter } from './tsai-wachter.js';
import { wachter } from './wachter.js';
import { COMMANDS, type Commands, Workbench } from './workbench.js';

const PAPERS: readonly Paper[] = [meyerheim, dolmas, guasoniHuberman, wachter, tsaiWachter];

export interface PapersOptions extends Pick<RunOptions, 'signal' | 'workers' | 'onProgress'> {
  /** Writes the comparison as a Markdown page. */
  readonly out?: string;
  readonly force?: boolean;
}

export interface PaperCheck {
  name: string;
  passed: boolean;
  /** The name of its bundled scenario. */
  paper: string;
  place: string;
  /** The row or column of a table. */
  case?: string;
  quantity: string;
  /** As the paper prints it: digits, or the gist of a statement. */
  printed: string;
  /** Ours, in the printed units. */
  value: number | null;
  se?: number;
  verdict: Verdict;
  /** Why the verdict is not `matches`. */
  reason?: string;
}

export interface PapersOutput {
  format: 1;
  version: string;
  command: 'validate';
  warnings: string[];
  /** No check failed. */
  passed: boolean;
  papers: { name: string; title: string; notes: readonly string[]; leftOut: readonly Omission[] }[];
  checks: PaperCheck[];
}

function checkOf(paper: string, figure: Figure): PaperCheck {
  const { place, case: row, quantity, printed, ours, se } = figure;
  const judgement = judge(figure);
  return {
    name: `${paper}: ${[place, row, quantity].filter(Boolean).join('; ')}`,
    passed: judgement.verdict !== 'failed',
    paper,
    place,
    ...(row !== undefined && { case: row }),
    quantity,
    printed,
    value: ours !== undefined && Number.isFinite(ours) ? ours : null,
    ...(se !== undefined && { se }),
    ...judgement,
  };
}

/** A paper's economies all exist, so a refusal to solve one is a failed check, and the other papers still run. */
export async function checkPaper(
  paper: Paper,
  run: Workbench['run'] = {},
  commands: Commands = COMMANDS,
): Promise<PaperCheck[]> {
  try {
    const figures = await paper.figures(new Workbench(paper.name, commands, run));
    return figures.map((figure) => checkOf(paper.name, figure));
  } catch (error) {
    if (!(error instanceof NoSolution)) throw error;
    const unsolved = checkOf(paper.name, { place: 'Whole paper', quantity: 'a solution', printed: 'exists' });
    return [{ ...unsolved, reason: `The model was not solved: ${error.message}` }];
  }
}

/** Computes the numbers that five papers print, and judges each against the printed one. */
export async function validatePapers(options: PapersOptions = {}): Promise<PapersOutput> {
  const { out, signal, onProgress } = options;
  // Threads are first used late in the run, and a bad number of them should not wait for that.
  if (options.workers !== undefined) workerCount(options.workers);
  if (out !== undefined) {
    if (!/\.md$/i.test(out))
      throw new InputError('--out writes a Markdown page under --papers, so end its name in .md.');
    await checkOutput(out, options);
  }

  const total = PAPERS.reduce((sum, { cost }) => sum + cost, 0);
  const checks: PaperCheck[] = [];
  let spent = 0;
  for (const paper of PAPERS) {
    const report = (done: number): void => onProgress?.((spent + done * paper.cost) / total);
    checks.push(...(await checkPaper(paper, { signal, workers: options.workers, onProgress: report })));
    report(1);
    spent += paper.cost;
  }

  const output: PapersOutput = {
    format: 1,
    version: VERSION,
    command: 'validate',
    warnings: [],
    passed: checks.every(({ passed }) => passed),
    papers: PAPERS.map(({ name, title, notes, leftOut }) => ({ name, title, notes, leftOut })),
    checks,
  };
  if (out !== undefined) await writeOutput(out, replicationPage(output), options);
  return output;
}
