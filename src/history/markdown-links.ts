/** `[label](address)`, as people write a link in a commit message. RST would show it as it is typed. */
export const MARKDOWN_LINK = /\[([^[\]\n]+)\]\((https?:\/\/[^\s()<>]+)\)/g;
