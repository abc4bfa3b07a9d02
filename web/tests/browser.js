// Opens mpi-sim's pages in headless Chromium. `MPI_SIM` and `CHROMIUM` name the programs, if not the usual ones.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const program = process.env.MPI_SIM ?? "target/release/mpi-sim";
const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);

export async function start() {
  const args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run"];
  const browser = await chromium.launch({ executablePath, args });
  const folder = mkdtempSync(join(tmpdir(), "mpi-sim-"));
  return {
    /** Writes a command's page and opens it. `troubles` gathers its requests and errors. */
    async open(...words) {
      const file = join(folder, "page.html");
      execFileSync(program, [...words, "-o", file], { stdio: "pipe" });
      const [page, troubles, url] = [await browser.newPage(), [], pathToFileURL(file).href];
      page.on("request", (request) => request.url() === url || troubles.push(request.url()));
      page.on("console", (message) => troubles.push(message.text()));
      page.on("pageerror", (error) => troubles.push(error.message));
      const begun = performance.now();
      await page.goto(url);
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
      return { page, troubles, milliseconds: performance.now() - begun };
    },
    async stop() {
      await browser.close();
      rmSync(folder, { recursive: true });
    },
  };
}
