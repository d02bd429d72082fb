// Sources that declare a `Subject` of any size.

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

export const chain = (count) => `type Subject = Link0;
${lines(count, (at) => `interface Link${at} { at: ${at}; ${at + 1 < count ? `next?: Link${at + 1}` : ""} }`)}`;

export const taggedUnion = (count) => `type Subject = ${lines(count, (at) => `| Kind${at}`)};
${lines(count, (at) => `interface Kind${at} { value${at}: string; kind: "kind${at}" }`)}`;

export const wideObject = (count) => `interface Subject {
${lines(count, (at) => `member${at}: "value${at}";`)}
}`;

export const doubling = (count) => `type Subject = Level0;
${lines(count - 1, (at) => `interface Level${at} { left?: Level${at + 1}; right?: Level${at + 1} }`)}
interface Level${count - 1} { end: true }`;
