// Colours a line of any dialect by its shape alone.

import { make } from "./dom.js";

const TOKEN = /(;.*|^\s*\*.*|\/\/.*)|("[^"]*"|'[^']*')|(\$[\da-f]+|%[01]+|\d\w*)|([a-z_.@][\w.@]*:?)|\s+|./gi;
/** Motorola's comments need no sign. One starts after a wide gap behind the operand, or a wider one if there is none. */
const BEFORE_PLAIN_COMMENT = /^[\w.@:]*\s+[a-z][\w.]*(?:\s{12,}|\s{1,11}[^\s;"'/]*[\w*\])](?:\s{2,}|\t))(?=\w)/i;

/** @param {string} line @returns {(Node | string)[]} */
export function highlight(line) {
  const end = line.match(BEFORE_PLAIN_COMMENT)?.[0].length;
  let hasOperation = false;
  const tokens = [...line.slice(0, end).matchAll(TOKEN)];
  const code = tokens.map(({ 0: text, 1: comment, 2: string, 3: number, 4: word, index }) => {
    if (comment || string || number) return make("span", comment ? "comment" : string ? "string" : "number", text);
    if (!word || hasOperation) return text;
    hasOperation = index > 0 && !word.endsWith(":");
    return make("span", hasOperation ? "operation" : "label", text);
  });
  return end ? [...code, make("span", "comment", line.slice(end))] : code;
}
