import { append } from "../../../../formats/memory/containers.js";

/** A node of a directed graph. Its numbers start at -1. */
export interface Vertex<V> {
  readonly needs: readonly V[];
  /** Vertices have the same number if each can be reached from the other. */
  group: number;
  /** Its place among those that wait for their group. */
  position: number;
}

/**
 * Finds Tarjan's strongly connected components, and lists the vertices so that each group comes after all that it needs.
 * It has its own stack, since a chain may be long.
 */
export function byGroups<V extends Vertex<V>>(root: V): V[] {
  const ordered: V[] = [];
  const waiting: V[] = [];
  const frames: { readonly vertex: V; lowest: number; next: number }[] = [];
  const visit = (vertex: V): void => {
    vertex.position = waiting.length;
    append(waiting, vertex);
    append(frames, { vertex, lowest: vertex.position, next: 0 });
  };
  visit(root);
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    const { needs, position } = frame.vertex;
    const needed = needs[frame.next++];
    if (needed) {
      if (needed.position < 0) visit(needed);
      else if (needed.group < 0) frame.lowest = Math.min(frame.lowest, needed.position);
      continue;
    }
    frames.pop();
    const parent = frames.at(-1);
    if (parent) parent.lowest = Math.min(parent.lowest, frame.lowest);
    if (frame.lowest < position) continue;
    for (const group = ordered.length; waiting.length > position; ) {
      const vertex = waiting.pop() as V;
      vertex.group = group;
      append(ordered, vertex);
    }
  }
  return ordered;
}
