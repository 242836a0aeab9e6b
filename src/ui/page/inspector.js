// Registers, flags, memory, the stack and the devices' registers.

import { button, byId, hex, make, redraw, setPressed, setText } from "./dom.js";
import { notify, send, view } from "./link.js";
import { drawCode, visit } from "./sources.js";
import { addWatch, drawWatches } from "./watches.js";

const ROW_BYTES = 8;
const MAX_DEVICE_ROWS = 80;
/** @type {Machine} */ let machine;
/** @type {State} */ let latest;
/** The state at the stop before this one, against which changes are marked. @type {State} */ let before;
/** @type {Watch[]} */ let watches = [];
let tab = "memory";

/** @param {string} target */
function offerToSet(target) {
  byId("assign").value = `${target} = `;
  byId("assign").focus();
}

/** @param {string} text @param {boolean} hasChanged @param {string} target */
function cell(text, hasChanged, target) {
  const element = make("span", hasChanged ? "value changed" : "value", text);
  element.addEventListener("click", () => offerToSet(target));
  return element;
}

/** @param {Bytes} memory @param {Bytes | null} old */
function byteRows({ address, bytes, error }, old) {
  if (error) return [make("p", "dim", error)];
  return Array.from({ length: Math.ceil(bytes.length / ROW_BYTES) }, (_, index) => {
    const start = address + index * ROW_BYTES;
    const row = bytes.slice(index * ROW_BYTES, (index + 1) * ROW_BYTES);
    const cells = row.map((byte, at) =>
      cell(hex(byte), (old?.bytes[start + at - old.address] ?? byte) !== byte, `*$${hex(start + at)}`),
    );
    const text = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : "·")).join("");
    return make("div", "bytes", make("span", "dim", hex(start, 4)), ...cells, make("span", "dim", text));
  });
}

/** @param {[number, number][]} values */
function deviceRows(values) {
  const wanted = byId("filter").value.trim().toUpperCase();
  const found = [...machine.devices.entries()].filter(([, { name, bits }]) =>
    [name, ...bits.map(([, bit]) => bit)].some((known) => known.toUpperCase().includes(wanted)),
  );
  const rows = found.slice(0, MAX_DEVICE_ROWS).map(([index, { name, isWord, bits }]) => {
    const [address, value] = values[index];
    const shown = cell(`$${hex(value, isWord ? 4 : 2)}`, (before.devices?.[index][1] ?? value) !== value, name);
    const chips = bits.map(([number, bit]) => make("span", (value >> number) & 1 ? "bit set" : "bit", bit));
    const head = make("div", "", make("span", "dim", `${hex(address, 4)} `), make("b", "", name), shown);
    return make("div", "device", head, make("div", "bits", ...chips));
  });
  const left = found.length - rows.length;
  return [...rows, make("p", "dim", left ? `${left} more: type part of a name` : rows.length ? "" : "There are none")];
}

function draw() {
  const { registers, memory, stack, devices } = latest;
  redraw(byId("registers"), [registers, before.registers], () =>
    registers.map(({ name, bits, value }, index) => {
      const shown = cell(hex(value, bits / 4), value !== before.registers[index].value, name);
      return Object.assign(make("div", "", make("span", "dim", name.toUpperCase()), shown), { id: `register-${name}`, title: value });
    }),
  );
  const [flags, oldFlags] = [latest, before].map((state) => state.registers.at(-1)?.value ?? 0);
  redraw(byId("flags"), [flags, oldFlags], () =>
    [...machine.flags].map((letter, index) => {
      const mask = letter === "-" ? 0 : 0x80 >> index;
      return make("span", `bit ${flags & mask ? "set" : ""} ${(flags ^ oldFlags) & mask ? "changed" : ""}`, letter);
    }),
  );
  const element = byId("view");
  if (tab === "code") drawCode(element, latest);
  if (tab === "watches") drawWatches(element, watches);
  if (tab === "memory" && memory) redraw(element, [memory, before.memory], () => byteRows(memory, before.memory));
  if (tab === "devices" && devices) redraw(element, [devices, byId("filter").value], () => deviceRows(devices));
  if (tab === "stack") {
    const frames = () => stack.frames.map(({ text, place }) => button("frame", text, () => visit(place)));
    const heading = stack.frames.length ? "Calls, the latest first" : "No call is under way";
    redraw(element, stack, () => [...byteRows(stack, before.stack), make("p", "dim", heading), ...frames()]);
  }
}

/** @param {Machine} loaded @param {State} state */
export function load(loaded, state) {
  machine = loaded;
  latest = state;
  before = state;
  byId("address").value ||= `$${hex(state.registers[0].value, 4)}`;
  view.memory = byId("address").value;
}

/** @param {State} state @param {Answer} answer */
export function update(state, answer) {
  watches = answer.watches;
  if (state.cycle !== latest.cycle) before = latest;
  latest = state;
  setText(byId("cpu"), `${machine.cpu} at ${state.hertz / 1e6} MHz`);
  draw();
}

const choosers = byId("views").querySelectorAll("button");

/** @param {string} name */
function choose(name) {
  tab = name;
  for (const chooser of choosers) setPressed(chooser, chooser.value === tab);
  for (const [id, owner] of [["address", "memory"], ["filter", "devices"], ["new-watch", "watches"]]) byId(id).hidden = tab !== owner;
  view.devices = tab === "devices";
  send();
}

for (const chooser of choosers) chooser.addEventListener("click", () => choose(chooser.value));
byId("watch").addEventListener("click", () => {
  const target = byId("assign").value.replace(/=\s*$/, "");
  if (!target.trim()) return notify("Click a byte or a device's register first, or type a name");
  // What is set is the byte `*address`, and what is watched is its address.
  addWatch("write", target.replace(/^\*/, ""), () => {
    byId("assign").value = "";
    choose("watches");
  });
});
byId("address").addEventListener("input", () => {
  view.memory = byId("address").value || "pc";
  send();
});
byId("filter").addEventListener("input", () => send());
byId("assign").addEventListener("keydown", ({ key }) => {
  if (key !== "Enter") return;
  const [, target, value] = byId("assign").value.match(/^([^=]+)=(.+)$/) ?? [];
  if (!target) return notify("Write a register, a label or *address, then = and a value");
  send({ do: "set", target: target.trim(), value: value.trim() }, ({ error }) => {
    if (!error) byId("assign").value = "";
  });
});
