// Statements that replace the object or the list in `v` with a new one. They mirror `Conversion`'s
// `convertMembers` and `convertItems`.
import { isNever } from "../../schema/schema.js";
import { amongCode } from "../keywords/assertions.js";
import { definedCode } from "../keywords/defined.js";
import { everyMemberCode } from "../keywords/members.js";
import { admitsTypeOf, declared, type SchemaNode } from "../load/node.js";
import { isIndexSignature } from "../convert/members.js";
import type { Builder } from "./builder.js";
import { and, GIVE_UP, giveUpUnless, literal, member, not, quoted } from "./code.js";

/** Each member takes a variable, of which a function cannot have any number. */
const MOST_MEMBERS = 1000;

interface Slot {
  name: string;
  variable: string;
  /** Reads the member into its variable, and replaces it with its result. */
  code: string;
  /** The condition under which the member takes its place in the schema's order, if it does not always. */
  ifPlaced?: string;
  /** The condition under which it was filled in, and goes last. */
  ifFilled?: string;
}

/** `undefined` for an object that is left to the interpreter. */
export function membersCode(node: SchemaNode, builder: Builder): string | undefined {
  const { properties = {}, required = [], propertyNames } = node;
  const names = Object.keys(properties);
  const isPlain = names.length <= MOST_MEMBERS && !names.includes("__proto__");
  if (!isPlain || (propertyNames && node.properties)) return undefined;
  if (!required.every((name) => Object.hasOwn(properties, name))) return undefined;
  const isSent = (name: string) => !builder.mode.encode || !isNever(properties[name]);
  if (!required.every(isSent)) return undefined;

  const slots = names.filter(isSent).map((name, at) => slotOf(node, name, `p${at}`, builder));
  const firstUnsure = slots.findIndex((slot) => slot.ifPlaced);
  const leading = firstUnsure < 0 ? slots : slots.slice(0, firstUnsure);
  // Members that are only tested go first, so that a fault in one wastes no conversion.
  const cost = ({ name }: Slot) => Number(builder.changes(properties[name]!));
  const assignment = ({ name, variable }: Slot, condition: string | undefined) =>
    `${condition ? `if(${condition})` : ""}o[${quoted(name)}]=${variable};`;
  return [
    builder.mode.encode ? "" : giveUpUnless(and(definedCode(node))),
    ...[...slots].sort((a, b) => cost(a) - cost(b)).map((slot) => slot.code),
    `var o={${leading.map(({ name, variable }) => `${quoted(name)}:${variable}`)}};`,
    ...slots.slice(leading.length).map((slot) => assignment(slot, slot.ifPlaced)),
    othersCode(node, builder),
    ...slots.filter((slot) => slot.ifFilled).map((slot) => assignment(slot, slot.ifFilled)),
    "v=o;",
  ].join("");
}

function slotOf(node: SchemaNode, name: string, variable: string, builder: Builder): Slot {
  const { mode, writer } = builder;
  const schema = node.properties![name]!;
  const isRequired = node.required?.includes(name);
  const takesAnything = writer.analysis.admits(schema, undefined);
  const isThere = `${variable}!==void 0`;

  let code = `var ${variable}=${member(name)};`;
  if (mode.lenient && !admitsTypeOf(schema, "")) code += `if(${variable}==="")${variable}=void 0;`;
  if (mode.nullAsAbsent && !isRequired)
    code += `if(${variable}===null&&${not(writer.test(schema, variable))})${variable}=void 0;`;
  if (mode.encode && takesAnything) code += giveUpUnless(`typeof ${variable}!=="function"`);
  const step = builder.step(schema, variable);

  const filling = mode.defaults ? declared(schema, "default") : undefined;
  if (filling !== undefined) {
    const wasThere = `${variable}_`;
    code += `var ${wasThere}=${isThere};if(!${wasThere})${variable}=${literal(filling)};${step}`;
    // Reviving puts all members back in the schema's order.
    if (builder.revived.has(node)) return { name, variable, code };
    return { name, variable, code, ifPlaced: wasThere, ifFilled: `!${wasThere}` };
  }
  if (isRequired) return { name, variable, code: code + (takesAnything ? giveUpUnless(isThere) : "") + step };
  return { name, variable, code: `${code}if(${isThere}){${step}}`, ifPlaced: isThere };
}

/** Refuses, drops or copies the members that have no slot. */
function othersCode(node: SchemaNode, builder: Builder): string {
  const { mode, writer } = builder;
  const { properties, additionalProperties: rest, propertyNames } = node;
  if (isNever(rest)) {
    if (mode.strip || mode.encode) return "";
    return giveUpUnless(writer.call(writer.define(`${everyMemberCode(node, writer)}return true`), "v"));
  }
  if (mode.strip && properties && !isIndexSignature(rest)) return "";

  const copy =
    `if(k==="__proto__"||!{}.hasOwnProperty.call(v,k))${GIVE_UP}x=v[k];` +
    (propertyNames ? giveUpUnless(writer.test(propertyNames, "k")) : "") +
    (mode.encode ? giveUpUnless('x!==void 0&&typeof x!=="function"') : "") +
    (rest ? builder.step(rest, "x") : "") +
    "o[k]=x";
  return `for(k in v)if(${not(amongCode(Object.keys(properties ?? {}), "k", writer))}){${copy}}`;
}

export function itemsCode({ prefixItems = [], items }: SchemaNode, builder: Builder): string {
  const copy = (schema: SchemaNode | undefined, at: string | number) =>
    `{x=v[${at}];${schema ? builder.step(schema, "x") : ""}o[${at}]=x}`;
  const positions = prefixItems.map((schema, at) => `if(v.length>${at})${copy(schema, at)}`);
  const loop = `for(i=${prefixItems.length};i<v.length;i++)${copy(items, "i")}`;
  return `var o=new Array(v.length);${positions.join("")}${loop}v=o;`;
}
