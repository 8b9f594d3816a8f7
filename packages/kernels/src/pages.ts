/** Just under the most that glibc lets its threshold rise to. */
const BLOCK_BYTES = 31 * 2 ** 20;

let isDone = false;

/**
 * The engine frees dead buffers tens of megabytes at a time. glibc hands those pages back to the system, and faulting
 * them in again can take longer than the arithmetic. Once it has freed one large block, it keeps up to twice that size
 * (M_MMAP_THRESHOLD in mallopt(3)). The block is never touched, so it takes no memory.
 */
export function keepFreedPages(): void {
  isDone ||= new ArrayBuffer(BLOCK_BYTES).byteLength > 0;
}
