// Talking to the server, one request at a time so that commands and answers keep their order.

import { byId } from "./dom.js";

/** @type {View} */
export const view = { build: 0, serial: 0, memory: "pc", devices: false, pins: [], span: 1e9, listens: false };

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
/** @type {(answer: Answer) => void} */
let show = () => {};
let isRunning = false;
let timer = 0;
let noticeTimer = 0;

/** @param {string} message */
export function notify(message) {
  const notice = byId("notice");
  notice.textContent = message;
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), 5000);
}

/** @param {Command | null} command @param {(answer: Answer) => void} [first] */
async function ask(command, first) {
  clearTimeout(timer);
  const asked = fetch("state", { method: "POST", body: JSON.stringify({ command, view }) });
  /** @type {Answer | null} */
  const answer = await asked.then((response) => response.json()).catch(() => null);
  isRunning = answer?.state?.isRunning ?? false;
  // What a command has set going is looked at without delay.
  timer = setTimeout(send, isRunning ? (command ? 5 : 30) : 300);
  if (!answer) return notify("eclock has ended. Copy any edits that are not saved, and start it again.");
  view.build = answer.build;
  view.serial = answer.state?.serialTotal ?? 0;
  if (answer.error) notify(answer.error);
  first?.(answer);
  show(answer);
}

/**
 * Sends a command, if any, and shows the answer, which `first` sees before the rest of the page.
 * @param {Command | null} command @param {(answer: Answer) => void} [first]
 */
export function send(command = null, first) {
  return (queue = queue.then(() => ask(command, first)).catch(reportError));
}

/** @param {(answer: Answer) => void} onAnswer */
export function connect(onAnswer) {
  show = onAnswer;
  send();
}
