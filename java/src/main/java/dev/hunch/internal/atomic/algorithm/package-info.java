/**
 * Implements the algorithms that {@code hunch.atomic} and {@code hunch.htm} select for atomic
 * blocks.
 *
 * <p>All are opaque and safe for privatisation. A <i>lazy</i> algorithm buffers its writes until
 * the commit. An <i>eager</i> one stores in place and keeps an undo log, but still buffers
 * reductions, so that they do not conflict, and writes to mapped files, which a crash would not
 * undo.
 *
 * <pre>
 * the class for each setting    Transactions
 * norec, auto                   NorecTransaction, SequenceLock
 * tl2, tl2-eager                Tl2Transaction
 * signature, signature-eager    SignatureTransaction, WordSignature
 * NOrec beside hardware         HybridTransaction
 *   hunch.htm=commit            HardwareCommit
 *   hunch.htm=body              HardwareBody, DirectViews
 * </pre>
 *
 * <h2>NOrec</h2>
 *
 * <p>After Dalessandro, Spear and Scott. A block logs the values that it reads, and compares them
 * with memory whenever the one sequence lock has moved. A commit takes the lock and writes back.
 * Departures:
 *
 * <ul>
 *   <li>A copy does not look at the lock after each read. It validates before any code that could
 *       show a mixed state, and at its end. Unchanged code looks after each read.
 *   <li>An attempt starts from the last snapshot of its descriptor, and a commit validates a short
 *       read set while it holds the lock. So a short copy moves the lock's cache line only once.
 *   <li>The work of revalidation is limited, and then the block runs serially. Otherwise short
 *       commits could keep a long reader validating for ever.
 * </ul>
 *
 * <h2>TL2</h2>
 *
 * <p>After Dice, Shalev and Shavit, with the eager form of Cao Minh's thesis. Each of 2²⁰ stripes
 * of words has a versioned lock. A read checks that its stripe is unlocked and no newer than the
 * block's snapshot. A commit locks the stripes that it writes, draws a ticket from the global
 * clock, validates, writes back, and unlocks with the ticket as the new version. Departures:
 *
 * <ul>
 *   <li>Commits complete in ticket order, and a block revalidates after each. An eager commit waits
 *       for the blocks with writes in place to do so. TL2 as published is not safe for
 *       privatisation.
 *   <li>A snapshot is the last ticket completed, and advances when a read finds a newer version. So
 *       a read checks the lock once instead of twice, and fewer blocks fail.
 *   <li>An eager abort restores the oldest value and publishes a new version, since a reader may
 *       have loaded the value that was undone.
 * </ul>
 *
 * <h2>SigTM</h2>
 *
 * <p>After Cao Minh and others. A block keeps Bloom filters of the words that it reads and writes,
 * and no read log. A reader waits for a writer of its word, and a writer dooms the readers.
 * Departures:
 *
 * <ul>
 *   <li>No processor checks signatures on coherence messages. So a thread publishes a word in its
 *       own signature, fences, and reads the signatures of all other descriptors. Buffered writes
 *       are stored under one lock.
 *   <li>Plain accesses update no signature. So a commit waits for doomed writers to undo their
 *       stores, and strong isolation is a separate option.
 * </ul>
 *
 * <h2>Hardware</h2>
 *
 * <p>A hardware transaction reads NOrec's sequence lock first, and adds two to it if it writes.
 * That makes it safe beside software blocks, but its commit aborts every other hardware block that
 * is running. Under {@code commit} the body runs in software, and one native call validates its
 * reads and applies its writes. Under {@code body} the whole block runs in the transaction, with no
 * read or write set. Software runs whatever hardware fails to.
 */
package dev.hunch.internal.atomic.algorithm;
