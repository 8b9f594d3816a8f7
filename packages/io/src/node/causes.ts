const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied. Check its rights, or name another',
  EPERM: 'permission is denied. Check its rights, or name another',
  EROFS: 'the disk is read-only. Name a file elsewhere',
  ENOSPC: 'the disk is full. Free some space, or name a file elsewhere',
  EDQUOT: 'the disk quota is used up. Free some space, or name a file elsewhere',
  EFBIG: 'the file would be larger than the system allows. Name a file elsewhere',
  EPIPE: 'its reader closed the pipe. Name a file, or let the reader take it all',
};

/** A system error's cause and a way out, in words. */
export function causeOf(code: string = ''): string | undefined {
  return CAUSES[code];
}
