// The parts of a board that show something.

import { drawing, hex, hexBytes, make, redraw, setText } from "./dom.js";

/** Segments a to g and the point. */
const SEGMENTS = [
  "M7 4l2-2h12l2 2-2 2H9z", "M24 5l2 2v13l-2 2-2-2V7z", "M24 24l2 2v13l-2 2-2-2V26z", "M7 42l2-2h12l2 2-2 2H9z",
  "M6 24l2 2v13l-2 2-2-2V26z", "M6 5l2 2v13l-2 2-2-2V7z", "M7 23l2-2h12l2 2-2 2H9z", "M28 42a2 2 0 1 0 0-.01z",
];

/** The eye sees a lamp that is on for a quarter of the time as nearly full. @param {number} share */
const glow = (share) => String(share ** 0.25);

/** @param {number[]} rows */
function customCharacter(rows) {
  const { svg, paths } = drawing("0 0 5 8", 1);
  const dots = rows.flatMap((row, y) => [0, 1, 2, 3, 4].map((x) => (row & (16 >> x) ? `M${x} ${y}h.9v.9h-.9z` : "")));
  paths[0].setAttribute("d", dots.join(""));
  return svg;
}

/** @param {PartOf<"lcd">} part */
function lcdRows({ rows, codes, glyphs, cursor, underlines, blinks }) {
  return rows.map((text, row) => {
    const cells = [...text].map((character, column) => {
      const code = codes[row][column];
      const isCursor = cursor?.[0] === row && cursor[1] === column;
      const look = isCursor ? `${underlines ? "underlined" : ""} ${blinks ? "blinking" : ""}` : "";
      return make("span", look, code < 16 ? customCharacter(glyphs[code & 7]) : character);
    });
    const element = make("div", "", ...cells);
    element.style.setProperty("--across", String(cells.length));
    return element;
  });
}

/** @param {number[]} dsp @param {number} voice */
function voiceStrip(dsp, voice) {
  const [left, right, low, high, sample, , , , envelope] = dsp.slice(voice * 16);
  const level = make("div");
  level.style.height = `${envelope / 1.27}%`;
  const has = (/** @type {number} */ register, /** @type {string} */ name) =>
    make("span", (dsp[register] >> voice) & 1 ? "on" : "off", name);
  const readings = [hex(((high & 0x3f) << 8) | low, 4), hex(sample), hexBytes([left, right])];
  const rows = readings.map((text, index) => Object.assign(make("span", "", text), { title: ["Pitch", "Sample", "Volumes"][index] }));
  return make("div", "voice", make("b", "", `V${voice}`), make("div", "meter", level), ...rows, has(0x4d, "echo"), has(0x3d, "noise"));
}

/** @type {{ [Kind in Part["kind"]]: (part: PartOf<Kind>) => Widget<PartOf<Kind>> }} */
export const DISPLAYS = {
  lcd() {
    const glass = make("div", "glass");
    return { element: make("div", "bezel", glass), update: (part) => redraw(glass, part, () => lcdRows(part)) };
  },
  digits({ segments }) {
    const digits = segments.map(() => drawing("0 0 34 46", SEGMENTS.length));
    const paths = digits.flatMap((digit) => digit.paths);
    for (const [index, path] of paths.entries()) path.setAttribute("d", SEGMENTS[index % 8]);
    const element = Object.assign(make("div", "window", ...digits.map((digit) => digit.svg)), { role: "img" });
    const update = (/** @type {PartOf<"digits">} */ { segments, brightness, text }) => {
      element.ariaLabel = text;
      for (const [at, path] of paths.entries()) {
        const isLit = (segments[at >> 3] >> at % 8) & 1;
        path.style.setProperty("--glow", isLit ? glow(brightness[at]) : "0");
      }
    };
    return { element, update };
  },
  leds({ brightness }) {
    const lamps = brightness.map(() => make("i", "led"));
    const element = make("div", "lamps", ...lamps.map((lamp, bit) => make("span", "", lamp, String(bit))).reverse());
    element.role = "img";
    const update = (/** @type {PartOf<"leds">} */ { lit, brightness }) => {
      element.ariaLabel = `$${hex(lit)}`;
      for (const [bit, lamp] of lamps.entries()) {
        const isLit = (lit >> bit) & 1;
        lamp.style.setProperty("--glow", isLit ? glow(brightness[bit]) : "0");
      }
    };
    return { element, update };
  },
  rgb() {
    const element = make("i", "dome");
    const colour = (/** @type {number[]} */ shares) => `rgb(${shares.map((share) => 70 + 185 * Math.sqrt(share)).join(" ")})`;
    return { element, update: ({ brightness }) => element.style.setProperty("--colour", colour(brightness)) };
  },
  speaker() {
    const pitch = make("span");
    return { element: make("div", "cone", pitch), update: ({ hertz }) => setText(pitch, hertz ? `${hertz.toFixed(0)} Hz` : "") };
  },
  reading() {
    const element = make("div", "package");
    return { element, update: ({ text }) => setText(element, text) };
  },
  voices() {
    const element = make("div", "mixer");
    const strips = (/** @type {PartOf<"voices">} */ { dsp, ports }) => [
      ...Array.from({ length: 8 }, (_, voice) => voiceStrip(dsp, voice)),
      make("p", "off", "Under each voice: its pitch, sample and volumes"),
      make("p", "", `Ports to the SNES: ${hexBytes(ports)}`),
    ];
    return { element, update: (part) => redraw(element, part, () => strips(part)) };
  },
};
