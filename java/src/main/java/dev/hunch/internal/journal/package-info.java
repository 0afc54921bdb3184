/**
 * Buffers, validates and commits a chunk or a forked block that runs ahead through views.
 *
 * <p>No speculative store reaches memory. Each array has a <i>strategy</i>, which is learned from
 * how the body has used it, so that an array pays only for the tracking that it needs.
 *
 * <pre>
 * what the chunks of a run share   ValueProtocol
 * a chunk that runs ahead          Journal, with a GroupBuffer for each group of arrays
 * a block that is forked           ForkJournal
 * a chunk that runs in place       HeadViews
 * arrays that overlap              Aliases, AliasGroup, TrackedArray
 * the choice for each array        Strategy, learned by AccessProfile and kept in AccessProfiles
 * </pre>
 *
 * <h2>Strategies</h2>
 *
 * <pre>
 * Strategy         a read ahead          a write ahead          validation
 * READ_ONLY        plain load            abandons the attempt   the array's stamp
 * RARELY_WRITTEN   plain load            waits to be head       the array's stamp
 * LOGGED           abandons the attempt  WriteLog               none
 * SCATTERED        WordTable             WordTable              by value
 * DENSE            PageTable             PageTable              by value, with SIMD
 * </pre>
 *
 * <p>An array's <i>stamp</i> is the number of the last chunk that wrote it. Plain loads are valid
 * if no chunk that was uncommitted when the reader began has stamped the array.
 *
 * <p>Every strategy is correct for every loop, and a chunk keeps the ones that it started with. So
 * an access that a strategy does not allow changes the strategy and restarts that one chunk, and
 * disturbs no other. If an overlap is first found in the middle of a loop, a larger alias group
 * replaces the old ones, and every chunk that used those fails.
 *
 * <h2>One commit</h2>
 *
 * <ol>
 *   <li>When the chunk becomes the oldest, {@code run.views.Slot} calls {@code Journal.validate}.
 *       That checks the stamps, and then has each buffer compare the values that were read with
 *       memory.
 *   <li>{@code Journal.commit} stamps each array that was written, and then has its buffer store
 *       the writes. Writes to mapped files are stored last, in program order, from the {@code
 *       FileLog}.
 * </ol>
 *
 * <p>Here the <i>head</i> is whichever thread runs or commits the oldest chunk. The role passes
 * through a volatile write, so a field that only the head touches is plain.
 */
package dev.hunch.internal.journal;
