// Firefox and WebKit behind one small interface. Playwright drives only its own builds of them, so
// the system's go through WebDriver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import puppeteer from "puppeteer-core";
import { which } from "../../scripts/lib/shell.js";
import { expect } from "./site.js";

export async function firefox() {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: which("firefox"),
    extraPrefsFirefox: { "ui.prefersReducedMotion": 1 },
  });
  const page = await browser.newPage();
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  await page.setViewport({ width: 1280, height: 800 });
  return {
    faults: () => faults,
    goto: (address) => page.goto(address),
    evaluate: (work, argument) => page.evaluate(work, argument),
    async touchAndDrag([x, y], down) {
      await page.touchscreen.touchStart(x, y);
      await page.touchscreen.touchMove(x, y + down);
      await page.touchscreen.touchEnd();
    },
    pdf: () => page.pdf(),
    close: () => browser.close(),
  };
}

/** Debian's packages webkit2gtk-driver, xvfb and xauth provide these. */
export const hasWebKit = Boolean(which("WebKitWebDriver") && which("xvfb-run"));

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Its driver makes no PDF, and moves a mouse where it is asked for a finger. */
export async function webKit() {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  const stop = () => process.kill(-driver.pid);
  const send = async (path, body, method = "POST") => {
    const options = { method, body: body && JSON.stringify(body) };
    const { value } = await (await fetch(`http://127.0.0.1:${port}${path}`, options)).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  let session;
  try {
    await expect(() => send("/status", undefined, "GET")).toPass({ timeout: 30_000 });
    session = `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
  } catch (problem) {
    stop();
    throw problem;
  }
  const evaluate = (work, argument = null) =>
    send(`${session}/execute/sync`, { script: `return (${work})(arguments[0])`, args: [argument] });
  return {
    faults: () => evaluate(() => self.faults),
    async goto(url) {
      await send(`${session}/url`, { url });
      await evaluate(() => {
        self.faults = [];
        for (const type of ["error", "unhandledrejection"])
          addEventListener(type, (event) => self.faults.push(`${event.message ?? event.reason}`));
      });
    },
    evaluate,
    touchAndDrag([x, y], down) {
      const actions = [
        { type: "pointerMove", x, y },
        { type: "pointerDown", button: 0 },
        { type: "pointerMove", x, y: y + down },
        { type: "pointerUp", button: 0 },
      ];
      const pointer = { type: "pointer", id: "pointer", actions };
      return send(`${session}/actions`, { actions: [pointer] });
    },
    close: () => send(session, undefined, "DELETE").finally(stop),
  };
}
