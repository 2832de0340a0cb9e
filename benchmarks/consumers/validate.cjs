// Prints what the Khronos validator finds in a GLB file.
const content = new Uint8Array(require("fs").readFileSync(process.argv[2]));
require("gltf-validator").validateBytes(content).then((report) => console.log(JSON.stringify(report.issues)));
