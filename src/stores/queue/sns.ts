import { decodeByHost } from "../../../formats/bytes/host-text.js";
import { DecodeError } from "../../core/errors/errors.js";
import { declaredMembers } from "../../core/plan/kinds.js";
import type { Plan } from "../../core/plan/plan.js";

/** SNS writes this key first. Looking for it spares every other message a second parse. */
const START = /^\s*\{\s*"Type"\s*:\s*"Notification"/;
const [BRACE, CAPITAL_T] = [0x7b, 0x54];

function envelopeIn(body: Uint8Array): object | undefined {
  if (body[0] !== BRACE || !body.subarray(0, 8).includes(CAPITAL_T)) return undefined;
  try {
    const text = decodeByHost(body) ?? "";
    const envelope = START.test(text) && JSON.parse(text);
    return typeof envelope?.TopicArn === "string" && typeof envelope.Message === "string" ? envelope : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a type may take anything from this object, as one that declares the envelope itself does. */
function mayRead(plan: Plan, envelope: object): boolean {
  if (plan.kind === "union") return declaredMembers(plan).some((member) => mayRead(member, envelope));
  if (plan.kind === "custom") return mayRead(plan.wire, envelope);
  if (plan.kind === "array") return plan.readsMaps;
  if (plan.kind !== "object")
    return "inner" in plan ? mayRead(plan.inner, envelope) : plan.kind === "any" || plan.kind === "record";
  if (plan.tag && Object.hasOwn(envelope, plan.tag.key)) return true;
  // A type with no fields would read no more of the payload.
  if (plan.fields.length === 0 || plan.rest || plan.chain || Object.keys(plan.migrations).length > 0) return true;
  return plan.fields.some(({ keys }) => keys.some((key) => Object.hasOwn(envelope, key)));
}

/** A type whose fields are all optional would read the envelope as an empty payload. */
export function refuseEnvelope(body: Uint8Array, plan: Plan): void {
  const envelope = envelopeIn(body);
  if (!envelope || mayRead(plan, envelope)) return;
  throw new DecodeError(
    "the body is an envelope of SNS; turn on raw message delivery, or parse it and pass { body: envelope.Message, headers: envelope.MessageAttributes }",
    { code: "type" },
  );
}
