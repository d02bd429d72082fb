// Prints the app's OpenAPI document. `app.listen({ port: 3000 })` would serve the routes.
import { createApp } from "./app.js";

async function main() {
  const app = await createApp();
  await app.ready();
  console.log(JSON.stringify(app.swagger(), undefined, 2));
}
void main();
