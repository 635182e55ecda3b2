export { fromMessage, type Message, toMessage } from "../stores/queue.js";
