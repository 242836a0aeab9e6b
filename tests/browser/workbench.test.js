import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { example, launch, open } from "./support.js";

const SWITCH = example("dragon12-switch.asm");
let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

function scenario(name, opening, body) {
  test(name, async () => {
    const bench = await open(browser, ...opening);
    const sees = (selector, hasText) => bench.page.locator(selector, { hasText }).first().waitFor();
    try {
      await body({ ...bench, sees });
      assert.deepEqual(bench.faults, []);
    } finally {
      await bench.close();
    }
  });
}

scenario("a switch changes the LEDs, the LCD and a trace", [SWITCH, "dragon12"], async ({ page, sees }) => {
  await page.click("#run");
  await sees(".glass", "Hello");
  await page.selectOption("#pin", "PB0");
  await sees('.lamps[aria-label="$00"]');
  await page.getByLabel("SW5").hover();
  await page.mouse.down();
  await sees(".glass", "SW5 is down");
  await sees('.lamps[aria-label="$55"]');
  await page.mouse.up();
  await sees(".glass", "Hello");
  await page.click("#run");
  await sees("#status", "Paused");
  await page.selectOption("#span", "10000000000");
  await sees('.trace path[d*="V18"][d*=" 18h"]');
});

scenario("a breakpoint, a step back and the timeline", [SWITCH, "dragon12"], async ({ page, sees }) => {
  await page.locator(".rows .row", { hasText: "CLRB" }).locator(".margin").click();
  await page.keyboard.press("F5");
  await sees("#status", "At a breakpoint");
  await sees(".rows .current", "CLRB");
  await sees("#register-x .changed", /C0/);
  await page.keyboard.press("F7");
  await sees(".rows .current", "#set_up");
  await sees("#register-x", "0000");
  await page.fill("#timeline", "0");
  await sees(".rows .current", /C000 CF40002start:/);
  await page.fill("#assign", "a = $5A");
  await page.keyboard.press("Enter");
  await sees("#register-a", "5A");
  await page.locator("#view .value").nth(8).click();
  await page.keyboard.type("$77\n");
  await sees("#view .bytes", /^C00877/);
  await page.click("#views [value=devices]");
  await page.fill("#filter", "ddrb");
  await page.keyboard.press("F11");
  await page.keyboard.press("F11");
  await sees(".device", /DDRB\$FF/);
  await page.getByLabel("Enlarge the logic analyser").click();
  assert.equal(await page.isVisible("#inspector"), false);
});

scenario("the terminal sends keys and shows answers", [example("hc11-evbu-codes.asm"), "hc11-evbu"], async ({ page, sees }) => {
  await page.click("#run");
  await page.click("#terminal");
  await page.keyboard.type("Az");
  await sees("#terminal", /41[^]*7A/);
});

scenario("an error is mended in the editor", [" ORG $C000\n LDAA #1\n INCAA\n BRA *\n", "hc11"], async ({ page, file, sees }) => {
  await sees(".row.error .remark", "INCAA");
  await sees("#status", "has errors");
  await page.keyboard.press("End");
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Control+s");
  await sees(".rows .row", /C002 4C2 INCA$/);
  assert.equal(await page.locator(".error").count(), 0);
  assert.equal(readFileSync(file, "utf8"), " ORG $C000\n LDAA #1\n INCA\n BRA *\n");
});

scenario("a change on disk is loaded, and is never overwritten", [" ORG $C000\n NOP\n", "hc11"], async ({ page, file, sees }) => {
  await sees(".rows .current", "NOP");
  writeFileSync(file, " ORG $C000\n CLRA\n");
  await sees(".rows .current", "CLRA");
  await page.focus("textarea");
  await page.keyboard.type("mine");
  writeFileSync(file, " ORG $C000\n TSTB ; theirs\n");
  await sees("#conflict");
  await page.click("#save");
  await sees("#notice", "changed on disk");
  assert.match(readFileSync(file, "utf8"), /theirs/);
  assert.match(await page.inputValue("textarea"), /mine/);
  await page.click("#reload");
  await sees(".rows .row", "theirs");
});

scenario("errors show while typing, and nothing is saved", [" ORG $C000\n LDAA #1    the count\n", "hc11"], async ({ page, file, sees }) => {
  await sees(".rows .comment", /^the count$/);
  await page.focus("textarea");
  await page.keyboard.press("Control+End");
  await page.keyboard.type(" INCAA");
  await sees(".row.error .remark", "INCAA");
  await sees("#problems", "program.asm:3");
  await page.keyboard.press("Backspace");
  await page.locator("#problems button").waitFor({ state: "detached" });
  assert.equal(await page.locator(".error").count(), 0);
  assert.doesNotMatch(readFileSync(file, "utf8"), /INCA/);
});

const COUNTS = " ORG $C000\n CLRA\nloop INCA\n STAA count\n BRA loop\ncount FCB 0\n";
scenario("a watchpoint stops at a write, and a breakpoint at its condition", [COUNTS, "hc11"], async ({ page, sees }) => {
  await page.locator("#view .value").nth(7).click();
  await page.click("#watch");
  await sees(".watch", /Write to \$C007C007 00/);
  await page.click("#run");
  await sees("#ending", "At a watchpoint: $C007 (count) was written by $C002");
  await sees(".watch", "C007 01");
  await page.getByLabel("Remove $C007").click();
  await page.selectOption("#watch-kind", "reach");
  await page.fill("#watched", "loop if a == 9");
  await page.keyboard.press("Enter");
  await page.click("#run");
  await sees("#status", "At a breakpoint");
  await sees("#register-a", "09");
});

const LONG = ` ORG $C000\n${Array.from({ length: 5000 }, (_, index) => `L${index + 2} NOP\n`).join("")}`;
scenario("a long file is edited through the lines in sight", [LONG, "hc11"], async ({ page, file, sees }) => {
  const scrollTo = (line) => page.locator(".editor:visible").evaluate((it, line) => (it.scrollTop = line * 18), line);
  const row = (line) => page.locator(".rows .row", { hasText: `L${line} NOP` });
  const clickAfter = async (line) => {
    const { x, y } = await row(line).boundingBox();
    await page.mouse.click(x + 450, y + 9);
  };
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const saves = async (text) => {
    await press("Control+s");
    await sees("#files", /^[^•]*$/);
    assert.ok(readFileSync(file, "utf8") === text);
  };
  await sees(".rows .current", "L2 NOP");
  await scrollTo(2500);
  await row(2512).locator(".margin").click();
  await clickAfter(2510);
  await page.keyboard.type(" ; one\n CLRA");
  assert.ok((await page.locator(".rows .row").count()) < 100);
  assert.ok((await page.inputValue("textarea")).split("\n").length < 400);
  await sees(".rows .break", "L2512 NOP");
  await press(...Array(200).fill("ArrowDown"), "End", "Tab");
  await scrollTo(4000);
  await clickAfter(4010);
  await page.keyboard.type(" ; two");
  await press("Control+Home", "Tab");
  await saves(`\t${LONG}`.replace("L2510 NOP", "$& ; one\n CLRA").replace("L2710 NOP", "$&\t").replace("L4010 NOP", "$& ; two"));
  await press("Control+z", "Control+z");
  await sees(".rows .row", /L4010 NOP$/);
  await press(...Array(20).fill("Control+z"));
  await saves(LONG);
  await press("Control+y");
  await sees(".rows .row", "L2510 NOP ;");
  await press("PageDown", "PageDown", "PageUp", "End", "!");
  await sees(".rows .row", /L25[2-4]\d NOP!/);
  await press("Control+a");
  await page.keyboard.type(" NOP");
  await saves(" NOP");
});

const MARKUP = "<img src=x>";
const SAYS_MARKUP = ` ORG $100\n LDX #text\n JSR $FFCA\n BRA *\ntext FCC "${MARKUP}"\n FCB 4\n`;
scenario("markup stays text", [SAYS_MARKUP, "hc11-evbu", `${MARKUP}.asm`], async ({ page, sees }) => {
  await page.click("#run");
  for (const panel of ["#terminal", "#files", ".rows"]) await sees(panel, MARKUP);
  assert.equal(await page.locator("main img").count(), 0);
});

scenario("a program with no source is disassembled", ["S106C0004F20FECC\nS903C0003C\n", "hc11", "a.s19"], async ({ page, sees }) => {
  await sees(".disassembly .current", /CLRA/i);
  await page.click("#step");
  await sees(".disassembly .current", /BRA/i);
});

scenario("the SNES's voices move, and its sound arrives", [example("spc700-tune.asm"), "snes-apu"], async ({ page, sees }) => {
  await page.click("#listen");
  await page.click("#run");
  const isLoud = async (response) => (await response.json()).state.sound.some((sample) => sample > 500);
  await page.waitForResponse((response) => response.url().endsWith("/state") && isLoud(response));
  await sees('.meter div:not([style="height: 0%;"])');
  assert.equal(await page.locator(".voice").count(), 8);
});
