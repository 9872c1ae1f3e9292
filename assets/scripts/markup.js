// SVG and MathML from a tree of [tag, attributes, ...children].
import { h } from "./react.js";

const build = (node) =>
  Array.isArray(node) ? h(node[0], node[1], ...node.slice(2).map(build)) : node;

export const Markup = ({ tree }) => build(tree);
