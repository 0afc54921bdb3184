/**
 * Holds the reads and writes of a chunk or a forked block that runs ahead through views.
 *
 * <p>There is one {@code Buffer} for each span of overlapping arrays, and {@code
 * journal.GroupBuffer} chooses its kind. Reads are validated by value. Reductions are logged and
 * replayed in order, which makes floating-point sums exact and keeps them from conflicting.
 *
 * <pre>
 * memory that is only written or reduced  WriteLog, WriteOnlyView
 * memory that is read and written         ValueBuffer
 *   in single words                       WordTable, HashIndex
 *   in pages of 512 bytes                 PageTable
 * the order of writes to mapped files     FileLog
 * buffer memory, and its limit            BufferPool
 * validation and commit on many threads   SharedPages, SharedReplay
 * </pre>
 *
 * <h2>Shared commit</h2>
 *
 * <p>Commits are the serial part of a loop, so the head splits large ones among idle threads.
 *
 * <p>A table holds each byte once. From 256 KiB of table, {@code SharedPages} hands out runs of
 * pages, both to validate and to write back.
 *
 * <p>A log may write a cell many times, and the order matters. If commits are queuing and at least
 * three threads are idle, a chunk with 4,096 entries or more sorts its log by address while it
 * waits for its turn. At the commit, each of up to 16 threads replays the entries for the stripes
 * that it owns, in order. The head replays a log alone if most of it goes to one part, or if a cell
 * crosses a 128-byte stripe. See {@code SharedReplay}.
 */
package dev.hunch.internal.buffer.view;
