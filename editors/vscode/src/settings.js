// The `eclock.*` settings, and the questions that fill them in.

import { commands, ConfigurationTarget, EventEmitter, QuickPickItemKind, window, workspace } from "vscode";
import { findExecutable, listMachines } from "./executable.js";

/** @import { QuickPickItem } from "vscode" */
/** @import { Settings, Target } from "./launch.js" */

/** The choice of a window that has no folder to keep it in. @type {Target} */
let unsaved = {};

/** @type {EventEmitter<void>} */
const changes = new EventEmitter();
export const onDidChangeSettings = changes.event;

export function watchSettings() {
  return workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration("eclock.cpu") || change.affectsConfiguration("eclock.machine")) unsaved = {};
    if (change.affectsConfiguration("eclock")) changes.fire();
  });
}

export const rootFolder = () => workspace.workspaceFolders?.[0]?.uri.fsPath;

/** @returns {Settings} */
export function settings() {
  const { cpu, machine, dialect, include, define, allow } = workspace.getConfiguration("eclock");
  return { cpu, machine, dialect, include, define, allow, ...unsaved };
}

const pathSetting = () => workspace.getConfiguration("eclock").get("path", "");

export const executable = () => findExecutable(pathSetting(), workspace.isTrusted ? rootFolder() : undefined);

/** Like `executable`, but tells the user what to do if there is none. */
export function requireExecutable() {
  const found = executable();
  if (found) return found;
  const message = pathSetting()
    ? `The setting eclock.path is "${pathSetting()}", but there is no such executable.`
    : 'The eclock command was not found. Install it with "cargo install --locked --path ." in its folder, or say where it is.';
  window.showWarningMessage(message, "Set Its Path", "Look Again").then((answer) => {
    if (answer === "Set Its Path") commands.executeCommand("workbench.action.openSettings", "eclock.path");
    if (answer === "Look Again") commands.executeCommand("eclock.restart");
  });
  return undefined;
}

/** Gives false if the user chose none. @param {string} eclock @param {string} title */
export async function chooseMachine(eclock, title) {
  const machines = (await listMachines(eclock)).filter(({ cpu }) => cpu !== "any");
  /** @type {(QuickPickItem & { target?: Target })[]} */
  const items = [...new Set(machines.map(({ cpu }) => cpu))].sort().flatMap((cpu) => [
    { label: cpu, kind: QuickPickItemKind.Separator },
    { label: cpu, description: "The CPU alone, with no board", target: { cpu, machine: "" } },
    ...machines
      .filter((machine) => machine.cpu === cpu && machine.name !== cpu)
      .map(({ name, summary }) => ({ label: name, description: summary, target: { cpu: "", machine: name } })),
  ]);
  if (settings().cpu || settings().machine) {
    items.push({ label: "", kind: QuickPickItemKind.Separator });
    items.push({ label: "None", description: "Let each source tell its CPU", target: { cpu: "", machine: "" } });
  }
  const placeHolder = workspace.workspaceFolders ? "The workspace's settings will remember it" : "This window will remember it";
  const choice = await window.showQuickPick(items, { title, placeHolder, matchOnDescription: true, ignoreFocusOut: true });
  if (choice?.target) await remember(choice.target);
  return Boolean(choice);
}

/** @param {Target} target */
async function remember(target) {
  const configuration = workspace.getConfiguration("eclock");
  if (workspace.workspaceFolders) {
    // The old one goes first, so that the two never contradict each other.
    for (const [key, value] of Object.entries(target).sort(([, a], [, b]) => a.length - b.length)) {
      const hidesUsers = configuration.inspect(key)?.globalValue ? "" : undefined;
      await configuration.update(key, value || hidesUsers, ConfigurationTarget.Workspace);
    }
  } else {
    unsaved = target;
    changes.fire();
  }
}
