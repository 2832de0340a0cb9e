// Runs a web page's script on a stand-in for the browser, and prints its surfaces' pixels and its outline's pieces.
const [file, width, height] = process.argv.slice(2), html = require("fs").readFileSync(file, "utf8");
const outline = [];
let image, path = [];
const nothing = () => {};
const context = {
  scale: nothing, translate: nothing, drawImage: nothing, fill: nothing,
  putImageData: (given) => (image = given),
  beginPath: () => (path = []),
  moveTo: (x, y) => path.push([x, y]),
  lineTo: (x, y) => path.at(-1).push(x, y),
  stroke: () => outline.push(...path),
};
const element = () => ({
  clientWidth: +width, clientHeight: +height, getContext: () => context, addEventListener: nothing, setAttribute: nothing,
  textContent: html.match(/application\/json">(.*?)<\/script>/s)[1],
});
class ImageData {
  constructor(width, height) {
    Object.assign(this, { width, height, data: new Uint8ClampedArray(4 * width * height) });
  }
}
const document = { getElementById: element, querySelector: element, createElement: element, querySelectorAll: () => [] };
new Function("document", "ImageData", "devicePixelRatio", "onkeydown", "onresize", html.match(/<script>(.*)<\/script>/s)[1])(document, ImageData, 1);
console.log(JSON.stringify({ size: [image.width, image.height], pixels: Buffer.from(image.data).toString("base64"), outline }));
