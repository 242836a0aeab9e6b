// F5, with or without a launch file.

import { debug, DebugAdapterExecutable, window } from "vscode";
import { lacksCpu } from "./executable.js";
import { programOf } from "./files.js";
import { withSettings } from "./launch.js";
import { chooseMachine, requireExecutable, rootFolder, settings } from "./settings.js";

/** @import { Launch } from "./launch.js" */

/** @type {string | undefined} */
let lastProgram;

/** The program in the editor. From an include, or from any other file, it is the one that ran last. */
function currentProgram() {
  const document = window.activeTextEditor?.document;
  const isOurs = document?.languageId.startsWith("eclock");
  if (isOurs && document?.isUntitled) {
    window.showInformationMessage("Save the file first, and then run it.");
    return undefined;
  }
  const program = (isOurs && document && programOf(document.uri.fsPath)) || lastProgram;
  if (!program) window.showInformationMessage("Open the program's main source, and then run it.");
  return (lastProgram = program);
}

/**
 * Completes a launch, asking for the machine if nothing tells the CPU. Gives nothing if the user has been told why not.
 * @template {Partial<Launch>} Given
 * @param {string} eclock @param {Given} given
 */
export async function prepare(eclock, given) {
  const program = given.program || currentProgram();
  if (!program) return undefined;
  const complete = () => withSettings({ ...given, program }, settings(), rootFolder());
  const launch = complete();
  if (launch.cpu || launch.machine || !(await lacksCpu(eclock, launch))) return launch;
  return (await chooseMachine(eclock, "Which machine is this program for?")) ? complete() : undefined;
}

export function registerDebugger() {
  return [
    debug.registerDebugConfigurationProvider("eclock", {
      resolveDebugConfiguration: (folder, given) => ({
        // The serial port is in the console.
        internalConsoleOptions: "openOnSessionStart",
        cwd: folder?.uri.fsPath,
        ...given,
        ...(given.type ? {} : { type: "eclock", request: "launch", name: "eclock" }),
      }),
      resolveDebugConfigurationWithSubstitutedVariables(_, given) {
        const eclock = requireExecutable();
        return eclock ? prepare(eclock, /** @type {typeof given & Partial<Launch>} */ (given)) : undefined;
      },
    }),
    debug.registerDebugAdapterDescriptorFactory("eclock", {
      createDebugAdapterDescriptor() {
        const eclock = requireExecutable();
        return eclock ? new DebugAdapterExecutable(eclock, ["dap"]) : undefined;
      },
    }),
  ];
}
