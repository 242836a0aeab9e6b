// The language server's life.

import { window, workspace } from "vscode";
import { DidChangeConfigurationNotification, LanguageClient } from "vscode-languageclient/node";
import { requireExecutable, executable, settings } from "./settings.js";

/** @import { FileSystemWatcher, LogOutputChannel } from "vscode" */

export class Server {
  /** @type {LanguageClient | undefined} */
  #client;
  /** Made once, to outlive the restarts. @type {{ log: LogOutputChannel, watcher: FileSystemWatcher } | undefined} */
  #shared;
  /** @type {string | undefined} */
  #command;
  #isStarted = false;
  /** Starts and stops, which must not overlap. */
  #queue = Promise.resolve();

  /** Starts it when the first source is opened. */
  ensureStarted() {
    if (!this.#isStarted) this.restart();
  }

  restart() {
    this.#isStarted = true;
    const command = (this.#command = requireExecutable());
    return this.#enqueue(async () => {
      await this.#stop();
      if (command) await this.#start(command);
    });
  }

  followSettings() {
    if (this.#isStarted && executable() !== this.#command) return this.restart();
    return this.#enqueue(async () => {
      await this.#client?.sendNotification(DidChangeConfigurationNotification.type, { settings: { eclock: settings() } });
    });
  }

  async dispose() {
    await this.#enqueue(() => this.#stop());
    this.#shared?.log.dispose();
    this.#shared?.watcher.dispose();
  }

  /** @param {() => Promise<void>} step */
  #enqueue(step) {
    return (this.#queue = this.#queue.then(step).catch((error) => this.#shared?.log.error(error)));
  }

  /** @param {string} command */
  async #start(command) {
    const { log, watcher } = (this.#shared ??= {
      log: window.createOutputChannel("eclock", { log: true }),
      watcher: workspace.createFileSystemWatcher("**/*.{asm,ASM,a11,a12,inc,INC,s,S,h,H,prm,PRM}"),
    });
    const client = new LanguageClient("eclock", { command, args: ["lsp"] }, {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "eclock" })),
      initializationOptions: () => ({ eclock: settings() }),
      synchronize: { fileEvents: watcher },
      outputChannel: log,
    });
    await client.start();
    this.#client = client;
  }

  async #stop() {
    const client = this.#client;
    this.#client = undefined;
    if (client?.needsStop()) await client.stop();
  }
}
