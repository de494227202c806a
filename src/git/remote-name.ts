/** Names a remote in a message, without its secrets. */

export function withoutCredentials(text: string): string {
  return text.replace(/:\/\/[^/\s]+@/g, '://');
}

/** A remote's name, or its URL without a password or token. An SSH URL keeps its user, so that it works in a command. */
export function describeRemote(address: string): string {
  return /^ssh:\/\/[^:/]+@/.test(address) ? address : withoutCredentials(address);
}
