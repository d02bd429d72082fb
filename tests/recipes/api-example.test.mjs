import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Window } from "happy-dom";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMAND, createProject, repository } from "../support/project.mjs";

const example = join(repository, "examples/api");
const paths = ["tsconfig.json", ...readdirSync(join(example, "src")).map((name) => `src/${name}`)];
const project = createProject(
  {
    ...Object.fromEntries(paths.map((path) => [path, readFileSync(join(example, path))])),
    "package.json": { type: "module" },
  },
  {
    compiler: "7",
    packages: [
      ...["hono", "@hono/standard-validator", "decimal.js", "luxon", "@types/luxon"],
      ...["react", "@types/react", "react-hook-form", "@hookform/resolvers"],
    ],
  },
);
const build = project.node([COMMAND, "build"]);
const load = (file) => import(pathToFileURL(project.path(`dist/${file}`)));

async function client() {
  const app = (await load("app.js")).createApp(async () => "the hash");
  return async (url, body) => {
    const isJson = body !== undefined && !(body instanceof FormData);
    const request = isJson
      ? { headers: { "content-type": "application/json" }, body: JSON.stringify(body) }
      : { body };
    const response = await app.request(url, { method: body ? "POST" : "GET", ...request });
    const json = await response.json();
    return response.status === 400 ? json.error.map(({ path, message }) => `${path}: ${message}`) : json;
  };
}

test("it builds without a warning", () => assert.equal([build.status, build.output], [0, ""]));

test("a booking has exact money, ordered days and no password hash", async () => {
  const send = await client();
  const guest = { id: 1, email: "ada@example.org" };
  assert.equal(
    await send("/guests", { email: " Ada@Example.org", password: "12345678", repeated: "12345678" }),
    guest,
  );

  const stay = { from: "2024-02-28", until: "2024-03-02", perNight: "0.10" };
  const booking = { ...stay, guest, total: "0.30" };
  assert.equal(await send("/bookings", { ...stay, guestId: 1 }), booking);
  assert.equal(await send("/bookings", { ...stay, guestId: 1, until: stay.from }), [
    "until: must be after the arrival",
  ]);
  assert.equal(await send("/bookings", { ...stay, guestId: 1, perNight: "1e9" }), [
    "perNight: must be an amount such as 12.50",
  ]);

  assert.equal(await send("/bookings?minTotal=0.30&limit=&utm=1"), [booking]);
  assert.equal(await send("/bookings?minTotal=0.31"), []);
  assert.equal(await send("/bookings?limit=101"), ["limit: must be at most 100"]);
});

test("a photo is uploaded with a form", async () => {
  const send = await client();
  const upload = (fields) => {
    const form = new FormData();
    for (const [name, value] of Object.entries(fields)) form.set(name, value);
    return send("/photos", form);
  };
  const file = new File(["abc"], "sea.png", { type: "image/png" });
  assert.equal(await upload({ file, caption: " Sea ", isPublic: "on" }), {
    caption: "Sea",
    isPublic: true,
    name: "sea.png",
    bytes: 3,
  });
  assert.is((await upload({ file })).isPublic, false);
  assert.equal(await upload({ file: new File(["a"], "a.txt", { type: "text/plain" }) }), [
    "file: must be an image",
  ]);
  assert.equal(await upload({ caption: "None" }), ["file: is required"]);
});

test("the sign-up form shows each fault at its field, in two languages", async () => {
  const window = new Window();
  Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
  globalThis.HTMLElement = window.HTMLElement;
  globalThis.navigator ??= window.navigator;
  const { act, createElement } = await import("react");
  const { createRoot } = await import("react-dom/client");
  const { SignUpForm } = await load("sign-up-form.js");

  async function submit(language, values) {
    const page = window.document.body.appendChild(window.document.createElement("div"));
    let sent;
    await act(() =>
      createRoot(page).render(createElement(SignUpForm, { language, onSignUp: (form) => (sent = form) })),
    );
    const fire = (target, type) =>
      act(async () => target.dispatchEvent(new window.Event(type, { bubbles: true, cancelable: true })));
    for (const [at, input] of [...page.querySelectorAll("input")].entries()) {
      input.value = values[at];
      await fire(input, "focusout");
    }
    await fire(page.querySelector("form"), "submit");
    return sent ?? [...page.querySelectorAll("[role=alert]")].map((alert) => alert.textContent);
  }

  const wrong = ["ada", "short", "short", "17"];
  assert.equal(await submit("en", wrong), [
    "This is no email address",
    "At least 8 characters",
    "",
    "At least 18",
  ]);
  assert.equal(await submit("de", ["", "kurz", "kurz", "x"]), [
    "Bitte ausfüllen",
    "Mindestens 8 Zeichen",
    "",
    "Bitte eine ganze Zahl",
  ]);
  assert.equal(await submit("de", ["a@b.de", "12345678", "1234", ""]), [
    "",
    "",
    "Die Passwörter sind verschieden",
    "",
  ]);
  assert.equal(await submit("en", [" A@b.org", "12345678", "12345678", "36"]), {
    email: "a@b.org",
    password: "12345678",
    repeated: "12345678",
    age: 36,
  });
  await window.happyDOM.close();
});

test.run();
