// Finding the `eclock` command, and asking it questions.

import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { promisify } from "node:util";

const PATIENCE_MS = 20_000;
const UNKNOWN_CPU = 2;

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * The command's absolute path. Left to itself, Windows would also run an `eclock.exe` that lies in the workspace.
 * @param {string} setting A name, a path, or nothing.
 * @param {string | undefined} trustedFolder Where a relative path starts.
 */
export function findExecutable(setting, trustedFolder, environment = process.env) {
  const wanted = (setting || "eclock").replace(/^~(?=[/\\])/, homedir).replace(/^\$\{workspaceFolder\}/, ".");
  // An editor that was started from the desktop often lacks cargo's folder on its PATH.
  const usual = [...(environment.PATH ?? "").split(delimiter), join(environment.CARGO_HOME ?? join(homedir(), ".cargo"), "bin")];
  const folders = /[/\\]/.test(wanted) ? [trustedFolder ?? ""] : usual;
  const paths = isAbsolute(wanted) ? [wanted] : folders.filter(isAbsolute).map((folder) => resolve(folder, wanted));
  return paths.flatMap((path) => (process.platform === "win32" ? [`${path}.exe`, path] : path)).find(isExecutable);
}

/** @param {string} eclock @returns {Promise<{ name: string, cpu: string, summary: string }[]>} */
export async function listMachines(eclock) {
  const { stdout } = await promisify(execFile)(eclock, ["machines"], { timeout: PATIENCE_MS });
  return [...stdout.matchAll(/^(\S+) +(\S+) +(.*)$/gm)].map(([, name, cpu, summary]) => ({ name, cpu, summary }));
}

/**
 * Tries a launch without running it, so that the user gets a question in place of an error.
 * Any other failure is left for the real launch to report.
 * @param {string} eclock @param {object} launch @returns {Promise<boolean>}
 */
export function lacksCpu(eclock, launch) {
  const requests = Object.entries({ initialize: { adapterID: "eclock" }, launch, disconnect: {} }).map(([command, given], index) => {
    const text = JSON.stringify({ seq: index + 1, type: "request", command, arguments: given });
    return `Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`;
  });
  return new Promise((answer) => {
    const adapter = execFile(eclock, ["dap"], { timeout: PATIENCE_MS }, (_, stdout) => {
      answer(stdout.split(/Content-Length: \d+\r\n\r\n/).some((text) => errorId(text) === UNKNOWN_CPU));
    });
    adapter.stdin?.on("error", () => answer(false)).end(requests.join(""));
  });
}

/** @param {string} message @returns {number | undefined} */
function errorId(message) {
  try {
    return JSON.parse(message).body?.error?.id;
  } catch {
    return undefined;
  }
}
