// Two types that hold each other, entered through a third.
interface Folder { name: string; files: File[]; parent: Folder | null }
interface File { size: number; link?: Folder }
export type Subject = File[];
export const accept: unknown[] = [[{ size: 1, link: { name: "a", files: [{ size: 2 }], parent: { name: "", files: [], parent: null } } }]];
export const reject: unknown[] = [[{ size: 1, link: { name: "a", files: [[{ size: 2 }]], parent: null } }], [{ size: 1, link: { name: "a", files: [], parent: { size: 1 } } }]];
