export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  codes.includes((error as NodeJS.ErrnoException | undefined)?.code as string);

/** A handler for `catch` that passes over the errors with these codes. */
export function unless(...codes: string[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasCode(error, ...codes)) throw error;
    return undefined;
  };
}

/** The code of what Node's permission model forbids. */
export const DENIED = "ERR_ACCESS_DENIED";

/** That model forbids most calls on an open file, whatever it grants for the file's path. */
export const isRestricted = (): boolean => "permission" in process && process.permission !== undefined;
