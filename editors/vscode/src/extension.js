// Joins the parts to the editor.

import { commands, env, languages, UIKind, Uri, window, workspace } from "vscode";
import { isAssembly } from "./files.js";
import { prepare, registerDebugger } from "./running.js";
import { Server } from "./server.js";
import { chooseMachine, requireExecutable, onDidChangeSettings, settings, watchSettings } from "./settings.js";
import { Workbench } from "./workbench.js";

/** @import { ExtensionContext, TextDocument } from "vscode" */

const server = new Server();
const workbench = new Workbench();

/** @param {ExtensionContext} context */
export function activate(context) {
  context.subscriptions.push(
    workbench,
    watchSettings(),
    onDidChangeSettings(() => server.followSettings()),
    workspace.onDidGrantWorkspaceTrust(() => server.followSettings()),
    workspace.onDidOpenTextDocument(onOpen),
    ...showMachine(),
    ...registerDebugger(),
    commands.registerCommand("eclock.restart", () => server.restart()),
    commands.registerCommand("eclock.openWorkbench", openWorkbench),
    commands.registerCommand("eclock.chooseMachine", async () => {
      const eclock = requireExecutable();
      if (eclock) await chooseMachine(eclock, "Which machine are the programs for?");
    }),
  );
  for (const document of workspace.textDocuments) onOpen(document);
}

export const deactivate = () => server.dispose();

/** The files that have been ours. One that comes back as plain text is so by the user's choice. @type {WeakSet<TextDocument>} */
const taken = new WeakSet();

/** @param {TextDocument} document */
function onOpen(document) {
  const { languageId, uri } = document;
  if (languageId === "eclock") {
    taken.add(document);
    if (uri.scheme === "file" || document.isUntitled) server.ensureStarted();
  } else if (languageId === "plaintext" && uri.scheme === "file" && !taken.has(document)) {
    const chosen = workspace.getConfiguration("eclock");
    const isOurWorkspace = ["cpu", "machine"].some((key) => chosen.inspect(key)?.workspaceValue);
    if (isAssembly(uri.fsPath, isOurWorkspace)) languages.setTextDocumentLanguage(document, "eclock");
  }
}

/** The machine's name in the status bar, while a source is in front. */
function showMachine() {
  const item = window.createStatusBarItem("machine");
  item.name = "eclock's Machine";
  item.tooltip = "Choose the machine that eclock assembles for and simulates";
  item.command = "eclock.chooseMachine";
  const update = () => {
    const { machine, cpu } = settings();
    item.text = `$(chip) ${machine || cpu || "Choose a machine"}`;
    if (window.activeTextEditor?.document.languageId === "eclock") item.show();
    else item.hide();
  };
  update();
  return [item, onDidChangeSettings(update), window.onDidChangeActiveTextEditor(update), workspace.onDidOpenTextDocument(update)];
}

async function openWorkbench() {
  const eclock = workspace.isTrusted && requireExecutable();
  if (!eclock) return;
  await workspace.saveAll();
  const launch = await prepare(eclock, {});
  if (!launch) return;
  const address = await workbench.open(eclock, launch);
  // An editor in a browser would send it through its own proxy, which the workbench refuses as a foreign host.
  if (env.uiKind === UIKind.Web) {
    const message = `The workbench is at ${address} on the computer that runs eclock.`;
    if (await window.showInformationMessage(message, "Copy Address")) await env.clipboard.writeText(address);
  } else {
    await env.openExternal(Uri.parse(address));
  }
}
