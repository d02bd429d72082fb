import { CharBase, CharSet, type NFA } from "refa";
import { remember } from "../../memoize.js";
import type { Budget } from "../solver/budget.js";
import { END, type Language, LAST_CODE_POINT, START } from "./languages.js";

export interface WordSearch {
  inside: readonly Language[];
  outside: readonly Language[];
  minLength: number;
  maxLength: number;
}

/** Where every automaton stands after some text. */
interface State {
  nodes: NFA.Node[][];
  isAccepting: boolean;
  /** A character for each state that can follow. */
  moves?: Map<State, string>;
}

/** The characters to prefer, in order. */
const READABLE = [..."abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.!/:@ é"];

/**
 * Strings of one character or more that are in every language `inside` and in none `outside`, the shortest
 * first. It gives one for each state that the automata can end in, so none means that none exists.
 */
export function* wordsOf(
  { inside, outside, minLength, maxLength }: WordSearch,
  budget: Budget,
): Generator<string> {
  const required = inside.flat();
  const parts = [...required, ...outside.flat()];
  const automata = parts.map(({ automaton }) => automaton);
  const alphabet = alphabetOf(automata, budget);
  const live = automata.map(liveNodesOf);
  const numbers = new Map<NFA.Node, number>();
  const states = new Map<string, State>();

  function stateOf(nodes: NFA.Node[][]): State {
    const numbered = nodes.map((set) =>
      set.map((node) => remember(numbers, node, () => numbers.size)).sort(),
    );
    return remember(states, numbered.join("|"), () => {
      const holds = (part: (typeof parts)[number]) => {
        const isFinal = closure(nodes[parts.indexOf(part)]!, END).some((node) =>
          part.automaton.finals.has(node),
        );
        return isFinal !== part.isNegated;
      };
      return {
        nodes,
        isAccepting: required.every(holds) && !outside.some((language) => language.every(holds)),
      };
    });
  }

  function movesOf(state: State): Map<State, string> {
    const moves = new Map<State, string>();
    const edges = state.nodes.flat().reduce((sum, node) => sum + node.out.size, 0);
    budget.spend(alphabet.length * (1 + (edges >> 4)));
    for (const codePoint of alphabet) {
      const nodes = state.nodes.map((set, at) => after(set, codePoint).filter((node) => live[at]!.has(node)));
      const isDead = required.some(({ isNegated }, at) => !isNegated && nodes[at]!.length === 0);
      const next = isDead ? undefined : stateOf(nodes);
      if (next && !moves.has(next)) moves.set(next, String.fromCodePoint(codePoint));
    }
    return moves;
  }

  // Below the minimum, each length is searched on its own. From there on, a state is worth one visit.
  const visited = new Set<State>();
  let texts = new Map([[stateOf(automata.map(({ initial }) => closure([initial], START))), ""]]);
  for (let length = 1; length <= maxLength && texts.size > 0; length++) {
    const longer = new Map<State, string>();
    for (const [state, text] of texts) {
      budget.spend();
      for (const [next, character] of (state.moves ??= movesOf(state)))
        if (!longer.has(next) && !visited.has(next)) longer.set(next, text + character);
    }
    texts = longer;
    for (const [state, text] of length < minLength ? [] : texts) {
      visited.add(state);
      if (state.isAccepting) yield text;
    }
  }
}

/** The nodes from which a final one can be reached once the text has begun, and no `^` can match any more. */
function liveNodesOf(automaton: NFA): Set<NFA.Node> {
  const live = new Set(automaton.finals);
  for (const node of live)
    for (const [previous, characters] of node.in)
      if (characters.size > 1 || !characters.has(START)) live.add(previous);
  return live;
}

function after(nodes: readonly NFA.Node[], character: number): NFA.Node[] {
  const reached = new Set<NFA.Node>();
  for (const node of nodes)
    for (const [next, characters] of node.out) if (characters.has(character)) reached.add(next);
  return [...reached];
}

/** The nodes that any number of one character leads to. */
function closure(nodes: readonly NFA.Node[], character: number): NFA.Node[] {
  const reached = new Set(nodes);
  for (const node of reached) for (const next of after([node], character)) reached.add(next);
  return [...reached];
}

/** One character of each kind that the automata tell apart, the most readable first. */
function alphabetOf(automata: readonly NFA[], budget: Budget): number[] {
  const text = CharSet.fromRange(END, { min: 0, max: LAST_CODE_POINT });
  const sets = new Set([text]);
  for (const automaton of automata)
    for (const node of automaton.nodes()) {
      budget.spend();
      for (const characters of node.out.values()) sets.add(characters);
    }
  const kinds = new CharBase(sets).sets.filter((kind) => kind.isSubsetOf(text));
  const readable = READABLE.map((character) => character.codePointAt(0)!);
  const rank = (codePoint: number) =>
    readable.includes(codePoint) ? readable.indexOf(codePoint) : readable.length;
  const visible = CharSet.fromRange(END, { min: 0x21, max: 0xd7ff }).union([
    { min: 0xe000, max: LAST_CODE_POINT },
  ]);
  return kinds
    .map(
      (kind) => readable.find((it) => kind.has(it)) ?? kind.commonCharacter(visible) ?? kind.ranges[0]!.min,
    )
    .sort((a, b) => rank(a) - rank(b));
}
