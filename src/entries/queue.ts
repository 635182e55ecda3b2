export { fromMessage, type Message, toMessage } from "../stores/queue/index.js";
