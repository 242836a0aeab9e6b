// From the settings and a launch file's entry to what `eclock dap` and `eclock ui` are given.

import { dirname, resolve } from "node:path";

/**
 * @typedef {{ cpu?: string, machine?: string }} Target
 * @typedef {Target & { dialect?: string, includeFolders?: string[], defines?: string[], allow?: string[] }} Settings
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
  const { cpu, machine, dialect, includeFolders, defines, allow } = settings;
  // The CPU of one could contradict the machine of the other, so the two come as a pair.
  const hasTarget = given.cpu || given.machine || given.args?.some((word) => /^--(cpu|machine)\b/.test(word));
  const target = hasTarget ? {} : { cpu, machine: machine && /[./\\]/.test(machine) ? absolute(machine) : machine };
  const defaults = Object.entries({ ...target, dialect, includeFolders: includeFolders?.map(absolute), defines, allow });
  return { ...Object.fromEntries(defaults.filter(([, value]) => value?.length)), ...given, cwd };
}

/** @param {Launch} launch */
export function commandLine({ program, cpu, machine, dialect, includeFolders = [], defines = [], allow = [] }) {
  return [
    ...Object.entries({ cpu, machine, dialect }).flatMap(([option, value]) => (value ? `--${option}=${value}` : [])),
    ...includeFolders.map((folder) => `-I${folder}`),
    ...defines.map((definition) => `-D${definition}`),
    ...allow.map((warning) => `--allow=${warning}`),
    "--",
    program,
  ];
}
