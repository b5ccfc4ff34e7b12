// Running other programs.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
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
 * Starts a program that gets a core only when nothing else wants it. It is ended if this script ends first.
 *
 * @param {string[]} command
 * @returns {() => Promise<void>} Waits for it, shows what it printed, and ends this script if it has failed.
 */
export function runWhenIdle(...command) {
  const folder = mkdtempSync(join(tmpdir(), 'sluice-log-'));
  const log = openSync(join(folder, 'log'), 'w');
  const [program, ...args] = [
    ...(outputOf('chrt', '--idle', '0', 'echo', 'yes') ? ['chrt', '--idle', '0'] : ['nice', '-n', '19']),
    ...command,
  ];
  const child = spawn(program, args, { cwd: ROOT, stdio: ['ignore', log, log], detached: true });
  const exited = once(child, 'exit');
  try {
    // Linux first shares the cores equally between groups, whatever their members' priorities, and each browser is one.
    writeFileSync(`/proc/${child.pid}/autogroup`, '19');
  } catch {
    // This system has no such groups.
  }
  ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, () => process.exit(1)));
  process.on('exit', () => {
    if (child.pid && child.exitCode === null && child.signalCode === null) {
      process.kill(-child.pid);
    }
    rmSync(folder, { recursive: true });
  });
  return async () => {
    const [status] = await exited;
    console.log(readFileSync(join(folder, 'log'), 'utf8'));
    if (status !== 0) {
      quit(`Failed: ${command.join(' ')}`);
    }
  };
}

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
