// The parts of a board that the user works.

import { button, hex, make, setPressed, setText } from "./dom.js";

/** Long enough for the usual debouncing, in milliseconds. */
const SHORTEST_PRESS = 100;
/** The ET-3400's keys from the top left, and their commands by digit. */
const TRAINER_KEYS = [..."DEFABC7894561230", "reset"];
const TRAINER_COMMANDS = " ACCA ACCB PC INDEX CC SP RTI SS BR AUTO BACK CHAN DO EXAM FWD".split(" ");

/**
 * @typedef {object} Hand
 * @property {(value: number) => void} set
 * @property {() => number} get
 * @property {() => boolean} isRunning
 */

/**
 * It springs back, unless Shift is down or the machine is paused.
 * @param {string} name @param {number} value @param {Hand} hand @param {(Node | string)[]} face
 */
function key(name, value, hand, ...face) {
  const element = Object.assign(make("button", "key", ...face), { ariaLabel: name, value });
  let pressedAt = 0;
  let timer = 0;
  const press = (/** @type {KeyboardEvent | PointerEvent} */ { shiftKey }) => {
    clearTimeout(timer);
    const stays = shiftKey || !hand.isRunning();
    hand.set(stays && hand.get() === value ? 0 : value);
    pressedAt = stays ? 0 : performance.now();
  };
  const release = () => {
    const letGo = () => [0, value].includes(hand.get()) && hand.set(0);
    if (pressedAt) timer = setTimeout(letGo, pressedAt + SHORTEST_PRESS - performance.now());
    pressedAt = 0;
  };
  element.addEventListener("pointerdown", press);
  element.addEventListener("keydown", (event) => [" ", "Enter"].includes(event.key) && !event.repeat && press(event));
  for (const end of ["pointerup", "pointerleave", "keyup", "blur"]) element.addEventListener(end, release);
  return element;
}

/** @param {HTMLButtonElement[]} keys @param {number} columns @returns {Widget<number>} */
function pad(keys, columns) {
  const element = make("div", "pad", ...keys);
  element.style.setProperty("--columns", String(columns));
  const update = (/** @type {number} */ value) => {
    for (const key of keys) setPressed(key, Number(key.value) === value);
  };
  return { element, update };
}

/** @type {Record<string, (control: Control, hand: Hand) => Widget<number>>} */
export const CONTROLS = {
  button: ({ name }, hand) => pad([key(name, 1, hand)], 1),
  keypad: ({ words, columns }, hand) => pad(words.slice(1).map((word, index) => key(word, index + 1, hand, word)), columns),
  trainer({ words, columns }, hand) {
    const command = (/** @type {string} */ word) => make("small", "", TRAINER_COMMANDS[parseInt(word, 16)] ?? "");
    return pad(TRAINER_KEYS.map((word) => key(word, words.indexOf(word), hand, command(word), word.toUpperCase())), columns);
  },
  switch({ name }, hand) {
    const element = Object.assign(button("slide", "", () => hand.set(hand.get() ? 0 : 1)), { ariaLabel: name, title: name });
    return { element, update: (value) => setPressed(element, value === 1) };
  },
  knob({ name, most, isVolts }, hand) {
    const slider = Object.assign(make("input"), { type: "range", max: most, step: isVolts ? 10_000 : 1, ariaLabel: name });
    const dial = make("i", "dial");
    const reading = make("span");
    slider.addEventListener("input", () => hand.set(slider.valueAsNumber));
    const update = (/** @type {number} */ value) => {
      if (document.activeElement !== slider) slider.valueAsNumber = value;
      dial.style.rotate = `${(value / most) * 270 - 135}deg`;
      setText(reading, isVolts ? `${(value / 1e6).toFixed(2)} V` : `${value} °C`);
    };
    return { element: make("div", "turner", dial, reading, slider), update };
  },
  number({ name, most }, hand) {
    const element = Object.assign(make("input", "byte"), { ariaLabel: `${name}, in hex` });
    element.addEventListener("change", () => {
      const value = Number(`0x${element.value.trim().replace(/^(\$|0x)/, "")}`);
      if (value <= most) hand.set(value);
    });
    return { element, update: (value) => document.activeElement === element || (element.value = `$${hex(value)}`) };
  },
};
