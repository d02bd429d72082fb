// Mongoose's documents have an overloaded `toJSON`, and lists and maps that are subclasses of the built-in ones.
import { Schema, Types, model } from "mongoose";
import { test } from "uvu";
import { BAD, EMAIL, GOOD, testVerdicts } from "./support.mjs";

const User = model(
  "User",
  new Schema({ mail: String, tags: [String], born: Date, scores: { type: Map, of: Number } }),
);
const stored = {
  _id: new Types.ObjectId(),
  __v: 0,
  mail: GOOD,
  tags: ["a"],
  born: new Date(0),
  scores: { a: 1 },
};
const sent = JSON.parse(JSON.stringify(User.hydrate(stored)));
const faults = [
  { mail: BAD },
  { tags: [1] },
  { born: 0 },
  { scores: { a: "" } },
  { _id: {} },
  { isNew: false },
];
const DOCUMENT = { accept: [sent], reject: faults.map((fault) => ({ ...sent, ...fault })) };

testVerdicts(
  test,
  `import { type HydratedDocument, type Model, model, Schema, type Types } from "mongoose";
${EMAIL}
interface User { mail: Email; tags: string[]; born?: Date; scores: Map<string, number> }
interface Live { mail: Email; tags: Types.Array<string>; born?: Date; scores: Types.Map<number> }
const lean = (users: Model<User>) => users.findOne().orFail().lean();
const inferred = () => model("Inferred", new Schema({
  /** @format email */
  mail: { type: String, required: true },
  tags: [String],
  born: Date,
  scores: { type: Map, of: Number },
}));`,
  {
    "HydratedDocument<User>": DOCUMENT,
    "HydratedDocument<Live>": DOCUMENT,
    "Awaited<ReturnType<typeof lean>>": DOCUMENT,
    "InstanceType<ReturnType<typeof inferred>>": DOCUMENT,
    "Types.Array<Email>": { accept: [[GOOD]], reject: [[BAD], { length: 0 }] },
    "Types.Map<Email>": { accept: [{ a: GOOD }], reject: [{ a: BAD }] },
  },
  { packages: ["mongoose", "@types/node"], compilerOptions: { module: "preserve", types: ["node"] } },
);

test.run();
