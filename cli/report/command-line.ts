import type { CommandSpec, Flags } from '../command.js';

/** These change no result. A queue's address may also hold a password. */
const LEFT_OUT = ['--queue', '--workers', '--force'];

function quotedForShell(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that gives the same results again, with its flags in the order of its help. */
export function commandLine(spec: CommandSpec, args: readonly string[], flags: Flags): string {
  const words = spec.flags
    .map(({ syntax }) => syntax.split(' ')[0])
    .filter((flag) => !LEFT_OUT.includes(flag))
    .flatMap((flag) => {
      const given = flags[flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase())];
      if (given === true) return [flag];
      return given === undefined || given === false ? [] : [given].flat().flatMap((value) => [flag, value]);
    });
  return ['disaster-mc', spec.name, ...args, ...words].map(quotedForShell).join(' ');
}
