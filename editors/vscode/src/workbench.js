// The one `eclock ui` of a window.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { commandLine } from "./launch.js";

/** @import { ChildProcess } from "node:child_process" */
/** @import { Launch } from "./launch.js" */

export class Workbench {
  /** @type {{ key: string, server: ChildProcess, address: Promise<string> } | undefined} */
  #current;

  /**
   * The address of a workbench for the program. One that serves another program is ended.
   * @param {string} eclock @param {Launch} launch
   */
  open(eclock, launch) {
    const args = ["ui", "--no-open", ...commandLine(launch)];
    const key = JSON.stringify([eclock, args]);
    if (this.#current?.key === key) return this.#current.address;
    this.dispose();
    const server = spawn(eclock, args, { cwd: launch.cwd, stdio: ["ignore", "pipe", "pipe"] });
    /** @type {Promise<string>} */
    const address = new Promise((resolve, reject) => {
      let stderr = "";
      server.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
      createInterface(server.stdout).once("line", resolve);
      server.on("error", reject).on("close", () => {
        if (this.#current?.server === server) this.#current = undefined;
        reject(new Error(stderr.trim() || "The workbench ended before it was ready."));
      });
    });
    this.#current = { key, server, address };
    return address;
  }

  dispose() {
    this.#current?.server.kill();
    this.#current = undefined;
  }
}
