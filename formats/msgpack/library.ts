import { ExtData } from "@msgpack/msgpack";

/** The @msgpack/msgpack package. The build puts off loading it until this is first called, where it can. */
export const msgpackLibrary = (): { ExtData: typeof ExtData } => ({ ExtData });
