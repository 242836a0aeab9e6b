// Plays the SNES's frames and a speaker's note. A browser makes no sound until the user has asked for it.

import { byId, setPressed } from "./dom.js";
import { view } from "./link.js";

const FRAMES_A_SECOND = 32_000;
/** In seconds: enough to ride out a late answer, and the most by which the sound may trail the board. */
const LEAD = 0.12;
const MAX_LEAD = 0.6;
/** @type {{ context: AudioContext, tone: OscillatorNode, volume: GainNode } | undefined} */
let audio;
let playedUntil = 0;

byId("listen").addEventListener("click", () => {
  setPressed(byId("listen"), (view.listens = !view.listens));
  if (audio) return;
  const context = new AudioContext({ sampleRate: FRAMES_A_SECOND });
  audio = { context, tone: new OscillatorNode(context, { type: "square" }), volume: new GainNode(context, { gain: 0 }) };
  audio.tone.connect(audio.volume).connect(context.destination);
  audio.tone.start();
});

/** @param {State | null} state */
export function update(state) {
  if (!audio) return;
  const { context, tone, volume } = audio;
  const hertz = state?.parts.find((part) => part.kind === "speaker")?.hertz ?? 0;
  const isHeard = view.listens && state?.isRunning && hertz > 0 && hertz < FRAMES_A_SECOND / 2;
  volume.gain.value = isHeard ? 0.05 : 0;
  if (isHeard) tone.frequency.value = hertz;
  if (!state?.sound.length || playedUntil > context.currentTime + MAX_LEAD) return;

  const buffer = context.createBuffer(2, state.sound.length / 2, FRAMES_A_SECOND);
  const sides = [buffer.getChannelData(0), buffer.getChannelData(1)];
  for (const [index, sample] of state.sound.entries()) sides[index % 2][index >> 1] = sample / 32768;
  const source = new AudioBufferSourceNode(context, { buffer });
  if (playedUntil < context.currentTime) playedUntil = context.currentTime + LEAD;
  source.connect(context.destination);
  source.start(playedUntil);
  playedUntil += buffer.duration;
}
