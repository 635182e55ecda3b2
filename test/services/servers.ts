/** The address of a server that the tests need. Its absence is a failure, never a reason to skip. */
export function serverUrl(variable) {
  const url = process.env[variable];
  if (!url) throw new Error(`set ${variable}, or run these tests through scripts/with-servers.sh`);
  return url;
}
