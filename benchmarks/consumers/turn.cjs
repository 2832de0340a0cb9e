// Opens a web page with the network off, drags across it, and prints what changed. A screenshot is left beside it.
const [file, executablePath] = process.argv.slice(2);
const greys = () => {
  const canvas = document.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return Array.from({ length: data.length / 28 }, (_, index) => (data[28 * index + 3] > 200 ? data[28 * index + 1] : 255));
};

(async () => {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await require("playwright-core").chromium.launch({ executablePath, args });
  const page = await browser.newPage({ offline: true, viewport: { width: 1000, height: 760 } });
  let errors = 0, requests = 0;
  page.on("pageerror", () => errors++);
  page.on("request", (request) => (requests += !/^(file|data):/.test(request.url())));
  await page.goto(require("url").pathToFileURL(file).href);
  const before = await page.evaluate(greys);
  await page.mouse.move(400, 380);
  await page.mouse.down();
  await page.mouse.move(560, 390, { steps: 4 });
  await page.mouse.up();
  await page.screenshot({ path: `${file}.png` });
  const after = await page.evaluate(greys);
  const share = (test) => after.filter(test).length / after.length;
  const changed = share((grey, index) => Math.abs(grey - before[index]) > 20);
  console.log(JSON.stringify({ changed, inked: share((grey) => grey < 70), errors, requests }));
  await browser.close();
})();
