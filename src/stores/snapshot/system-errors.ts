/** A handler for `catch` that passes over the errors with these codes. */
export function unless(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.includes((error as NodeJS.ErrnoException).code as string)) throw error;
    return undefined;
  };
}

/** The code of what Node's permission model forbids. */
export const DENIED = "ERR_ACCESS_DENIED";
