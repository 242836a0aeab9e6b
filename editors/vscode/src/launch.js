// From the settings and a launch file's entry to what `eclock dap` and `eclock ui` are given.

import { dirname, resolve } from "node:path";

/**
 * @typedef {{ cpu?: string, machine?: string }} Target
 * @typedef {Target & { dialect?: string, include?: string[], define?: string[], allow?: string[] }} Settings
 * @typedef {Settings & { program: string, cwd?: string, args?: string[] }} Launch
 */

/**
 * Fills in from the settings whatever `given` leaves out.
 * @template {Launch} Given
 * @param {Given} given @param {Settings} settings
 * @param {string | undefined} root Where the settings' paths start, as they do for the language server.
 * @returns {Given}
 */
export function withSettings(given, settings, root) {
  const cwd = given.cwd ?? root ?? dirname(given.program);
  /** @param {string} path */
  const absolute = (path) => resolve(root ?? cwd, path);
  const { cpu, machine, dialect, include, define, allow } = settings;
  // The CPU of one could contradict the machine of the other, so the two come as a pair.
  const hasTarget = given.cpu || given.machine || given.args?.some((word) => /^--(cpu|machine)\b/.test(word));
  const target = hasTarget ? {} : { cpu, machine: machine && /[./\\]/.test(machine) ? absolute(machine) : machine };
  const defaults = Object.entries({ ...target, dialect, include: include?.map(absolute), define, allow });
  return { ...Object.fromEntries(defaults.filter(([, value]) => value?.length)), ...given, cwd };
}

/** @param {Launch} launch */
export function commandLine({ program, cpu, machine, dialect, include = [], define = [], allow = [] }) {
  return [
    ...Object.entries({ cpu, machine, dialect }).flatMap(([option, value]) => (value ? `--${option}=${value}` : [])),
    ...include.map((folder) => `-I${folder}`),
    ...define.map((definition) => `-D${definition}`),
    ...allow.map((warning) => `--allow=${warning}`),
    "--",
    program,
  ];
}
