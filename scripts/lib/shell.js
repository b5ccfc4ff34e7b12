// Running other programs.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The checkout. */
export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Ends this script with a message.
 *
 * @param {string} message
 * @returns {never}
 */
export function quit(message) {
  console.error(message);
  process.exit(1);
}

/**
 * @param {'inherit' | 'ignore'} stdout
 * @returns {(command: string, ...args: string[]) => void} Runs a program in the checkout, and ends this
 *   script if it fails.
 */
function runner(stdout) {
  return (command, ...args) => {
    const { status, signal, error } = spawnSync(command, args, {
      cwd: ROOT,
      stdio: ['inherit', stdout, 'inherit'],
    });
    if (status !== 0) {
      quit(`Failed (${error?.message ?? signal ?? `exit ${status}`}): ${command} ${args.join(' ')}`);
    }
  };
}

export const run = runner('inherit');

/** Shows only its warnings and errors. */
export const runQuietly = runner('ignore');

/**
 * Runs them all, one on each core, and then ends this script if any has failed.
 *
 * @param {string[][]} commands
 */
export async function runAll(commands) {
  const waiting = [...commands];
  /** @type {string[]} */
  const failed = [];
  const work = async () => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const [status] = await once(spawn(next[0], next.slice(1), { cwd: ROOT, stdio: 'inherit' }), 'exit');
      if (status !== 0) {
        failed.push(`Failed: ${next.join(' ')}`);
      }
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (failed.length > 0) {
    quit(failed.join('\n'));
  }
}

/**
 * @param {string} command
 * @param {string[]} args
 * @returns {string} What it printed, or nothing if it failed.
 */
export function outputOf(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { cwd: ROOT, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : '';
}

/**
 * @param {string[]} names
 * @returns {string | undefined} The path of the first of these programs that is on PATH.
 */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}
