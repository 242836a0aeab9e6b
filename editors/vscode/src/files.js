// What a file's name and neighbours tell about it.

import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";

/** @param {string} folder @param {RegExp} pattern */
function holds(folder, pattern) {
  try {
    return readdirSync(folder).some((name) => pattern.test(name));
  } catch {
    return false;
  }
}

/** @param {string} text @param {string} operations */
const hasOperation = (text, operations) => new RegExp(String.raw`^(?!\*)[ \t]*(?:[\w.]+[: \t]+)?(?:${operations})\b`, "im").test(text);

/**
 * Whether a file is one of the `.s` and `.inc` files that are ours, for many other languages use those endings too.
 * @param {string} path @param {boolean} isOurWorkspace
 */
export function isAssembly(path, isOurWorkspace) {
  if (!/\.(s|inc)$/i.test(path)) return false;
  return isOurWorkspace || [dirname(path), dirname(dirname(path))].some((folder) => holds(folder, /\.asm$/i));
}

/**
 * What to run for a file: its CodeWarrior project's folder, or the file itself, or nothing if it is only a part.
 * @param {string} path
 */
export function programOf(path) {
  const isPart = /\.(inc|prm)$/i.test(path);
  const inner = [dirname(path), dirname(dirname(path))].find((folder) => /^(sources|prm)$/i.test(basename(folder)));
  if (inner) {
    const project = dirname(inner);
    const isWizards = holds(project, /^prm$|\.mcp$/i);
    const text = isPart ? "" : readFileSync(path, "latin1");
    if (hasOperation(text, "XREFB?|SECTION") && !hasOperation(text, "ABSENTRY")) return project;
    // A source with its own entry point is whole, and its neighbours may be other programs.
    if (hasOperation(text, "ABSENTRY") ? hasOperation(text, "XREFB?") : isWizards) return project;
  }
  return isPart ? undefined : path;
}
